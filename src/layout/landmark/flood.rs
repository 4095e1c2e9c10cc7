//! Puts a landmark's terrain on the map, and finds new places for what stood there.

use super::anchor::Anchor;
use super::crossings::{FloodPlan, Ground, is_beside_wall};
use super::kind::LandmarkKind;
use crate::base::flood::Flood;
use crate::base::geometry::{Dir, Pos};
use crate::base::random::Rng;
use crate::layout::blueprint::PlanId;
use crate::layout::draft::{Draft, TileUse, WINDOW};
use crate::level::entity::{Entity, EntityKind};
use crate::level::terrain::{FLOOR, WALL};

/// Each further row of a shore is this likely, which frays its edge.
const SHORE_CHANCE: f64 = 0.6;
/// The chance of a window in each wall that still stands between a sight and the landmark.
const SIGHT_WINDOW_CHANCE: f64 = 0.7;

/// Lays walkable terrain over the floor, and the kind's `walls` over the walls. Returns the tiles changed.
pub fn overlay(draft: &mut Draft, kind: &LandmarkKind, terrain: char, outline: &[Pos]) -> Vec<Pos> {
    let mut changed = Vec::new();
    for &at in outline {
        let glyph = match draft.level.map[at] {
            WALL => kind.walls,
            _ if draft.level.is_walkable(at) && draft.uses[at] != TileUse::Crossing => Some(terrain),
            _ => None,
        };
        if let Some(glyph) = glyph {
            draft.level.map[at] = glyph;
            changed.push(at);
        }
    }
    changed
}

/// Carries out a plan, and returns the tiles changed.
pub fn flood(
    draft: &mut Draft,
    kind: &LandmarkKind,
    terrain: char,
    plan: &FloodPlan,
    anchor: &Anchor,
    rng: &mut Rng,
) -> Vec<Pos> {
    let ground = &plan.ground;
    let mut changed: Vec<Pos> =
        ground.iter().filter(|(_, ground)| **ground != Ground::Untouched).map(|(at, _)| at).collect();
    for &at in &changed {
        if ground[at] == Ground::Wet {
            draft.level.map[at] = terrain;
            draft.uses[at] = TileUse::Landmark;
        } else if !is_beside_wall(draft, ground, at) {
            draft.level.map[at] = kind.crossing;
            draft.uses[at] = TileUse::Crossing;
        }
    }

    let entities = std::mem::take(&mut draft.level.entities).into_iter().enumerate();
    let stays = |(index, entity): &(usize, Entity)| {
        !plan.replaced_gates.contains(index) && !is_swept_away(entity, plan)
    };
    draft.level.entities = entities.filter(stays).map(|(_, entity)| entity).collect();
    for &room in &plan.rooms {
        move_to_land(draft, room, plan, rng);
    }

    let wet: Vec<Pos> = changed.iter().copied().filter(|&at| ground[at] == Ground::Wet).collect();
    changed.extend(add_shore(draft, kind, &wet, rng));
    changed.extend(add_windows(draft, kind, anchor, &wet, rng));
    changed
}

/// A plain door goes with its frame, and a trap with its floor.
fn is_swept_away(entity: &Entity, plan: &FloodPlan) -> bool {
    let is_wet = |at: Pos| plan.ground.get(at) == Some(&Ground::Wet);
    match &entity.kind {
        EntityKind::Door { .. } if entity.between.is_none() => entity.area().expanded(1).tiles().any(is_wet),
        EntityKind::Trap => is_wet(entity.at),
        _ => false,
    }
}

/// Moves the room's `at`, and whatever else of it is not on land, to the most open tiles that are free.
fn move_to_land(draft: &mut Draft, room: PlanId, plan: &FloodPlan, rng: &mut Rng) {
    let level = &draft.level;
    let is_ashore = |at: Pos| plan.ground[at] == Ground::Untouched;
    let is_doorway =
        |at: Pos| level.links.iter().any(|link| link.doorway().is_some_and(|doorway| doorway.contains(at)));
    let is_free = |at: Pos| {
        ![level.start, level.goal, level.rooms[room.index()].at].contains(&at)
            && draft.uses[at] != TileUse::Spur
            && level.entity_at(at).is_none()
            && !is_doorway(at)
    };
    let owned = draft.owners.iter().filter(|(_, owner)| **owner == Some(room)).map(|(at, _)| at);
    let mut free: Vec<Pos> = owned.filter(|&at| level.is_walkable(at) && is_free(at)).collect();
    rng.shuffle(&mut free);
    free.sort_by_cached_key(|&at| {
        (is_ashore(at), at.neighbours8().into_iter().filter(|&near| level.is_walkable(near)).count())
    });

    let id = draft.room_id(room).clone();
    let movable = draft
        .level
        .entities
        .iter_mut()
        .filter(|entity| entity.room.as_ref() == Some(&id))
        .map(|entity| &mut entity.at);
    for at in movable.chain([&mut draft.level.rooms[room.index()].at]).filter(|at| !is_ashore(**at)) {
        *at = free.pop().unwrap_or(*at);
    }
}

fn add_shore(draft: &mut Draft, kind: &LandmarkKind, wet: &[Pos], rng: &mut Rng) -> Vec<Pos> {
    let Some(shore) = kind.shore else { return Vec::new() };
    let mut flood = Flood::new(draft.level.map.size());
    for &at in wet {
        flood.start_at(at);
    }
    while let Some(at) = flood.next_tile() {
        let steps = flood.steps(at).unwrap_or(0) as i32;
        for next in at.neighbours4() {
            let is_bare = draft.level.map.get(next) == Some(&FLOOR) && draft.uses[next] != TileUse::Crossing;
            if is_bare && steps < kind.shore_width && (steps == 0 || rng.chance(SHORE_CHANCE)) {
                flood.reach(at, next);
            }
        }
    }
    let tiles: Vec<Pos> = flood.tiles().skip(wet.len()).collect();
    for &at in &tiles {
        draft.level.map[at] = shore;
    }
    tiles
}

/// Opens windows in walls that have the landmark on one side and a room's floor on the other.
fn add_windows(
    draft: &mut Draft,
    kind: &LandmarkKind,
    anchor: &Anchor,
    wet: &[Pos],
    rng: &mut Rng,
) -> Vec<Pos> {
    let secret_rooms: Vec<PlanId> = draft.secret_rooms().collect();
    let mut windows = Vec::new();
    for &at in wet {
        for dir in Dir::ALL {
            let (wall, inside) = (at.step(dir), at.step(dir).step(dir));
            let is_wall = |at: Pos| draft.level.map.get(at) == Some(&WALL);
            let Some(room) = draft.owner(inside).filter(|room| !secret_rooms.contains(room)) else {
                continue;
            };
            // Wall on both sides keeps windows apart, and out of doorposts.
            let is_in_wall =
                is_wall(wall) && dir.perpendicular().iter().all(|&side| is_wall(wall.step(side)));
            let chance = if anchor.sights.contains(&room) { SIGHT_WINDOW_CHANCE } else { kind.windows };
            if is_in_wall && draft.level.is_walkable(inside) && chance > 0.0 && rng.chance(chance) {
                draft.level.map[wall] = WINDOW;
                windows.push(wall);
            }
        }
    }
    windows
}
