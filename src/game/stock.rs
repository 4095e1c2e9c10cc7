//! Fills rooms with monsters and traps to match the difficulty of their tasks.

use rustc_hash::FxHashMap;

use super::config::{GameConfig, Movement, Species};
use super::ground::Ground;
use crate::base::geometry::Pos;
use crate::base::random::Rng;
use crate::level::entity::{Entity, EntityKind};
use crate::level::mission::Task;
use crate::level::{Level, RoomId};

pub(super) const MAX_DIFFICULTY: f64 = 100.0;
/// The share of a room's threat that goes on traps, as a rule.
const TRAP_SHARE: f64 = 0.2;
/// The same, for a task labelled `trap`.
const TRAP_SHARE_IN_TRAP_TASK: f64 = 0.6;
/// The share of the difficulty that is left for an escort when the task has a monster of its own.
const ESCORT_SHARE: f64 = 0.4;
/// Of eight. A tile with fewer is a corner or a passage.
const MIN_OPEN_NEIGHBOURS: usize = 5;

/// How much likelier a species is where it is at home.
const HOME_FAVOUR: f64 = 10.0;

/// What decides which species suit a place.
pub(super) struct Habitat<'a> {
    has_water: bool,
    /// The species that the room's region lists.
    natives: &'a [String],
}

impl<'a> Habitat<'a> {
    pub fn new(level: &'a Level, room: Option<&RoomId>, has_water: bool) -> Self {
        let room = level.rooms.iter().find(|other| Some(&other.id) == room);
        let region = room.and_then(|room| level.region_of(room));
        Self { has_water, natives: region.map_or(&[], |region| &region.monsters) }
    }

    pub fn favour(&self, species: &Species) -> f64 {
        let swims = species.moves == Movement::Swim;
        if swims && !self.has_water {
            0.0
        } else if swims || self.natives.contains(&species.name) {
            HOME_FAVOUR
        } else {
            1.0
        }
    }
}

/// The tasks of the level's mission, if it has one.
pub(super) fn tasks(level: &Level) -> impl Iterator<Item = &Task> {
    level.mission.iter().flat_map(|mission| &mission.nodes)
}

/// Stocks afresh the rooms that are wanted.
pub fn stock(level: &mut Level, is_wanted: impl Fn(&RoomId) -> bool, rng: &mut Rng) {
    level.entities.retain(|entity| !(entity.stocked && entity.room.as_ref().is_some_and(&is_wanted)));
    let mut free_tiles = free_tiles_by_room(level);
    let mut added = Vec::new();
    for task in tasks(level) {
        let Some(room) = task.room.as_ref().filter(|room| is_wanted(room)) else { continue };
        let Some(tiles) = free_tiles.get_mut(room) else { continue };
        let threat = threat_budget(level, task, room);
        let (budget, trap_count) = divide_threat(level, task, threat);
        let habitat = Habitat::new(level, Some(room), tiles.iter().any(|&at| Ground::is_water(level, at)));
        let monsters = pick_monsters(budget, &habitat, rng);

        // Monsters go first, so that it is traps that a small room does without.
        let monsters = monsters.into_iter().rev().map(Some);
        for species in monsters.chain(std::iter::repeat_n(None, trap_count as usize)) {
            let swims = species.is_some_and(|species| species.moves == Movement::Swim);
            let places: Vec<usize> =
                (0..tiles.len()).filter(|&index| !swims || Ground::is_water(level, tiles[index])).collect();
            let Some(&place) = rng.pick(&places) else { continue };
            let kind = if species.is_some() { EntityKind::Monster { gives: None } } else { EntityKind::Trap };
            let name = species.map(|species| species.name.clone());
            let entity = Entity::new(tiles.swap_remove(place), kind);
            added.push(Entity { name, stocked: true, room: Some(room.clone()), ..entity });
        }
    }
    level.entities.extend(added);
}

/// The tiles in the open that nothing else has a claim on.
pub(super) fn free_tiles_by_room(level: &Level) -> FxHashMap<&RoomId, Vec<Pos>> {
    let mut room_indices = level.room_of_each_tile();
    let mut claimed = vec![level.start, level.goal];
    claimed.extend(level.entities.iter().flat_map(|entity| entity.area().tiles()));
    claimed.extend(level.rooms.iter().map(|room| room.at));
    claimed.extend(level.links.iter().filter_map(|link| link.doorway()).flat_map(|doorway| doorway.tiles()));
    for at in claimed {
        room_indices[at] = None;
    }

    let mut tiles: FxHashMap<&RoomId, Vec<Pos>> = FxHashMap::default();
    for (at, &index) in room_indices.iter() {
        let Some(index) = index else { continue };
        let open_neighbours = at.neighbours8().into_iter().filter(|&near| level.is_walkable(near)).count();
        if level.is_walkable(at) && open_neighbours >= MIN_OPEN_NEIGHBOURS {
            tiles.entry(&level.rooms[index as usize].id).or_default().push(at);
        }
    }
    tiles
}

/// How much threat to add to a task's room.
fn threat_budget(level: &Level, task: &Task, room: &RoomId) -> f64 {
    let has_own_monster = level.entities.iter().any(|entity| {
        entity.room.as_ref() == Some(room) && matches!(entity.kind, EntityKind::Monster { .. })
    });
    let difficulty = task.difficulty.clamp(0.0, MAX_DIFFICULTY);
    if has_own_monster { difficulty * ESCORT_SHARE } else { difficulty }
}

/// The threat to spend on monsters, and the number of traps. Curves named `combat` and `traps` decide their own
/// shares, and then other kinds of difficulty are left for the user's game to spend.
fn divide_threat(level: &Level, task: &Task, threat: f64) -> (u32, u32) {
    let trap_threat = GameConfig::get().trap_threat.max(1);
    let share_of = |kind| task.share_of_kind(kind, level.curve_fit.as_ref()?);
    let (combat, traps) = (share_of("combat"), share_of("traps"));
    if combat.is_some() || traps.is_some() {
        let trap_count = libm::round(threat * traps.unwrap_or(0.0) / f64::from(trap_threat));
        return ((threat * combat.unwrap_or(0.0)) as u32, trap_count as u32);
    }
    let share = if task.label.as_str() == "trap" { TRAP_SHARE_IN_TRAP_TASK } else { TRAP_SHARE };
    let trap_count = (threat * share) as u32 / trap_threat;
    (threat as u32 - trap_count * trap_threat, trap_count)
}

/// Picks until what is left of `budget` pays for no more.
pub(super) fn pick_monsters(mut budget: u32, habitat: &Habitat<'_>, rng: &mut Rng) -> Vec<&'static Species> {
    let mut monsters = Vec::new();
    while let Some(species) = GameConfig::get().pick_species(budget, |species| habitat.favour(species), rng) {
        // Each costs something, so that the loop ends.
        let cost = species.threat.unwrap_or(0).max(1);
        if cost > budget {
            break;
        }
        monsters.push(species);
        budget -= cost;
    }
    monsters
}
