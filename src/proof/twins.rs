//! Twins: pickups of one item that lie about in one region of floor, singly or in heaps.
//!
//! ```text
//!   # k . k k . k #        Whichever two coins a player takes before the one-way door `}`, they have
//!   @ . . k k . . D }      two coins, and could take the rest one by one. So only the number matters,
//!                          and the search tries the coins in one order.
//! ```
//!
//! Without this, n coins that can be left behind would make 2^n situations. It is sound because a heap touches
//! nothing but its region: taking a coin opens no way but to other coins, and the player can always step back.

use rustc_hash::{FxHashMap, FxHashSet};

use super::region_graph::{FloorRegionId, Interaction, RegionGraph, TileRole};
use crate::base::geometry::Pos;
use crate::level::entity::EntityId;
use crate::level::rules::{Effect, ItemId};

/// Pickups with the same one of these are interchangeable.
pub type TwinClass = (ItemId, FloorRegionId);

pub fn find_twins(graph: &RegionGraph<'_>) -> FxHashMap<EntityId, TwinClass> {
    let board = graph.board;
    // A player who is put down on a pickup has not taken it, and one who steps onto the goal has won.
    let mut odd_tiles: FxHashSet<Pos> = [board.start, board.goal].into_iter().collect();
    for effect in &board.effects {
        if let Effect::Stairs(landing) = effect {
            odd_tiles.insert(*landing);
        }
    }
    let plain_pickup = |at: Pos| {
        let entity = board
            .entity_at(at)
            .filter(|_| !odd_tiles.contains(&at) && board.terrain_lock_at(at).is_none())?;
        let is_plain = graph.interactions[entity.index()] == Interaction::Pickup(entity)
            && board.flips[entity.index()].is_none();
        match *board.effect(entity) {
            Effect::Gives(item) if is_plain => Some((entity, item)),
            _ => None,
        }
    };

    let mut twins = FxHashMap::default();
    let mut seen = FxHashSet::default();
    for first in board.cells.bounds().tiles() {
        let Some((_, item)) = plain_pickup(first).filter(|_| seen.insert(first)) else { continue };
        let mut heap = vec![first];
        let mut surroundings = Vec::new();
        let mut next = 0;
        while let Some(&at) = heap.get(next) {
            next += 1;
            for near in graph.strides.iter().map(|stride| stride.after(at)) {
                if plain_pickup(near).is_none_or(|(_, other)| other != item) {
                    surroundings.extend(graph.tiles.get(near).filter(|&&role| role != TileRole::Wall));
                } else if seen.insert(near) {
                    heap.push(near);
                }
            }
        }
        if let Some(region) = only_region(&surroundings) {
            twins.extend(
                heap.into_iter().filter_map(plain_pickup).map(|(entity, _)| (entity, (item, region))),
            );
        }
    }
    twins
}

fn only_region(tiles: &[TileRole]) -> Option<FloorRegionId> {
    let &TileRole::Plain(region, _) = tiles.first()? else { return None };
    tiles.iter().all(|tile| matches!(tile, TileRole::Plain(other, _) if *other == region)).then_some(region)
}
