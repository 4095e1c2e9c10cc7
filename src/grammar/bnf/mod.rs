//! Grammars in Backus-Naur form, and grammatical evolution's mapping from codons to a derivation.
//!
//! [`tokens`] and [`notation`] read a grammar, [`mapping`] derives text from it, and [`sampler`] is the
//! `bnf` step.

mod mapping;
mod notation;
mod sampler;
#[cfg(test)]
mod tests;
mod tokens;

use std::ops::RangeInclusive;

pub use self::mapping::Mapping;
pub use self::sampler::BnfSampler;

/// A grammar in which every rule can finish.
#[derive(Clone, Debug)]
pub struct Bnf {
    /// The alternatives of each rule. The first rule is the start.
    rules: Vec<Vec<BnfAlternative>>,
    /// By rule, the index of the alternative that finishes soonest.
    quickest: Vec<usize>,
}

/// One right side of a rule.
type BnfAlternative = Vec<BnfPart>;

/// A terminal or a non-terminal.
#[derive(Clone, Debug)]
enum BnfPart {
    Text(String),
    /// The rule with this index.
    Rule(usize),
    /// A choice among whole numbers.
    Number(RangeInclusive<i64>),
}
