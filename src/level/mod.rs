//! The model of a dungeon level, the builder that checks one, and the rules of play.

pub mod builder;
mod duties;
pub mod entity;
pub mod entity_table;
pub mod extent;
pub mod fields;
mod floor;
pub mod keys;
pub mod leaks;
pub mod mission;
pub mod region;
pub mod room;
pub mod rules;
pub mod stride;
pub mod terrain;
#[cfg(test)]
pub mod tests;
pub mod validate;
pub mod walk;

use self::entity::Entity;
pub use self::floor::Floor;
use self::mission::Mission;
use self::region::Region;
pub use self::room::{Link, Room, RoomId, Window};
use self::terrain::{Legend, Terrain, WALL};
use crate::base::document::{FORMAT, Fields};
use crate::base::geometry::{Dir, Pos};
use crate::base::grid::Grid;
use crate::search::curve::CurveFit;

/// A map, the entities on it, and what is known of how it was made.
///
/// Get one from a [`Recipe`](crate::Recipe), from [`Level::parse`] or from a
/// [`LevelBuilder`](crate::LevelBuilder).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Level {
    pub(crate) map: Grid<char>,
    pub(crate) legend: Legend,
    pub(crate) start: Pos,
    pub(crate) goal: Pos,
    pub(crate) entities: Vec<Entity>,
    pub(crate) rooms: Vec<Room>,
    pub(crate) links: Vec<Link>,
    pub(crate) windows: Vec<Window>,
    pub(crate) floors: Vec<Floor>,
    pub(crate) regions: Vec<Region>,
    pub(crate) mission: Option<Mission>,
    pub(crate) solution: Option<Vec<Dir>>,
    /// How well its tasks follow the difficulty curve, if its recipe has one.
    pub(crate) curve_fit: Option<CurveFit>,
    pub(crate) recipe: Option<String>,
    pub(crate) seed: Option<String>,
    /// What else it takes to make the level again and show it, under [`SETTING_KEYS`].
    pub(crate) settings: Fields,
    pub(crate) extra: Fields,
}

/// Format 2 has rules of play that a game written for format 1 would get wrong. Only levels have it.
pub const NEWEST_FORMAT: i64 = 2;

/// The keys of [`Level::settings`], in the order written.
pub const SETTING_KEYS: [&str; 5] = ["genes", "params", "layout", "decoration", "palette"];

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

    /// The entity on a tile. This looks through them all, so to draw a map go over [`Self::entities`].
    pub fn entity_at(&self, at: Pos) -> Option<&Entity> {
        self.entities.iter().find(|entity| entity.area().contains(at))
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

    /// The name of the recipe that made it.
    pub fn recipe(&self) -> Option<&str> {
        self.recipe.as_deref()
    }

    /// The seed that made it, as it was typed.
    pub fn seed(&self) -> Option<&str> {
        self.seed.as_deref()
    }

    /// A custom field: one that mossgate keeps in every format and does not act on. The `params` that
    /// were set for a generated level are one.
    pub fn field(&self, name: &str) -> Option<&serde_json::Value> {
        self.extra.get(name).or_else(|| self.settings.get(name))
    }

    /// Every custom field.
    pub fn fields(&self) -> impl Iterator<Item = (&str, &serde_json::Value)> {
        self.extra.iter().chain(&self.settings).map(|(name, value)| (name.as_str(), value))
    }

    pub(crate) fn is_walkable(&self, at: Pos) -> bool {
        self.map.get(at).is_some_and(|&glyph| self.legend.is_walkable(glyph))
    }

    /// Whether a tile is walkable, or can be entered with the right items.
    pub(crate) fn can_be_entered(&self, at: Pos) -> bool {
        self.is_walkable(at) || !self.terrain(at).needs.is_empty()
    }

    /// Whether a tile is wall with nothing but wall round it, and so is never seen.
    pub(crate) fn is_buried(&self, at: Pos) -> bool {
        let is_wall = |at| self.map.get(at).is_none_or(|&glyph| glyph == WALL);
        is_wall(at) && at.neighbours8().into_iter().all(is_wall)
    }

    /// The oldest format that can hold it, so that as many games as possible can read it.
    pub(crate) fn format(&self) -> i64 {
        let has_newer_rule = self.entities.iter().any(|entity| entity.is_large() || entity.flips.is_some())
            || self.legend.iter().any(|terrain| !terrain.needs.is_empty());
        if has_newer_rule { NEWEST_FORMAT } else { FORMAT }
    }

    /// An entity in a designer's terms: "the key in room 7", "the door 4–5", "the valve at [3, 1]".
    pub(crate) fn describe(&self, entity: &Entity) -> String {
        let what = entity.kind.type_name();
        if let Some([from, to]) = &entity.between {
            return format!("the {what} {from}–{to}");
        }
        if let Some(link) = self.links.iter().find(|link| link.at == Some(entity.at)) {
            return format!("the {what} {}–{}", link.from, link.to);
        }
        match &entity.room {
            Some(room) => format!("the {what} in room {room}"),
            None => format!("the {what} at {}", entity.at),
        }
    }
}
