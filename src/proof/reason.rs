//! Says in a sentence why a level is not playable. Nothing here bears on the verdict.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::reach::OptimisticReach;
use super::region_graph::{Interaction, PlaceId, RegionGraph, Transition, TransitionId};
use super::risk::Risks;
use super::search::Leg;
use crate::base::error::nearest;
use crate::level::Level;
use crate::level::entity::{Entity, EntityId, EntityKind, EntityType, list_items};
use crate::level::rules::{Effect, ItemId, PlayState};

/// Each door that is considered for the blame costs a search of what lies behind it.
const MAX_DOORS_CONSIDERED: usize = 100;

/// For a goal that is out of reach even if nothing is ever spent.
pub fn goal_cut_off(level: &Level, graph: &RegionGraph<'_>, optimistic: &OptimisticReach) -> String {
    if !graph.transitions.iter().any(Transition::wins) {
        let reason = no_way_with_locks_open(level);
        return super::gap::remedy(level)
            .map_or_else(|| reason.to_owned(), |remedy| format!("{reason}; {remedy}"));
    }
    // A lake is refused at every tile of its shore, and one of those will do.
    let mut met = FxHashSet::default();
    let is_new = |id: &&TransitionId| {
        let transition = graph.transition(**id);
        transition.terrain.is_none() || met.insert(transition.to)
    };
    let refused = optimistic.reach.refused.iter().filter(is_new).take(MAX_DOORS_CONSIDERED);
    let mut doors: Vec<ShutDoor> =
        refused.filter_map(|&id| ShutDoor::new(level, graph, optimistic, graph.transition(id))).collect();
    doors.sort_by_key(|door| (!door.leads_to_goal, door.from));

    // The best door to blame is one with its own key behind it; failing that, one on the way to the goal.
    let describe = |entity: EntityId| level.describe(&level.entities[entity.index()]);
    let is_missing_key = |entity: EntityId, item: ItemId| {
        !optimistic.inventory.has_used(entity)
            && level.entities[entity.index()].kind.gives() == Some(&graph.board.items[item.index()])
    };
    for door in &doors {
        if let Some(&key) = door.pickups_behind.iter().find(|&&pickup| is_missing_key(pickup, door.lacks)) {
            return format!("{} lies behind {} that needs it", describe(key), door.name);
        }
    }
    let Some(door) = doors.first() else { return "the goal is out of reach".to_owned() };
    let name = &door.name;
    let item = &graph.board.items[door.lacks.index()];
    match (0..level.entities.len()).map(EntityId::new).find(|&entity| is_missing_key(entity, door.lacks)) {
        Some(key) => format!("{name} needs `{item}`, and {} is out of reach", describe(key)),
        None if door.count == 1 => {
            format!("{name} needs `{item}`, which nothing gives{}", suggest_item(level, item.as_str()))
        }
        None => {
            let held = optimistic.inventory.held[door.lacks.index()];
            format!("{name} needs {} of `{item}`, and the level has {held}", door.count)
        }
    }
}

/// Names an item of the level that `missing` may be a misspelling of. Any single letter is near any other.
fn suggest_item(level: &Level, missing: &str) -> String {
    let given = level.entities.iter().filter_map(|entity| entity.kind.gives()).map(|item| item.as_str());
    let near = nearest(missing, given.filter(|item| missing.len() > 1 || item.eq_ignore_ascii_case(missing)));
    near.map(|near| format!("; did you mean `{near}`?")).unwrap_or_default()
}

fn no_way_with_locks_open(level: &Level) -> &'static str {
    let has = |wanted| level.entities.iter().any(|entity| entity.kind.entity_type() == Some(wanted));
    match (has(EntityType::Barrier), has(EntityType::Valve)) {
        (true, false) => "no setting of the switches in reach opens a way to the goal",
        (false, true) => "no way to the goal runs with the valves, even with every lock open",
        (true, true) => "barriers or valves shut every way to the goal, even with every lock open",
        (false, false) => "no way leads from the start to the goal, even with every lock open",
    }
}

/// A door, or terrain, that even the luckiest player gets to and cannot open.
struct ShutDoor {
    name: String,
    from: PlaceId,
    /// The first item that there are too few of, and how many it needs.
    lacks: ItemId,
    count: u32,
    /// These two are of the part of the level that is behind it and not reached.
    pickups_behind: Vec<EntityId>,
    leads_to_goal: bool,
}

impl ShutDoor {
    fn new(
        level: &Level,
        graph: &RegionGraph<'_>,
        optimistic: &OptimisticReach,
        entrance: &Transition,
    ) -> Option<Self> {
        let (name, needs) = match entrance.terrain {
            Some(lock) if !graph.board.opens(&optimistic.inventory, Some(lock)) => {
                let at = entrance.dir.after(entrance.tile);
                (format!("the {} at {at}", level.terrain(at).name), &graph.board.terrain_needs[lock.index()])
            }
            _ => {
                let entity = entrance.interaction.entity()?;
                let Effect::Door { needs, .. } = graph.board.effect(entity) else { return None };
                (level.describe(&level.entities[entity.index()]), needs)
            }
        };
        let &(lacks, count) =
            needs.iter().find(|(item, count)| optimistic.inventory.held[item.index()] < *count)?;
        let mut door = Self {
            name,
            from: entrance.from,
            lacks,
            count,
            pickups_behind: Vec::new(),
            leads_to_goal: entrance.wins(),
        };
        let mut seen = optimistic.reach.places.clone();
        let mut stack = Vec::from_iter(entrance.to);
        while let Some(place) = stack.pop() {
            for (_, transition) in graph.transitions_from(place) {
                if let Interaction::Pickup(pickup) = transition.interaction {
                    door.pickups_behind.push(pickup);
                }
                match transition.to {
                    None => door.leads_to_goal = true,
                    Some(to) if seen.contains(to.index()) => {}
                    Some(to) => {
                        seen.insert(to.index());
                        stack.push(to);
                    }
                }
            }
        }
        Some(door)
    }
}

/// For a goal that only spending or one-way moves put out of reach.
pub fn no_order_wins(graph: &RegionGraph<'_>, risks: &Risks) -> String {
    let spent_item = graph.board.effects.iter().find_map(|effect| match effect {
        Effect::Door { needs, consumes: true } => {
            needs.first().map(|(item, _)| &graph.board.items[item.index()])
        }
        _ => None,
    });
    match spent_item {
        Some(item) if risks.has_risky_moves() => {
            format!("every way either runs out of `{item}` or passes a point of no return too soon")
        }
        Some(item) => format!("in whatever order the doors are opened, `{item}` runs out before the goal"),
        None => "fetching what the locks need means passing a point of no return".to_owned(),
    }
}

/// For the last move of `legs`, which led to the lost state `end`.
pub fn softlock(level: &Level, graph: &RegionGraph<'_>, legs: &[Leg], end: &PlayState) -> String {
    let Some(last_leg) = legs.last() else { return String::new() };
    let last = graph.transition(last_leg.last);
    let entity_at = |at| graph.board.entity_at(at).map(|entity| &level.entities[entity.index()]);
    let met = entity_at(last.dir.after(last.tile));
    if let Interaction::Toll(_) = last.interaction
        && let Some(door) = met
        && let EntityKind::Door { needs, consumes: true, .. } = &door.kind
    {
        let items = list_items(needs);
        return format!(
            "spending `{items}` on {} leaves too few for the way to the goal",
            level.describe(door)
        );
    }

    // The point of no return is either the tile moved into or the one moved off.
    let passed = match met.filter(|entity| can_be_one_way(entity)).or(entity_at(last.tile)).or(met) {
        Some(entity) => level.describe(entity),
        None => last.tile.to_string(),
    };
    match pickup_left_behind(graph, last, end) {
        Some(pickup) => {
            let pickup = level.describe(&level.entities[pickup.index()]);
            format!("there is no way back after {passed}, and {pickup} can be left behind")
        }
        None => format!("after {passed} there is no way back and none to the goal"),
    }
}

fn can_be_one_way(entity: &Entity) -> bool {
    entity.flips.is_some()
        || matches!(
            entity.kind,
            EntityKind::Valve { .. } | EntityKind::Stairs { .. } | EntityKind::Barrier { .. }
        )
}

/// The nearest pickup that was at hand before the move `last` and was not taken.
fn pickup_left_behind(graph: &RegionGraph<'_>, last: &Transition, end: &PlayState) -> Option<EntityId> {
    let mut seen = FixedBitSet::with_capacity(graph.places.len());
    if let Some(beyond) = last.to {
        seen.insert(beyond.index());
    }
    let mut queue = VecDeque::from([last.from]);
    while let Some(place) = queue.pop_front() {
        for (_, transition) in graph.transitions_from(place) {
            if let Interaction::Pickup(pickup) = transition.interaction
                && !end.inventory.has_used(pickup)
            {
                return Some(pickup);
            }
            if let Some(to) = transition.to
                && transition.is_open_to(graph.board, &end.inventory)
                && !seen.contains(to.index())
            {
                seen.insert(to.index());
                queue.push_back(to);
            }
        }
    }
    None
}
