//! Monsters and their habits.

use rustc_hash::FxHashMap;

use super::config::{GameConfig, Habit, Species};
use super::play::{Game, Seen};
use crate::base::geometry::{Dir, Pos};
use crate::base::random::Rng;
use crate::level::Level;
use crate::level::entity::{EntityId, EntityKind};
use crate::level::rules::BoardCell;

/// How far a monster strays from its post, in a room or where there are none.
const LEASH: i32 = 12;
const NOTICE: i32 = 9;
const RANGE: i32 = 6;

#[derive(Clone, Debug)]
pub struct Monster {
    pub entity: EntityId,
    pub species: &'static Species,
    pub at: Pos,
    pub health: u32,
    pub awake: bool,
    /// Whether it struck on its last turn.
    pub struck: bool,
}

impl Monster {
    /// One with no known name gets a species for its task's difficulty, or for how far in it stands.
    pub fn all_in(level: &Level) -> Vec<Self> {
        let tasks =
            level.mission.iter().flat_map(|mission| &mission.nodes).filter(|task| task.difficulty > 0.0);
        let difficulties: FxHashMap<_, _> =
            tasks.filter_map(|task| Some((task.room.as_ref()?, task.difficulty))).collect();
        let monsters = level
            .entities
            .iter()
            .enumerate()
            .filter(|(_, it)| matches!(it.kind, EntityKind::Monster { .. }) && level.is_walkable(it.at));
        let monster = |(index, entity): (usize, &crate::level::entity::Entity)| {
            let far = 20.0
                + 50.0 * f64::from(entity.at.distance(level.start))
                    / f64::from(level.width() + level.height());
            let difficulty = entity
                .room
                .as_ref()
                .and_then(|room| difficulties.get(room))
                .map_or(far, |&known| known.min(100.0));
            let (rules, mut rng) = (GameConfig::get(), Rng::new((entity.at.x * 4099 + entity.at.y) as u64));
            let species = entity
                .name
                .as_deref()
                .and_then(|name| rules.named(name))
                .or_else(|| rules.suited((0.6 * difficulty) as u32, &mut rng))?;
            let health = if species.threat.is_some() {
                species.health
            } else {
                (f64::from(species.health) * (0.4 + difficulty / 100.0)) as u32
            };
            Some(Self {
                entity: EntityId::new(index),
                species,
                at: entity.at,
                health: health.max(1),
                awake: false,
                struck: false,
            })
        };
        monsters.filter_map(monster).collect()
    }
}

impl Game {
    pub(super) fn monster_turn(&mut self, index: usize, rng: &mut Rng) {
        let (hero, monster) = (self.state.at, &mut self.monsters[index]);
        let (species, apart, sees) =
            (monster.species, monster.at.distance(hero), self.seen[monster.at] == Seen::Now);
        let noticed = sees && apart <= if species.habit == Habit::Lurk { 2 } else { NOTICE };
        monster.awake = noticed || (monster.awake && apart <= LEASH);
        let (struck, is_odd_turn) = (std::mem::take(&mut monster.struck), self.hero.turns % 2 == 1);
        let awake = monster.awake;
        let mut attack = |this: &mut Self, verb: &str| {
            this.monsters[index].struck = true;
            this.wound(species.damage.roll(rng), &format!("The {} {verb}", species.name));
        };
        match species.habit {
            Habit::Patrol if !awake => {
                let dir = Dir::ALL[(self.hero.turns / 5 % 4) as usize];
                self.shift(index, |at, from| i32::from(at != from.step(dir)));
            }
            _ if !awake => {}
            Habit::Lumber if is_odd_turn => {}
            Habit::Shoot if struck && apart > 1 => {}
            Habit::Shoot if sees && (2..=RANGE).contains(&apart) => attack(self, "shoots"),
            Habit::Harry if struck && self.shift(index, |at, _| -at.distance(hero)) => {}
            Habit::Flit if is_odd_turn => {
                let whim = self.monsters[index].at.step(Dir::ALL[rng.below(4)]);
                self.shift(index, |at, _| at.distance(whim));
            }
            _ if apart == 1 => attack(self, "hits"),
            Habit::Dash => {
                self.shift(index, |at, _| at.distance(hero));
                if self.monsters[index].at.distance(hero) == 1 {
                    attack(self, "lunges")
                } else {
                    _ = self.shift(index, |at, _| at.distance(hero))
                }
            }
            _ => _ = self.shift(index, |at, _| at.distance(hero)),
        }
    }

    /// Steps to the side of least `cost`, if that beats staying. A monster keeps to plain floor in its
    /// own room, and one that carries an item keeps to its post, where the proof expects it.
    fn shift(&mut self, index: usize, cost: impl Fn(Pos, Pos) -> i32) -> bool {
        let (from, entity) =
            (self.monsters[index].at, &self.level.entities[self.monsters[index].entity.index()]);
        let is_free = |&at: &Pos| {
            self.board.cells.get(at) == Some(&BoardCell::Floor)
                && self.rooms[at] == self.rooms[entity.at]
                && at.distance(entity.at) <= LEASH
                && ![self.state.at, self.level.goal].contains(&at)
                && self.monster_at(at).is_none()
        };
        let sides = from
            .neighbours4()
            .into_iter()
            .filter(|&at| entity.kind.gives().is_none() && cost(at, from) < cost(from, from));
        let best = sides.filter(is_free).min_by_key(|&at| cost(at, from));
        best.map(|at| self.monsters[index].at = at).is_some()
    }
}
