//! Rooms, and the links and windows between them. They describe a level; play and the proof ignore them.

use serde::{Deserialize, Serialize};

use super::entity::ONE_TILE;
use super::extent::TileRun;
use super::fields::custom_fields;
use crate::base::document::Fields;
use crate::base::geometry::{Dir, Pos, Rect};
use crate::base::name::{Symbol, name_type};

name_type! {
    /// The name of a room.
    RoomId
}

/// A named part of a level.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Room {
    /// Unique in its level.
    pub id: RoomId,
    /// A floor tile of the room with nothing on it.
    pub at: Pos,
    /// The label of the mission's task that it was built for, such as `mini-boss`.
    pub task: Option<Symbol>,
    /// The name of the shape that it was built from, such as `hall`.
    pub shape: Option<Symbol>,
    /// The name of the part of the level that it is in, such as `crypt`.
    pub region: Option<Symbol>,
    /// Its column and row, in a level whose rooms lie on a grid.
    pub cell: Option<Pos>,
    pub(crate) bounds: Option<Rect>,
    pub(crate) tiles: Vec<TileRun>,
    pub(crate) extra: Fields,
}

impl Room {
    /// A room round the floor tile `at`.
    pub fn new(id: impl Into<RoomId>, at: Pos) -> Self {
        Self {
            id: id.into(),
            at,
            task: None,
            shape: None,
            region: None,
            cell: None,
            bounds: None,
            tiles: Vec::new(),
            extra: Fields::new(),
        }
    }

    /// The rectangle round its [`tiles`](Self::tiles), for a camera. Every generated room has one.
    pub fn bounds(&self) -> Option<Rect> {
        self.bounds
    }

    /// Its tiles, with those of the corridors that lead out of it, but no walls or doorways. In a
    /// generated level, every walkable tile outside a doorway is in exactly one room.
    pub fn tiles(&self) -> impl Iterator<Item = Pos> {
        self.tiles.iter().flat_map(|run| run.area().tiles())
    }
}

custom_fields!(Room, settable);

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
    /// Its doorway. There is none where the rooms run into each other, or are joined by stairs.
    pub at: Option<Pos>,
    /// Whether it goes by stairs, so that the rooms need not touch.
    pub stairs: bool,
    /// The move through its doorway from `from` to `to`.
    pub facing: Option<Dir>,
    /// Its doorway's tiles across and down.
    pub(crate) size: Pos,
    pub(crate) extra: Fields,
}

impl Link {
    /// An open way with no doorway.
    pub fn new(from: impl Into<RoomId>, to: impl Into<RoomId>) -> Self {
        Self {
            from: from.into(),
            to: to.into(),
            gated: false,
            at: None,
            stairs: false,
            facing: None,
            size: ONE_TILE,
            extra: Fields::new(),
        }
    }

    /// All the tiles of its doorway, of which `at` is the top left.
    pub fn doorway(&self) -> Option<Rect> {
        self.at.map(|at| Rect::new(at, self.size.x, self.size.y))
    }
}

custom_fields!(Link, settable);

/// A tile through which one room can be seen from another, but not entered.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Window {
    pub from: RoomId,
    pub to: RoomId,
    pub at: Pos,
}
