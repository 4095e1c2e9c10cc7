//! What terrain does in a fight, and where each kind of monster can go.

use serde::Deserialize;

use super::config::{GameConfig, Movement};
use super::monster::Monster;
use super::state::Game;
use crate::base::flood::Flood;
use crate::base::geometry::Pos;
use crate::level::Level;
use crate::level::entity::EntityKind;

/// The longest path that a monster will take, in steps.
const LONGEST_PATH: i32 = 18;

/// The effects of one kind of terrain. config/game.toml explains them.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Ground {
    pub about: String,
    pub water: bool,
    pub slows: bool,
    pub hides: bool,
    pub noise: Option<u32>,
    pub exposed: u32,
    pub fate: Option<String>,
    pub cover: f64,
}

impl Ground {
    pub fn at(level: &Level, at: Pos) -> Option<&'static Self> {
        Self::named(&level.terrain(at).name)
    }

    pub fn named(terrain: &str) -> Option<&'static Self> {
        GameConfig::get().terrain.get(terrain)
    }

    pub fn is_water(level: &Level, at: Pos) -> bool {
        Self::at(level, at).is_some_and(|ground| ground.water)
    }
}

impl Movement {
    /// Terrain that needs an item is not walkable, so those that walk cannot follow the hero into it.
    pub(super) fn allows(self, level: &Level, at: Pos) -> bool {
        match self {
            Self::Walk => level.is_walkable(at),
            Self::Swim => Ground::is_water(level, at),
            Self::Fly => {
                level.is_walkable(at) || Ground::at(level, at).is_some_and(|ground| ground.fate.is_some())
            }
        }
    }
}

impl Game {
    /// The ground under the hero, unless some gear makes it as good as floor.
    pub fn hero_ground(&self) -> Option<&'static Ground> {
        self.ground_for_hero(self.state.at)
    }

    /// The same, were the hero on this tile.
    pub(super) fn ground_for_hero(&self, at: Pos) -> Option<&'static Ground> {
        let name = &self.level.terrain(at).name;
        let is_at_home = self.carried().any(|gear| gear.at_home.contains(name));
        Ground::at(&self.level, at).filter(|_| !is_at_home)
    }

    /// The ground under a monster, if it walks.
    pub(super) fn monster_ground(&self, monster: &Monster) -> Option<&'static Ground> {
        Ground::at(&self.level, monster.at).filter(|_| monster.species.moves == Movement::Walk)
    }

    pub(super) fn is_hidden(&self) -> bool {
        self.hero_ground().is_some_and(|ground| ground.hides)
    }

    /// How many tiles away a sleeper may hear a step onto the hero's tile.
    pub(super) fn step_noise(&self) -> u32 {
        let noise = self.hero_ground().and_then(|ground| ground.noise);
        noise.unwrap_or(GameConfig::get().step_noise).saturating_sub(self.gear_total(|gear| gear.quiet))
    }

    /// The chance that something beside the hero stops a shot, and that thing's tile.
    pub(super) fn cover(&self) -> Option<(f64, Pos)> {
        let cover_at = |at| Some((Ground::at(&self.level, at)?.cover, at));
        self.state.at.neighbours4().into_iter().filter_map(cover_at).find(|&(chance, _)| chance > 0.0)
    }

    /// Whether a monster could stand on a tile if no one else did. It passes only doors that the hero has
    /// opened, so it never gets where the hero cannot follow.
    pub(super) fn is_open_to(&self, monster: &Monster, at: Pos) -> bool {
        if !monster.species.moves.allows(&self.level, at) || at == self.level.goal {
            return false;
        }
        let entity = self.entity(monster.entity);
        if monster.species.is_boss() {
            if self.room_at(at) != self.room_at(entity.at) {
                return false;
            }
        } else if entity.kind.gives().is_some() {
            // It keeps to its post, where the proof expects it.
            return at == entity.at;
        }
        self.board.entity_at(at).is_none_or(|id| match self.entity(id).kind {
            EntityKind::Door { .. } => self.state.inventory.has_used(id),
            EntityKind::Valve { .. }
            | EntityKind::Barrier { .. }
            | EntityKind::Switch { .. }
            | EntityKind::Stairs { .. } => false,
            _ => true,
        })
    }

    pub(super) fn is_free_for(&self, monster: &Monster, at: Pos) -> bool {
        self.is_open_to(monster, at) && at != self.state.at && self.monster_at(at).is_none()
    }
}

/// The first tile of a shortest path from `from` to `to`, over tiles that `can_enter`, if it is short enough
/// for a monster. It searches a window round `to`, so the size of the level does not matter.
pub(super) fn first_step(from: Pos, to: Pos, can_enter: impl Fn(Pos) -> bool) -> Option<Pos> {
    let centre = Pos::new(LONGEST_PATH, LONGEST_PATH);
    let corner = to - centre;
    let mut flood = Flood::new(centre + centre + Pos::new(1, 1));
    flood.start_at(centre);
    while let Some(near) = flood.next_tile() {
        if (near + corner).distance(from) == 1 {
            return Some(near + corner);
        }
        let steps_left = LONGEST_PATH - flood.steps(near)? as i32;
        for next in near.neighbours4() {
            let at = next + corner;
            if at.distance(from) < steps_left && flood.is_unreached(next) && can_enter(at) {
                flood.reach(near, next);
            }
        }
    }
    None
}
