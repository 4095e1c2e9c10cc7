//! A living monster, and how one is made from a level's entity.

use rustc_hash::FxHashMap;

use super::config::{GameConfig, Species};
use super::stock::{MAX_DIFFICULTY, tasks};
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

#[derive(Clone, Debug)]
pub struct Monster {
    /// The entity that it came from, whose tile is its *post*.
    pub entity: EntityId,
    pub species: &'static Species,
    pub at: Pos,
    pub health: u32,
    #[cfg(feature = "app")]
    pub full_health: u32,
    pub awake: bool,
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
        let mut monsters = Vec::new();
        for (index, entity) in level.entities.iter().enumerate() {
            if matches!(entity.kind, EntityKind::Monster { .. }) && level.is_walkable(entity.at) {
                let difficulty = match entity.room.as_ref().and_then(|room| room_difficulties.get(room)) {
                    Some(&difficulty) => difficulty,
                    None => difficulty_by_distance(level, entity.at),
                };
                monsters.extend(Self::new(EntityId::new(index), entity, difficulty));
            }
        }
        monsters
    }

    fn new(id: EntityId, entity: &Entity, difficulty: f64) -> Option<Self> {
        let species = species_of(entity, difficulty)?;
        let is_boss = species.threat.is_none();
        let health = if is_boss {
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
            awake: false,
            just_attacked: false,
        })
    }
}

fn difficulty_by_distance(level: &Level, at: Pos) -> f64 {
    let distance = f64::from(at.distance(level.start));
    DIFFICULTY_AT_START + DIFFICULTY_RISE_ACROSS_MAP * distance / f64::from(level.width() + level.height())
}

/// The species that it is named for, or else one that suits the difficulty.
fn species_of(entity: &Entity, difficulty: f64) -> Option<&'static Species> {
    let config = GameConfig::get();
    if let Some(species) = entity.name.as_deref().and_then(|name| config.named(name)) {
        return Some(species);
    }
    let mut rng = Rng::new((entity.at.x * SEEDS_PER_COLUMN + entity.at.y) as u64);
    config.pick_species((THREAT_SHARE * difficulty) as u32, &mut rng)
}
