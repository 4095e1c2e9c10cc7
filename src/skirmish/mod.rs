//! Strategy maps by multi-objective search, after Togelius, Preuss and Yannakakis (2010).

mod genome;
mod objectives;

use self::genome::{Brief, Plan};
pub use self::genome::{GAS, MINERALS, MOUNTAIN};
pub use self::objectives::NAMES as OBJECTIVES;
use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::observer::Observer;
use crate::base::random::Rng;
use crate::search::{Method, Problem, Search};

/// Strategy maps of which none is better than another on every objective.
#[derive(Clone, Debug, PartialEq)]
pub struct Skirmish {
    /// The best all-rounder first. Never empty.
    pub(crate) front: Vec<Battlefield>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Battlefield {
    /// Bases are the digits from 1.
    pub map: Grid<char>,
    pub bases: Vec<Pos>,
    /// From 0 to 1, in the order of [`OBJECTIVES`]; higher is better.
    pub scores: Vec<f64>,
}

/// The `skirmish` step.
#[derive(Clone, Debug)]
pub struct SkirmishEvolver {
    brief: Brief,
    search: Search,
}

impl SkirmishEvolver {
    pub const KEYS: &[&str] =
        &["players", "width", "height", "minerals", "gas", "mountains", "method", "budget", "population"];

    pub fn read(step: &Node) -> Result<Self> {
        let whole = |key, range, default| {
            step.optional(key, |node| node.integer(range)).map(|value| value.unwrap_or(default))
        };
        let players = whole("players", 2..=4, 2)?;
        let brief = Brief {
            size: Pos::new(whole("width", 24..=200, 54)? as i32, whole("height", 16..=200, 22)? as i32),
            players,
            minerals: players * whole("minerals", 1..=8, 3)?,
            gas: players * whole("gas", 1..=8, 2)?,
            mountains: whole("mountains", 0..=100, 12)?,
        };
        Ok(Self {
            brief,
            search: Search { method: Method::Pareto, budget: 6000, population: 32, enough: 0.0 }
                .read(step, false)?,
        })
    }

    pub fn run(&self, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<Skirmish> {
        let found = self.search.run(&mut self.brief.clone(), rng, observer)?;
        let mut front: Vec<Battlefield> =
            found.iter().filter_map(|it| objectives::judge(&it.genome, &self.brief)).collect();
        let worth = |field: &Battlefield| {
            field.scores.iter().sum::<f64>() + 2.0 * field.scores[..3].iter().copied().fold(1.0, f64::min)
        };
        front.sort_by(|a, b| worth(b).total_cmp(&worth(a)));
        if front.is_empty() {
            return Err(Error::unmet("on every map tried, a base or a resource was cut off"));
        }
        Ok(Skirmish { front })
    }
}

impl Problem for Brief {
    type Genome = Plan;

    fn random(&mut self, rng: &mut Rng) -> Plan {
        Plan::random(self, rng)
    }

    fn mutate(&self, plan: &Plan, rng: &mut Rng) -> Plan {
        plan.mutated(self, rng)
    }

    fn cross(&self, first: &Plan, second: &Plan, rng: &mut Rng) -> Plan {
        first.crossed(second, rng)
    }

    /// A map that is plainly unfair is behind every other, however fine its passes.
    fn costs(&mut self, plan: &Plan) -> Result<Vec<f64>> {
        let Some(field) = objectives::judge(plan, self) else { return Ok(vec![9.0; OBJECTIVES.len()]) };
        let unfair: f64 = field.scores[..3].iter().map(|score| (objectives::FAIR - score).max(0.0)).sum();
        Ok(field
            .scores
            .iter()
            .map(|score| 1.0 - score + if unfair > 0.0 { 1.0 + 3.0 * unfair } else { 0.0 })
            .collect())
    }
}
