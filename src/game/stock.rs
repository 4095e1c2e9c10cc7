//! Fills rooms with monsters and traps to match the difficulty of their tasks.

use rustc_hash::FxHashMap;

use super::config::GameConfig;
use crate::base::geometry::Pos;
use crate::base::random::Rng;
use crate::level::Level;
use crate::level::RoomId;
use crate::level::entity::{Entity, EntityKind};

/// The share of the difficulty that goes on traps: as a rule, and for a task called `trap`.
const TRAPS: [f64; 2] = [0.2, 0.6];
/// The share that is left for company when the task has a monster of its own.
const ESCORT: f64 = 0.4;

/// Stocks afresh the rooms that are `wanted`.
pub fn stock(level: &mut Level, wanted: impl Fn(&RoomId) -> bool, rng: &mut Rng) {
    level.entities.retain(|entity| !(entity.stocked && entity.room.as_ref().is_some_and(&wanted)));
    let mut free = level.room_of_each_tile();
    let fixed = level.entities.iter().map(|entity| entity.at).chain(level.rooms.iter().map(|room| room.at));
    fixed
        .chain(level.links.iter().filter_map(|link| link.at))
        .chain([level.start, level.goal])
        .for_each(|at| free[at] = None);
    let mut floors: FxHashMap<&RoomId, Vec<Pos>> = FxHashMap::default();
    let is_roomy =
        |at: Pos| at.neighbours8().into_iter().filter(|&near| level.is_walkable(near)).count() >= 5;
    for (at, room) in
        free.iter().filter_map(|(at, room)| Some((at, (*room)?))).filter(|&(at, _)| is_roomy(at))
    {
        floors.entry(&level.rooms[room as usize].id).or_default().push(at);
    }
    let (rules, mut added) = (GameConfig::get(), Vec::new());
    for task in level.mission.iter().flat_map(|mission| &mission.nodes) {
        let Some((room, floor)) = task
            .room
            .as_ref()
            .filter(|room| wanted(room))
            .and_then(|room| Some((room, floors.get_mut(room)?)))
        else {
            continue;
        };
        let is_led = level
            .entities
            .iter()
            .any(|it| it.room.as_ref() == Some(room) && matches!(it.kind, EntityKind::Monster { .. }));
        let threat = task.difficulty.clamp(0.0, 100.0) * if is_led { ESCORT } else { 1.0 };
        let traps =
            (threat * TRAPS[usize::from(task.label.as_str() == "trap")]) as u32 / rules.trap_threat.max(1);
        let mut things = vec![(EntityKind::Trap, None); traps as usize];
        let mut left = threat as u32 - traps * rules.trap_threat;
        while let Some((species, cost)) =
            rules.suited(left, rng).and_then(|it| Some((it, it.threat?.max(1)))).filter(|it| it.1 <= left)
        {
            things.push((EntityKind::Monster { gives: None }, Some(species.name.clone())));
            left -= cost;
        }
        for (kind, name) in things.into_iter().rev().take(floor.len()) {
            let entity = Entity {
                name,
                stocked: true,
                room: Some(room.clone()),
                ..Entity::new(floor.swap_remove(rng.below(floor.len())), kind)
            };

            added.push(entity);
        }
    }
    level.entities.extend(added);
}
