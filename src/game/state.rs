//! One level being played: the hero, the monsters, and what has been seen and done.

use rustc_hash::FxHashSet;

use super::config::GameConfig;
use super::gear::Pack;
use super::monster::{Mind, Monster};
use super::sight;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::level::entity::{Entity, EntityId, EntityKind};
use crate::level::rules::{Board, BoardCell, PlayState};
use crate::level::{Level, RoomId};

const SIGHT_RADIUS: i32 = 14;
/// The most that lights add to it.
const MAX_EXTRA_SIGHT: u32 = 10;
/// How many messages the log keeps besides the newest. It is saved with the game, so it must not grow.
const OLD_MESSAGES_KEPT: usize = 200;

/// When the hero last saw a tile.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Seen {
    Never,
    Before,
    Now,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Hero {
    pub health: u32,
    pub potions: u32,
    pub gold: u32,
    pub kills: u32,
    /// All the damage taken so far, healed or not.
    pub damage: u32,
    pub turns: u32,
}

#[derive(Clone)]
pub struct Game {
    pub level: Level,
    /// Without the monsters, which move.
    pub board: Board,
    pub state: PlayState,
    pub hero: Hero,
    pub pack: Pack,
    pub monsters: Vec<Monster>,
    /// Walk mode: monsters stand still and fall at a touch, as they do for the proof.
    pub harmless: bool,
    pub seen: Grid<Seen>,
    pub visited: FxHashSet<RoomId>,
    /// Oldest first, each with its turn.
    pub log: Vec<(u32, String)>,
    /// Each turn's dice come from this and the turn's number, so a saved game needs no more.
    pub(super) dice_seed: u64,
    /// By tile, the room's index in the level's list.
    pub(super) room_indices: Grid<Option<u32>>,
    /// The index of the room that the hero is in or, in a doorway, was in last.
    pub(super) last_room: Option<u32>,
    /// The tiles that are [`Seen::Now`].
    pub(super) in_sight: Vec<Pos>,
}

impl Game {
    pub fn new(level: Level, dice_seed: u64) -> Self {
        let config = GameConfig::get();
        let monsters = Monster::all_in(&level);
        let mut board = Board::new(&level);
        for monster in &monsters {
            board.cells[monster.at] = BoardCell::Floor;
        }
        let mut game = Self {
            state: board.initial_state(),
            hero: Hero { health: config.health, potions: config.potions, ..Hero::default() },
            pack: Pack::default(),
            last_room: None,
            monsters,
            harmless: false,
            seen: level.map.map(|_| Seen::Never),
            visited: FxHashSet::default(),
            log: Vec::new(),
            dice_seed,
            room_indices: level.room_of_each_tile(),
            in_sight: Vec::new(),
            board,
            level,
        };
        game.update_sight();
        game
    }

    pub fn is_over(&self) -> bool {
        self.state.won || self.hero.health == 0
    }

    /// The room that the hero is in.
    pub fn room(&self) -> Option<&RoomId> {
        self.room_at(self.state.at)
    }

    /// The room that the hero is in or, in a doorway, came from.
    pub fn last_room(&self) -> Option<&RoomId> {
        Some(&self.level.rooms[self.last_room? as usize].id)
    }

    pub fn room_at(&self, at: Pos) -> Option<&RoomId> {
        let index = (*self.room_indices.get(at)?)?;
        Some(&self.level.rooms[index as usize].id)
    }

    /// An index into `monsters`.
    pub fn monster_at(&self, at: Pos) -> Option<usize> {
        self.monsters.iter().position(|monster| monster.at == at)
    }

    /// The monsters that are in sight and have noticed the hero.
    pub fn threats(&self) -> impl Iterator<Item = &Monster> {
        self.monsters.iter().filter(|monster| {
            !self.harmless && monster.mind == Mind::Hunting && self.seen[monster.at] == Seen::Now
        })
    }

    /// How many living monsters have their posts on tiles that the hero has seen.
    #[cfg(feature = "app")]
    pub fn monsters_met(&self) -> usize {
        self.monsters
            .iter()
            .filter(|monster| self.seen[self.entity(monster.entity).at] != Seen::Never)
            .count()
    }

    pub fn is_threatened(&self) -> bool {
        self.threats().next().is_some()
    }

    /// Adds a message to the log.
    pub fn say(&mut self, message: String) {
        self.log.drain(..self.log.len().saturating_sub(OLD_MESSAGES_KEPT));
        self.log.push((self.hero.turns, message));
    }

    /// Says why a command takes no turn, and returns `false` for that.
    pub(super) fn refuse(&mut self, reason: &str) -> bool {
        self.say(reason.to_owned());
        false
    }

    pub fn entity(&self, id: EntityId) -> &Entity {
        &self.level.entities[id.index()]
    }

    /// Brings `seen` and `visited` up to date with where the hero stands.
    pub(super) fn update_sight(&mut self) {
        let mut in_sight = std::mem::take(&mut self.in_sight);
        for at in in_sight.drain(..) {
            self.seen[at] = Seen::Before;
        }
        let radius = SIGHT_RADIUS + self.gear_total(|gear| gear.sight).min(MAX_EXTRA_SIGHT) as i32;
        sight::look(self.state.at, radius, |at| self.blocks_sight(at), |at| in_sight.push(at));
        in_sight.retain(|&at| self.seen.contains(at));
        for &at in &in_sight {
            self.seen[at] = Seen::Now;
        }
        self.in_sight = in_sight;
        self.last_room = self.room_indices[self.state.at].or(self.last_room);
        if let Some(room) = self.room() {
            self.visited.insert(room.clone());
        }
    }

    pub fn blocks_sight(&self, at: Pos) -> bool {
        let is_shut_door = |id: EntityId| {
            matches!(self.entity(id).kind, EntityKind::Door { .. }) && !self.state.inventory.has_used(id)
        };
        self.level.terrain(at).opaque || self.board.entity_at(at).is_some_and(is_shut_door)
    }
}
