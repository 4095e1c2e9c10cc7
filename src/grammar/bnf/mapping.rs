//! Grammatical evolution's mapping: a genome is a list of numbers, the codons, and each makes one choice.

use super::{Bnf, BnfPart};
use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::limits;

const DEFAULT_WRAPS: usize = 2;
const MAX_WRAPS: usize = 1000;

/// How codons are used up.
#[derive(Clone, Copy, Debug)]
pub struct Mapping {
    dialect: MappingDialect,
    out_of_codons: OutOfCodons,
}

/// Whether a rule with only one alternative uses up a codon.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum MappingDialect {
    /// It does not, as in the chapter.
    Chapter,
    /// It does, as in PonyGE2.
    PonyGe,
}

impl MappingDialect {
    const NAMES: [(&str, Self); 2] = [("chapter", Self::Chapter), ("ponyge", Self::PonyGe)];
}

/// What to do when the codons run out.
#[derive(Clone, Copy, Debug)]
enum OutOfCodons {
    /// Start on them again, up to this many times. After that the genome is invalid.
    Wrap(usize),
    /// Take the quickest way to the end.
    Finish,
}

impl Mapping {
    /// Reads a step's `mapping` and `wraps`.
    pub fn read(step: &Node) -> Result<Self> {
        let dialect = step.optional("mapping", |node| node.choice("mapping", &MappingDialect::NAMES))?;
        let wraps = step.optional("wraps", |node| node.integer(0..=MAX_WRAPS))?;
        Ok(Self {
            dialect: dialect.unwrap_or(MappingDialect::Chapter),
            out_of_codons: OutOfCodons::Wrap(wraps.unwrap_or(DEFAULT_WRAPS)),
        })
    }

    /// The same, but it takes the quickest way to the end when the codons run out, so no genome is invalid.
    pub(super) fn always_finishing(self) -> Self {
        Self { out_of_codons: OutOfCodons::Finish, ..self }
    }
}

/// Turns codons into choices, one after another.
struct CodonReader<'a> {
    codons: &'a [u32],
    mapping: Mapping,
    /// How many have been used, counting each again on every wrap.
    used: usize,
}

impl CodonReader<'_> {
    /// A number below `choices`, or `None` if the genome is invalid. `quickest` ends the derivation soonest.
    fn choose(&mut self, choices: u64, quickest: u64) -> Option<u64> {
        if choices == 1 && self.mapping.dialect == MappingDialect::Chapter {
            return Some(0);
        }
        match self.mapping.out_of_codons {
            OutOfCodons::Finish if self.used >= self.codons.len() => Some(quickest),
            OutOfCodons::Wrap(wraps) if self.used >= self.codons.len() * (wraps + 1) => None,
            _ => {
                let codon = self.codons[self.used % self.codons.len()];
                self.used += 1;
                Some(u64::from(codon) % choices)
            }
        }
    }
}

impl Bnf {
    /// Expands the leftmost non-terminal by `codon % choices`, until none is left. `None` for an invalid
    /// genome.
    pub fn map(&self, codons: &[u32], mapping: Mapping) -> Result<Option<String>> {
        Ok(self.map_counting(codons, mapping)?.map(|(text, _)| text))
    }

    /// The same, with how many codons were read.
    pub fn map_counting(&self, codons: &[u32], mapping: Mapping) -> Result<Option<(String, usize)>> {
        let mut reader = CodonReader { codons, mapping, used: 0 };
        let mut text = String::new();
        let mut expansions = 0;
        let start = BnfPart::Rule(0);
        // What is still to be written, with the leftmost part on top.
        let mut stack = vec![&start];
        while let Some(part) = stack.pop() {
            match part {
                BnfPart::Text(terminal) => {
                    text.push_str(terminal);
                    continue;
                }
                BnfPart::Rule(rule) => {
                    let alternatives = &self.rules[*rule];
                    let quickest = self.quickest[*rule] as u64;
                    let Some(choice) = reader.choose(alternatives.len() as u64, quickest) else {
                        return Ok(None);
                    };
                    stack.extend(alternatives[choice as usize].iter().rev());
                }
                BnfPart::Number(range) => {
                    let choices = range.end().abs_diff(*range.start()).saturating_add(1);
                    let Some(choice) = reader.choose(choices, 0) else { return Ok(None) };
                    text.push_str(&(range.start() + choice as i64).to_string());
                }
            }
            expansions += 1;
            limits::BNF_SIZE.check(expansions + stack.len() + text.len())?;
        }
        Ok(Some((text, reader.used)))
    }
}
