//! One generation of an L-system, with a record of which rule wrote what.

use std::ops::Range;

use super::rewrite::rewrite_once;
use super::system::LSystem;
use super::word::LString;
use crate::base::error::Result;
use crate::base::limits;
use crate::base::random::Rng;

/// What became of one symbol.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Successor {
    /// By its place among the rules as they are written. `None` if the symbol was only copied.
    pub rule: Option<usize>,
    /// Its symbols in the new string.
    pub symbols: Range<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Generation {
    /// 0 is the axiom.
    pub number: usize,
    pub word: LString,
    /// The string before it. The axiom has an empty one.
    pub parent: LString,
    /// One for each symbol of `parent`.
    pub successors: Vec<Successor>,
}

impl Generation {
    /// The index of the parent's symbol that the symbol at `index` came from.
    pub fn origin(&self, index: usize) -> Option<usize> {
        let origin = self.successors.partition_point(|successor| successor.symbols.end <= index);
        (origin < self.successors.len()).then_some(origin)
    }
}

impl LSystem {
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// In the order in which they are written.
    pub fn rule_texts(&self) -> Vec<&str> {
        let mut texts = vec![""; self.rules.len()];
        for rule in &self.rules {
            texts[rule.index] = rule.text.trim();
        }
        texts
    }

    /// It draws from `rng` as [`Self::run`] does, so it is a stage of that very result.
    pub fn generation(&self, number: usize, rng: &mut Rng) -> Result<Generation> {
        limits::DEPTH.check(number)?;
        let mut generation = Generation { word: self.axiom.clone(), ..Generation::default() };
        let mut work = 0;
        for number in 1..=number {
            let parent = generation.word;
            let mut successors: Vec<Successor> = Vec::new();
            let word = rewrite_once(self, &parent, &mut work, rng, |rule, next| {
                let start = successors.last().map_or(0, |last| last.symbols.end);
                successors.push(Successor {
                    rule: rule.map(|rule| rule.index),
                    symbols: start..next.symbols.len(),
                });
                limits::L_WATCHED.check(next.size())
            })
            .map_err(|error| error.context(format_args!("generation {number}")))?;
            generation = Generation { number, word, parent, successors };
        }
        Ok(generation)
    }
}
