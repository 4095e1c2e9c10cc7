//! Searches for the plant with the best weighted traits.

use super::fitness::{TRAITS, buried_share, traits};
use super::genome::{Freedom, Genome};
use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::observer::Observer;
use crate::base::random::Rng;
use crate::nature::drawing::{Drawing, Page};
use crate::search::{GenomeKind, Method, Problem, Search};

const DEFAULT_SEARCH: Search =
    Search { method: Method::Genetic, budget: 600, population: 30, enough: f64::MIN, patience: None };
/// The first plants are this many mutations from the default one: varied, but still plants.
const STARTING_MUTATIONS: usize = 6;

/// The settings and search of the `evolve-plant` step.
#[derive(Clone, Debug)]
pub struct PlantEvolver {
    weights: [f64; TRAITS.len()],
    freedom: Freedom,
    search: Search,
    page: Page,
}

impl PlantEvolver {
    pub const KEYS: &[&str] = &[
        "height",
        "symmetry",
        "light",
        "stability",
        "branching",
        "evolve_axiom",
        "evolve_angle",
        "evolve_probabilities",
        "method",
        "budget",
        "population",
        "columns",
        "rows",
        "style",
    ];

    pub fn read(step: &Node) -> Result<Self> {
        let mut weights = [1.0; TRAITS.len()];
        for (weight, name) in weights.iter_mut().zip(TRAITS) {
            *weight = step.optional(name, |node| node.number(-100.0..=100.0))?.unwrap_or(1.0);
        }
        let freedom = Freedom {
            axiom: step.optional("evolve_axiom", Node::boolean)?.unwrap_or(false),
            angle: step.optional("evolve_angle", Node::boolean)?.unwrap_or(false),
            probabilities: step.optional("evolve_probabilities", Node::boolean)?.unwrap_or(false),
        };
        Ok(Self {
            weights,
            freedom,
            search: DEFAULT_SEARCH.read(step, GenomeKind::Other)?,
            page: Page::read(step)?,
        })
    }

    pub fn run(&self, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<Drawing> {
        let found = self.search.run(&mut &*self, rng, observer)?;
        let best = found.first().ok_or_else(|| Error::unmet("no plant was grown"))?;
        Ok(best.genome.grow(self.page))
    }
}

impl Problem for &PlantEvolver {
    type Genome = Genome;

    fn random(&mut self, rng: &mut Rng) -> Genome {
        let mut genome = Genome::default();
        for _ in 0..STARTING_MUTATIONS {
            genome = genome.mutated(self.freedom, rng);
        }
        genome
    }

    fn mutate(&self, genome: &Genome, rng: &mut Rng) -> Genome {
        genome.mutated(self.freedom, rng)
    }

    fn cross(&self, first: &Genome, second: &Genome, rng: &mut Rng) -> Genome {
        first.crossed(second, rng)
    }

    /// Whatever the weights, a plant is the worse for each part of it that is underground.
    fn costs(&mut self, genome: &Genome) -> Result<Vec<f64>> {
        let plant = genome.grow(self.page);
        let buried = buried_share(&plant);
        let scores = traits(&plant).into_iter().zip(self.weights);
        Ok(scores.map(|(score, weight)| weight.abs() * buried - weight * score).collect())
    }
}
