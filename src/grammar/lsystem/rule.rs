//! A parsed rule of an L-system. As in the book, a *module* is a symbol together with its numbers.

use super::word::is_balanced;
use crate::base::formula::Formula;

/// A symbol on the left of a rule, with how many numbers it takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ModulePattern {
    pub symbol: u8,
    pub arity: usize,
}

/// A symbol with what stands in round brackets after it: names on the left of a rule, formulas on the right.
#[derive(Clone, Debug)]
pub struct WrittenModule<T> {
    pub symbol: u8,
    pub arguments: Vec<T>,
}

impl<T> WrittenModule<T> {
    pub fn pattern(&self) -> ModulePattern {
        ModulePattern { symbol: self.symbol, arity: self.arguments.len() }
    }
}

/// `left_context < predecessor > right_context : condition -> successor : probability`.
///
/// The variables of its formulas are the numbers of the first three, in order, then the system's constants.
#[derive(Clone, Debug)]
pub struct LSystemRule {
    /// As written, for messages.
    pub text: String,
    /// Its place among the rules as they are written, from 0.
    pub index: usize,
    pub left_context: Vec<ModulePattern>,
    pub predecessor: ModulePattern,
    pub right_context: Vec<ModulePattern>,
    pub condition: Option<Formula>,
    pub successor: Vec<WrittenModule<Formula>>,
    pub probability: Option<f64>,
}

impl LSystemRule {
    pub fn has_context(&self) -> bool {
        !self.left_context.is_empty() || !self.right_context.is_empty()
    }

    /// Whether it always applies to its symbol and always writes the same, with no numbers.
    pub fn is_simple(&self) -> bool {
        !self.has_context()
            && self.condition.is_none()
            && self.probability.is_none()
            && self.predecessor.arity == 0
            && self.successor.iter().all(|module| module.arguments.is_empty())
    }

    /// Whether a string with balanced brackets still has them after this rule.
    pub fn keeps_brackets_balanced(&self) -> bool {
        !matches!(self.predecessor.symbol, b'[' | b']') && is_balanced(&self.successor_symbols())
    }

    pub fn successor_symbols(&self) -> Vec<u8> {
        self.successor.iter().map(|module| module.symbol).collect()
    }
}
