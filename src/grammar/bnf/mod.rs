//! Grammars in Backus-Naur form, and grammatical evolution's mapping from codons to a derivation.

mod notation;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;

use crate::base::document::{Node, Value};
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::random::Rng;

#[derive(Clone, Debug)]
enum Part {
    Text(String),
    Rule(usize),
    /// A choice among whole numbers.
    Number(RangeInclusive<i64>),
}

#[derive(Clone, Debug)]
pub struct Bnf {
    /// The first is the start. Each is a list of alternatives.
    rules: Vec<Vec<Vec<Part>>>,
    /// By rule: the alternative that finishes soonest.
    quickest: Vec<usize>,
}

/// What to do when the codons run out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortage {
    /// Start on them again, up to this many times. After that the genome is invalid.
    Wrap(usize),
    /// Take the quickest way to the end.
    Finish,
}

#[derive(Clone, Copy, Debug)]
pub struct Mapping {
    pub shortage: Shortage,
    /// Whether a codon is read even where there is one choice, as PonyGE2 does.
    pub always_reads: bool,
}

impl Mapping {
    pub fn read(step: &Node) -> Result<Self> {
        let always_reads = step
            .optional("mapping", |it| it.choice("mapping", &[("chapter", false), ("ponyge", true)]))?
            .unwrap_or(false);
        Ok(Self {
            shortage: Shortage::Wrap(step.optional("wraps", |wraps| wraps.integer(0..=1000))?.unwrap_or(2)),
            always_reads,
        })
    }
}

impl Bnf {
    /// Expands the leftmost non-terminal by `codon % choices`, again and again. `None` for an
    /// invalid genome.
    pub fn map(&self, codons: &[u32], mapping: Mapping) -> Result<Option<String>> {
        let (mut text, mut read, mut steps, start) = (String::new(), 0, 0, Part::Rule(0));
        let mut pending = vec![&start];
        while let Some(part) = pending.pop() {
            let (choices, quickest) = match part {
                Part::Text(own) => {
                    text.push_str(own);
                    continue;
                }
                Part::Rule(rule) => (self.rules[*rule].len() as u64, self.quickest[*rule] as u64),
                Part::Number(range) => (range.end().abs_diff(*range.start()).saturating_add(1), 0),
            };
            let choice = match mapping.shortage {
                _ if choices == 1 && !mapping.always_reads => 0,
                Shortage::Finish if read >= codons.len() => quickest,
                Shortage::Wrap(wraps) if read >= codons.len() * (wraps + 1) => return Ok(None),
                _ => (u64::from(codons[read % codons.len()]) % choices, read += 1).0,
            };
            match part {
                Part::Rule(rule) => pending.extend(self.rules[*rule][choice as usize].iter().rev()),
                Part::Number(range) => text.push_str(&(range.start() + choice as i64).to_string()),
                Part::Text(_) => {}
            }
            steps += 1;
            limits::BNF_SIZE.check(steps + pending.len() + text.len())?;
        }
        Ok(Some(text))
    }
}

/// The `bnf` step.
#[derive(Clone, Debug)]
pub struct BnfSampler {
    grammar: Bnf,
    codons: Vec<u32>,
    mapping: Mapping,
}

impl BnfSampler {
    pub const KEYS: &[&str] = &["grammar", "codons", "wraps", "mapping"];

    pub fn read(step: &Node) -> Result<Self> {
        let codon = |node: &Node, text: &str| {
            text.trim().parse().map_err(|_| {
                node.error(format!("`{}` is not a codon: a whole number, zero or more", text.trim()))
            })
        };
        let codons = step.list_of("codons", |node| match &node.value {
            Value::Text(list) => {
                list.split(',').filter(|it| !it.trim().is_empty()).map(|text| codon(node, text)).collect()
            }
            _ => node.integer(0..=u32::MAX as usize).map(|codon| vec![codon as u32]),
        })?;
        Ok(Self {
            grammar: Bnf::read(step.require("grammar")?)?,
            codons: codons.concat(),
            mapping: Mapping::read(step)?,
        })
    }

    /// With no codons given, random ones, and a derivation that is sure to end.
    pub fn run(&self, rng: &mut Rng) -> Result<String> {
        let random: Vec<u32> = (0..200).map(|_| rng.bits() as u32).collect();
        let mapped = match self.codons.is_empty() {
            true => self.grammar.map(&random, Mapping { shortage: Shortage::Finish, ..self.mapping })?,
            false => self.grammar.map(&self.codons, self.mapping)?,
        };
        mapped.ok_or_else(|| {
            Error::unmet("the codons ran out before the derivation was finished")
                .hint("give more, or raise `wraps`")
        })
    }
}
