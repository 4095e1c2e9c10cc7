//! What a monster does on its turn: sleep, keep watch, or hunt by its habit.

use super::config::{GameConfig, Habit};
use super::ground::first_step;
use super::monster::Mind;
use super::state::{Game, Seen};
use crate::base::geometry::{Dir, Pos};
use crate::base::random::Rng;

/// Less than the hero's sight, so that the player sees a monster before it sees the hero.
const NOTICE_DISTANCE: i32 = 8;
/// From how near a hero is noticed who is in undergrowth, or passing a lurker.
const CLOSE: i32 = 2;
/// A hunter gives up after this many turns without sight of the hero.
const PATIENCE: u32 = 7;
const SHOOTING_RANGE: i32 = 6;
/// A patrol walks a square, and spends this many turns on each side.
const PATROL_SIDE_TURNS: u32 = 5;

impl Game {
    /// `noise` is how far the hero's move could be heard.
    pub(super) fn monster_turn(&mut self, index: usize, noise: u32, rng: &mut Rng) {
        let monster = &mut self.monsters[index];
        if monster.dazed > 0 {
            monster.dazed -= 1;
            return;
        }
        match self.monsters[index].mind {
            Mind::Asleep => self.listen(index, noise, rng),
            Mind::Watching if self.notices_hero(index) => self.monsters[index].rouse(),
            Mind::Watching => self.keep_watch(index),
            Mind::Hunting => self.hunt(index, rng),
        }
    }

    fn listen(&mut self, index: usize, noise: u32, rng: &mut Rng) {
        let monster = &self.monsters[index];
        let distance = monster.at.distance(self.state.at);
        let is_heard = distance <= noise as i32 && self.seen[monster.at] == Seen::Now;
        let springs = monster.species.habit == Habit::Lurk && distance <= CLOSE;
        if is_heard && (springs || rng.chance(GameConfig::get().wake_chance)) {
            self.say(format!("The {} wakes.", monster.species.name));
            self.monsters[index].rouse();
        }
    }

    /// Sight is symmetric, so it sees the hero if the hero sees it, unless the hero is hidden.
    pub(super) fn sees_hero(&self, index: usize) -> bool {
        let monster = &self.monsters[index];
        self.seen[monster.at] == Seen::Now
            && (monster.at.distance(self.state.at) <= CLOSE || monster.species.is_boss() || !self.is_hidden())
    }

    /// One that sees the hero across a lake, with no way over, takes no notice.
    fn notices_hero(&self, index: usize) -> bool {
        self.monsters[index].at.distance(self.state.at) <= NOTICE_DISTANCE
            && self.sees_hero(index)
            && (self.has_shot(index) || self.step_to(index, self.state.at).is_some())
    }

    fn has_shot(&self, index: usize) -> bool {
        let monster = &self.monsters[index];
        monster.species.habit == Habit::Shoot
            && (2..=SHOOTING_RANGE).contains(&monster.at.distance(self.state.at))
            && self.sees_hero(index)
    }

    /// Patrols, or goes back to its post.
    fn keep_watch(&mut self, index: usize) {
        let monster = &self.monsters[index];
        let post = self.entity(monster.entity).at;
        if monster.species.habit == Habit::Patrol && self.room_at(monster.at) == self.room_at(post) {
            let side = (self.hero.turns / PATROL_SIDE_TURNS) as usize % Dir::ALL.len();
            let next = monster.at.step(Dir::ALL[side]);
            if self.room_at(next) == self.room_at(post) {
                self.move_monster(index, next);
            }
        } else if monster.at != post {
            self.approach(index, post);
        } else if monster.is_sleeper {
            self.monsters[index].mind = Mind::Asleep;
        }
    }

    fn hunt(&mut self, index: usize, rng: &mut Rng) {
        if !self.monsters[index].marks.is_empty() {
            self.land_blow(index, rng);
            return;
        }
        let hero = self.state.at;
        let has_shot = self.has_shot(index);
        let is_on_trail = self.sees_hero(index) && (has_shot || self.step_to(index, hero).is_some());
        let monster = &mut self.monsters[index];
        monster.turns_lost = if is_on_trail { 0 } else { monster.turns_lost.saturating_add(1) };
        if monster.turns_lost > PATIENCE {
            monster.mind = Mind::Watching;
            return;
        }
        let attacked_last_turn = std::mem::take(&mut monster.just_attacked);
        let (habit, at) = (monster.species.habit, monster.at);
        if self.signal_blow(index, rng) {
            return;
        }
        let is_odd_turn = self.hero.turns % 2 == 1;
        match habit {
            Habit::Lumber if is_odd_turn => {}
            // It is reloading.
            Habit::Shoot if attacked_last_turn && has_shot => {}
            Habit::Shoot if has_shot => self.shoot(index, rng),
            Habit::HitAndRun if attacked_last_turn => self.back_off(index, rng),
            Habit::Flit if is_odd_turn => {
                self.move_monster(index, at.step(Dir::ALL[rng.below(Dir::ALL.len())]));
            }
            Habit::Dash if at.distance(hero) != 1 => {
                self.approach(index, hero);
                if self.monsters[index].dazed == 0 {
                    self.chase_hero(index, "lunges", rng);
                }
            }
            _ => self.chase_hero(index, "hits", rng),
        }
    }

    fn shoot(&mut self, index: usize, rng: &mut Rng) {
        match self.cover() {
            Some((chance, at)) if rng.chance(chance) => {
                self.monsters[index].just_attacked = true;
                self.say(format!("A shot hits the {}.", self.level.terrain(at).name));
            }
            _ => self.attack_hero(index, "shoots", rng),
        }
    }

    fn back_off(&mut self, index: usize, rng: &mut Rng) {
        let (monster, hero) = (&self.monsters[index], self.state.at);
        let is_retreat =
            |&to: &Pos| to.distance(hero) > monster.at.distance(hero) && self.is_free_for(monster, to);
        match monster.at.neighbours4().into_iter().find(is_retreat) {
            Some(to) => self.move_monster(index, to),
            None => self.chase_hero(index, "hits", rng),
        }
    }

    /// Attacks if it is next to the hero, and otherwise comes closer.
    fn chase_hero(&mut self, index: usize, verb: &str, rng: &mut Rng) {
        if self.monsters[index].at.distance(self.state.at) == 1 {
            self.attack_hero(index, verb, rng);
        } else {
            self.approach(index, self.state.at);
        }
    }

    fn attack_hero(&mut self, index: usize, verb: &str, rng: &mut Rng) {
        self.monsters[index].just_attacked = true;
        let species = self.monsters[index].species;
        self.hit_hero(species, species.damage.roll(rng), verb);
    }

    /// It goes round other monsters if it can, so that a pack surrounds a hero in the open, and otherwise
    /// queues behind them.
    fn approach(&mut self, index: usize, target: Pos) {
        let monster = &self.monsters[index];
        let round_others = first_step(monster.at, target, |at| self.is_free_for(monster, at));
        if let Some(to) = round_others.or_else(|| self.step_to(index, target)) {
            self.move_monster(index, to);
        }
    }

    /// Its next tile on the way to `target`, if no other monster were in the way.
    fn step_to(&self, index: usize, target: Pos) -> Option<Pos> {
        let monster = &self.monsters[index];
        first_step(monster.at, target, |at| self.is_open_to(monster, at))
    }

    /// Does nothing if the tile is not free.
    fn move_monster(&mut self, index: usize, to: Pos) {
        if self.is_free_for(&self.monsters[index], to) {
            self.monsters[index].at = to;
            if self.monster_ground(&self.monsters[index]).is_some_and(|ground| ground.slows) {
                self.monsters[index].dazed = 1;
            }
        }
    }
}
