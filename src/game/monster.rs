//! A living monster, and how one is made from a level's entity.

use rustc_hash::FxHashMap;

use super::config::{GameConfig, Habit, Species};
use super::gear::Loot;
use super::ground::Ground;
use super::stock::{Habitat, MAX_DIFFICULTY, tasks};
use crate::base::geometry::Pos;
use crate::base::random::Rng;
use crate::level::Level;
use crate::level::entity::{Entity, EntityId, EntityKind};

/// With no task to go by, difficulty starts at this and rises with distance from the start.
const DIFFICULTY_AT_START: f64 = 20.0;
const DIFFICULTY_RISE_ACROSS_MAP: f64 = 50.0;
/// The share of its room's difficulty that a monster with no known name may use up.
const THREAT_SHARE: f64 = 0.6;
/// The share of its listed health that a boss has at difficulty 0. Each point adds a hundredth.
const BOSS_BASE_HEALTH: f64 = 0.4;
/// A prime larger than any map's side, so that each tile seeds its own choice of species.
const SEEDS_PER_COLUMN: i32 = 4099;
/// A monster this near to a piece of gear is its guard, and sleeps.
const GUARDING_DISTANCE: i32 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mind {
    /// Only noise wakes it.
    Asleep,
    /// It is at its post or on its way back, and hunts the hero on sight.
    Watching,
    Hunting,
}

#[derive(Clone, Debug)]
pub struct Monster {
    /// The entity that it came from, whose tile is its *post*.
    pub entity: EntityId,
    pub species: &'static Species,
    pub at: Pos,
    pub health: u32,
    #[cfg(feature = "app")]
    pub full_health: u32,
    pub mind: Mind,
    /// Whether it sleeps at its post.
    pub is_sleeper: bool,
    /// How many turns it is to lose.
    pub dazed: u32,
    /// How long it has hunted without sight of the hero, or without a way there.
    pub turns_lost: u32,
    pub turns_since_blow: u32,
    /// The tiles that it will strike on its next turn.
    pub marks: Vec<Pos>,
    /// Whether it attacked on its last turn.
    pub just_attacked: bool,
}

impl Monster {
    pub fn all_in(level: &Level) -> Vec<Self> {
        let mut room_difficulties = FxHashMap::default();
        for task in tasks(level) {
            if let Some(room) = &task.room
                && task.difficulty > 0.0
            {
                room_difficulties.insert(room, task.difficulty.min(MAX_DIFFICULTY));
            }
        }
        let prizes: Vec<Pos> = level
            .entities
            .iter()
            .filter(|entity| Loot::of(entity).is_some())
            .map(|entity| entity.at)
            .collect();
        let mut monsters = Vec::new();
        for (index, entity) in level.entities.iter().enumerate() {
            if matches!(entity.kind, EntityKind::Monster { .. }) && level.is_walkable(entity.at) {
                let difficulty = match entity.room.as_ref().and_then(|room| room_difficulties.get(room)) {
                    Some(&difficulty) => difficulty,
                    None => difficulty_by_distance(level, entity.at),
                };
                let is_guard = prizes.iter().any(|prize| prize.distance(entity.at) <= GUARDING_DISTANCE);
                monsters.extend(Self::new(level, EntityId::new(index), difficulty, is_guard));
            }
        }
        monsters
    }

    /// Sets it on the hero's trail.
    pub fn rouse(&mut self) {
        (self.mind, self.turns_lost) = (Mind::Hunting, 0);
    }

    fn new(level: &Level, id: EntityId, difficulty: f64, is_guard: bool) -> Option<Self> {
        let entity = &level.entities[id.index()];
        let mut rng = Rng::new((entity.at.x * SEEDS_PER_COLUMN + entity.at.y) as u64);
        let species = species_of(level, entity, difficulty, &mut rng)?;
        let is_sleeper = match species.habit {
            _ if species.is_boss() => false,
            Habit::Patrol => false,
            Habit::Lurk => true,
            _ => is_guard || rng.chance(GameConfig::get().sleepers),
        };
        let health = if species.is_boss() {
            (f64::from(species.health) * (BOSS_BASE_HEALTH + difficulty / MAX_DIFFICULTY)) as u32
        } else {
            species.health
        };
        Some(Self {
            entity: id,
            species,
            at: entity.at,
            health: health.max(1),
            #[cfg(feature = "app")]
            full_health: health.max(1),
            mind: if is_sleeper { Mind::Asleep } else { Mind::Watching },
            is_sleeper,
            dazed: 0,
            turns_lost: 0,
            turns_since_blow: 0,
            marks: Vec::new(),
            just_attacked: false,
        })
    }
}

fn difficulty_by_distance(level: &Level, at: Pos) -> f64 {
    let distance = f64::from(at.distance(level.start));
    DIFFICULTY_AT_START + DIFFICULTY_RISE_ACROSS_MAP * distance / f64::from(level.width() + level.height())
}

/// The species that it is named for, or else one that suits the difficulty.
fn species_of(level: &Level, entity: &Entity, difficulty: f64, rng: &mut Rng) -> Option<&'static Species> {
    let config = GameConfig::get();
    if let Some(species) = entity.name.as_deref().and_then(|name| config.named(name)) {
        return Some(species);
    }
    let habitat = Habitat::new(level, entity.room.as_ref(), Ground::is_water(level, entity.at));
    config.pick_species((THREAT_SHARE * difficulty) as u32, |species| habitat.favour(species), rng)
}
