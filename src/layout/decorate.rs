//! Applies the work of tile rules and automata to a dungeon, keeping only the changes that are safe.
//!
//! A change is safe if it opens no way between rooms and closes none within one.

use super::blueprint::PlanId;
use super::draft::{Draft, TileUse, WINDOW};
use crate::base::body::Body;
use crate::base::error::Result;
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;
use crate::base::name::Symbol;
use crate::base::random::Rng;
use crate::level::entity::EntityKind;
use crate::level::terrain::WALL;

/// A change may become safe once its neighbours have been made, as when a cave is dug deeper.
const PASSES: usize = 3;

/// What decoration must leave alone on a tile.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Protection {
    Nothing,
    /// Whether it can be walked on.
    Walkability,
    Everything,
}

impl Draft {
    /// The tiles of some rooms, with the walls up to `margin` round them. Each room whose task or
    /// region is one of `names`, or any if that is empty, is chosen by `chance`.
    pub fn rooms_mask(&self, names: &[Symbol], chance: f64, margin: i32, rng: &mut Rng) -> Grid<bool> {
        let mut chosen = vec![false; self.level.rooms.len()];
        for room in self.room_ids().filter(|&room| names.is_empty() || self.is_named(room, names)) {
            chosen[room.index()] = rng.chance(chance);
        }

        let mut mask = self.owners.map(|_| false);
        for (at, owner) in self.owners.iter() {
            if !owner.is_some_and(|room| chosen[room.index()]) {
                continue;
            }
            for near in Rect::new(at, 1, 1).expanded(margin).intersection(mask.bounds()).tiles() {
                if near == at || self.owners[near].is_none() {
                    mask[near] = true;
                }
            }
        }
        mask
    }

    /// The bounds of the rooms that have one of these shapes, without their corridors.
    pub fn rooms_shaped(&self, shapes: &[Symbol]) -> Vec<Rect> {
        let rooms = self.level.rooms.iter().zip(&self.room_bounds);
        rooms
            .filter(|(room, _)| room.shape.as_ref().is_some_and(|shape| shapes.contains(shape)))
            .filter_map(|(_, bounds)| *bounds)
            .collect()
    }

    /// Makes the map as much like `painted`, a changed copy of it, as is safe.
    pub fn decorate(&mut self, painted: &Grid<char>) -> Result<()> {
        self.level.legend.check(painted)?;
        let protections = protections(self);
        let mut pending = Vec::new();
        for ((at, new), old) in painted.iter().zip(self.level.map.cells()) {
            if new != old && protections[at] != Protection::Everything {
                pending.push(at);
            }
        }

        for _ in 0..PASSES {
            let mut refused = Vec::new();
            for at in pending {
                if !self.try_change(at, painted[at], protections[at]) {
                    refused.push(at);
                }
            }
            // The next pass runs the other way, so that changes can spread up and left as well.
            refused.reverse();
            pending = refused;
        }
        Ok(())
    }

    /// Sets a tile to `glyph` if that is safe, and returns whether it was.
    fn try_change(&mut self, at: Pos, glyph: char, protection: Protection) -> bool {
        let was_walkable = self.level.is_walkable(at);
        let is_walkable = self.level.legend.is_walkable(glyph);
        // A wall that becomes anything else, even something solid, may let one room see into another.
        let only_looks_change = was_walkable == is_walkable && (is_walkable || self.level.map[at] != WALL);
        if only_looks_change {
            self.level.map[at] = glyph;
            return true;
        }

        if protection != Protection::Nothing {
            return false;
        }
        let Some(room) = self.only_room_near(at) else { return false };
        let open = at.neighbours8().map(|near| self.level.is_walkable(near));
        let is_safe = if is_walkable {
            // New floor must join the old by a side.
            open.iter().step_by(2).any(|&side| side)
        } else {
            !was_walkable || count_separate_ways(open) <= 1
        };
        if !is_safe || !self.suits_wide_body(at, is_walkable) {
            return false;
        }
        if glyph == WALL {
            self.fill(at);
        } else {
            self.dig(at, glyph, room);
        }
        true
    }

    /// Whether a body as wide as the doors could still go everywhere, if a tile changed so.
    fn suits_wide_body(&self, tile: Pos, is_walkable: bool) -> bool {
        if self.door_width == 1 {
            return true;
        }
        let body = Body { side: self.door_width, is_open: |at| at == tile || self.level.is_walkable(at) };
        if is_walkable {
            body.can_cover(tile)
        } else {
            !self.level.is_walkable(tile) || body.can_do_without(tile)
        }
    }

    /// The room that a tile is next to, if no other room has the tile or any of its eight neighbours.
    fn only_room_near(&self, at: Pos) -> Option<PlanId> {
        let mut rooms = at.neighbours8().into_iter().filter_map(|near| self.owners[near]);
        let room = rooms.next()?;
        let is_alone = rooms.chain(self.owners[at]).all(|other| other == room);
        is_alone.then_some(room)
    }
}

/// What must stay as it is, tile by tile.
pub(super) fn protections(draft: &Draft) -> Grid<Protection> {
    let level = &draft.level;
    let mut protections = level.map.map(|_| Protection::Nothing);
    let doorways = || level.links.iter().filter_map(|link| link.doorway()).flat_map(Rect::tiles);

    // A door must keep its frame, and whatever cannot be walked through must keep the ways round it.
    // The goal is one of those.
    let fixtures = level
        .entities
        .iter()
        .filter(|entity| is_fixture(&entity.kind))
        .flat_map(|entity| entity.area().tiles());
    let spurs = draft.uses.iter().filter(|(_, used)| **used == TileUse::Spur).map(|(at, _)| at);
    for at in fixtures.chain(doorways()).chain(spurs).chain([level.goal]).flat_map(Pos::neighbours8) {
        if let Some(protection) = protections.get_mut(at) {
            *protection =
                if level.is_walkable(at) { Protection::Walkability } else { Protection::Everything };
        }
    }

    for (window, _) in level.map.iter().filter(|(_, glyph)| **glyph == WINDOW) {
        for at in Rect::new(window, 1, 1).expanded(1).intersection(level.map.bounds()).tiles() {
            protections[at] = Protection::Everything;
        }
    }

    // A wall beside a lake may be all that keeps a swimmer from a room.
    for (at, _) in draft.uses.iter().filter(|(_, used)| matches!(used, TileUse::Landmark | TileUse::Crossing))
    {
        for near in
            Rect::new(at, 1, 1).expanded(1).tiles().filter(|&near| near == at || !level.is_walkable(near))
        {
            protections[near] = Protection::Everything;
        }
    }

    let entities = level.entities.iter().flat_map(|entity| entity.area().tiles());
    let room_tiles = level.rooms.iter().map(|room| room.at);
    let in_use = entities.chain(room_tiles).chain(doorways()).chain([level.start, level.goal]);
    let outer_walls = level.floors.iter().map(|floor| floor.bounds).chain([level.map.bounds()]);
    for at in in_use.chain(outer_walls.flat_map(Rect::border)) {
        protections[at] = Protection::Everything;
    }
    protections
}

/// Whether an entity depends on the tiles round it.
fn is_fixture(kind: &EntityKind) -> bool {
    kind.is_gate()
        || matches!(kind, EntityKind::Door { .. } | EntityKind::Switch { .. } | EntityKind::Stairs { .. })
}

/// How many ways, not otherwise joined close by, meet at a tile. With 1 or none, blocking the tile cuts
/// nothing off. `open` is for its neighbours, in the order of [`Pos::neighbours8`].
///
/// ```text
///   # . .        # . #
///   # x .  1     # x .  2
///   # # #        # # #
/// ```
pub fn count_separate_ways(open: [bool; 8]) -> usize {
    // Each way is counted at its last side, going clockwise.
    let joins_next_side = |side: usize| open[side + 1] && open[(side + 2) % 8];
    (0..8).step_by(2).filter(|&side| open[side] && !joins_next_side(side)).count()
}
