//! Puts gear and gold in side rooms, with sleeping guards, and lays out a shop.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::config::GameConfig;
use super::gear::{GEAR, POTION, WARE};
use super::stock::{Habitat, free_tiles_by_room, pick_monsters};
use crate::base::geometry::Pos;
use crate::base::random::Rng;
use crate::level::entity::{Entity, EntityKind};
use crate::level::{Level, Room, RoomId};

/// The tasks whose rooms are the first to get a prize, and those whose rooms suit a shop.
const PRIZE_TASKS: [&str; 2] = ["treasure", "secret"];
const SHOP_TASKS: [&str; 3] = ["rest", "checkpoint", "hub"];
/// A room with fewer free tiles would be cluttered by a prize and its guards.
const MIN_FREE_TILES: usize = 6;

/// How much loot to add.
#[derive(Clone, Copy, Debug)]
pub struct LootPlan {
    pub gear: usize,
    pub gold: usize,
    pub wares: usize,
    /// The threat of the monsters round each piece of gear.
    pub guards: u32,
}

/// A level with too few rooms gets less than the plan asks for.
pub fn add_loot(level: &mut Level, plan: LootPlan, rng: &mut Rng) {
    let mut free_tiles = free_tiles_by_room(level);
    let mut rooms = side_rooms_first(level, rng);
    rooms.retain(|room| free_tiles.get(&room.id).is_some_and(|tiles| tiles.len() >= MIN_FREE_TILES));
    let mut gear: Vec<&str> = GameConfig::get()
        .gear
        .iter()
        .filter(|gear| gear.price.is_some())
        .map(|gear| gear.name.as_str())
        .collect();
    rng.shuffle(&mut gear);

    let mut added = Vec::new();
    let shop = take_shop_room(level, &mut rooms, plan);
    for (index, room) in rooms.into_iter().take(plan.gear + plan.gold).enumerate() {
        let mut things = vec![(EntityKind::Treasure, None)];
        if index < plan.gear {
            let Some(name) = gear.pop() else { continue };
            things = vec![(EntityKind::from_type_name(GEAR), Some(name))];
            let guards =
                pick_monsters(plan.guards, &Habitat::new(level, Some(&room.id), false), rng).into_iter();
            things.extend(
                guards.map(|species| (EntityKind::Monster { gives: None }, Some(species.name.as_str()))),
            );
        }
        let tiles = free_tiles.remove(&room.id).unwrap_or_default();
        let Some(&spot) = rng.pick(&tiles) else { continue };
        added.extend(place_round(spot, tiles, &room.id, things));
    }
    if let Some(room) = shop {
        let wares = std::iter::once(POTION).chain(gear).take(plan.wares);
        let wares = wares.map(|name| (EntityKind::from_type_name(WARE), Some(name))).collect();
        // Every other tile of a row, as on a counter.
        let mut tiles = free_tiles.remove(&room.id).unwrap_or_default();
        tiles.retain(|at| (at.x - room.at.x) % 2 == 0 && at.y != room.at.y);
        added.extend(place_round(room.at, tiles, &room.id, wares));
    }
    level.entities.extend(added);
}

/// Treasure rooms, then dead ends with nothing that the mission needs, then other dead ends, then the rest.
/// The rooms of the start, the goal and the bosses are left out.
fn side_rooms_first<'a>(level: &'a Level, rng: &mut Rng) -> Vec<&'a Room> {
    let mut link_counts: FxHashMap<&RoomId, usize> = FxHashMap::default();
    for link in &level.links {
        for end in [&link.from, &link.to] {
            *link_counts.entry(end).or_default() += 1;
        }
    }
    let room_indices = level.room_of_each_tile();
    let bosses = level.entities.iter().filter(|entity| {
        entity
            .name
            .as_deref()
            .and_then(|name| GameConfig::get().named(name))
            .is_some_and(|kind| kind.is_boss())
    });
    let taken: Vec<Option<u32>> =
        bosses.map(|boss| boss.at).chain([level.start, level.goal]).map(|at| room_indices[at]).collect();
    let with_items: Vec<&RoomId> = level
        .entities
        .iter()
        .filter(|entity| entity.kind.gives().is_some())
        .flat_map(|entity| &entity.room)
        .collect();

    let mut rooms: Vec<&Room> = (0..)
        .zip(&level.rooms)
        .filter(|(index, _)| !taken.contains(&Some(*index)))
        .map(|(_, room)| room)
        .collect();
    rng.shuffle(&mut rooms);
    rooms.sort_by_cached_key(|room| {
        let is_dead_end = link_counts.get(&room.id) == Some(&1);
        Reverse((has_task(room, &PRIZE_TASKS), is_dead_end, !with_items.contains(&&room.id)))
    });
    rooms
}

/// A quiet room if there is one, and the farthest from the start, so that there has been gold to find.
fn take_shop_room<'a>(level: &Level, rooms: &mut Vec<&'a Room>, plan: LootPlan) -> Option<&'a Room> {
    let merit = |&index: &usize| {
        let room = rooms[index];
        (index >= plan.gear, has_task(room, &SHOP_TASKS), room.at.distance(level.start))
    };
    let best = (0..rooms.len()).max_by_key(merit).filter(|_| plan.wares > 0)?;
    Some(rooms.remove(best))
}

fn has_task(room: &Room, labels: &[&str]) -> bool {
    room.task.as_ref().is_some_and(|task| labels.contains(&task.as_str()))
}

/// Puts things on the tiles nearest to `spot`, keeping to a row where it can.
fn place_round(
    spot: Pos,
    mut tiles: Vec<Pos>,
    room: &RoomId,
    things: Vec<(EntityKind, Option<&str>)>,
) -> Vec<Entity> {
    tiles.sort_by_key(|at| (at.x - spot.x).abs() + 3 * (at.y - spot.y).abs());
    let mut entities = Vec::new();
    for (at, (kind, name)) in tiles.into_iter().zip(things) {
        entities.push(Entity {
            name: name.map(str::to_owned),
            room: Some(room.clone()),
            ..Entity::new(at, kind)
        });
    }
    entities
}
