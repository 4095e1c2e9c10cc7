//! The storeys of a level. They lie side by side in its one map, and only stairs join them.

use serde::{Deserialize, Serialize};

use super::Level;
use super::entity::{Entity, EntityKind};
use crate::base::geometry::{Pos, Rect};

/// One storey. All of a generated level's are the same size, and a staircase has the same place within
/// both of those that it joins.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Floor {
    /// What to call it, such as `floor 2`.
    pub name: String,
    /// Its part of the map.
    pub bounds: Rect,
}

/// Where stairs lead, if that is to another floor.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Flight<'a> {
    /// `up` or `down`.
    pub way: &'static str,
    pub to: &'a Floor,
}

impl Level {
    /// The floors, from the top down. The list is empty if there is only one.
    pub fn floors(&self) -> &[Floor] {
        &self.floors
    }

    /// The index in [`Self::floors`] of the one that a tile is on.
    pub fn floor_at(&self, at: Pos) -> Option<usize> {
        self.floors.iter().position(|floor| floor.bounds.contains(at))
    }

    pub(crate) fn floor_of(&self, at: Pos) -> Option<&Floor> {
        self.floor_at(at).map(|index| &self.floors[index])
    }

    /// The floor that a tile is on, or else the whole map.
    pub(crate) fn floor_bounds_at(&self, at: Pos) -> Rect {
        self.floor_of(at).map_or(self.map.bounds(), |floor| floor.bounds)
    }

    pub(crate) fn flight_of(&self, stairs: &Entity) -> Option<Flight<'_>> {
        let EntityKind::Stairs { to } = stairs.kind else { return None };
        let (from, to) = (self.floor_at(stairs.at)?, self.floor_at(to)?);
        (from != to).then(|| Flight { way: if to < from { "up" } else { "down" }, to: &self.floors[to] })
    }
}
