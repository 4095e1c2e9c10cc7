//! The state of an adventure apart from its level, for checkpoints and saved runs.
//!
//! Entities are named by their tiles, so a snapshot still fits a level whose far rooms have changed.

use serde::{Deserialize, Serialize};

use super::config::GameConfig;
use super::play::{Game, Hero, Seen};
use crate::base::error::{Error, Result};
use crate::base::geometry::Pos;
use crate::level::Level;
use crate::level::entity::EntityId;
use crate::level::rules::{ChannelBits, Effect};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Snapshot {
    at: Pos,
    channels: ChannelBits,
    won: bool,
    pub hero: Hero,
    pub luck: u64,
    used: Vec<Pos>,
    monsters: Vec<Living>,
    /// Rows, with `#` for a tile that has been seen.
    seen: Vec<String>,
    visited: Vec<String>,
    log: Vec<(u32, String)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Living {
    post: Pos,
    at: Pos,
    health: u32,
    awake: bool,
    struck: bool,
}

impl Game {
    pub fn snapshot(&self) -> Snapshot {
        let post = |entity: usize| self.level.entities[entity].at;
        let living = self.monsters.iter().map(|it| Living {
            post: post(it.entity.index()),
            at: it.at,
            health: it.health,
            awake: it.awake,
            struck: it.struck,
        });
        let visited = self.level.rooms.iter().filter(|room| self.visited.contains(&room.id));
        Snapshot {
            at: self.state.at,
            channels: self.state.channels,
            won: self.state.won,
            hero: self.hero,
            luck: self.luck,
            used: self.state.inventory.used.ones().map(post).collect(),
            monsters: living.collect(),
            seen: self
                .seen
                .rows()
                .map(|row| row.iter().map(|&seen| if seen == Seen::Never { ' ' } else { '#' }).collect())
                .collect(),
            visited: visited.map(|room| room.id.to_string()).collect(),
            log: self.log.clone(),
        }
    }

    pub fn restore(level: Level, snapshot: &Snapshot) -> Result<Self> {
        let misfit = || Error::input("the saved game does not fit its level");
        let mut game = Self::new(level, snapshot.luck);
        let is_ground = |at: Pos| game.level.is_walkable(at).then_some(at).ok_or_else(misfit);
        (game.state.at, game.state.channels, game.state.won) =
            (is_ground(snapshot.at)?, snapshot.channels, snapshot.won);
        let mut used: Vec<EntityId> = (0..game.level.entities.len())
            .filter(|&index| snapshot.used.contains(&game.level.entities[index].at))
            .map(EntityId::new)
            .collect();
        // Items are gained first, then shown, then spent.
        used.sort_by_key(|&entity| {
            if let Effect::Door { consumes, .. } = game.board.effect(entity) {
                1 + u8::from(*consumes)
            } else {
                0
            }
        });
        for entity in used {
            game.board.admits(&game.state.inventory, entity).then_some(()).ok_or_else(misfit)?;
            game.board.trigger(&mut game.state.inventory, entity);
        }
        game.monsters.retain(|monster| !game.state.inventory.has_used(monster.entity));
        for monster in &mut game.monsters {
            if let Some(living) = snapshot.monsters.iter().find(|living| living.post == monster.at) {
                (monster.at, monster.health, monster.awake, monster.struck) =
                    (is_ground(living.at)?, living.health.max(1), living.awake, living.struck);
            }
        }
        game.look();
        for (y, row) in (0..).zip(&snapshot.seen) {
            let seen = (0..).zip(row.chars()).filter(|(_, mark)| *mark == '#').map(|(x, _)| Pos::new(x, y));
            seen.for_each(|at| {
                game.seen
                    .get_mut(at)
                    .into_iter()
                    .filter(|it| **it == Seen::Never)
                    .for_each(|it| *it = Seen::Before)
            });
        }
        game.visited = snapshot.visited.iter().map(|room| room.as_str().into()).collect();
        game.hero = Hero { health: snapshot.hero.health.min(GameConfig::get().health), ..snapshot.hero };
        game.log.clone_from(&snapshot.log);
        Ok(game)
    }
}

impl Snapshot {
    /// Forgets the monsters posted on tiles that have been stocked afresh.
    pub fn forget(&mut self, is_new: impl Fn(Pos) -> bool) {
        self.monsters.retain(|living| !is_new(living.post));
        self.used.retain(|&at| !is_new(at));
    }
}
