//! Grammars in Backus-Naur form, and grammatical evolution's mapping from codons to a derivation.
//!
//! [`tokens`] and [`notation`] read a grammar, [`mapping`] derives text from it, and [`sampler`] is the
//! `bnf` step.

mod escapes;
mod mapping;
mod notation;
mod sampler;
#[cfg(test)]
mod tests;
mod tokens;
mod warnings;

use std::ops::RangeInclusive;

pub use self::mapping::Mapping;
pub use self::sampler::BnfSampler;
use crate::base::observer::Observer;

/// A grammar in which every rule can finish.
#[derive(Clone, Debug)]
pub struct Bnf {
    /// The alternatives of each rule. The first rule is the start.
    rules: Vec<Vec<BnfAlternative>>,
    /// By rule, the index of the alternative that finishes soonest.
    quickest: Vec<usize>,
    /// By rule and alternative, how many choices PonyGE2 counts up to and including that alternative.
    ponyge_totals: Vec<Vec<u64>>,
    /// About text that may have been read otherwise than it was meant.
    warnings: Vec<String>,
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
    /// `GE_RANGE`: a whole number below this one.
    Below(u64),
}

impl Bnf {
    pub fn report_warnings(&self, observer: &mut Observer<'_>) {
        for warning in &self.warnings {
            observer.emit(|listener| listener.on_notice(warning));
        }
    }
}
