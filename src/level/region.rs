//! Parts of a level that have a name and a character of their own. Play by the proof's rules ignores them.

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

use super::{Level, Room};
use crate::base::grid::Grid;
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

    /// By tile, the index of the nearest room's region, which so spreads over its walls, its doorways and
    /// any lake beside it. It is empty if the level has no regions.
    pub(crate) fn region_of_each_tile(&self) -> Grid<Option<u32>> {
        if self.regions.is_empty() {
            return Grid::default();
        }
        let mut regions = self.map.map(|_| None);
        let mut is_reached = self.map.map(|_| false);
        let mut queue = VecDeque::new();
        let mut reach = |at, region, queue: &mut VecDeque<_>| {
            if is_reached.get(at) == Some(&false) {
                is_reached[at] = true;
                regions[at] = region;
                queue.push_back((at, region));
            }
        };
        // Rooms in a file may overlap without end, so no more tiles are looked at than there could be.
        let mut tiles_left = self.map.cells().len();
        for room in &self.rooms {
            let index = self.regions.iter().position(|region| Some(&region.name) == room.region.as_ref());
            for at in room.tiles().take(tiles_left).chain([room.at]) {
                tiles_left = tiles_left.saturating_sub(1);
                reach(at, index.map(|index| index as u32), &mut queue);
            }
        }
        while let Some((at, region)) = queue.pop_front() {
            for next in at.neighbours8() {
                reach(next, region, &mut queue);
            }
        }
        regions
    }
}
