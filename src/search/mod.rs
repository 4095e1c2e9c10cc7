//! Optimisers for any kind of content. They run on one thread and count evaluations, not seconds, so
//! a seed always gives the same result.
//!
//! To search for something new, implement [`Problem`] and pass it to [`Search::run`].

pub mod best_first;
pub mod curve;
mod evaluator;
mod genetic;
mod local;
mod pareto;
mod swarm;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::hash::Hash;
use std::ops::RangeInclusive;

use self::evaluator::Evaluator;
use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::observer::{Observer, Specimen};
use crate::base::random::Rng;

const BUDGET_RANGE: RangeInclusive<usize> = 1..=100_000_000;
const POPULATION_RANGE: RangeInclusive<usize> = 2..=1000;

/// A space to search.
pub trait Problem {
    /// One candidate. Tabu search remembers candidates by their hashes.
    type Genome: Clone + Hash;

    fn random(&mut self, rng: &mut Rng) -> Self::Genome;

    /// A copy with a small change.
    fn mutate(&self, genome: &Self::Genome, rng: &mut Rng) -> Self::Genome;

    /// A child with something of each parent.
    fn cross(&self, first: &Self::Genome, second: &Self::Genome, rng: &mut Rng) -> Self::Genome;

    /// One for each objective; lower is better. All but the Pareto method minimise their sum.
    fn costs(&mut self, genome: &Self::Genome) -> Result<Vec<f64>>;

    /// The share of its budget that a local search spends on random genomes, to start from the best of them.
    fn share_for_starting(&self) -> f64 {
        0.0
    }

    /// The finished result of a genome, for those who watch the search.
    fn specimen(&self, _genome: &Self::Genome) -> Option<Specimen> {
        None
    }

    /// A genome as a point, with each coordinate from 0 to 1. It is empty unless genomes are numbers, and
    /// only those that are can be searched by a swarm.
    fn to_point(&self, _genome: &Self::Genome) -> Vec<f64> {
        Vec::new()
    }

    /// `genome`, moved to another point.
    fn moved_to(&self, genome: &Self::Genome, _point: &[f64]) -> Self::Genome {
        genome.clone()
    }
}

/// A genome that has been evaluated.
#[derive(Clone, Debug)]
pub struct Scored<G> {
    pub genome: G,
    /// By objective.
    pub costs: Vec<f64>,
    /// The sum of the costs.
    pub total: f64,
}

impl<G> Scored<G> {
    /// Sorts the lowest total first.
    fn compare_totals(&self, other: &Self) -> Ordering {
        self.total.total_cmp(&other.total)
    }
}

/// A search algorithm.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// Generate and test.
    Random,
    /// Hill climbing.
    Hill,
    /// Simulated annealing.
    Anneal,
    Tabu,
    Genetic,
    /// NSGA-II, which keeps the objectives apart.
    Pareto,
    /// Particle swarm optimisation.
    Swarm,
    /// Best-first search over unfinished derivations.
    BestFirst,
    /// The algorithm of the 2015 paper on difficulty curves.
    Paper,
}

impl Method {
    /// These work on any [`Problem`].
    const GENERAL: [(&str, Self); 6] = [
        ("random", Self::Random),
        ("hill", Self::Hill),
        ("anneal", Self::Anneal),
        ("tabu", Self::Tabu),
        ("genetic", Self::Genetic),
        ("pareto", Self::Pareto),
    ];
    const FOR_NUMBERS: [(&str, Self); 1] = [("swarm", Self::Swarm)];
    /// The `curve` step runs these itself.
    const FOR_DERIVATIONS: [(&str, Self); 2] = [("best-first", Self::BestFirst), ("paper", Self::Paper)];

    fn read(node: &Node, genomes: GenomeKind) -> Result<Self> {
        let (own, others): (&[_], &[_]) = match genomes {
            GenomeKind::Numbers => (&Self::FOR_NUMBERS, &[]),
            GenomeKind::Derivations => (&Self::FOR_DERIVATIONS, &Self::FOR_NUMBERS),
            GenomeKind::Other => (&[], &Self::FOR_NUMBERS),
        };
        if let Some((name, _)) = others.iter().find(|(name, _)| node.text().is_ok_and(|text| text == *name)) {
            let message = format!("`{name}` needs genomes that are numbers, and these are not");
            return Err(node.error(message).hint("`genetic` searches any kind with a population"));
        }
        node.choice("method", &[&Self::GENERAL, own].concat())
    }
}

/// What a problem's genomes are, which decides the methods that can search it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GenomeKind {
    Numbers,
    Derivations,
    Other,
}

/// How to search, and for how long.
#[derive(Clone, Copy, Debug)]
pub struct Search {
    pub method: Method,
    /// The most evaluations to make.
    pub budget: usize,
    /// The size of a generation, for the methods that have them.
    pub population: usize,
    /// The search stops at a total cost this low.
    pub enough: f64,
    /// It also stops after this many generations with no better result.
    pub patience: Option<usize>,
}

impl Search {
    pub const KEYS: &[&str] = &["method", "budget", "population", "patience"];

    /// `self` holds the defaults.
    pub fn read(mut self, node: &Node, genomes: GenomeKind) -> Result<Self> {
        if let Some(method) = node.get("method") {
            self.method = Method::read(method, genomes)?;
        }
        if let Some(patience) = node.get("patience") {
            self.patience = Some(patience.integer(BUDGET_RANGE)?);
        }
        if let Some(budget) = node.get("budget") {
            self.budget = budget.integer(BUDGET_RANGE)?;
        }
        if let Some(population) = node.get("population") {
            self.population = population.integer(POPULATION_RANGE)?;
        }
        Ok(self)
    }

    /// How many random genomes it starts from.
    fn first_generation_size(self) -> usize {
        match self.method {
            Method::Genetic | Method::Pareto | Method::Swarm | Method::Paper => self.population,
            Method::Random | Method::Hill | Method::Anneal | Method::Tabu | Method::BestFirst => 1,
        }
    }

    /// The best found. The Pareto method gives its whole front, with the lowest total first.
    pub fn run<P: Problem>(
        self,
        problem: &mut P,
        rng: &mut Rng,
        observer: &mut Observer<'_>,
    ) -> Result<Vec<Scored<P::Genome>>> {
        let mut evaluator = Evaluator::new(problem, self, observer);
        match self.method {
            Method::Hill => local::hill_climb(&mut evaluator, rng)?,
            Method::Anneal => local::anneal(&mut evaluator, rng)?,
            Method::Tabu => local::tabu_search(&mut evaluator, rng)?,
            Method::Genetic => genetic::minimise_total(&mut evaluator, self.population, rng)?,
            Method::Pareto => return pareto::find_front(&mut evaluator, self.population, rng),
            Method::Swarm => swarm::fly(&mut evaluator, self.population, rng)?,
            Method::Random | Method::BestFirst | Method::Paper => {
                while evaluator.should_continue() {
                    evaluator.evaluate_random(rng)?;
                }
            }
        }
        let best = evaluator.into_best().ok_or_else(|| Error::unmet("the search tried nothing"))?;
        Ok(vec![best])
    }
}
