//! Best-first search over leftmost derivations that are not yet finished.

use super::fit::{CurveSearch, MOST_ROOMS};
use crate::base::observer::Observer;
use crate::base::random::Rng;
use crate::grammar::derivation::Derivation;
use crate::search::best_first::{Partial, best_first};

/// The squared error that a room still to come is expected to add. It draws the search deeper.
const PER_ROOM_LEFT: f64 = 40.0;
const PER_ROOM_OFF: f64 = 400.0;

struct Prefix<'a> {
    fit: &'a CurveSearch,
    derivation: Derivation,
    /// Varies the order in which equally good choices are tried.
    whim: u64,
}

pub fn complete(
    fit: &CurveSearch,
    budget: usize,
    rng: &mut Rng,
    observer: &mut Observer<'_>,
) -> Option<Derivation> {
    let root = Prefix { fit, derivation: fit.grammar.unexpanded(), whim: rng.bits() };
    let best = if root.cost().is_some() { root } else { best_first(root, budget, observer)? };
    Some(fit.snapped(best.derivation))
}

impl Partial for Prefix<'_> {
    fn expand(&self) -> Vec<Self> {
        let mut rng = Rng::new(self.whim);
        let next = self.fit.grammar.expansions(&self.derivation).into_iter();
        next.map(|derivation| Self { fit: self.fit, derivation, whim: rng.bits() }).collect()
    }

    /// The error of the finished part, if the whole comes out at the size wanted.
    fn estimate(&self) -> f64 {
        let (size, least) =
            (self.fit.size.unwrap_or(MOST_ROOMS), self.fit.grammar.least_rooms(&self.derivation));
        let mut done = self.derivation.finished_part();
        let rooms = done.rooms();
        let misses = done.tasks_mut().enumerate().map(|(index, task)| {
            let wanted = self.fit.curve.for_task(index, size.saturating_sub(2));
            task.set(wanted);
            (task.difficulty() - wanted) * (task.difficulty() - wanted)
        });
        // Rooms that the grammar does not yet promise must come from the non-terminals that are left.
        let slack = size.saturating_sub(least) as f64 / (self.derivation.holes() as f64).max(1.0);
        misses.sum::<f64>()
            + PER_ROOM_LEFT * (size.saturating_sub(rooms) as f64 + slack + (self.whim % 1024) as f64 / 512.0)
            + PER_ROOM_OFF * least.saturating_sub(size) as f64
    }

    fn cost(&self) -> Option<f64> {
        (self.derivation.holes() == 0).then(|| self.fit.cost(&self.fit.snapped(self.derivation.clone())))
    }
}
