//! One level being played: the hero, the monsters, and what has been seen and done.

use rustc_hash::FxHashSet;

use super::config::GameConfig;
use super::messages;
use super::monster::Monster;
use super::sight;
use crate::base::geometry::{Dir, Pos};
use crate::base::grid::Grid;
use crate::base::random::{Rng, Seed};
use crate::level::Level;
use crate::level::RoomId;
use crate::level::entity::{EntityId, EntityKind};
use crate::level::rules::{Board, BoardCell, MoveResult, PlayState};

const SIGHT: i32 = 14;
const LOG: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Seen {
    Never,
    Before,
    Now,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// Or strike what stands there.
    Move(Dir),
    Wait,
    Drink,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Hero {
    pub health: u32,
    pub potions: u32,
    pub gold: u32,
    pub kills: u32,
    /// All that has been taken, and all the turns played.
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
    pub monsters: Vec<Monster>,
    /// Walk mode: monsters stand still and fall at a touch, as they do for the proof.
    pub harmless: bool,
    pub seen: Grid<Seen>,
    pub visited: FxHashSet<RoomId>,
    /// Oldest first, each with its turn.
    pub log: Vec<(u32, String)>,
    /// Each turn's dice come from this and the turn's number, so a saved game needs no more.
    pub(super) luck: u64,
    /// By tile, the room's place in the level's list.
    pub(super) rooms: Grid<Option<u32>>,
    in_sight: Vec<Pos>,
}

impl Game {
    pub fn new(level: Level, luck: u64) -> Self {
        let (mut board, rules) = (Board::new(&level), GameConfig::get());
        let (rooms, monsters) = (level.room_of_each_tile(), Monster::all_in(&level));
        monsters.iter().for_each(|monster| board.cells[monster.at] = BoardCell::Floor);
        let hero = Hero { health: rules.health, potions: rules.potions, ..Hero::default() };
        let (position, seen) = (board.initial_state(), level.map.map(|_| Seen::Never));
        let (visited, log, in_sight) = Default::default();
        let mut adventure = Self {
            level,
            board,
            state: position,
            hero,
            monsters,
            harmless: false,
            seen,
            visited,
            log,
            luck,
            rooms,
            in_sight,
        };
        adventure.look();
        adventure
    }

    pub fn is_over(&self) -> bool {
        self.state.won || self.hero.health == 0
    }

    pub fn room(&self) -> Option<&RoomId> {
        self.rooms[self.state.at].map(|room| &self.level.rooms[room as usize].id)
    }

    pub fn monster_at(&self, at: Pos) -> Option<usize> {
        self.monsters.iter().position(|monster| monster.at == at)
    }

    /// The monsters that are in sight and have noticed the hero.
    pub fn threats(&self) -> impl Iterator<Item = &Monster> {
        self.monsters
            .iter()
            .filter(|monster| !self.harmless && monster.awake && self.seen[monster.at] == Seen::Now)
    }

    pub fn say(&mut self, words: String) {
        self.log.drain(..self.log.len().saturating_sub(LOG));
        self.log.push((self.hero.turns, words));
    }

    /// Tells whether it took a turn.
    pub fn play(&mut self, command: Command) -> bool {
        if self.is_over() {
            return false;
        }
        let (rules, mut rng) = (GameConfig::get(), Seed::from(self.luck).stream(self.hero.turns, 0));
        self.hero.turns = self.hero.turns.saturating_add(1);
        let acted = match command {
            Command::Move(dir) => self.advance(dir, &mut rng),
            Command::Wait => true,
            Command::Drink => self.drink(),
        };
        if !acted {
            self.hero.turns -= 1;
            return false;
        }
        self.look();
        if !self.harmless && !self.is_over() {
            (0..self.monsters.len()).for_each(|index| self.monster_turn(index, &mut rng));
        }
        if !self.is_over() && self.hero.turns.is_multiple_of(rules.mending) && self.threats().next().is_none()
        {
            self.hero.health = (self.hero.health + 1).min(rules.health);
        }
        true
    }

    fn drink(&mut self) -> bool {
        let rules = GameConfig::get();
        let gain = rules.potion.min(rules.health - self.hero.health);
        let drinks = self.hero.potions > 0 && gain > 0;
        self.say(match (drinks, gain) {
            (true, _) => format!("You drink a potion and mend {gain}."),
            (false, 0) => "You are not hurt.".to_owned(),
            (false, _) => "You have no potion.".to_owned(),
        });
        if drinks {
            (self.hero.health, self.hero.potions) = (self.hero.health + gain, self.hero.potions - 1);
        }
        drinks
    }

    fn advance(&mut self, dir: Dir, rng: &mut Rng) -> bool {
        let target = self.board.cross(self.state.at, self.state.channels, dir).ok();
        if let Some(index) = target
            .filter(|crossing| crossing.meets.is_none_or(|_| crossing.to == self.state.at.step(dir)))
            .and_then(|it| self.monster_at(it.to))
        {
            self.strike(index, rng);
            if !self.harmless {
                return true;
            }
        }
        let (met, moved) = match self.board.step(&mut self.state, dir) {
            MoveResult::Blocked(blocker) => (blocker, false),
            MoveResult::Moved(met) => (met, true),
        };
        match met {
            Some(entity) if moved => self.meet(entity, rng),
            Some(entity) => self.say(messages::refusal(&self.level.entities[entity.index()])),
            None => {}
        }
        if moved && self.state.won {
            self.say("You reach the goal!".to_owned());
        }
        moved
    }

    fn strike(&mut self, index: usize, rng: &mut Rng) {
        let (blow, monster) = (GameConfig::get().damage.roll(rng), &mut self.monsters[index]);
        (monster.health, monster.awake) =
            (if self.harmless { 0 } else { monster.health.saturating_sub(blow) }, true);
        let (name, entity) = (&monster.species.name, monster.entity);
        if monster.health > 0 {
            return self.say(format!("You hit the {name} for {blow}."));
        }
        self.monsters.remove(index);
        self.board.trigger(&mut self.state.inventory, entity);
        self.hero.kills = self.hero.kills.saturating_add(1);
        let prize =
            self.level.entities[entity.index()].kind.gives().map(|item| format!(" and take the {item}"));
        self.say(format!("You beat the {name}{}.", prize.unwrap_or_default()));
    }

    fn meet(&mut self, id: EntityId, rng: &mut Rng) {
        let (rules, entity) = (GameConfig::get(), &self.level.entities[id.index()]);
        match entity.kind {
            EntityKind::Trap if !self.harmless => self.wound(rules.trap.roll(rng), "A trap springs"),
            EntityKind::Treasure => {
                let gold = rules.treasure.roll(rng);
                self.hero.gold = self.hero.gold.saturating_add(gold);
                self.say(format!("You find {gold} gold."));
            }
            _ => {
                self.hero.potions =
                    self.hero.potions.saturating_add(u32::from(entity.kind == EntityKind::Potion));
                messages::deed(entity).into_iter().for_each(|words| self.say(words));
            }
        }
    }

    pub(super) fn wound(&mut self, damage: u32, cause: &str) {
        if damage > 0 && self.hero.health > 0 {
            (self.hero.health, self.hero.damage) =
                (self.hero.health.saturating_sub(damage), self.hero.damage.saturating_add(damage));
            self.say(format!(
                "{cause} for {damage}{}",
                if self.hero.health == 0 { ". You die." } else { "." }
            ));
        }
    }

    pub(super) fn look(&mut self) {
        self.in_sight.drain(..).for_each(|at| self.seen[at] = Seen::Before);
        let is_shut = |id: EntityId| {
            matches!(self.level.entities[id.index()].kind, EntityKind::Door { .. })
                && !self.state.inventory.has_used(id)
        };
        let opaque = |at| self.level.terrain(at).opaque || self.board.entity_at(at).is_some_and(is_shut);
        sight::look(self.state.at, SIGHT, opaque, |at| {
            self.in_sight.extend(self.level.map.contains(at).then_some(at))
        });
        self.in_sight.iter().for_each(|&at| self.seen[at] = Seen::Now);
        self.visited.extend(self.room().cloned());
    }
}
