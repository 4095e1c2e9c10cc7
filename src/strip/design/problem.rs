//! The search for one section. A genome is a list of codons, of any length.

use super::StripEvolver;
use super::fitness::{self, COST_COUNT};
use super::section::Section;
use crate::base::error::Result;
use crate::base::grid::Grid;
use crate::base::random::Rng;
use crate::search::Problem;

/// Each cost of a genome whose codons run out: worse than any real section's.
const INVALID_COST: f64 = 1000.0;
/// Far more values than a rule has choices, so that taking the remainder favours none.
const CODON_BITS: u32 = 20;
/// A random genome has at least the first of these many codons, and fewer than their sum.
const INITIAL_CODONS: usize = 40;
const INITIAL_CODONS_SPREAD: usize = 60;
/// Mutation stops shortening and lengthening a genome at these sizes.
const MIN_CODONS: usize = 20;
const MAX_CODONS: usize = 400;
/// The most codons that one mutation inserts or deletes: about a chunk's worth.
const MAX_RUN: usize = 6;
/// The most that a nudge changes a codon by. It moves or resizes a chunk a little.
const MAX_NUDGE: u32 = 6;
const MAX_REPLACED: usize = 2;

#[derive(Clone, Copy)]
enum GenomeEdit {
    Insert,
    Delete,
    Nudge,
    Replace,
}

/// Drawn from evenly. Changes of length are rare, since they change the meaning of all later codons.
const GENOME_EDITS: [GenomeEdit; 8] = {
    use GenomeEdit::{Delete, Insert, Nudge, Replace};
    [Insert, Delete, Nudge, Nudge, Replace, Replace, Replace, Replace]
};

pub struct SectionProblem<'a> {
    evolver: &'a StripEvolver,
    width: i32,
    safe_columns: i32,
    target_difficulty: Option<f64>,
    best_cost: f64,
    /// Each section that was the best so far.
    pub improvements: Vec<Grid<char>>,
}

impl<'a> SectionProblem<'a> {
    pub fn new(
        evolver: &'a StripEvolver,
        width: i32,
        safe_columns: i32,
        target_difficulty: Option<f64>,
    ) -> Self {
        Self {
            evolver,
            width,
            safe_columns,
            target_difficulty,
            best_cost: f64::MAX,
            improvements: Vec::new(),
        }
    }
}

impl Problem for SectionProblem<'_> {
    type Genome = Vec<u32>;

    fn random(&mut self, rng: &mut Rng) -> Vec<u32> {
        random_codons(INITIAL_CODONS + rng.below(INITIAL_CODONS_SPREAD), rng)
    }

    fn mutate(&self, genome: &Vec<u32>, rng: &mut Rng) -> Vec<u32> {
        let mut child = genome.clone();
        let at = rng.below(genome.len());
        match GENOME_EDITS[rng.below(GENOME_EDITS.len())] {
            GenomeEdit::Insert if genome.len() < MAX_CODONS => {
                let count = 1 + rng.below(MAX_RUN);
                child.splice(at..at, random_codons(count, rng));
            }
            GenomeEdit::Delete if genome.len() > MIN_CODONS => {
                let count = 1 + rng.below(MAX_RUN);
                child.drain(at..(at + count).min(genome.len()));
            }
            GenomeEdit::Nudge => {
                let raise = rng.below(2 * MAX_NUDGE as usize + 1) as u32;
                child[at] = (child[at] + raise).saturating_sub(MAX_NUDGE);
            }
            // Also in place of a change of length that is not allowed.
            _ => {
                let count = 1 + rng.below(MAX_REPLACED);
                for _ in 0..count {
                    let codon = random_codon(rng);
                    child[rng.below(genome.len())] = codon;
                }
            }
        }
        child
    }

    fn cross(&self, first: &Vec<u32>, second: &Vec<u32>, rng: &mut Rng) -> Vec<u32> {
        let cut = rng.below(first.len().min(second.len()));
        [&first[..cut], &second[cut..]].concat()
    }

    fn costs(&mut self, genome: &Vec<u32>) -> Result<Vec<f64>> {
        let Some(sentence) = self.evolver.grammar.map(genome, self.evolver.mapping)? else {
            return Ok(vec![INVALID_COST; COST_COUNT]);
        };
        let section = Section::build(&sentence, self.width, self.safe_columns)?;
        let costs = fitness::costs(&section, self.target_difficulty);
        let total: f64 = costs.iter().sum();
        if total < self.best_cost {
            self.best_cost = total;
            self.improvements.push(section.map);
        }
        Ok(costs.to_vec())
    }
}

fn random_codon(rng: &mut Rng) -> u32 {
    (rng.bits() >> (u64::BITS - CODON_BITS)) as u32
}

fn random_codons(count: usize, rng: &mut Rng) -> Vec<u32> {
    (0..count).map(|_| random_codon(rng)).collect()
}
