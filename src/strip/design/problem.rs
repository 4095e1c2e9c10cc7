//! The search for one section. A genome is a list of codons, of any length.

use super::StripEvolver;
use super::fitness::{self, COST_COUNT};
use super::section::{Section, Site};
use super::sentence::Sentence;
use crate::base::error::Result;
use crate::base::observer::Specimen;
use crate::base::random::Rng;
use crate::search::Problem;
use crate::strip::level::Strip;
use crate::strip::measure::hazards;

/// Each cost of a genome whose codons run out: worse than any real section's.
const INVALID_COST: f64 = 1000.0;
/// Far more values than a rule has choices, so that taking the remainder favours none.
const CODON_BITS: u32 = 20;
/// A random genome is cut down to the codons that it uses. Before that it has at least the first of these
/// many, and fewer than their sum.
const INITIAL_CODONS: usize = 40;
const INITIAL_CODONS_SPREAD: usize = 60;
/// Mutation stops shortening and lengthening a genome at these sizes.
const MIN_CODONS: usize = 12;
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
const GENOME_EDITS: [GenomeEdit; 12] = {
    use GenomeEdit::{Delete, Insert, Nudge, Replace};
    [Insert, Delete, Nudge, Nudge, Replace, Replace, Replace, Replace, Replace, Replace, Replace, Replace]
};

pub struct SectionProblem<'a> {
    evolver: &'a StripEvolver,
    site: &'a Site,
    /// The hazard in each column of the sections before.
    earlier_hazards: &'a [f64],
    best_cost: f64,
    /// Each section that was the best so far.
    pub improvements: Vec<Section>,
}

impl<'a> SectionProblem<'a> {
    pub fn new(evolver: &'a StripEvolver, site: &'a Site, earlier_hazards: &'a [f64]) -> Self {
        Self { evolver, site, earlier_hazards, best_cost: f64::MAX, improvements: Vec::new() }
    }

    /// What a genome makes, or `None` if its codons run out.
    pub fn section(&self, genome: &[u32]) -> Result<Option<Section>> {
        let Some(text) = self.evolver.grammar.map(genome, self.evolver.mapping)? else { return Ok(None) };
        Ok(Some(Section::build(&Sentence::parse(&text)?, self.site)))
    }
}

impl Problem for SectionProblem<'_> {
    type Genome = Vec<u32>;

    fn random(&mut self, rng: &mut Rng) -> Vec<u32> {
        let mut genome = random_codons(INITIAL_CODONS + rng.below(INITIAL_CODONS_SPREAD), rng);
        // A mutation of a codon that is never read would waste an evaluation.
        if let Ok(Some((_, used))) = self.evolver.grammar.map_counting(&genome, self.evolver.mapping) {
            genome.truncate(used.max(MIN_CODONS));
        }
        genome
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
        let Some(section) = self.section(genome)? else { return Ok(vec![INVALID_COST; COST_COUNT]) };
        let target = self.evolver.target.as_ref();
        let difficulty_cost =
            target.map_or(0.0, |target| target.cost(self.earlier_hazards, &hazards(&section.map)));
        let costs = fitness::costs(&section, self.site, difficulty_cost);
        let total: f64 = costs.iter().sum();
        if total < self.best_cost {
            self.best_cost = total;
            self.improvements.push(section);
        }
        Ok(costs.to_vec())
    }

    fn specimen(&self, genome: &Vec<u32>) -> Option<Specimen> {
        Some(Box::new(Strip { map: self.section(genome).ok()??.map, ..Strip::default() }))
    }
}

fn random_codon(rng: &mut Rng) -> u32 {
    (rng.bits() >> (u64::BITS - CODON_BITS)) as u32
}

fn random_codons(count: usize, rng: &mut Rng) -> Vec<u32> {
    (0..count).map(|_| random_codon(rng)).collect()
}
