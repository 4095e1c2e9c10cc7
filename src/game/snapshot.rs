//! The state of a game apart from its level, for checkpoints and saved runs.
//!
//! Entities are named by their tiles, so a snapshot still fits a level whose far rooms have changed.

use serde::{Deserialize, Serialize};

use super::config::GameConfig;
use super::gear::Pack;
use super::monster::{Mind, Monster};
use super::state::{Game, Hero, Seen};
use crate::base::error::{Error, Result};
use crate::base::geometry::Pos;
use crate::level::entity::EntityId;
use crate::level::rules::{ChannelBits, Effect, PlayState};
use crate::level::{Level, RoomId};

const SEEN_MARK: char = '#';
const UNSEEN_MARK: char = ' ';

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Snapshot {
    at: Pos,
    channels: ChannelBits,
    won: bool,
    pub hero: Hero,
    #[serde(default)]
    pack: Pack,
    #[serde(rename = "luck")]
    dice_seed: u64,
    /// The tiles of the entities that have been taken, opened or killed.
    used: Vec<Pos>,
    monsters: Vec<SavedMonster>,
    /// A mark for each tile, row by row.
    seen: Vec<String>,
    visited: Vec<String>,
    /// The room that the hero is in or, in a doorway, came from. Earlier releases did not save it.
    #[serde(default)]
    last_room: Option<String>,
    log: Vec<(u32, String)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct SavedMonster {
    /// The tile of its entity.
    post: Pos,
    at: Pos,
    health: u32,
    awake: bool,
    #[serde(rename = "struck")]
    just_attacked: bool,
    #[serde(default)]
    asleep: bool,
    #[serde(default)]
    dazed: u32,
    #[serde(default)]
    turns_lost: u32,
    #[serde(default)]
    turns_since_blow: u32,
    #[serde(default)]
    marks: Vec<Pos>,
}

impl SavedMonster {
    fn new(monster: &Monster, level: &Level) -> Self {
        // Every field is named, as in `Game::snapshot`.
        let &Monster {
            entity,
            at,
            health,
            mind,
            dazed,
            turns_lost,
            turns_since_blow,
            ref marks,
            just_attacked,
            // These follow from the level.
            species: _,
            full_health: _,
            is_sleeper: _,
        } = monster;
        Self {
            post: level.entities[entity.index()].at,
            at,
            health,
            awake: mind == Mind::Hunting,
            asleep: mind == Mind::Asleep,
            dazed,
            turns_lost,
            turns_since_blow,
            marks: marks.clone(),
            just_attacked,
        }
    }
}

/// A snapshot does not say in what order entities were used. This order works if any did: every door
/// sees all the items before any is spent.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum ReplayOrder {
    Gain,
    Show,
    Spend,
}

impl Snapshot {
    /// Forgets what stocking makes afresh in some rooms of the snapshot's `level`. That is how their monsters
    /// stand, since a boss's health follows its task, and which of the stocked things are gone.
    pub fn forget(&mut self, level: &Level, rooms: &[RoomId]) {
        for entity in &level.entities {
            if entity.room.as_ref().is_some_and(|room| rooms.contains(room)) {
                self.monsters.retain(|monster| monster.post != entity.at);
                self.used.retain(|&at| !(entity.stocked && at == entity.at));
            }
        }
    }
}

impl Game {
    pub fn snapshot(&self) -> Snapshot {
        // Every field is named, so that a new one does not compile until it is saved or listed as left out.
        let Self {
            state: PlayState { at, channels, inventory, won },
            hero,
            pack,
            monsters,
            seen,
            visited,
            log,
            dice_seed,
            last_room,
            // A file holds these beside the snapshot.
            level,
            harmless: _,
            // These follow from the rest.
            board: _,
            room_indices: _,
            in_sight: _,
        } = self;
        let mark = |&seen: &Seen| if seen == Seen::Never { UNSEEN_MARK } else { SEEN_MARK };
        let visited = level.rooms.iter().filter(|room| visited.contains(&room.id));
        Snapshot {
            at: *at,
            channels: *channels,
            won: *won,
            hero: *hero,
            pack: pack.clone(),
            dice_seed: *dice_seed,
            used: inventory.used.ones().map(|index| level.entities[index].at).collect(),
            monsters: monsters.iter().map(|monster| SavedMonster::new(monster, level)).collect(),
            seen: seen.rows().map(|row| row.iter().map(mark).collect()).collect(),
            visited: visited.map(|room| room.id.to_string()).collect(),
            last_room: last_room.map(|index| level.rooms[index as usize].id.to_string()),
            log: log.clone(),
        }
    }

    pub fn restore(level: Level, snapshot: &Snapshot) -> Result<Self> {
        let mut game = Self::new(level, snapshot.dice_seed);
        if !game.level.can_be_entered(snapshot.at) {
            return Err(does_not_fit());
        }
        game.state.at = snapshot.at;
        game.state.channels = snapshot.channels;
        game.state.won = snapshot.won;
        game.restore_inventory(&snapshot.used)?;
        game.restore_monsters(&snapshot.monsters)?;
        game.pack.clone_from(&snapshot.pack);
        game.update_sight();
        game.restore_seen(&snapshot.seen);
        game.visited = snapshot.visited.iter().map(|room| room.as_str().into()).collect();
        game.restore_last_room(snapshot.last_room.as_deref());
        game.hero = Hero { health: snapshot.hero.health.min(GameConfig::get().health), ..snapshot.hero };
        game.log.clone_from(&snapshot.log);
        Ok(game)
    }

    /// Uses the entities on these tiles again, so that the items held always agree with the level.
    fn restore_inventory(&mut self, used_tiles: &[Pos]) -> Result<()> {
        let entities = (0..self.level.entities.len()).map(EntityId::new);
        let mut used: Vec<EntityId> =
            entities.filter(|&id| used_tiles.contains(&self.entity(id).at)).collect();
        used.sort_by_key(|&id| match self.board.effect(id) {
            Effect::Door { consumes: true, .. } => ReplayOrder::Spend,
            Effect::Door { consumes: false, .. } => ReplayOrder::Show,
            _ => ReplayOrder::Gain,
        });
        for id in used {
            if !self.board.admits(&self.state.inventory, id) {
                return Err(does_not_fit());
            }
            self.board.trigger(&mut self.state.inventory, id);
        }
        Ok(())
    }

    /// A monster that is neither killed nor saved is new, and stays as the level made it.
    fn restore_monsters(&mut self, saved_monsters: &[SavedMonster]) -> Result<()> {
        self.monsters.retain(|monster| !self.state.inventory.has_used(monster.entity));
        for monster in &mut self.monsters {
            let Some(saved) = saved_monsters.iter().find(|saved| saved.post == monster.at) else { continue };
            if !self.level.is_walkable(saved.at) && !monster.species.moves.allows(&self.level, saved.at) {
                return Err(does_not_fit());
            }
            monster.at = saved.at;
            monster.health = saved.health.max(1);
            monster.mind = match (saved.awake, saved.asleep) {
                (true, _) => Mind::Hunting,
                (false, true) => Mind::Asleep,
                (false, false) => Mind::Watching,
            };
            monster.dazed = saved.dazed;
            monster.turns_lost = saved.turns_lost;
            monster.turns_since_blow = saved.turns_since_blow;
            monster.marks.clone_from(&saved.marks);
            monster.just_attacked = saved.just_attacked;
        }
        Ok(())
    }

    /// If none was saved, a hero in a doorway is taken to have come from a room beside it that was entered.
    fn restore_last_room(&mut self, saved: Option<&str>) {
        let rooms = &self.level.rooms;
        let saved = rooms.iter().position(|room| Some(room.id.as_str()) == saved).map(|index| index as u32);
        let neighbours = self.state.at.neighbours4().into_iter();
        let mut beside = neighbours.filter_map(|at| *self.room_indices.get(at)?);
        let entered = beside.find(|&index| self.visited.contains(&rooms[index as usize].id));
        self.last_room = self.room_indices[self.state.at].or(saved).or(entered);
    }

    fn restore_seen(&mut self, rows: &[String]) {
        for (y, row) in (0..).zip(rows) {
            for (x, mark) in (0..).zip(row.chars()) {
                let at = Pos::new(x, y);
                if mark == SEEN_MARK && self.seen.get(at) == Some(&Seen::Never) {
                    self.seen[at] = Seen::Before;
                }
            }
        }
    }
}

fn does_not_fit() -> Error {
    Error::input("the saved game does not fit its level")
}
