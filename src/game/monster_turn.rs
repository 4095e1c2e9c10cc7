//! What a monster does on its turn, by its habit.

use super::config::Habit;
use super::state::{Game, Seen};
use crate::base::geometry::{Dir, Pos};
use crate::base::random::Rng;
use crate::level::rules::BoardCell;

/// How far a monster strays from its post, and how far off the hero must get for it to lose interest.
const LEASH: i32 = 12;
/// Less than the hero's sight, so that the player sees a monster before it wakes.
const NOTICE_DISTANCE: i32 = 9;
const LURKER_NOTICE_DISTANCE: i32 = 2;
const SHOOTING_RANGE: i32 = 6;
/// A patrol walks a square, and spends this many turns on each side.
const PATROL_SIDE_TURNS: u32 = 5;

impl Game {
    pub(super) fn monster_turn(&mut self, index: usize, rng: &mut Rng) {
        let hero = self.state.at;
        let monster = &mut self.monsters[index];
        let habit = monster.species.habit;
        let distance = monster.at.distance(hero);
        // Sight is symmetric, so it sees the hero if the hero sees it.
        let sees_hero = self.seen[monster.at] == Seen::Now;
        let notice_distance = if habit == Habit::Lurk { LURKER_NOTICE_DISTANCE } else { NOTICE_DISTANCE };
        monster.awake = (sees_hero && distance <= notice_distance) || (monster.awake && distance <= LEASH);
        let attacked_last_turn = std::mem::take(&mut monster.just_attacked);
        if !monster.awake {
            if habit == Habit::Patrol {
                self.patrol(index);
            }
            return;
        }

        let is_odd_turn = self.hero.turns % 2 == 1;
        match habit {
            Habit::Lumber if is_odd_turn => {}
            // It is reloading.
            Habit::Shoot if attacked_last_turn && distance > 1 => {}
            Habit::Shoot if sees_hero && (2..=SHOOTING_RANGE).contains(&distance) => {
                self.attack_hero(index, "shoots", rng);
            }
            Habit::HitAndRun if attacked_last_turn => match self.best_step(index, |at| -at.distance(hero)) {
                Some(retreat) => self.monsters[index].at = retreat,
                None => self.chase_hero(index, "hits", rng),
            },
            Habit::Flit if is_odd_turn => {
                let dir = Dir::ALL[rng.below(Dir::ALL.len())];
                self.step_towards(index, self.monsters[index].at.step(dir));
            }
            Habit::Dash if distance != 1 => {
                self.step_towards(index, hero);
                self.chase_hero(index, "lunges", rng);
            }
            _ => self.chase_hero(index, "hits", rng),
        }
    }

    fn patrol(&mut self, index: usize) {
        let side = (self.hero.turns / PATROL_SIDE_TURNS) as usize % Dir::ALL.len();
        self.step_towards(index, self.monsters[index].at.step(Dir::ALL[side]));
    }

    /// Attacks if it is next to the hero, and otherwise comes closer.
    fn chase_hero(&mut self, index: usize, verb: &str, rng: &mut Rng) {
        if self.monsters[index].at.distance(self.state.at) == 1 {
            self.attack_hero(index, verb, rng);
        } else {
            self.step_towards(index, self.state.at);
        }
    }

    fn attack_hero(&mut self, index: usize, verb: &str, rng: &mut Rng) {
        self.monsters[index].just_attacked = true;
        let species = self.monsters[index].species;
        self.hurt_hero(species.damage.roll(rng), &format!("The {} {verb}", species.name));
    }

    fn step_towards(&mut self, index: usize, target: Pos) {
        if let Some(to) = self.best_step(index, |at| at.distance(target)) {
            self.monsters[index].at = to;
        }
    }

    /// The free neighbour of least `cost`, if that beats staying.
    fn best_step(&self, index: usize, cost: impl Fn(Pos) -> i32) -> Option<Pos> {
        let monster = &self.monsters[index];
        let entity = self.entity(monster.entity);
        // One that carries an item keeps to its post, where the proof expects it.
        if entity.kind.gives().is_some() {
            return None;
        }
        let neighbours = monster.at.neighbours4().into_iter();
        neighbours
            .filter(|&to| cost(to) < cost(monster.at) && self.is_free_for_monster(to, entity.at))
            .min_by_key(|&to| cost(to))
    }

    /// A monster keeps to plain floor in the room of its post.
    fn is_free_for_monster(&self, at: Pos, post: Pos) -> bool {
        self.board.cells.get(at) == Some(&BoardCell::Floor)
            && self.board.terrain_lock_at(at).is_none()
            && self.room_indices[at] == self.room_indices[post]
            && at.distance(post) <= LEASH
            && at != self.state.at
            && at != self.level.goal
            && self.monster_at(at).is_none()
    }
}
