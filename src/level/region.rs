//! Parts of a level that have a name and a character of their own. Play by the proof's rules ignores them.

use serde::{Deserialize, Serialize};

use super::{Level, Room};
use crate::base::name::Symbol;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Region {
    pub name: Symbol,
    /// What the player is told on coming into it, such as `the sunken crypts`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub title: Option<String>,
    /// The name of the palette that its rooms are drawn with.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub palette: Option<String>,
    /// The species that live there.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub monsters: Vec<String>,
}

impl Level {
    pub(crate) fn region_of(&self, room: &Room) -> Option<&Region> {
        self.regions.iter().find(|region| Some(&region.name) == room.region.as_ref())
    }
}
