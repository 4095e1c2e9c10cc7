//! Best-first search over leftmost derivations that are not yet finished.

use super::problem::CurveProblem;
use crate::base::observer::Observer;
use crate::base::random::Rng;
use crate::grammar::derivation::Derivation;
use crate::search::best_first::{PartialSolution, best_first};

/// The squared error that a room still to come is expected to add. It draws the search deeper.
const ERROR_PER_ROOM_TO_COME: f64 = 40.0;
/// The charge for each room that a derivation is already bound to have too many.
const ERROR_PER_EXCESS_ROOM: f64 = 400.0;
/// How many rooms are assumed to have no difficulty, such as an entrance and a goal.
const ROOMS_WITHOUT_TASK: usize = 2;

// An estimate gets a random part, worth up to this many rooms to come, so that seeds differ in the order in
// which they try choices that are about as good.
const MAX_JITTER_ROOMS: f64 = 2.0;
const JITTER_STEPS: u64 = 1024;

/// The best finished derivation found in `budget` expansions, if there is any.
pub fn derive_best_first(
    problem: &CurveProblem<'_>,
    budget: usize,
    rng: &mut Rng,
    observer: &mut Observer<'_>,
) -> Option<Derivation> {
    let root = PartialDerivation { problem, derivation: problem.settings.grammar.start(), seed: rng.bits() };
    let best = if root.is_finished() { root } else { best_first(root, budget, observer)? };
    Some(problem.snapped(best.derivation))
}

/// A derivation that is finished up to some point, from the left.
struct PartialDerivation<'a> {
    problem: &'a CurveProblem<'a>,
    derivation: Derivation,
    /// Gives its jitter, and the seeds of its expansions.
    seed: u64,
}

impl PartialDerivation<'_> {
    fn is_finished(&self) -> bool {
        self.derivation.unexpanded_count() == 0
    }

    /// The least squared error that the tasks of `prefix` can have, if the whole comes out at `size` rooms.
    fn least_error(&self, mut prefix: Derivation, size: usize) -> f64 {
        let task_count = size.saturating_sub(ROOMS_WITHOUT_TASK);
        let mut sum = 0.0;
        for (kind, curve) in self.problem.settings.targets.curves.iter().enumerate() {
            for (index, difficulty) in prefix.difficulties_mut(kind).enumerate() {
                let wanted = curve.for_task(index, task_count);
                difficulty.set_nearest(wanted);
                let error = difficulty.value() - wanted;
                sum += error * error;
            }
        }
        sum
    }

    fn jitter(&self) -> f64 {
        (self.seed % JITTER_STEPS) as f64 / JITTER_STEPS as f64 * MAX_JITTER_ROOMS
    }
}

impl PartialSolution for PartialDerivation<'_> {
    fn expand(&self) -> Vec<Self> {
        let mut rng = Rng::new(self.seed);
        let mut expansions = Vec::new();
        for derivation in self.problem.settings.grammar.leftmost_expansions(&self.derivation) {
            expansions.push(Self { problem: self.problem, derivation, seed: rng.bits() });
        }
        expansions
    }

    /// The error of the finished part, and a guess at what the rest will add.
    fn estimate(&self) -> f64 {
        let size = self.problem.settings.size.unwrap_or(self.problem.max_rooms);
        let prefix = self.derivation.finished_prefix();
        let rooms_to_come = size.saturating_sub(prefix.room_count()) as f64;

        // Rooms that the grammar does not yet promise must come from the non-terminals that are left.
        let promised_rooms = self.problem.settings.grammar.min_room_count(&self.derivation);
        let non_terminals = self.derivation.unexpanded_count().max(1);
        let shortfall_each = size.saturating_sub(promised_rooms) as f64 / non_terminals as f64;
        let excess_rooms = promised_rooms.saturating_sub(size) as f64;

        self.least_error(prefix, size)
            + ERROR_PER_ROOM_TO_COME * (rooms_to_come + shortfall_each + self.jitter())
            + ERROR_PER_EXCESS_ROOM * excess_rooms
    }

    fn cost(&self) -> Option<f64> {
        if !self.is_finished() {
            return None;
        }
        Some(self.problem.costs_of(&self.problem.snapped(self.derivation.clone())).iter().sum())
    }
}
