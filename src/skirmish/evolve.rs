//! Searches for the strategy maps that no other beats on every objective.

use super::genome::{MapGenome, MapSpec};
use super::objectives::{self, OBJECTIVES};
use super::{BASES, Battlefield, Skirmish};
use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::geometry::Pos;
use crate::base::observer::Observer;
use crate::base::random::Rng;
use crate::search::{GenomeKind, Method, Problem, Search};

const DEFAULT_SEARCH: Search =
    Search { method: Method::Pareto, budget: 6000, population: 32, enough: 0.0, patience: None };
/// The least that a fair map scores on each objective of fairness.
const FAIR_SCORE: f64 = 0.6;
/// A fair map costs at most 1, so this puts an unfair one behind them all, however fine its chokepoints.
const UNFAIR_COST: f64 = 1.0;
/// The further cost of each point short of fair, which leads the search toward fair maps.
const SHORTFALL_WEIGHT: f64 = 3.0;
/// More than any unfair map costs.
const UNPLAYABLE_COST: f64 = 9.0;
/// In ranking the front, a map's worst score on fairness counts this many more times.
const WORST_FAIRNESS_WEIGHT: f64 = 2.0;

/// The settings and search of the `skirmish` step.
#[derive(Clone, Debug)]
pub struct SkirmishEvolver {
    spec: MapSpec,
    search: Search,
}

impl SkirmishEvolver {
    pub const KEYS: &[&str] =
        &["players", "width", "height", "minerals", "gas", "mountains", "method", "budget", "population"];

    pub fn read(step: &Node) -> Result<Self> {
        let integer = |key, range| step.optional(key, |node| node.integer(range));
        let players = integer("players", 2..=BASES.len())?.unwrap_or(2);
        let width = integer("width", 24..=200)?.unwrap_or(54);
        let height = integer("height", 16..=200)?.unwrap_or(22);
        let spec = MapSpec {
            size: Pos::new(width as i32, height as i32),
            players,
            minerals: players * integer("minerals", 1..=8)?.unwrap_or(3),
            gas: players * integer("gas", 1..=8)?.unwrap_or(2),
            mountains: integer("mountains", 0..=100)?.unwrap_or(12),
        };
        Ok(Self { spec, search: DEFAULT_SEARCH.read(step, GenomeKind::Other)? })
    }

    pub fn run(&self, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<Skirmish> {
        let found = self.search.run(&mut self.spec.clone(), rng, observer)?;
        let mut front: Vec<Battlefield> =
            found.iter().filter_map(|candidate| objectives::score(&candidate.genome, &self.spec)).collect();
        if front.is_empty() {
            return Err(Error::unmet("on every map tried, a base or a resource was cut off"));
        }
        front.sort_by(|a, b| overall_score(b).total_cmp(&overall_score(a)));
        Ok(Skirmish { front })
    }
}

fn overall_score(field: &Battlefield) -> f64 {
    let worst_fairness = objectives::fairness_scores(field).iter().copied().fold(1.0, f64::min);
    field.scores.iter().sum::<f64>() + WORST_FAIRNESS_WEIGHT * worst_fairness
}

fn unfairness_cost(field: &Battlefield) -> f64 {
    let scores = objectives::fairness_scores(field);
    let shortfall: f64 = scores.iter().map(|score| (FAIR_SCORE - score).max(0.0)).sum();
    if shortfall > 0.0 { UNFAIR_COST + SHORTFALL_WEIGHT * shortfall } else { 0.0 }
}

impl Problem for MapSpec {
    type Genome = MapGenome;

    fn random(&mut self, rng: &mut Rng) -> MapGenome {
        MapGenome::random(self, rng)
    }

    fn mutate(&self, genome: &MapGenome, rng: &mut Rng) -> MapGenome {
        genome.mutated(self, rng)
    }

    fn cross(&self, first: &MapGenome, second: &MapGenome, rng: &mut Rng) -> MapGenome {
        first.crossed(second, rng)
    }

    fn costs(&mut self, genome: &MapGenome) -> Result<Vec<f64>> {
        let Some(field) = objectives::score(genome, self) else {
            return Ok(vec![UNPLAYABLE_COST; OBJECTIVES.len()]);
        };
        let penalty = unfairness_cost(&field);
        Ok(field.scores.iter().map(|score| 1.0 - score + penalty).collect())
    }
}
