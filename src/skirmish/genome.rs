//! A strategy map's genome: a vector of numbers from 0 to 1, of one length for a whole search.
//!
//! First come the [`Trait`]s of the whole map, then three genes for each of a player's clearings, and then
//! one for each pair of clearings, which says how wide a pass between them is if they are neighbours.

use std::hash::{Hash, Hasher};

use super::spec::MapSpec;
use crate::base::random::Rng;

const TRAITS: usize = 3;
const GENES_PER_CLEARING: usize = 3;
/// The most that a mutation moves a clearing's gene, and a trait.
const CLEARING_STEP: f64 = 0.25;
const TRAIT_STEP: f64 = 0.4;
/// The chance that a mutation of the passes redraws each. Most pairs are not neighbours, so few count.
const PASS_MUTATION_CHANCE: f64 = 0.12;
/// A child takes few genes from its second parent, as they were fitted to other clearings.
const CROSSOVER_CHANCE: f64 = 0.1;

/// A gene that bears on the whole map.
#[derive(Clone, Copy)]
pub enum Trait {
    /// Widens every pass.
    Openness,
    RidgeThickness,
    /// The size of the clearing in the centre. When it is low there is none.
    Centre,
}

/// Where a clearing lies, in polar coordinates, and how large it is.
#[derive(Clone, Copy)]
pub struct ClearingGenes {
    pub angle: f64,
    pub distance: f64,
    pub size: f64,
}

#[derive(Clone, Debug)]
pub struct MapGenome {
    /// There are [`Self::length`] of them.
    pub genes: Vec<f64>,
}

impl Hash for MapGenome {
    fn hash<H: Hasher>(&self, state: &mut H) {
        for gene in &self.genes {
            gene.to_bits().hash(state);
        }
    }
}

impl MapGenome {
    pub fn length(spec: &MapSpec) -> usize {
        // The centre is one more kind of clearing.
        let kinds = spec.clearings_each + 1;
        first_pass_gene(spec) + kinds * (kinds + 1) / 2
    }

    pub fn random(spec: &MapSpec, rng: &mut Rng) -> Self {
        Self { genes: (0..Self::length(spec)).map(|_| rng.unit()).collect() }
    }

    pub fn of_trait(&self, wanted: Trait) -> f64 {
        self.genes[wanted as usize]
    }

    pub fn of_clearing(&self, kind: usize) -> ClearingGenes {
        let genes = &self.genes[TRAITS + kind * GENES_PER_CLEARING..];
        ClearingGenes { angle: genes[0], distance: genes[1], size: genes[2] }
    }

    /// The gene for the pass between two kinds of clearing, in either order.
    pub fn of_pass(&self, one: usize, other: usize, spec: &MapSpec) -> f64 {
        let (low, high) = (one.min(other), one.max(other));
        self.genes[first_pass_gene(spec) + high * (high + 1) / 2 + low]
    }

    /// A copy with one or two changes, each to a trait, to a clearing or to some passes.
    pub fn mutated(&self, spec: &MapSpec, rng: &mut Rng) -> Self {
        let mut child = self.clone();
        let (traits, rest) = child.genes.split_at_mut(TRAITS);
        let (clearings, passes) = rest.split_at_mut(spec.clearings_each * GENES_PER_CLEARING);
        for _ in 0..1 + rng.below(2) {
            match rng.below(5) {
                0 => nudge(&mut traits[rng.below(TRAITS)], TRAIT_STEP, rng),
                1 | 2 => {
                    let first = rng.below(spec.clearings_each) * GENES_PER_CLEARING;
                    for gene in &mut clearings[first..first + GENES_PER_CLEARING] {
                        nudge(gene, CLEARING_STEP, rng);
                    }
                }
                _ => redraw_some(passes, rng),
            }
        }
        child
    }

    /// Uniform crossover that favours `self`.
    pub fn crossed(&self, other: &Self, rng: &mut Rng) -> Self {
        let pairs = self.genes.iter().zip(&other.genes);
        Self {
            genes: pairs
                .map(|(&own, &other)| if rng.chance(CROSSOVER_CHANCE) { other } else { own })
                .collect(),
        }
    }
}

fn first_pass_gene(spec: &MapSpec) -> usize {
    TRAITS + spec.clearings_each * GENES_PER_CLEARING
}

fn nudge(gene: &mut f64, step: f64, rng: &mut Rng) {
    *gene = (*gene + step * (2.0 * rng.unit() - 1.0)).clamp(0.0, 1.0);
}

fn redraw_some(genes: &mut [f64], rng: &mut Rng) {
    for gene in genes {
        if rng.chance(PASS_MUTATION_CHANCE) {
            *gene = rng.unit();
        }
    }
}
