//! Searches for the plant with the best weighted traits.

use super::crown::Crown;
use super::fitness::{TRAITS, flaws, traits};
use super::genome::{Freedom, Genome};
use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::observer::{Observer, Specimen};
use crate::base::random::Rng;
use crate::nature::drawing::{Drawing, Page};
use crate::search::{GenomeKind, Method, Problem, Search};

const DEFAULT_SEARCH: Search =
    Search { method: Method::Genetic, budget: 600, population: 30, enough: f64::MIN, patience: None };
/// The weight of filling the crown, beside those of the traits.
const CROWN_WEIGHT: f64 = 6.0;

/// The settings and search of the `evolve-plant` step.
#[derive(Clone, Debug)]
pub struct PlantEvolver {
    weights: [f64; TRAITS.len()],
    /// Each run grows toward one of these.
    crowns: Vec<Crown>,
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
        "crown",
        "crowns",
        "evolve_axiom",
        "evolve_angle",
        "evolve_probabilities",
        "method",
        "budget",
        "population",
        "patience",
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
            crowns: Crown::read_allowed(step)?,
            freedom,
            search: DEFAULT_SEARCH.read(step, GenomeKind::Other)?,
            page: Page::read(step)?,
        })
    }

    pub fn run(&self, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<Drawing> {
        let mut problem = PlantFit { evolver: self, crown: rng.pick(&self.crowns) };
        let found = self.search.run(&mut problem, rng, observer)?;
        let best = found.first().ok_or_else(|| Error::unmet("no plant was grown"))?;
        Ok(best.genome.grow(self.page))
    }
}

/// The search for one plant.
struct PlantFit<'a> {
    evolver: &'a PlantEvolver,
    crown: Option<&'a Crown>,
}

impl Problem for PlantFit<'_> {
    type Genome = Genome;

    fn random(&mut self, rng: &mut Rng) -> Genome {
        Genome::random(self.evolver.freedom, rng)
    }

    fn mutate(&self, genome: &Genome, rng: &mut Rng) -> Genome {
        genome.mutated(self.evolver.freedom, rng)
    }

    fn cross(&self, first: &Genome, second: &Genome, rng: &mut Rng) -> Genome {
        first.crossed(second, rng)
    }

    /// Whatever the weights, a plant is the worse for its flaws.
    fn costs(&mut self, genome: &Genome) -> Result<Vec<f64>> {
        let plant = genome.grow(self.evolver.page);
        let flaws = flaws(&plant);
        let filling = self.crown.map(|crown| (crown.fit(&plant), CROWN_WEIGHT));
        let scores = traits(&plant).into_iter().zip(self.evolver.weights).chain(filling);
        Ok(scores.map(|(score, weight)| weight.abs() * flaws - weight * score).collect())
    }

    fn specimen(&self, genome: &Genome) -> Option<Specimen> {
        Some(Box::new(genome.grow(self.evolver.page)))
    }
}
