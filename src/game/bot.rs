//! A simulated player. It follows the proof's route, and fights by the same rules as a person.

use super::config::GameConfig;
use super::play::{Command, Game};
use crate::base::geometry::Dir;
use crate::base::random::Rng;

#[derive(Clone, Debug)]
pub struct Bot {
    /// The chance that it does the right thing in a fight rather than nothing.
    skill: f64,
    /// How many moves of the route it has made.
    pub done: usize,
    rng: Rng,
}

impl Bot {
    pub const AVERAGE: f64 = 0.8;

    pub fn new(skill: f64, seed: u64) -> Self {
        Self { skill, done: 0, rng: Rng::new(seed) }
    }

    /// Plays one turn. `false` once the level is over or the route is at its end.
    pub fn play(&mut self, game: &mut Game) -> bool {
        let Some(&onward) =
            game.level.solution.as_ref().and_then(|route| route.get(self.done)).filter(|_| !game.is_over())
        else {
            return false;
        };
        let at = game.state.at;
        let foes = Dir::ALL.into_iter().filter(|&dir| game.board.cross(at, game.state.channels, dir).is_ok());
        let weakest =
            foes.filter_map(|dir| Some((game.monsters[game.monster_at(at.step(dir))?].health, dir))).min();
        let is_hurt = game.hero.health * 3 < GameConfig::get().health && game.hero.potions > 0;
        let command = match weakest {
            _ if game.threats().next().is_some() && !self.rng.chance(self.skill) => Command::Wait,
            _ if is_hurt => Command::Drink,
            Some((_, dir)) => Command::Move(dir),
            None => {
                self.done += 1;
                Command::Move(onward)
            }
        };
        game.play(command)
    }
}
