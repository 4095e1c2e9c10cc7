//! Probabilistic context-free grammars whose derivations are kept, so that a search can edit them.
//!
//! A right side is a small tree written depth first, with side branches in round brackets:
//! `N = "[2] monster:20..60 N | ( key:1..40 ) lock"`. The numbers are a terminal's difficulties.

use std::ops::Range;

use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::name::{Symbol, id_type};
use crate::base::random::Rng;
use crate::base::scanner::Scanner;

/// Once a derivation is this long, each non-terminal takes its shortest way out.
const LONGEST: usize = 4_000;

id_type! {
    RuleId
}
id_type! {
    TerminalId
}

/// A terminal's difficulty, with the range that it may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rating {
    value: u8,
    least: u8,
    most: u8,
}

impl Rating {
    pub fn difficulty(&self) -> f64 {
        self.value.into()
    }

    /// As near to `wanted` as its range allows.
    pub fn set(&mut self, wanted: f64) {
        self.value = ((wanted + 0.5) as u8).clamp(self.least, self.most);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Token {
    /// A non-terminal that is not yet expanded.
    Hole(RuleId),
    /// What one was expanded to lies between these.
    Open(RuleId),
    Close,
    Terminal(TerminalId, Option<Rating>),
}

/// A derivation tree, flattened. A node is named by the index of its opening token.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Derivation(Vec<Token>);

#[derive(Clone, Debug)]
pub struct ContextFree {
    axiom: Vec<Token>,
    /// The first two are the brackets.
    terminals: Vec<Symbol>,
    names: Vec<String>,
    rules: Vec<Vec<(f64, Vec<Token>)>>,
    /// By rule: its shortest finished derivation.
    shortest: Vec<Derivation>,
}

impl ContextFree {
    pub fn read(step: &Node) -> Result<Self> {
        let entries = step.table("rules")?;
        let mut terminals: Vec<Symbol> = vec!["(".into(), ")".into()];
        let mut side = |scanner: &mut Scanner<'_>| {
            let mut tokens = Vec::new();
            while let Some(word) = scanner.word().or_else(|| scanner.take("(")).or_else(|| scanner.take(")"))
            {
                if let Some(rule) = entries.iter().position(|entry| entry.key == word) {
                    tokens.push(Token::Hole(RuleId::new(rule)));
                    continue;
                }
                let range = scanner.eat(":").then(|| scanner.range()).transpose()?;
                if range.as_ref().is_some_and(|range| *range.end() > 100) {
                    return Err(scanner.last_span().error("a difficulty is at most 100"));
                }
                let known = terminals.iter().position(|known| known.as_str() == word);
                let terminal = TerminalId::new(
                    known.unwrap_or_else(|| (terminals.len(), terminals.push(word.into())).0),
                );
                tokens.push(Token::Terminal(
                    terminal,
                    range.map(|it| Rating {
                        value: *it.start() as u8,
                        least: *it.start() as u8,
                        most: *it.end() as u8,
                    }),
                ));
                limits::DERIVATION.check(tokens.len())?;
            }
            Ok(tokens)
        };
        let axiom = step.require("axiom")?.scanner()?.parse_all(&mut side)?;
        let mut choices = |scanner: &mut Scanner<'_>| {
            scanner.separated("|", |scanner| Ok((scanner.weight(&[])?.eval(&[]), side(scanner)?)))
        };
        let mut rules: Vec<Vec<(f64, Vec<Token>)>> = entries
            .iter()
            .map(|entry| entry.node.scanner()?.parse_all(&mut choices))
            .collect::<Result<_>>()?;
        rules.iter_mut().for_each(|choices| choices.retain(|(weight, _)| *weight > 0.0));

        let mut shortest: Vec<Option<Vec<Token>>> = vec![None; rules.len()];
        let finish = |tokens: &[Token], shortest: &[Option<Vec<Token>>]| {
            let parts = tokens.iter().map(|token| {
                if let Token::Hole(rule) = token {
                    shortest[rule.index()].as_deref()
                } else {
                    Some(std::slice::from_ref(token))
                }
            });
            parts
                .collect::<Option<Vec<_>>>()
                .filter(|parts| parts.iter().map(|part| part.len()).sum::<usize>() <= LONGEST)
                .map(|parts| parts.concat())
        };
        for _ in 0..rules.len().min(100) {
            for (index, choices) in rules.iter().enumerate() {
                let best =
                    choices.iter().filter_map(|(_, tokens)| finish(tokens, &shortest)).min_by_key(Vec::len);
                shortest[index] = best.map(|tokens| {
                    [&[Token::Open(RuleId::new(index))], &tokens[..], &[Token::Close]].concat()
                });
            }
        }
        let endless = |entry: &crate::base::document::Entry| {
            entry
                .key_span
                .error(format!("rule `{}` can never finish", entry.key))
                .hint("give it an alternative of terminals alone")
        };
        let too_long = finish(&axiom, &shortest).is_none();
        let shortest = shortest
            .into_iter()
            .zip(entries)
            .map(|(tokens, entry)| tokens.map(Derivation).ok_or_else(|| endless(entry)))
            .collect::<Result<_>>()?;
        if too_long {
            return Err(Error::input(format!("even the shortest derivation has more than {LONGEST} parts"))
                .at(&step.span));
        }
        Ok(Self {
            axiom,
            terminals,
            names: entries.iter().map(|entry| entry.key.clone()).collect(),
            rules,
            shortest,
        })
    }

    pub fn unexpanded(&self) -> Derivation {
        Derivation(self.axiom.clone())
    }

    pub fn derive(&self, rng: &mut Rng) -> Derivation {
        Derivation(self.grow(&self.axiom, 0, rng))
    }

    /// Expands every hole by the rules' weights. `used` tokens are already spoken for.
    fn grow(&self, tokens: &[Token], used: usize, rng: &mut Rng) -> Vec<Token> {
        let (mut grown, mut pending): (Vec<Token>, Vec<Token>) =
            (Vec::new(), tokens.iter().rev().copied().collect());
        while let Some(token) = pending.pop() {
            match token {
                Token::Hole(rule) if used + grown.len() + pending.len() > LONGEST / 2 => {
                    grown.extend(&self.shortest[rule.index()].0)
                }
                Token::Hole(rule) => {
                    let choices = &self.rules[rule.index()];
                    grown.push(Token::Open(rule));
                    pending.push(Token::Close);
                    pending.extend(
                        choices[rng.weighted(choices.iter().map(|choice| choice.0)).unwrap_or(0)]
                            .1
                            .iter()
                            .rev(),
                    );
                }
                Token::Terminal(terminal, Some(rating)) => {
                    let value = rng.in_range(&(rating.least.into()..=rating.most.into())) as u8;
                    grown.push(Token::Terminal(terminal, Some(Rating { value, ..rating })));
                }
                _ => grown.push(token),
            }
        }
        grown
    }

    /// Derives `node` afresh.
    pub fn regrow(&self, derivation: &mut Derivation, node: usize, rng: &mut Rng) {
        let (Token::Open(rule), span) = (derivation.0[node], derivation.span(node)) else { return };
        let grown = self.grow(&[Token::Hole(rule)], derivation.0.len() - span.len(), rng);
        derivation.0.splice(span, grown);
    }

    /// Derives `node` afresh, with what it was in place of a like node inside.
    pub fn wrap(&self, derivation: &mut Derivation, node: usize, rng: &mut Rng) {
        let old = derivation.0[derivation.span(node)].to_vec();
        self.regrow(derivation, node, rng);
        if let Some(inner) =
            derivation.like_within(node, rng).filter(|_| derivation.0.len() + old.len() < LONGEST)
        {
            derivation.0.splice(derivation.span(inner), old);
        }
    }

    /// The derivation with its first hole filled by each alternative in turn.
    pub fn expansions(&self, derivation: &Derivation) -> Vec<Derivation> {
        let tokens = &derivation.0;
        let first = tokens.iter().enumerate().find_map(|(index, token)| {
            if let Token::Hole(rule) = token { Some((index, *rule)) } else { None }
        });
        let Some((index, rule)) = first.filter(|_| tokens.len() < LONGEST) else { return Vec::new() };
        let fill = |(_, side): &(f64, Vec<Token>)| {
            Derivation(
                [&tokens[..index], &[Token::Open(rule)], side, &[Token::Close], &tokens[index + 1..]]
                    .concat(),
            )
        };
        self.rules[rule.index()].iter().map(fill).collect()
    }

    /// The rooms that it has if each hole takes its shortest way out.
    pub fn least_rooms(&self, derivation: &Derivation) -> usize {
        let holes = derivation
            .0
            .iter()
            .map(|token| if let Token::Hole(rule) = token { self.shortest[rule.index()].rooms() } else { 0 });
        derivation.rooms() + holes.sum::<usize>()
    }

    pub fn rules_used(&self, derivation: &Derivation) -> impl Iterator<Item = &str> {
        derivation.0.iter().filter_map(|token| {
            if let Token::Open(rule) = token { Some(self.names[rule.index()].as_str()) } else { None }
        })
    }

    pub fn terminals(&self, derivation: &Derivation) -> Vec<(Symbol, Option<f64>)> {
        let terminal = |token: &Token| match token {
            Token::Terminal(id, rating) => {
                Some((self.terminals[id.index()].clone(), rating.as_ref().map(Rating::difficulty)))
            }
            _ => None,
        };
        derivation.0.iter().filter_map(terminal).collect()
    }
}

impl Derivation {
    fn span(&self, node: usize) -> Range<usize> {
        let mut depth = 0;
        let closes = |token: &Token| {
            (
                depth += i32::from(matches!(token, Token::Open(_))) - i32::from(*token == Token::Close),
                depth == 0,
            )
                .1
        };
        node..self.0[node..].iter().position(closes).map_or(self.0.len(), |length| node + length + 1)
    }

    fn pick(&self, among: Range<usize>, wanted: impl Fn(Token) -> bool, rng: &mut Rng) -> Option<usize> {
        let mut nodes = among.filter(|&index| wanted(self.0[index]));
        nodes.nth(rng.below(nodes.clone().count()))
    }

    pub fn random_node(&self, rng: &mut Rng) -> Option<usize> {
        self.pick(0..self.0.len(), |token| matches!(token, Token::Open(_)), rng)
    }

    fn like_within(&self, node: usize, rng: &mut Rng) -> Option<usize> {
        self.pick(node + 1..self.span(node).end, |token| token == self.0[node], rng)
    }

    /// Puts a like node from inside `node` in its place.
    pub fn hoist(&mut self, node: usize, rng: &mut Rng) {
        if let Some(inner) = self.like_within(node, rng) {
            self.0.splice(self.span(node), self.0[self.span(inner)].to_vec());
        }
    }

    /// With one node replaced by a like one of `other`.
    pub fn grafted(&self, other: &Self, rng: &mut Rng) -> Self {
        let mut child = self.clone();
        if let Some(node) = self.random_node(rng)
            && let Some(donor) = other.pick(0..other.0.len(), |token| token == self.0[node], rng)
            && self.0.len() + other.span(donor).len() < LONGEST
        {
            child.0.splice(self.span(node), other.0[other.span(donor)].iter().copied());
        }
        child
    }

    /// The axiom's own nodes, each with the tasks that come from it.
    pub fn sections(&self) -> Vec<(usize, Range<usize>)> {
        let (mut sections, mut index, mut tasks) = (Vec::new(), 0, 0);
        while index < self.0.len() {
            let (span, before) = (self.span(index), tasks);
            tasks += self.0[span.clone()]
                .iter()
                .filter(|token| matches!(token, Token::Terminal(_, Some(_))))
                .count();
            sections.extend((span.len() > 1).then_some((index, before..tasks)));
            index = span.end;
        }
        sections
    }

    pub fn tasks_mut(&mut self) -> impl Iterator<Item = &mut Rating> {
        self.0
            .iter_mut()
            .filter_map(|token| if let Token::Terminal(_, rating) = token { rating.as_mut() } else { None })
    }

    /// In the order of a depth-first walk that takes side branches first.
    pub fn difficulties(&self) -> Vec<f64> {
        self.0
            .iter()
            .filter_map(|token| {
                if let Token::Terminal(_, Some(rating)) = token { Some(rating.difficulty()) } else { None }
            })
            .collect()
    }

    pub fn rooms(&self) -> usize {
        self.0.iter().filter(|token| matches!(token, Token::Terminal(id, _) if id.index() > 1)).count()
    }

    pub fn holes(&self) -> usize {
        self.0.iter().filter(|token| matches!(token, Token::Hole(_))).count()
    }

    /// All that comes before the first hole.
    pub fn finished_part(&self) -> Self {
        Self(self.0.iter().copied().take_while(|token| !matches!(token, Token::Hole(_))).collect())
    }
}
