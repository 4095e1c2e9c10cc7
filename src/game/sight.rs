//! Symmetric shadowcasting, after Albert Ford: a floor tile sees another only if it is seen by it.

use crate::base::geometry::{Dir, Pos};

/// A slope as an exact fraction, since rounding would break the symmetry.
#[derive(Clone, Copy)]
struct Slope {
    across: i32,
    ahead: i32,
}

impl Slope {
    /// The slope of the near edge of a tile.
    fn edge(depth: i32, column: i32) -> Self {
        Self { across: 2 * column - 1, ahead: 2 * depth }
    }
}

/// Calls `see` for each tile visible from `eye`, some of them twice. Tiles are twice as tall as
/// wide on a screen, but the radius counts tiles, so that sight is the same both ways.
pub fn look(eye: Pos, radius: i32, opaque: impl Fn(Pos) -> bool, mut see: impl FnMut(Pos)) {
    see(eye);
    for dir in Dir::ALL {
        let (ahead, side) = (dir.offset(), dir.perpendicular()[0].offset());
        let mut rows = vec![(1, Slope { across: -1, ahead: 1 }, Slope { across: 1, ahead: 1 })];
        while let Some((depth, mut low, high)) = rows.pop() {
            let first = (2 * depth * low.across + low.ahead).div_euclid(2 * low.ahead);
            let last = -(high.ahead - 2 * depth * high.across).div_euclid(2 * high.ahead);
            let mut was_wall = None;
            for column in first..=last {
                let at = eye + Pos::new(ahead.x * depth + side.x * column, ahead.y * depth + side.y * column);
                let wall = opaque(at);
                let centred =
                    column * low.ahead >= depth * low.across && column * high.ahead <= depth * high.across;
                if (wall || centred) && depth * depth + column * column <= radius * radius + radius {
                    see(at);
                }
                match (was_wall, wall) {
                    (Some(true), false) => low = Slope::edge(depth, column),
                    (Some(false), true) if depth < radius => {
                        rows.push((depth + 1, low, Slope::edge(depth, column)))
                    }
                    _ => {}
                }
                was_wall = Some(wall);
            }
            if was_wall == Some(false) && depth < radius {
                rows.push((depth + 1, low, high));
            }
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
