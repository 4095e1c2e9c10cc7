//! The `curve` step's search, whose genomes are derivations.

use super::report::CurveFit;
use super::target::{Curve, Fitness};
use super::{paper, partial};
use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::name::Symbol;
use crate::base::observer::Observer;
use crate::base::random::Rng;
use crate::grammar::derivation::{ContextFreeGrammar, Derivation};
use crate::search::{Method, Problem, Search};

const DEFAULT_SEARCH: Search = Search { method: Method::Hill, budget: 3000, population: 30, enough: 0.0 };
/// The bound on `size`.
const MAX_SIZE: usize = 500;
/// The bound on `shift`, which is enough to move a curve from one end of the scale to the other.
const MAX_SHIFT: f64 = 100.0;

/// What it costs to be one room from the size asked for, in the units of a curve's error.
const COST_PER_ROOM_OFF: f64 = 0.1;
/// Without a size, each room beyond this many costs as much, or a mission would grow to hug its curve.
pub const DEFAULT_MAX_ROOMS: usize = 42;

/// The most that one mutation changes a difficulty by.
const MAX_NUDGE: usize = 2;

/// A grammar, the curve that its derivation should follow, and how to search for that.
#[derive(Clone, Debug)]
pub struct CurveSearch {
    pub(super) grammar: ContextFreeGrammar,
    pub(super) curve: Curve,
    pub(super) fitness: Fitness,
    /// The number of rooms wanted.
    pub(super) size: Option<usize>,
    search: Search,
}

/// The best derivation that a search found.
pub struct FittedDerivation {
    /// The terminals in the order of a depth-first walk, each with its difficulty if it has one.
    pub symbols: Vec<(Symbol, Option<f64>)>,
    pub fit: CurveFit,
}

impl Curve {
    /// A step's `curve`, plus its `shift`.
    pub fn of_step(step: &Node) -> Result<Self> {
        let shift = step.optional("shift", |node| node.number(-MAX_SHIFT..=MAX_SHIFT))?;
        Ok(Self::read(step.require("curve")?)?.shifted(shift.unwrap_or(0.0)))
    }
}

impl CurveSearch {
    pub const KEYS: &[&str] =
        &["axiom", "rules", "curve", "shift", "fitness", "size", "method", "budget", "population"];

    pub fn read(step: &Node) -> Result<Self> {
        let fitness = step.optional("fitness", |node| node.choice("fitness", &Fitness::NAMES))?;
        Ok(Self {
            grammar: ContextFreeGrammar::read(step)?,
            curve: Curve::of_step(step)?,
            fitness: fitness.unwrap_or(Fitness::Rms),
            size: step.optional("size", |node| node.integer(1..=MAX_SIZE))?,
            search: DEFAULT_SEARCH.read(step, true)?,
        })
    }

    pub fn run(&self, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<FittedDerivation> {
        let Some(best) = self.find_best(rng, observer)? else {
            return Err(Error::unmet("the budget ran out before any derivation was finished"));
        };
        for rule in self.grammar.rules_used(&best) {
            observer.emit(|listener| listener.on_rule(rule));
        }
        let difficulties = best.difficulties();
        if difficulties.is_empty() {
            return Err(Error::input("no terminal has a difficulty")
                .hint("write one as `monster:40`, or a range as `monster:1..100`"));
        }
        Ok(FittedDerivation {
            symbols: self.grammar.terminals(&best),
            fit: self.curve.fit(&difficulties, self.fitness),
        })
    }

    fn find_best(&self, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<Option<Derivation>> {
        match self.search.method {
            Method::Paper => Ok(Some(paper::evolve(self, rng, observer))),
            Method::BestFirst => Ok(partial::derive_best_first(self, self.search.budget, rng, observer)),
            _ => {
                let mut problem = self;
                let found = self.search.run(&mut problem, rng, observer)?;
                Ok(found.into_iter().next().map(|best| best.genome))
            }
        }
    }

    /// How far the difficulties are from the curve.
    pub(super) fn curve_error(&self, derivation: &Derivation) -> f64 {
        self.curve.error(&derivation.difficulties(), self.fitness)
    }

    /// The curve's error, and a charge for having the wrong number of rooms.
    pub(super) fn cost(&self, derivation: &Derivation) -> f64 {
        let rooms = derivation.room_count();
        let rooms_off = match self.size {
            Some(size) => size.abs_diff(rooms),
            None => rooms.saturating_sub(DEFAULT_MAX_ROOMS),
        };
        self.curve_error(derivation) + COST_PER_ROOM_OFF * rooms_off as f64
    }

    /// Gives each task the difficulty nearest the curve that its terminal allows. A change of length
    /// moves every task along the curve, and without this it would nearly always look worse.
    pub(super) fn snap_to_curve(&self, mut derivation: Derivation) -> Derivation {
        let count = derivation.task_count();
        for (index, difficulty) in derivation.difficulties_mut().enumerate() {
            difficulty.set_nearest(self.curve.for_task(index, count));
        }
        derivation
    }
}

impl Problem for &CurveSearch {
    type Genome = Derivation;

    fn random(&mut self, rng: &mut Rng) -> Derivation {
        self.snap_to_curve(self.grammar.derive(rng))
    }

    /// Half of the mutations change the tree, in one of three ways. The rest change one difficulty.
    fn mutate(&self, genome: &Derivation, rng: &mut Rng) -> Derivation {
        let mut mutant = genome.clone();
        let node = genome.random_node(rng);
        let roll = rng.below(6);
        match (roll, node) {
            (0, Some(node)) => self.grammar.regrow(&mut mutant, node, rng),
            (1, Some(node)) => self.grammar.wrap(&mut mutant, node, rng),
            (2, Some(node)) => mutant.hoist(node, rng),
            _ => {
                // Snapping would undo this.
                nudge_one_difficulty(&mut mutant, rng);
                return mutant;
            }
        }
        self.snap_to_curve(mutant)
    }

    fn cross(&self, first: &Derivation, second: &Derivation, rng: &mut Rng) -> Derivation {
        self.snap_to_curve(first.crossover(second, rng))
    }

    fn costs(&mut self, genome: &Derivation) -> Result<Vec<f64>> {
        Ok(vec![self.cost(genome)])
    }
}

fn nudge_one_difficulty(derivation: &mut Derivation, rng: &mut Rng) {
    let nudge = rng.below(2 * MAX_NUDGE + 1) as f64 - MAX_NUDGE as f64;
    let task = rng.below(derivation.task_count());
    if let Some(difficulty) = derivation.difficulties_mut().nth(task) {
        difficulty.set_nearest(difficulty.value() + nudge);
    }
}
