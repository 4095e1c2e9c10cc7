//! Rooms, and the links and windows between them. They describe a level; play and the proof ignore them.

use serde::{Deserialize, Serialize};

use super::fields::custom_fields;
use crate::base::document::Fields;
use crate::base::geometry::Pos;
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
    pub(crate) extra: Fields,
}

impl Room {
    /// A room round the floor tile `at`.
    pub fn new(id: impl Into<RoomId>, at: Pos) -> Self {
        Self { id: id.into(), at, task: None, shape: None, extra: Fields::new() }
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
    pub(crate) extra: Fields,
}

impl Link {
    /// An open way with no doorway.
    pub fn new(from: impl Into<RoomId>, to: impl Into<RoomId>) -> Self {
        Self { from: from.into(), to: to.into(), gated: false, at: None, stairs: false, extra: Fields::new() }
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
