//! Which entities make up which task of a level's mission.
//!
//! A level records only the room of each, and a room may hold several tasks: a cave with a key and a
//! monster. So they are paired by what they are called and by what they give.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::entity::{Entity, EntityId, EntityKind};
use super::mission::{Task, TaskId};
use super::{Level, RoomId};
use crate::grammar::graph::EdgeKind;

/// Tasks that are done by getting there, whatever else is in the room.
const PLACES: [&str; 7] = ["entrance", "lock", "goal", "hall", "hub", "room", "checkpoint"];

/// A reason to think that an entity belongs to a task, from the weakest to the strongest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    /// The entity opens something, and is in the task's room.
    SameRoom,
    /// Both open something.
    BothOpen,
    /// The task is called after the entity's type, as `small-key` is.
    SameType,
    SameName,
}

impl Level {
    /// By task, in the mission's order: what there is to take, flip or beat.
    pub(crate) fn duties(&self) -> Vec<Vec<EntityId>> {
        let Some(mission) = &self.mission else { return Vec::new() };
        let unlocks = mission.edges.iter().filter(|edge| edge.kind == EdgeKind::Unlocks);
        let openers: FxHashSet<&TaskId> = unlocks.map(|edge| &edge.from).collect();
        let mut tasks_by_room = FxHashMap::<&RoomId, Vec<usize>>::default();
        for (index, task) in mission.things_to_do() {
            if let Some(room) = &task.room {
                tasks_by_room.entry(room).or_default().push(index);
            }
        }

        let mut duties = vec![Vec::new(); mission.nodes.len()];
        let mut strays = Vec::new();
        for (index, entity) in self.entities.iter().enumerate().filter(|(_, entity)| is_duty(entity)) {
            let Some(tasks) = entity.room.as_ref().and_then(|room| tasks_by_room.get(room)) else { continue };
            let claims = tasks.iter().filter_map(|&task| {
                let node = &mission.nodes[task];
                let opens = openers.contains(&node.id) || node.field("item").is_some();
                // Of two tasks that are alike, the one with less gets it.
                Some((claim(node, opens, entity)?, Reverse(duties[task].len()), Reverse(task)))
            });
            match (claims.max(), &tasks[..]) {
                (Some((.., Reverse(task))), _) => duties[task].push(EntityId::new(index)),
                (None, &[task]) if is_monster(entity) => strays.push((task, EntityId::new(index))),
                (None, _) => {}
            }
        }

        // In a room such as a den, the monsters are all that there is to do.
        strays.retain(|&(task, _)| {
            duties[task].is_empty() && !PLACES.contains(&mission.nodes[task].label.as_str())
        });
        for (task, monster) in strays {
            duties[task].push(monster);
        }
        duties
    }
}

fn is_monster(entity: &Entity) -> bool {
    matches!(entity.kind, EntityKind::Monster { .. })
}

fn opens_something(entity: &Entity) -> bool {
    entity.kind.gives().is_some() || matches!(entity.kind, EntityKind::Switch { .. })
}

fn is_duty(entity: &Entity) -> bool {
    opens_something(entity) || is_monster(entity) || entity.kind == EntityKind::Treasure
}

fn claim(task: &Task, task_opens: bool, entity: &Entity) -> Option<Claim> {
    let label = task.label.as_str();
    if entity.name.as_deref() == Some(label) && !entity.stocked {
        Some(Claim::SameName)
    } else if opens_something(entity) && is_monster(entity) {
        // A plain `monster` in the same room is not the one with the item.
        Some(if task_opens { Claim::BothOpen } else { Claim::SameRoom })
    } else if label.ends_with(entity.kind.type_name()) {
        Some(Claim::SameType)
    } else if opens_something(entity) {
        Some(if task_opens { Claim::BothOpen } else { Claim::SameRoom })
    } else {
        None
    }
}
