//! Measures of how much a dungeon is a place: its landmark, its views and the variety of its rooms.

use crate::base::flood::Flood;
use crate::base::geometry::{Dir, Pos};
use crate::game::sight;
use crate::level::Level;
use crate::level::terrain::WALL;

/// A landmark holds together across a bridge of this many tiles.
const WIDEST_BRIDGE: usize = 3;
/// How far the goal can be made out, in tiles.
const VIEW_DISTANCE: i32 = 40;

pub fn largest_landmark(level: &Level) -> Vec<Pos> {
    let is_landmark = |at: Pos| !level.is_walkable(at) && !level.terrain(at).opaque;
    let mut flood = Flood::new(level.map.size());
    let mut largest = 0..0;
    for first in level.map.bounds().tiles().filter(|&at| is_landmark(at)) {
        let earlier = flood.tiles().len();
        flood.start_at(first);
        while let Some(at) = flood.next_tile() {
            for dir in Dir::ALL {
                let mut line = std::iter::successors(Some(at.step(dir)), |tile| Some(tile.step(dir)))
                    .take(WIDEST_BRIDGE + 1);
                let beyond = line.find(|&tile| !level.is_walkable(tile));
                if let Some(next) = beyond.filter(|&next| level.map.get(next) == Some(&level.map[first])) {
                    flood.reach(at, next);
                }
            }
        }
        if flood.tiles().len() - earlier > largest.len() {
            largest = earlier..flood.tiles().len();
        }
    }
    flood.tiles().take(largest.end).skip(largest.start).collect()
}

pub fn moves_by_landmark(level: &Level) -> usize {
    let mut is_near = level.map.map(|_| false);
    for near in largest_landmark(level).into_iter().flat_map(Pos::neighbours8) {
        if let Some(is_near) = is_near.get_mut(near) {
            *is_near = true;
        }
    }
    route(level).into_iter().filter(|&at| is_near[at]).count()
}

/// Sight is symmetric, so one look from the goal finds every tile that sees it. Doors count as shut.
pub fn moves_after_seeing_goal(level: &Level) -> usize {
    let mut is_opaque = level.map.map(|&glyph| level.legend.terrain(glyph).opaque);
    for door in
        level.entities.iter().filter(|entity| entity.kind.type_name() == "door" && entity.crosses.is_none())
    {
        for at in door.area().tiles() {
            is_opaque[at] = true;
        }
    }
    let mut sees_goal = level.map.map(|_| false);
    let is_opaque = |at| is_opaque.get(at) != Some(&false);
    sight::look(level.goal, VIEW_DISTANCE, is_opaque, |at| {
        if let Some(sees_goal) = sees_goal.get_mut(at) {
            *sees_goal = true;
        }
    });
    route(level).into_iter().skip_while(|&at| !sees_goal[at]).count()
}

/// Where the player stands after each move of the solution.
fn route(level: &Level) -> Vec<Pos> {
    let mut walk = level.walk();
    let mut tiles = Vec::new();
    for &dir in level.solution.iter().flatten() {
        walk.step(dir);
        tiles.push(walk.at());
    }
    tiles
}

/// The level has at least one room.
pub fn room_scale(level: &Level) -> f64 {
    let mut sizes = vec![0_u32; level.rooms.len()];
    for &room in level.room_of_each_tile().cells().iter().flatten() {
        sizes[room as usize] += 1;
    }
    // A room that lists its tiles has its water and furniture among them.
    for (size, room) in sizes.iter_mut().zip(&level.rooms) {
        *size = room.tiles.iter().fold(0_u32, |sum, run| sum.saturating_add(run.length as u32)).max(*size);
    }
    sizes.sort_unstable();
    f64::from(sizes[sizes.len() - 1]) / f64::from(sizes[sizes.len() / 2].max(1))
}

/// The level has at least one room.
pub fn empty_share(level: &Level) -> f64 {
    let owners = level.room_of_each_tile();
    let mut has_something = vec![false; level.rooms.len()];
    let things = level.entities.iter().filter(|entity| !entity.kind.fills_doorway()).map(|entity| entity.at);
    // Furniture cannot be walked on, so it counts for the room beside it.
    let is_feature = |at: &Pos| !level.is_walkable(*at) && level.map[*at] != WALL;
    let beside_features = level.map.bounds().tiles().filter(is_feature).flat_map(Pos::neighbours4);
    for at in things.chain([level.start, level.goal]).chain(beside_features) {
        if let Some(&Some(room)) = owners.get(at) {
            has_something[room as usize] = true;
        }
    }
    has_something.iter().filter(|has_something| !**has_something).count() as f64 / level.rooms.len() as f64
}
