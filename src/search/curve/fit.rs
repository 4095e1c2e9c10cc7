//! The `curve` step's search: its settings, and the choice of a method.

use super::kinds::CurveSet;
use super::problem::CurveProblem;
use super::report::CurveFit;
use super::target::Fitness;
use super::{paper, partial};
use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::name::Symbol;
use crate::base::observer::Observer;
use crate::base::random::Rng;
use crate::grammar::derivation::{ContextFreeGrammar, Derivation};
use crate::search::{GenomeKind, Method, Search};

const DEFAULT_SEARCH: Search =
    Search { method: Method::Hill, budget: 3000, population: 30, enough: 0.0, patience: None };
/// The bound on `size`.
const MAX_SIZE: usize = 500;
/// Half a point, so that a difficulty is rounded up or down at random.
const DEFAULT_SLACK: f64 = 0.5;
const MAX_SLACK: f64 = 50.0;

/// A grammar, the curves that its derivation should follow, and how to search for that.
#[derive(Clone, Debug)]
pub struct CurveSearch {
    pub(super) grammar: ContextFreeGrammar,
    pub targets: CurveSet,
    pub(super) fitness: Fitness,
    /// The number of rooms wanted.
    pub(super) size: Option<usize>,
    /// Whether each difficulty is set from the curve, so that only the tree is searched for.
    pub(super) snaps: bool,
    /// How far from the curve a snapped difficulty may land.
    pub(super) slack: f64,
    pub(super) search: Search,
}

/// The best derivation that a search found.
pub struct FittedDerivation {
    /// The terminals in the order of a depth-first walk, each with whether it is a task.
    pub symbols: Vec<(Symbol, bool)>,
    pub fit: CurveFit,
}

impl CurveSearch {
    pub const KEYS: &[&str] = &[
        "axiom",
        "rules",
        "curve",
        "curves",
        "shift",
        "fitness",
        "size",
        "snap",
        "slack",
        "enough",
        "method",
        "budget",
        "population",
        "patience",
    ];

    pub fn read(step: &Node) -> Result<Self> {
        let fitness = step.optional("fitness", |node| node.choice("fitness", &Fitness::NAMES))?;
        let mut search = DEFAULT_SEARCH.read(step, GenomeKind::Derivations)?;
        if search.method == Method::Paper {
            search = paper::SETTINGS.read(step, GenomeKind::Derivations)?;
        }
        search.enough = step.optional("enough", |error| error.number(0.0..=1.0))?.unwrap_or(0.0);
        let snaps = step.optional("snap", Node::boolean)?.unwrap_or(search.method != Method::Paper);
        if search.method == Method::BestFirst {
            refuse_what_best_first_lacks(step, snaps)?;
        }
        let targets = CurveSet::read(step)?;
        Ok(Self {
            grammar: ContextFreeGrammar::read(step, &targets.kinds)?,
            targets,
            fitness: fitness.unwrap_or(Fitness::Rms),
            size: step.optional("size", |node| node.integer(1..=MAX_SIZE))?,
            snaps,
            slack: step.optional("slack", |node| node.number(0.0..=MAX_SLACK))?.unwrap_or(DEFAULT_SLACK),
            search,
        })
    }

    pub fn run(&self, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<FittedDerivation> {
        let mut problem = CurveProblem::new(self, rng);
        let Some(best) = self.find_best(&mut problem, rng, observer)? else {
            return Err(Error::unmet("the budget ran out before any derivation was finished"));
        };
        for rule in self.grammar.rules_used(&best) {
            observer.emit(|listener| listener.on_rule(rule));
        }
        if best.task_count() == 0 {
            return Err(Error::input("no terminal has a difficulty")
                .hint("write one as `monster:40`, or a range as `monster:1..100`"));
        }
        Ok(FittedDerivation { symbols: self.grammar.terminals(&best), fit: problem.fit(&best) })
    }

    fn find_best(
        &self,
        problem: &mut CurveProblem<'_>,
        rng: &mut Rng,
        observer: &mut Observer<'_>,
    ) -> Result<Option<Derivation>> {
        Ok(match self.search.method {
            Method::Paper => paper::evolve(problem, self.search, rng, observer)?,
            Method::BestFirst => partial::derive_best_first(problem, self.search.budget, rng, observer),
            _ => self.search.run(problem, rng, observer)?.into_iter().next().map(|best| best.genome),
        })
    }
}

/// It judges derivations that are unfinished, so it has no finished ones to stop at and no others to snap.
fn refuse_what_best_first_lacks(step: &Node, snaps: bool) -> Result<()> {
    if let Some(snap) = step.get("snap").filter(|_| !snaps) {
        return Err(snap.error("`best-first` searches only the tree, so it has to snap"));
    }
    match step.get("enough").or(step.get("patience")) {
        Some(rule) => Err(rule.error("`best-first` stops only when its `budget` is spent")),
        None => Ok(()),
    }
}
