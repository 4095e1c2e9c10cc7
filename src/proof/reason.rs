//! Says in a sentence why a level is not playable.

use super::reach::Hope;
use super::region_graph::{Chart, Gate, PlaceId};
use super::risk::Risks;
use super::search::Leg;
use crate::level::Level;
use crate::level::entity::{Entity, EntityId, EntityKind, list_items};
use crate::level::rules::{Effect, PlayState};

/// For a goal that is out of reach even if nothing is ever spent.
pub fn cut_off(level: &Level, chart: &Chart<'_>, hope: &Hope) -> String {
    if chart.moves.iter().all(|step| step.to.is_some()) {
        let blocks = |kind: fn(&EntityKind) -> bool| level.entities.iter().any(|entity| kind(&entity.kind));
        return match (
            blocks(|it| matches!(it, EntityKind::Barrier { .. })),
            blocks(|it| matches!(it, EntityKind::Valve { .. })),
        ) {
            (true, false) => "no setting of the switches in reach opens a way to the goal",
            (false, true) => "no way to the goal runs with the valves, even with every lock open",
            (true, true) => "barriers or valves shut every way to the goal, even with every lock open",
            (false, false) => "no way leads from the start to the goal, even with every lock open",
        }
        .to_owned();
    }
    // The best door to blame is one with its own key behind it; failing that, one on the way to the goal.
    let mut doors: Vec<_> = hope.flood.refused.iter().map(|&id| chart.get(id)).collect();
    doors.truncate(100);
    doors.sort_by_cached_key(|step| (step.to.is_some_and(|to| !behind(chart, hope, to).1), step.from));
    let mut fallback = None;
    for step in doors {
        let Some(door) = step.gate.entity() else { continue };
        let Effect::Door { needs, .. } = chart.board.effect(door) else { continue };
        let Some(&(lacking, count)) =
            needs.iter().find(|(item, count)| hope.inventory.held[item.index()] < *count)
        else {
            continue;
        };
        let (item, door) =
            (&chart.board.items[lacking.index()], level.describe(&level.entities[door.index()]));
        let gives = |entity: EntityId| {
            !hope.inventory.has_used(entity) && level.entities[entity.index()].kind.gives() == Some(item)
        };
        let beyond = step.to.map(|to| behind(chart, hope, to).0).unwrap_or_default();
        if let Some(key) = beyond.into_iter().find(|&entity| gives(entity)) {
            return format!(
                "{} lies behind {door} that needs it",
                level.describe(&level.entities[key.index()])
            );
        }
        fallback.get_or_insert_with(|| {
            match (0..level.entities.len()).find(|&index| gives(EntityId::new(index))) {
                Some(key) => format!(
                    "{door} needs `{item}`, and {} is out of reach",
                    level.describe(&level.entities[key])
                ),
                None if count == 1 => format!("{door} needs `{item}`, which nothing gives"),
                None => format!(
                    "{door} needs {count} of `{item}`, and the level has {}",
                    hope.inventory.held[lacking.index()]
                ),
            }
        });
    }
    fallback.unwrap_or_else(|| "the goal is out of reach".to_owned())
}

/// The pickups in the unreached part of the chart that begins at `from`, and whether the goal is there.
fn behind(chart: &Chart<'_>, hope: &Hope, from: PlaceId) -> (Vec<EntityId>, bool) {
    let (mut seen, mut open) = (hope.flood.reached.clone(), vec![from]);
    let (mut pickups, mut goal) = (Vec::new(), false);
    while let Some(place) = open.pop() {
        for (_, step) in chart.moves_from(place) {
            if let Gate::Pickup(entity) = step.gate {
                pickups.push(entity);
            }
            goal |= step.to.is_none();
            open.extend(step.to.filter(|to| !seen.put(to.index())));
        }
    }
    (pickups, goal)
}

/// For a goal that only spending or one-way moves put out of reach.
pub fn no_order_wins(chart: &Chart<'_>, risks: &Risks) -> String {
    let spent = chart.board.effects.iter().find_map(|rule| match rule {
        Effect::Door { needs, consumes: true } => {
            needs.first().map(|(item, _)| &chart.board.items[item.index()])
        }
        _ => None,
    });
    match (spent, risks.any()) {
        (Some(item), false) => {
            format!("in whatever order the doors are opened, `{item}` runs out before the goal")
        }
        (Some(item), true) => {
            format!("every way either runs out of `{item}` or passes a point of no return too soon")
        }
        (None, _) => "fetching what the locks need means passing a point of no return".to_owned(),
    }
}

/// For the last move of `legs`, which led to the lost position `end`.
pub fn softlock(level: &Level, chart: &Chart<'_>, legs: &[Leg], end: &PlayState) -> String {
    let entity_at = |at| chart.board.entity_at(at).map(|entity| &level.entities[entity.index()]);
    let Some(step) = legs.last().map(|leg| chart.get(leg.last)) else { return String::new() };
    let met = entity_at(step.tile.step(step.dir));
    if let (Gate::Toll(_), Some(door @ Entity { kind: EntityKind::Door { needs, consumes: true, .. }, .. })) =
        (step.gate, met)
    {
        return format!(
            "spending `{}` on {} leaves too few for the way to the goal",
            list_items(needs),
            level.describe(door)
        );
    }
    let one_way = |entity: &&Entity| {
        matches!(
            entity.kind,
            EntityKind::Valve { .. } | EntityKind::Stairs { .. } | EntityKind::Barrier { .. }
        )
    };
    let passed = met.filter(one_way).or(entity_at(step.tile)).or(met);
    let passed = passed.map_or_else(|| step.tile.to_string(), |entity| level.describe(entity));
    match left_behind(chart, legs, end) {
        Some(key) => format!(
            "there is no way back after {passed}, and {} can be left behind",
            level.describe(&level.entities[key.index()])
        ),
        None => format!("after {passed} there is no way back and none to the goal"),
    }
}

/// A pickup that was at hand before the last move and was not taken.
fn left_behind(chart: &Chart<'_>, legs: &[Leg], end: &PlayState) -> Option<EntityId> {
    let last = chart.get(legs.last()?.last);
    let mut seen = fixedbitset::FixedBitSet::with_capacity(chart.places.len());
    let mut open = std::collections::VecDeque::from([last.from]);
    seen.extend(last.to.map(PlaceId::index));
    while let Some(place) = open.pop_front() {
        for (_, step) in chart.moves_from(place) {
            match step.gate {
                Gate::Pickup(entity) if !end.inventory.has_used(entity) => return Some(entity),
                gate if gate.entity().is_some_and(|entity| !chart.board.admits(&end.inventory, entity)) => {}
                _ => open.extend(step.to.filter(|to| !seen.put(to.index()))),
            }
        }
    }
    None
}
