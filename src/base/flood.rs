//! Breadth-first search on a grid: flood fills, distance maps and shortest paths.

use super::geometry::Pos;
use super::grid::Grid;

/// Stands for no visit: of a tile that is not reached, or before a start.
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
struct Visit {
    at: Pos,
    steps: u32,
    /// The index of the visit that this one was reached from.
    parent: u32,
}

/// A search that spreads from one or more tiles, nearest first.
///
/// [`Self::spread`] runs it to the end over the four sides. For other moves, or to stop early, drive it:
///
/// ```text
/// while let Some(at) = flood.next_tile() {
///     for next in at.neighbours8() {
///         if is_open(next) {
///             flood.reach(at, next);
///         }
///     }
/// }
/// ```
#[derive(Clone, Debug)]
pub struct Flood {
    /// By tile, its index in `visits`.
    index: Grid<u32>,
    /// In the order reached. Those from `expanded` on are the queue.
    visits: Vec<Visit>,
    expanded: usize,
}

impl Flood {
    /// A search with no start yet, on a grid of `size` columns and rows.
    pub fn new(size: Pos) -> Self {
        Self { index: Grid::filled(size.x, size.y, NONE), visits: Vec::new(), expanded: 0 }
    }

    /// Everything that can be reached from `starts` by straight steps onto tiles that `can_enter`.
    pub fn fill(
        size: Pos,
        starts: impl IntoIterator<Item = Pos>,
        can_enter: impl FnMut(Pos) -> bool,
    ) -> Self {
        let mut flood = Self::new(size);
        for start in starts {
            flood.start_at(start);
        }
        flood.spread(can_enter);
        flood
    }

    /// Adds a start. Returns false, and does nothing, if it is off the grid or already reached.
    pub fn start_at(&mut self, at: Pos) -> bool {
        self.push(Visit { at, steps: 0, parent: NONE })
    }

    /// Adds `to`, one step on from the reached tile `from`. Returns as [`Self::start_at`] does.
    pub fn reach(&mut self, from: Pos, to: Pos) -> bool {
        let parent = self.index[from];
        self.push(Visit { at: to, steps: self.visits[parent as usize].steps + 1, parent })
    }

    /// The nearest tile whose neighbours have not been looked at yet.
    pub fn next_tile(&mut self) -> Option<Pos> {
        let visit = self.visits.get(self.expanded)?;
        self.expanded += 1;
        Some(visit.at)
    }

    /// Runs to the end. `can_enter` is asked only about tiles that are on the grid and not yet reached.
    pub fn spread(&mut self, mut can_enter: impl FnMut(Pos) -> bool) {
        while let Some(at) = self.next_tile() {
            let parent = self.expanded - 1;
            let steps = self.visits[parent].steps + 1;
            for next in at.neighbours4() {
                if self.is_unreached(next) && can_enter(next) {
                    self.push(Visit { at: next, steps, parent: parent as u32 });
                }
            }
        }
    }

    /// Forgets every tile, in time that grows with those reached and not with the grid.
    pub fn clear(&mut self) {
        for visit in self.visits.drain(..) {
            self.index[visit.at] = NONE;
        }
        self.expanded = 0;
    }

    /// Whether a tile is on the grid and still to be reached.
    pub fn is_unreached(&self, at: Pos) -> bool {
        self.index.get(at) == Some(&NONE)
    }

    /// The tiles reached so far, nearest first.
    pub fn tiles(&self) -> impl ExactSizeIterator<Item = Pos> {
        self.visits.iter().map(|visit| visit.at)
    }

    /// How far a tile is from the nearest start, if it has been reached.
    pub fn steps(&self, at: Pos) -> Option<u32> {
        self.visit_at(at).map(|visit| visit.steps)
    }

    /// The tile that `at` was reached from. A start has none.
    pub fn came_from(&self, at: Pos) -> Option<Pos> {
        let parent = self.visits.get(self.visit_at(at)?.parent as usize)?;
        Some(parent.at)
    }

    /// A shortest path from the reached tile `at` back to a start, with both ends.
    pub fn path_back(&self, at: Pos) -> impl Iterator<Item = Pos> {
        std::iter::successors(Some(at), |&at| self.came_from(at))
    }

    fn visit_at(&self, at: Pos) -> Option<&Visit> {
        self.visits.get(*self.index.get(at)? as usize)
    }

    fn push(&mut self, visit: Visit) -> bool {
        if !self.is_unreached(visit.at) {
            return false;
        }
        self.index[visit.at] = self.visits.len() as u32;
        self.visits.push(visit);
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SIZE: Pos = Pos::new(4, 3);

    /// Walls stand on the top two tiles of column 1, and all down column 3.
    fn is_open(at: Pos) -> bool {
        at.x != 3 && !(at.x == 1 && at.y < 2)
    }

    #[test]
    fn a_path_goes_round_a_wall() {
        let flood = Flood::fill(SIZE, [Pos::new(0, 0)], is_open);
        let path: Vec<_> = flood.path_back(Pos::new(2, 0)).map(|at| (at.x, at.y)).collect();
        assert_eq!(path, [(2, 0), (2, 1), (2, 2), (1, 2), (0, 2), (0, 1), (0, 0)]);
        assert_eq!(flood.steps(Pos::new(2, 0)), Some(6));
        assert_eq!(flood.steps(Pos::new(3, 0)), None);
        assert_eq!(flood.steps(Pos::new(-1, 0)), None);
    }

    #[test]
    fn a_tile_counts_from_its_nearest_start() {
        let flood = Flood::fill(SIZE, [Pos::new(0, 0), Pos::new(2, 1)], is_open);
        assert_eq!(flood.steps(Pos::new(1, 2)), Some(2));
        assert_eq!(flood.came_from(Pos::new(1, 2)), Some(Pos::new(2, 2)));
    }

    #[test]
    fn a_cleared_flood_starts_afresh() {
        let mut flood = Flood::fill(SIZE, [Pos::new(0, 0)], is_open);
        assert!(!flood.start_at(Pos::new(2, 0)));
        flood.clear();
        assert!(flood.start_at(Pos::new(2, 0)));
        flood.spread(is_open);
        assert_eq!((flood.tiles().len(), flood.steps(Pos::new(0, 0))), (7, Some(6)));
    }
}
