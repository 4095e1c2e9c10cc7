//! Which tiles belong to which room.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::{Level, RoomId};
use crate::base::flood::Flood;
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;

/// Tiles in a row, from west to east. In a file it is `[x, y, length]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "[i32; 3]", into = "[i32; 3]")]
pub struct TileRun {
    pub first: Pos,
    pub length: i32,
}

impl TileRun {
    pub fn area(self) -> Rect {
        Rect::new(self.first, self.length, 1)
    }
}

impl From<[i32; 3]> for TileRun {
    fn from([x, y, length]: [i32; 3]) -> Self {
        Self { first: Pos::new(x, y), length }
    }
}

impl From<TileRun> for [i32; 3] {
    fn from(run: TileRun) -> Self {
        [run.first.x, run.first.y, run.length]
    }
}

impl Level {
    /// Sets every room's `tiles` and `bounds`. `owner` gives a tile's room, by its index. Doorways are
    /// left out, since they lie between two rooms.
    pub(crate) fn set_room_extents(&mut self, owner: impl Fn(Pos) -> Option<usize>) {
        let mut is_doorway = self.map.map(|_| false);
        for at in self.links.iter().filter_map(|link| link.doorway()).flat_map(Rect::tiles) {
            is_doorway[at] = true;
        }
        for room in &mut self.rooms {
            room.tiles.clear();
        }
        for at in self.map.bounds().tiles() {
            let Some(index) = owner(at).filter(|_| !is_doorway[at]) else { continue };
            let runs = &mut self.rooms[index].tiles;
            match runs.last_mut() {
                Some(run) if run.first + Pos::new(run.length, 0) == at => run.length += 1,
                _ => runs.push(TileRun { first: at, length: 1 }),
            }
        }
        for room in &mut self.rooms {
            room.bounds = room.tiles.iter().map(|run| run.area()).reduce(Rect::union);
        }
    }

    /// By walkable tile, the room's index in [`Self::rooms`].
    ///
    /// A doorway belongs to the room that it leads into. Where rooms do not list their tiles, they all
    /// spread at once from their `at`, and stop at the doorways.
    pub(crate) fn room_of_each_tile(&self) -> Grid<Option<u32>> {
        let mut owners = self.map.map(|_| None);
        let indices: FxHashMap<&RoomId, u32> = self.rooms.iter().map(|room| &room.id).zip(0..).collect();
        for link in &self.links {
            for at in link.doorway().into_iter().flat_map(Rect::tiles) {
                owners[at] = indices.get(&link.to).copied();
            }
        }

        let mut flood = Flood::new(self.map.size());
        // Rooms in a file may overlap without end, so no more tiles are looked at than there could be.
        let listed = (0..).zip(&self.rooms).flat_map(|(index, room)| room.tiles().map(move |at| (index, at)));
        let centres = (0..).zip(&self.rooms).map(|(index, room)| (index, room.at));
        for (index, at) in listed.take(self.map.cells().len()).chain(centres) {
            if self.is_walkable(at) && owners[at].is_none() {
                owners[at] = Some(index);
                flood.start_at(at);
            }
        }
        flood.spread(|at| self.is_walkable(at) && owners[at].is_none());
        for at in flood.tiles() {
            if let Some(before) = flood.came_from(at) {
                owners[at] = owners[before];
            }
        }
        owners
    }
}
