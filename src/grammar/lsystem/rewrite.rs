//! The `lsystem` step.

use super::blocks::Table;
use super::context::Surroundings;
use super::notation::{Reader, Rule};
use super::word::{LString, stray_bracket};
use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::observer::{Event, Observer};
use crate::base::random::Rng;

#[derive(Clone, Debug)]
pub struct LSystem {
    axiom: LString,
    /// Those with a context come first, since they take precedence.
    rules: Vec<Rule>,
    ignored: Vec<u8>,
    constants: Vec<f64>,
    depth: usize,
}

impl LSystem {
    pub const KEYS: &[&str] = &["axiom", "rules", "depth", "ignore", "define"];

    pub fn read(step: &Node) -> Result<Self> {
        let defined = step.table("define")?;
        let constants =
            defined.iter().map(|entry| entry.node.number(-1e15..=1e15)).collect::<Result<Vec<_>>>()?;
        let mut reader = Reader {
            foreign: Vec::new(),
            constants: defined.iter().map(|entry| entry.key.as_str()).collect(),
        };
        let (written, mut rules, mut axiom) = (step.require("axiom")?, Vec::new(), LString::default());
        for node in step.get("rules").map_or(&[][..], Node::items) {
            for text in
                node.text()?.lines().flat_map(|line| line.split("; ")).filter(|text| !text.trim().is_empty())
            {
                rules.push(reader.rule(text, &node.span).map_err(|error| error.at(&node.span))?);
                limits::L_RULES.check(rules.len())?;
            }
        }
        rules.sort_by_key(|rule| !rule.has_context());
        for (symbol, numbers) in reader.successor(written.text()?, &written.span, &[])? {
            axiom.push(symbol, numbers.iter().map(|number| number.eval(&constants)));
        }
        let ignored = step
            .optional("ignore", |node| reader.successor(node.text()?, &node.span, &[]))?
            .unwrap_or_default();
        axiom.foreign = reader.foreign;
        let depth = step.optional("depth", |depth| depth.integer(0..=u32::MAX as usize))?.unwrap_or(1);
        Ok(Self {
            axiom,
            rules,
            ignored: ignored.into_iter().map(|(symbol, _)| symbol).collect(),
            constants,
            depth,
        })
    }

    pub fn run(&self, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<LString> {
        self.idle_rules().for_each(|warning| observer.emit(Event::Notice(&warning)));
        let word = match self.table() {
            Some(table) => LString::plain(
                table.expand(&self.axiom.symbols, self.depth, limits::L_SYMBOLS.max)?,
                self.axiom.foreign.clone(),
            ),
            None => self.step_by_step(rng)?,
        };
        // Balanced parts can only make a balanced whole, which saves reading a long result again.
        let is_balanced = |symbols: &[u8]| {
            stray_bracket(symbols).is_none() && stray_bracket(&[symbols, b"]"].concat()).is_some()
        };
        let keeps_balance = |rule: &Rule| !b"[]".contains(&rule.own.symbol) && is_balanced(&rule.symbols());
        if !is_balanced(&self.axiom.symbols) || !self.rules.iter().all(keeps_balance) {
            word.check_brackets()?;
        }
        Ok(word)
    }

    fn table(&self) -> Option<Table> {
        let mut table = Table::default();
        for rule in self.rules.iter().rev() {
            let has_numbers =
                rule.own.arity > 0 || rule.successor.iter().any(|(_, numbers)| !numbers.is_empty());
            (!rule.has_context() && rule.condition.is_none() && rule.weight.is_none() && !has_numbers)
                .then_some(())?;
            *table.successor(rule.own.symbol) = Some(rule.symbols());
        }
        (self.axiom.size() == self.axiom.symbols.len()).then_some(table)
    }

    fn step_by_step(&self, rng: &mut Rng) -> Result<LString> {
        limits::DEPTH.check(self.depth)?;
        let (mut word, mut work) = (self.axiom.clone(), 0);
        let mut by_symbol = vec![Vec::new(); 256];
        self.rules.iter().for_each(|rule| by_symbol[usize::from(rule.own.symbol)].push(rule));
        for depth in 1..=self.depth {
            let stop =
                |error: Error| error.context(format_args!("stopped at depth {depth} of {}", self.depth));
            let around =
                self.rules.iter().any(Rule::has_context).then(|| Surroundings::new(&word, &self.ignored));
            let (mut next, mut values) = (LString::plain(Vec::new(), word.foreign.clone()), Vec::new());
            for (index, &symbol) in word.symbols.iter().enumerate() {
                let rules = &by_symbol[usize::from(symbol)];
                let holds = |rule: &Rule, values: &mut Vec<f64>| {
                    self.bind(rule, &word, index, around.as_ref(), values).is_some()
                };
                match choose(rules, holds, &mut values, rng) {
                    Some(rule) => rule.successor.iter().for_each(|(symbol, numbers)| {
                        next.push(*symbol, numbers.iter().map(|number| number.eval(&values)))
                    }),
                    None => next.push(symbol, word.numbers(index).iter().copied()),
                }
                work += 1 + rules.len();
                limits::L_MODULES
                    .check(next.size())
                    .and_then(|()| limits::L_WORK.check(work))
                    .map_err(stop)?;
            }
            word = next;
        }
        Ok(word)
    }

    /// Fills `values` for the rule's formulas, if it holds at `index`.
    fn bind(
        &self,
        rule: &Rule,
        word: &LString,
        index: usize,
        around: Option<&Surroundings<'_>>,
        values: &mut Vec<f64>,
    ) -> Option<()> {
        (word.numbers(index).len() == rule.own.arity).then(|| values.clear())?;
        around.map_or(Some(()), |around| around.left(index, &rule.left, values))?;
        values.extend(word.numbers(index));
        around.map_or(Some(()), |around| around.right(index, &rule.right, values))?;
        values.extend(&self.constants);
        rule.condition.as_ref().is_none_or(|condition| condition.eval(values) != 0.0).then_some(())
    }

    /// A warning for each rule that can never apply.
    fn idle_rules(&self) -> impl Iterator<Item = String> {
        let mut made: Vec<(u8, usize)> = self
            .axiom
            .symbols
            .iter()
            .enumerate()
            .map(|(index, &symbol)| (symbol, self.axiom.numbers(index).len()))
            .collect();
        let mut waiting: Vec<&Rule> = self.rules.iter().collect();
        let lacks = |rule: &Rule, made: &[(u8, usize)]| {
            rule.left
                .iter()
                .chain([&rule.own])
                .chain(&rule.right)
                .find(|it| !made.contains(&(it.symbol, it.arity)))
                .copied()
        };
        while let Some(index) = waiting.iter().position(|rule| lacks(rule, &made).is_none()) {
            made.extend(
                waiting.swap_remove(index).successor.iter().map(|(symbol, numbers)| (*symbol, numbers.len())),
            );
            made.sort_unstable();
            made.dedup();
        }
        self.rules.iter().enumerate().filter_map(move |(index, rule)| {
            let covers = |other: &&Rule| {
                (&other.left, other.own, &other.right) == (&rule.left, rule.own, &rule.right)
                    && other.condition.is_none()
                    && other.weight.and(rule.weight).is_none()
            };
            let why = match (lacks(rule, &made), self.rules[..index].iter().find(covers)) {
                (Some(lacking), _) => format!(
                    "nothing makes `{}`{}",
                    self.axiom.letter(lacking.symbol),
                    if lacking.arity > 0 { " with those numbers" } else { "" }
                ),
                (_, Some(other)) => {
                    format!("`{}` always comes first; give both a probability to mix them", other.text)
                }
                _ if rule.left.iter().chain(&rule.right).any(|it| self.ignored.contains(&it.symbol)) => {
                    "its context is an ignored symbol".to_owned()
                }
                _ if rule.weight == Some(0.0)
                    || matches!(rule.condition, Some(crate::base::formula::Formula::Number(0.0))) =>
                {
                    "its condition or probability is zero".to_owned()
                }
                _ => return None,
            };
            Some(format!("the rule `{}` can never apply: {why}", rule.text))
        })
    }
}

/// The first rule that holds or, if that has a probability, a draw among its like. Leaves its `values`.
fn choose<'r>(
    rules: &[&'r Rule],
    holds: impl Fn(&Rule, &mut Vec<f64>) -> bool,
    values: &mut Vec<f64>,
    rng: &mut Rng,
) -> Option<&'r Rule> {
    let first = rules.iter().position(|rule| holds(rule, values))?;
    if rules[first].weight.is_none() {
        return Some(rules[first]);
    }
    let rivals: Vec<&Rule> = rules[first..]
        .iter()
        .copied()
        .filter(|rule| rule.has_context() == rules[first].has_context() && holds(rule, values))
        .collect();
    // Probabilities that add up to well under 1 leave a chance that nothing happens.
    let weights = rivals.iter().map(|rule| rule.weight.unwrap_or(0.0));
    let rest = Some(1.0 - weights.clone().sum::<f64>()).filter(|rest| *rest > 0.02);
    rivals.get(rng.weighted(weights.chain(rest))?).copied().filter(|rule| holds(rule, values))
}

impl Rule {
    fn has_context(&self) -> bool {
        !self.left.is_empty() || !self.right.is_empty()
    }

    fn symbols(&self) -> Vec<u8> {
        self.successor.iter().map(|(symbol, _)| *symbol).collect()
    }
}
