//! A finished dungeon.

pub mod entity;
pub mod mission;
pub mod rules;
pub mod terrain;
#[cfg(test)]
pub mod tests;
pub mod walk;

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use self::entity::{Entity, RoomId};
use self::mission::Mission;
use self::terrain::{Legend, Terrain, WALL};
use crate::base::geometry::{Dir, Pos};
use crate::base::grid::Grid;

/// A map, the entities on it, and what is known of how it was made.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Level {
    pub(crate) map: Grid<char>,
    pub(crate) legend: Legend,
    pub(crate) start: Pos,
    pub(crate) goal: Pos,
    pub(crate) entities: Vec<Entity>,
    pub(crate) rooms: Vec<Room>,
    pub(crate) links: Vec<Link>,
    pub(crate) mission: Option<Mission>,
    pub(crate) solution: Option<Vec<Dir>>,
    pub(crate) recipe: Option<String>,
    pub(crate) seed: Option<String>,
    /// Further fields of its file, such as the parameters that were set.
    pub(crate) extra: serde_json::Map<String, serde_json::Value>,
}

/// A named part of a level.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Room {
    /// Unique in its level.
    pub id: RoomId,
    /// A floor tile of the room with nothing on it.
    pub at: Pos,
    pub(crate) extra: serde_json::Map<String, serde_json::Value>,
}

/// A way between two rooms.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Link {
    /// One room.
    pub from: RoomId,
    /// The other.
    pub to: RoomId,
    /// Whether a lock, a valve or a barrier stands in it.
    pub gated: bool,
    /// Its doorway.
    pub at: Option<Pos>,
    pub(crate) extra: serde_json::Map<String, serde_json::Value>,
}

impl Level {
    /// Tiles across.
    pub fn width(&self) -> i32 {
        self.map.width()
    }

    /// Tiles down.
    pub fn height(&self) -> i32 {
        self.map.height()
    }

    /// The ground at a tile. Outside the map is wall.
    pub fn terrain(&self, at: Pos) -> &Terrain {
        self.legend.terrain(self.map.get(at).copied().unwrap_or(WALL))
    }

    /// Where the player begins.
    pub fn start(&self) -> Pos {
        self.start
    }

    /// The tile that wins.
    pub fn goal(&self) -> Pos {
        self.goal
    }

    /// Keys, doors, monsters and the rest.
    pub fn entities(&self) -> &[Entity] {
        &self.entities
    }

    /// The rooms; a level written by hand may have none.
    pub fn rooms(&self) -> &[Room] {
        &self.rooms
    }

    /// The ways between the rooms.
    pub fn links(&self) -> &[Link] {
        &self.links
    }

    /// The mission that it was built from.
    pub fn mission(&self) -> Option<&Mission> {
        self.mission.as_ref()
    }

    /// Winning moves. Every generated level has them.
    pub fn solution(&self) -> Option<&[Dir]> {
        self.solution.as_deref()
    }

    pub(crate) fn is_walkable(&self, at: Pos) -> bool {
        self.map.get(at).is_some_and(|&glyph| self.legend.is_walkable(glyph))
    }

    /// Whether a tile is wall with nothing but wall round it, and so is never seen.
    pub(crate) fn is_buried(&self, at: Pos) -> bool {
        let solid = |at| self.map.get(at).is_none_or(|&glyph| glyph == WALL);
        solid(at) && at.neighbours8().into_iter().all(solid)
    }

    /// By tile, the room's place in the list. Spreads from each room's `at`, stopping at the links' doorways.
    pub(crate) fn room_of_each_tile(&self) -> Grid<Option<u32>> {
        let mut rooms = self.map.map(|_| None);
        let numbers: FxHashMap<_, _> = self.rooms.iter().map(|room| &room.id).zip(0..).collect();
        for link in &self.links {
            link.at.into_iter().for_each(|at| rooms[at] = numbers.get(&link.to).copied());
        }
        let mut open: VecDeque<(Pos, u32)> = self.rooms.iter().map(|room| room.at).zip(0..).collect();
        while let Some((at, room)) = open.pop_front() {
            if self.is_walkable(at) && rooms[at].is_none() {
                rooms[at] = Some(room);
                open.extend(at.neighbours4().map(|side| (side, room)));
            }
        }
        rooms
    }

    /// An entity in a designer's terms: "the key in room 7", "the door 4–5", "the valve at [3, 1]".
    pub(crate) fn describe(&self, entity: &Entity) -> String {
        let what = entity.kind.type_name();
        let between = entity
            .extra
            .get("between")
            .and_then(|ends| Some((ends.get(0)?.as_str()?, ends.get(1)?.as_str()?)));
        let link = self
            .links
            .iter()
            .find(|link| link.at == Some(entity.at))
            .map(|link| (link.from.as_str(), link.to.as_str()));
        match (between.or(link), &entity.room) {
            (Some((from, to)), _) => format!("the {what} {from}–{to}"),
            (None, Some(room)) => format!("the {what} in room {room}"),
            (None, None) => format!("the {what} at {}", entity.at),
        }
    }
}
