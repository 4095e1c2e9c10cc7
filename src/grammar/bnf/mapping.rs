//! Grammatical evolution's mapping: a genome is a list of numbers, the codons, and each makes one choice.

use super::{Bnf, BnfAlternative, BnfPart};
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

/// What counts as a choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum MappingDialect {
    /// As in the chapter: a rule with only one alternative uses up no codon.
    Chapter,
    /// As in PonyGE2: every rule uses up a codon, and its choices are counted by [`ponyge_totals`].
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
    fn is_finishing(&self) -> bool {
        matches!(self.mapping.out_of_codons, OutOfCodons::Finish) && self.used >= self.codons.len()
    }

    /// A number below `choices`, or `None` if the genome is invalid. `quickest` ends the derivation soonest.
    fn choose(&mut self, choices: u64, quickest: u64) -> Option<u64> {
        if choices == 1 && self.mapping.dialect == MappingDialect::Chapter {
            return Some(0);
        }
        match self.mapping.out_of_codons {
            _ if self.is_finishing() => Some(quickest),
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
                    let Some((index, number)) = self.choose_alternative(*rule, &mut reader) else {
                        return Ok(None);
                    };
                    match (self.rules[*rule][index].as_slice(), number) {
                        ([BnfPart::Below(_)], Some(number)) => text.push_str(&number.to_string()),
                        (parts, _) => stack.extend(parts.iter().rev()),
                    }
                }
                BnfPart::Below(count) => {
                    let Some(choice) = reader.choose(*count, 0) else { return Ok(None) };
                    text.push_str(&choice.to_string());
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

    /// The index of an alternative of `rule` and, where PonyGE2's way of counting chose it, which of its own
    /// choices that was. `None` for an invalid genome.
    fn choose_alternative(&self, rule: usize, reader: &mut CodonReader<'_>) -> Option<(usize, Option<u64>)> {
        let totals = &self.ponyge_totals[rule];
        match totals.last() {
            Some(&all)
                if all > 0 && reader.mapping.dialect == MappingDialect::PonyGe && !reader.is_finishing() =>
            {
                let choice = reader.choose(all, 0)?;
                let index = totals.partition_point(|&total| total <= choice);
                Some((index, Some(choice - totals[..index].last().unwrap_or(&0))))
            }
            _ => Some((reader.choose(totals.len() as u64, self.quickest[rule] as u64)? as usize, None)),
        }
    }
}

/// The running total of a rule's choices. PonyGE2 makes one of each number in a `GE_RANGE` that stands
/// alone, and none of a blank alternative.
pub(super) fn ponyge_totals(alternatives: &[BnfAlternative]) -> Vec<u64> {
    let mut total = 0;
    let mut totals = Vec::new();
    for alternative in alternatives {
        total += match alternative.as_slice() {
            [] => 0,
            [BnfPart::Below(count)] => *count,
            _ => 1,
        };
        totals.push(total);
    }
    totals
}
