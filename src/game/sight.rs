//! Symmetric shadowcasting, after Albert Ford: a floor tile sees another only if it is seen by it.
//!
//! Each quarter of the view is scanned in rows, outward from the eye. A row lies between two slopes.
//! Walls cut it into runs of floor, and each run lights a row of its own further out:
//!
//! ```text
//! depth 3   . . .   . . .    two rows, with a shadow between
//! depth 2     . . # . .
//! depth 1       . . .
//!                 @
//! ```

use crate::base::geometry::{Dir, Pos};

/// A slope as an exact fraction, since rounding would break the symmetry.
#[derive(Clone, Copy)]
struct Slope {
    across: i32,
    ahead: i32,
}

impl Slope {
    /// The slope of the edge between a tile and the one in the column before it.
    fn edge(depth: i32, column: i32) -> Self {
        Self { across: 2 * column - 1, ahead: 2 * depth }
    }
}

/// The tiles at one depth that lie between two slopes.
#[derive(Clone, Copy)]
struct SightRow {
    depth: i32,
    low: Slope,
    high: Slope,
}

impl SightRow {
    const NEAREST: Self =
        Self { depth: 1, low: Slope { across: -1, ahead: 1 }, high: Slope { across: 1, ahead: 1 } };

    /// Each end is depth × slope, rounded to the nearest column, with ties going inward.
    fn columns(self) -> std::ops::RangeInclusive<i32> {
        let Self { depth, low, high } = self;
        let first = (2 * depth * low.across + low.ahead).div_euclid(2 * low.ahead);
        let last = -(high.ahead - 2 * depth * high.across).div_euclid(2 * high.ahead);
        first..=last
    }

    /// Floor is seen only if its centre is between the slopes. That is what makes sight symmetric.
    fn covers_centre_of(self, column: i32) -> bool {
        let Self { depth, low, high } = self;
        column * low.ahead >= depth * low.across && column * high.ahead <= depth * high.across
    }
}

/// Calls `see` for each tile visible from `eye`, some of them twice. Tiles are twice as tall as
/// wide on a screen, but the radius counts tiles, so that sight is the same both ways.
pub fn look(eye: Pos, radius: i32, is_opaque: impl Fn(Pos) -> bool, mut see: impl FnMut(Pos)) {
    see(eye);
    for dir in Dir::ALL {
        scan_quarter(eye, dir, radius, &is_opaque, &mut see);
    }
}

fn scan_quarter(eye: Pos, dir: Dir, radius: i32, is_opaque: impl Fn(Pos) -> bool, mut see: impl FnMut(Pos)) {
    let ahead = dir.offset();
    let side = dir.perpendicular()[0].offset();
    // About (radius + ½)², which gives a rounder edge than radius² does.
    let max_distance_squared = radius * radius + radius;
    let mut rows = vec![SightRow::NEAREST];
    while let Some(mut row) = rows.pop() {
        let depth = row.depth;
        let mut was_wall = None;
        for column in row.columns() {
            let at = eye + Pos::new(ahead.x * depth + side.x * column, ahead.y * depth + side.y * column);
            let is_wall = is_opaque(at);
            let is_in_range = depth * depth + column * column <= max_distance_squared;
            if is_in_range && (is_wall || row.covers_centre_of(column)) {
                see(at);
            }
            if was_wall == Some(true) && !is_wall {
                row.low = Slope::edge(depth, column);
            }
            if was_wall == Some(false) && is_wall && depth < radius {
                rows.push(SightRow { depth: depth + 1, low: row.low, high: Slope::edge(depth, column) });
            }
            was_wall = Some(is_wall);
        }
        if was_wall == Some(false) && depth < radius {
            rows.push(SightRow { depth: depth + 1, ..row });
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::base::grid::Grid;
    use crate::base::random::Rng;

    fn seen(walls: &Grid<bool>, eye: Pos) -> BTreeSet<Pos> {
        let mut seen = BTreeSet::new();
        look(eye, 9, |at| walls.get(at).is_none_or(|wall| *wall), |at| _ = seen.insert(at));
        seen
    }

    #[test]
    fn sight_is_symmetric() {
        let mut rng = Rng::new(3);
        let walls = Grid::from_fn(20, 20, |_| rng.chance(0.2));
        let views = Grid::from_fn(20, 20, |at| seen(&walls, at));
        let floor = |at: &Pos| walls.get(*at) == Some(&false);
        for from in walls.bounds().tiles().filter(floor) {
            assert!(views[from].iter().copied().filter(floor).all(|to| views[to].contains(&from)), "{from}");
        }
    }

    #[test]
    fn a_pillar_casts_a_shadow_and_every_wall_of_a_room_shows() {
        let walls = Grid::from_fn(7, 3, |at| at == Pos::new(2, 1));
        assert!(!seen(&walls, Pos::new(0, 1)).contains(&Pos::new(5, 1)));
        assert_eq!(seen(&Grid::filled(5, 3, false), Pos::new(0, 0)).len(), 7 * 5);
    }
}
