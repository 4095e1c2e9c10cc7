//! The `curve` step's search: derivations as genomes.

use super::CurveFit;
use super::target::{Curve, Fitness};
use super::{paper, partial};
use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::name::Symbol;
use crate::base::observer::{Event, Observer};
use crate::base::random::Rng;
use crate::grammar::derivation::{ContextFree, Derivation};
use crate::search::{Method, Problem, Search};

/// What it costs to be one room from the size asked for, in the units of a curve's error.
const PER_ROOM: f64 = 0.1;
/// Without a size, rooms beyond this cost as much, or a mission would grow to hug its curve.
pub const MOST_ROOMS: usize = 42;

#[derive(Clone, Debug)]
pub struct CurveSearch {
    pub(super) grammar: ContextFree,
    pub(super) curve: Curve,
    pub(super) fitness: Fitness,
    pub(super) size: Option<usize>,
    search: Search,
}

pub struct Fitted {
    /// The terminals in the order of a depth-first walk, each with its difficulty if it has one.
    pub symbols: Vec<(Symbol, Option<f64>)>,
    pub fit: CurveFit,
}

impl CurveSearch {
    pub const KEYS: &[&str] =
        &["axiom", "rules", "curve", "shift", "fitness", "size", "method", "budget", "population"];

    pub fn read(step: &Node) -> Result<Self> {
        let shift = step.optional("shift", |shift| shift.number(-100.0..=100.0))?.unwrap_or(0.0);
        let fitness = step.optional("fitness", |it| {
            it.choice("fitness", &[("rms", Fitness::Rms), ("smooth", Fitness::Smooth)])
        })?;
        Ok(Self {
            grammar: ContextFree::read(step)?,
            curve: Curve::read(step.require("curve")?)?.shifted(shift),
            fitness: fitness.unwrap_or(Fitness::Rms),
            size: step.optional("size", |size| size.integer(1..=500))?,
            search: Search { method: Method::Hill, budget: 3000, population: 30, enough: 0.0 }
                .read(step, true)?,
        })
    }

    pub fn run(&self, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<Fitted> {
        let best = match self.search.method {
            Method::Paper => Some(paper::evolve(self, rng, observer)),
            Method::BestFirst => partial::complete(self, self.search.budget, rng, observer),
            _ => self.search.run(&mut &*self, rng, observer)?.into_iter().next().map(|best| best.genome),
        };
        let best =
            best.ok_or_else(|| Error::unmet("the budget ran out before any derivation was finished"))?;
        self.grammar.rules_used(&best).for_each(|rule| observer.emit(Event::Rule(rule)));
        let difficulties = best.difficulties();
        if difficulties.is_empty() {
            return Err(Error::input("no terminal has a difficulty")
                .hint("write one as `monster:40`, or a range as `monster:1..100`"));
        }
        Ok(Fitted {
            symbols: self.grammar.terminals(&best),
            fit: self.curve.fit(&difficulties, self.fitness),
        })
    }

    pub(super) fn cost(&self, derivation: &Derivation) -> f64 {
        let rooms = derivation.rooms();
        let off = self.size.map_or(rooms.saturating_sub(MOST_ROOMS), |size| size.abs_diff(rooms));
        self.curve.error(&derivation.difficulties(), self.fitness) + PER_ROOM * off as f64
    }

    /// Gives each task the difficulty nearest the curve that its terminal allows. A change of length
    /// moves every task along the curve, and without this it would nearly always look worse.
    pub(super) fn snapped(&self, mut derivation: Derivation) -> Derivation {
        let count = derivation.tasks_mut().count();
        derivation
            .tasks_mut()
            .enumerate()
            .for_each(|(index, task)| task.set(self.curve.for_task(index, count)));
        derivation
    }
}

impl Curve {
    /// The fields that a fitted result carries.
    pub fn fit(&self, difficulties: &[f64], fitness: Fitness) -> CurveFit {
        CurveFit {
            difficulties: difficulties.iter().map(|difficulty| difficulty.trunc()).collect(),
            error: self.error(difficulties, fitness),
            target: self.0.iter().step_by(3).map(|value| libm::round(value * 10.0) / 10.0).collect(),
        }
    }
}

impl Problem for &CurveSearch {
    type Genome = Derivation;

    fn random(&mut self, rng: &mut Rng) -> Derivation {
        self.snapped(self.grammar.derive(rng))
    }

    fn mutate(&self, genome: &Derivation, rng: &mut Rng) -> Derivation {
        let mut next = genome.clone();
        let (count, node) = (next.tasks_mut().count(), genome.random_node(rng));
        match (rng.below(6), node) {
            (0, Some(node)) => self.grammar.regrow(&mut next, node, rng),
            (1, Some(node)) => self.grammar.wrap(&mut next, node, rng),
            (2, Some(node)) => next.hoist(node, rng),
            _ => {
                let nudge = rng.below(5) as f64 - 2.0;
                next.tasks_mut()
                    .nth(rng.below(count))
                    .into_iter()
                    .for_each(|task| task.set(task.difficulty() + nudge));
                return next;
            }
        }
        self.snapped(next)
    }

    fn cross(&self, first: &Derivation, second: &Derivation, rng: &mut Rng) -> Derivation {
        self.snapped(first.grafted(second, rng))
    }

    fn costs(&mut self, genome: &Derivation) -> Result<Vec<f64>> {
        Ok(vec![self.cost(genome)])
    }
}
