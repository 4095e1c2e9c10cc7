//! Lets tile rules and automata loose on a dungeon, keeping only the changes that are safe.
//!
//! A change is safe if it opens no way between rooms and closes none within one.

use super::draft::{Draft, WINDOW};
use crate::base::error::Result;
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;
use crate::base::name::Symbol;
use crate::base::random::Rng;
use crate::level::Room;
use crate::level::entity::EntityKind;
use crate::level::terrain::WALL;

/// A change may become safe once its neighbours have been made, as when a cave is dug deeper.
const PASSES: usize = 3;

/// What decoration must leave alone on a tile.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Guard {
    None,
    /// Whether it can be walked on.
    Footing,
    Everything,
}

impl Draft {
    /// The tiles of some rooms, with the walls up to `margin` round them. Each room that is for one
    /// of `tasks`, or any if that is empty, is chosen by `chance`.
    pub fn rooms_mask(&self, tasks: &[Symbol], chance: f64, margin: i32, rng: &mut Rng) -> Grid<bool> {
        let is_wanted =
            |task: Option<&str>| tasks.is_empty() || tasks.iter().any(|wanted| Some(wanted.as_str()) == task);
        let chosen: Vec<bool> = self
            .level
            .rooms
            .iter()
            .map(|room| is_wanted(room.task.as_ref().map(Symbol::as_str)) && rng.chance(chance))
            .collect();
        let mut mask = self.owners.map(|_| false);
        for (at, _) in self.owners.iter().filter(|(_, owner)| owner.is_some_and(|room| chosen[room.index()]))
        {
            let near = Rect::new(at, 1, 1).expanded(margin).intersection(mask.bounds()).tiles();
            near.for_each(|near| mask[near] |= near == at || self.owners[near].is_none());
        }
        mask
    }

    /// The bounds of the rooms that have one of these shapes, without their corridors.
    pub fn rooms_shaped(&self, shapes: &[Symbol]) -> Vec<Rect> {
        let is_wanted = |room: &Room| room.shape.as_ref().is_some_and(|shape| shapes.contains(shape));
        let wanted = self.level.rooms.iter().zip(&self.bounds).filter(|(room, _)| is_wanted(room));
        wanted.filter_map(|(_, bounds)| *bounds).collect()
    }

    pub fn decorate(&mut self, painted: &Grid<char>) -> Result<()> {
        self.level.legend.check(painted)?;
        let guards = self.guards();
        let changed = painted.iter().zip(self.level.map.cells()).filter(|((_, new), old)| new != old);
        let mut pending: Vec<Pos> =
            changed.map(|((at, _), _)| at).filter(|&at| guards[at] != Guard::Everything).collect();
        for _ in 0..PASSES {
            pending.retain(|&at| !self.try_change(at, painted[at], guards[at]));
            pending.reverse();
        }
        Ok(())
    }

    fn guards(&self) -> Grid<Guard> {
        let level = &self.level;
        let mut guards = level.map.map(|_| Guard::None);
        let is_fixture = |kind: &EntityKind| {
            kind.is_gate()
                || matches!(
                    kind,
                    EntityKind::Door { .. } | EntityKind::Switch { .. } | EntityKind::Stairs { .. }
                )
        };
        let fixtures =
            level.entities.iter().filter(|entity| is_fixture(&entity.kind)).map(|entity| entity.at);
        // The goal too cannot be walked through, so the ways round it must stay.
        for at in fixtures
            .chain(level.links.iter().filter_map(|link| link.at))
            .chain([level.goal])
            .flat_map(Pos::neighbours8)
        {
            if let Some(guard) = guards.get_mut(at) {
                *guard = if level.is_walkable(at) { Guard::Footing } else { Guard::Everything };
            }
        }
        let windows = level
            .map
            .iter()
            .filter(|(_, glyph)| **glyph == WINDOW)
            .flat_map(|(at, _)| at.neighbours8().into_iter().chain([at]));
        windows.for_each(|at| guards.get_mut(at).into_iter().for_each(|guard| *guard = Guard::Everything));
        let fixed =
            level.entities.iter().map(|entity| entity.at).chain(level.rooms.iter().map(|room| room.at));
        let fixed =
            fixed.chain(level.links.iter().filter_map(|link| link.at)).chain([level.start, level.goal]);
        fixed.chain(level.map.bounds().border()).for_each(|at| guards[at] = Guard::Everything);
        guards
    }

    fn try_change(&mut self, at: Pos, glyph: char, guard: Guard) -> bool {
        let level = &self.level;
        let (was_open, opens) = (level.is_walkable(at), level.legend.is_walkable(glyph));
        if was_open == opens && (opens || level.map[at] != WALL) {
            self.level.map[at] = glyph;
            return true;
        }
        let ring = at.neighbours8();
        let open = ring.map(|near| level.is_walkable(near));
        let mut rooms = ring.iter().filter_map(|&near| self.owners[near]);
        let room = rooms.next().filter(|first| rooms.all(|other| other == *first));
        let Some(room) =
            room.filter(|room| guard == Guard::None && self.owners[at].is_none_or(|own| own == *room))
        else {
            return false;
        };
        let safe = if opens {
            open.iter().step_by(2).any(|&side| side)
        } else {
            !was_open || ways_meeting(open) <= 1
        };
        match safe {
            true if glyph == WALL => self.fill(at, WALL),
            true => self.dig(at, glyph, room),
            false => {}
        }
        safe
    }
}

/// How many ways, not otherwise joined close by, meet at a tile with this ring of open neighbours.
pub fn ways_meeting(open: [bool; 8]) -> usize {
    (0..8).step_by(2).filter(|&side| open[side] && !(open[side + 1] && open[(side + 2) % 8])).count()
}
