//! Reads a context-free grammar, and checks that each of its rules can finish.

use super::tree::{Derivation, DerivationToken, TaskDifficulty};
use super::{
    ContextFreeAlternative, ContextFreeGrammar, ContextFreeRule, MAX_KINDS, MAX_TOKENS, NonTerminalId,
    TerminalId,
};
use crate::base::document::{Entry, Node};
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::name::Symbol;
use crate::base::scanner::Scanner;
use crate::grammar::syntax::{BRACKETS, parse_fixed_weight, take_symbol};

const MAX_DIFFICULTY: usize = 100;
/// Bounds the time spent looking for shortest derivations. Each round finds at least those that are one
/// rule deeper, so only a longer chain of rules than this can be mistaken for an endless one.
const MAX_ROUNDS: usize = 100;

impl ContextFreeGrammar {
    /// Reads a step's `axiom` and `rules`. `kinds` names the kinds of difficulty, and is empty if there is one.
    pub fn read(step: &Node, kinds: &[Symbol]) -> Result<Self> {
        let entries = step.table("rules")?;
        let mut parser = ContextFreeParser { entries, kinds, terminals: BRACKETS.map(Symbol::from).to_vec() };
        let axiom = step.require("axiom")?.scanner()?.parse_all(|scanner| parser.parse_tokens(scanner))?;
        let mut alternatives_by_rule = Vec::new();
        for entry in entries {
            alternatives_by_rule
                .push(entry.node.scanner()?.parse_all(|scanner| parser.parse_alternatives(scanner))?);
        }

        let shortest = shortest_derivations(&alternatives_by_rule);
        let mut rules = Vec::new();
        for (index, alternatives) in alternatives_by_rule.into_iter().enumerate() {
            let entry = &entries[index];
            let Some(tokens) = shortest[index].clone() else {
                let message = format!("rule `{}` can never finish", entry.key);
                return Err(entry.key_span.error(message).hint("give it an alternative of terminals alone"));
            };
            rules.push(ContextFreeRule {
                name: entry.key.clone(),
                alternatives,
                shortest: Derivation { tokens },
            });
        }
        if expand_shortest(&axiom, &shortest).is_none() {
            let message = format!("even the shortest derivation has more than {MAX_TOKENS} parts");
            return Err(Error::input(message).at(&step.span));
        }
        Ok(Self { axiom, terminals: parser.terminals, rules })
    }
}

/// Parses right sides. A word that names a rule is a non-terminal, and any other is a terminal.
struct ContextFreeParser<'a> {
    /// The rules as written.
    entries: &'a [Entry],
    kinds: &'a [Symbol],
    /// Those met so far.
    terminals: Vec<Symbol>,
}

impl ContextFreeParser<'_> {
    /// Leaves out those that can never be drawn.
    fn parse_alternatives(&mut self, scanner: &mut Scanner<'_>) -> Result<Vec<ContextFreeAlternative>> {
        let mut alternatives = scanner.separated("|", |scanner| {
            let weight = parse_fixed_weight(scanner)?;
            Ok(ContextFreeAlternative { weight, tokens: self.parse_tokens(scanner)? })
        })?;
        alternatives.retain(|alternative| alternative.weight > 0.0);
        Ok(alternatives)
    }

    fn parse_tokens(&mut self, scanner: &mut Scanner<'_>) -> Result<Vec<DerivationToken>> {
        let mut tokens = Vec::new();
        while let Some(word) = take_symbol(scanner) {
            if let Some(index) = self.entries.iter().position(|entry| entry.key == word) {
                tokens.push(DerivationToken::Unexpanded(NonTerminalId::new(index)));
                continue;
            }
            let difficulty = self.parse_difficulties(scanner)?;
            tokens.push(DerivationToken::Terminal(self.intern(word), difficulty));
            limits::DERIVATION.check(tokens.len())?;
        }
        Ok(tokens)
    }

    /// What follows a task's name: `:20..60` for every kind, or `{combat:20..60, traps:5}` with the rest 0.
    fn parse_difficulties(&self, scanner: &mut Scanner<'_>) -> Result<Option<[TaskDifficulty; MAX_KINDS]>> {
        let mut difficulties = [TaskDifficulty::default(); MAX_KINDS];
        if scanner.next_is(":") {
            difficulties[..self.kinds.len().max(1)].fill(parse_difficulty(scanner)?);
            return Ok(Some(difficulties));
        }
        if !scanner.eat("{") {
            return Ok(None);
        }
        scanner.separated(",", |scanner| {
            let name = scanner.require_word("a kind of difficulty")?;
            let Some(kind) = self.kinds.iter().position(|kind| kind.as_str() == name) else {
                let error = Error::unknown("kind of difficulty", name, self.kinds.iter().map(Symbol::as_str));
                return Err(error.at(&scanner.last_span()).hint("each kind is a key of the step's `curves`"));
            };
            difficulties[kind] = parse_difficulty(scanner)?;
            Ok(())
        })?;
        scanner.require("}")?;
        Ok(Some(difficulties))
    }

    fn intern(&mut self, terminal: &str) -> TerminalId {
        if let Some(index) = self.terminals.iter().position(|known| known.as_str() == terminal) {
            return TerminalId::new(index);
        }
        self.terminals.push(terminal.into());
        TerminalId::new(self.terminals.len() - 1)
    }
}

/// `:40` or `:20..60`.
fn parse_difficulty(scanner: &mut Scanner<'_>) -> Result<TaskDifficulty> {
    scanner.require(":")?;
    let range = scanner.range()?;
    if *range.end() > MAX_DIFFICULTY {
        return Err(scanner.last_span().error(format!("a difficulty is at most {MAX_DIFFICULTY}")));
    }
    Ok(TaskDifficulty::new(*range.start() as u8..=*range.end() as u8))
}

/// By rule, its shortest finished derivation, or `None` if it has none within the limit.
///
/// Each round builds on what is known so far, starting from the alternatives that are all terminals.
fn shortest_derivations(rules: &[Vec<ContextFreeAlternative>]) -> Vec<Option<Vec<DerivationToken>>> {
    let mut shortest = vec![None; rules.len()];
    for _ in 0..rules.len().min(MAX_ROUNDS) {
        for (index, alternatives) in rules.iter().enumerate() {
            let finished =
                alternatives.iter().filter_map(|alternative| expand_shortest(&alternative.tokens, &shortest));
            let best = finished.min_by_key(Vec::len);
            let open = DerivationToken::Open(NonTerminalId::new(index));
            shortest[index] = best.map(|tokens| [&[open], &tokens[..], &[DerivationToken::Close]].concat());
        }
    }
    shortest
}

/// `tokens` with each non-terminal replaced by its shortest derivation, if all are known and the result is
/// not too long.
fn expand_shortest(
    tokens: &[DerivationToken],
    shortest: &[Option<Vec<DerivationToken>>],
) -> Option<Vec<DerivationToken>> {
    let mut parts = Vec::new();
    for token in tokens {
        match token {
            DerivationToken::Unexpanded(id) => parts.push(shortest[id.index()].as_deref()?),
            _ => parts.push(std::slice::from_ref(token)),
        }
    }
    let length: usize = parts.iter().map(|part| part.len()).sum();
    (length <= MAX_TOKENS).then(|| parts.concat())
}
