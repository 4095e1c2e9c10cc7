//! The order of a Pareto front, and which of its maps are its ends.

use super::{Battlefield, Objective, Skirmish};

/// If the front's scores on an objective differ by less than this, it has no end there worth showing.
const LEAST_RANGE: f64 = 0.02;
/// In finding the all-rounder, a map's worst standing counts this many more times.
const WORST_WEIGHT: f64 = 3.0;

impl Skirmish {
    /// Puts the all-rounder first, then the ends, and then the rest from the most rounded down.
    pub(super) fn ranked(front: Vec<Battlefield>) -> Self {
        let unranked = Self { front };
        let roundness: Vec<f64> = unranked.front.iter().map(|map| unranked.roundness(map)).collect();
        let mut by_roundness: Vec<usize> = (0..roundness.len()).collect();
        by_roundness.sort_by(|&one, &other| roundness[other].total_cmp(&roundness[one]));
        let mut maps =
            Self { front: by_roundness.iter().map(|&index| unranked.front[index].clone()).collect() };

        let ends = maps.ends();
        let mut numbered: Vec<(usize, Battlefield)> = maps.front.drain(..).enumerate().collect();
        numbered.sort_by_key(|&(index, _)| {
            (index > 0, ends.iter().position(|&(_, end)| end == index).unwrap_or(ends.len()))
        });
        Self { front: numbered.into_iter().map(|(_, map)| map).collect() }
    }

    /// Each objective that the maps differ on, with the index of the first that is best at it.
    pub(crate) fn ends(&self) -> Vec<(Objective, usize)> {
        let end_of = |objective| {
            let (worst, best) = self.range(objective);
            let index = self.front.iter().position(|map| map.score(objective) == best)?;
            (best - worst >= LEAST_RANGE).then_some((objective, index))
        };
        Objective::traded().filter_map(end_of).collect()
    }

    /// The front's worst and best score.
    pub(crate) fn range(&self, objective: Objective) -> (f64, f64) {
        let scores = self.front.iter().map(|map| map.score(objective));
        scores.fold((1.0, 0.0), |(worst, best), score| (score.min(worst), score.max(best)))
    }

    /// High for a map that stands well within the front on every objective.
    fn roundness(&self, map: &Battlefield) -> f64 {
        let (mut sum, mut lowest) = (0.0, 1.0_f64);
        for objective in Objective::traded() {
            let (worst, best) = self.range(objective);
            let standing = 1.0 - (best - map.score(objective)) / (best - worst).max(LEAST_RANGE);
            sum += standing;
            lowest = lowest.min(standing);
        }
        sum + WORST_WEIGHT * lowest
    }
}
