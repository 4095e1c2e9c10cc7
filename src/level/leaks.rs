//! Finds where a game with diagonal steps could get round a gate, or through a wall.
//!
//! ```text
//!   . . # #        The floor on the left and that on the right meet at a corner,
//!   . . A .        so a diagonal step gets past the lock `A`.
//!   # . # .
//!   # # . .
//! ```

use rustc_hash::FxHashSet;

use super::Level;
use super::entity::EntityKind;
use crate::base::geometry::{Dir, Pos};
use crate::base::grid::Grid;
use crate::grammar::region::Labels;

/// Tiles that touch side to side are one part of the level if they are of the same sort.
#[derive(Clone, Copy, PartialEq, Eq)]
enum TileSort {
    Floor,
    /// Terrain that needs items, by its glyph.
    Guarded(char),
    /// A gate or a switch, by its index among the entities.
    Fixture(usize),
}

impl Level {
    /// The pairs of tiles that meet at a corner, and lie in two parts of the level that meet nowhere else.
    pub(crate) fn diagonal_leaks(&self) -> Vec<[Pos; 2]> {
        let guarded: Vec<char> = self
            .legend
            .iter()
            .filter(|terrain| !terrain.needs.is_empty())
            .map(|terrain| terrain.glyph)
            .collect();
        let mut sorts = self.map.map(|glyph| {
            if self.legend.is_walkable(*glyph) {
                Some(TileSort::Floor)
            } else {
                guarded.contains(glyph).then_some(TileSort::Guarded(*glyph))
            }
        });
        for (index, entity) in self.entities.iter().enumerate() {
            let is_switch = matches!(entity.kind, EntityKind::Switch { .. });
            for at in entity.area().tiles().filter(|_| is_switch || entity.kind.is_gate()) {
                if let Some(sort) = sorts.get_mut(at).filter(|sort| is_switch || sort.is_some()) {
                    *sort = Some(TileSort::Fixture(index));
                }
            }
        }

        let mut leaks = unshared_corners(&sorts);
        // Whoever can enter some water has all of it and its shores, so a corner within those is no short cut.
        for glyph in guarded {
            let is_water = |at: Pos| sorts[at] == Some(TileSort::Guarded(glyph));
            if !leaks.as_flattened().iter().any(|&at| is_water(at)) {
                continue;
            }
            let open = [TileSort::Floor, TileSort::Guarded(glyph)];
            let range =
                Labels::new(&sorts.map(|sort| sort.is_some_and(|sort| open.contains(&sort)).then_some(())))
                    .grid;
            leaks.retain(|&[one, other]| !((is_water(one) || is_water(other)) && range[one] == range[other]));
        }
        leaks
    }
}

fn unshared_corners(sorts: &Grid<Option<TileSort>>) -> Vec<[Pos; 2]> {
    let parts = Labels::new(sorts).grid;
    let mut side_by_side = FxHashSet::default();
    let mut corners = Vec::new();
    for (at, part) in parts.iter() {
        let Some(part) = part.map(|part| part.index()) else { continue };
        let meeting = |near: Pos| {
            let other = parts.get(near).copied().flatten()?.index();
            (other != part).then_some((part.min(other), part.max(other)))
        };
        let south = at.step(Dir::South);
        side_by_side.extend([at.step(Dir::East), south].into_iter().filter_map(meeting));
        for near in [south.step(Dir::East), south.step(Dir::West)] {
            corners.extend(meeting(near).map(|pair| (pair, [at, near])));
        }
    }
    corners.into_iter().filter(|(pair, _)| !side_by_side.contains(pair)).map(|(_, tiles)| tiles).collect()
}
