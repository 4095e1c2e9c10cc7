//! A simulated player. It follows the proof's route, and fights by the same rules as a person.

use super::config::GameConfig;
use super::state::Game;
use super::turn::Command;
use crate::base::geometry::Dir;
use crate::base::random::Rng;

#[derive(Clone, Debug)]
pub struct Bot {
    /// The chance that it does the right thing in a fight rather than nothing.
    skill: f64,
    /// How many moves of the route it has made.
    pub moves_made: usize,
    rng: Rng,
}

impl Bot {
    pub const AVERAGE_SKILL: f64 = 0.8;

    pub fn new(skill: f64, seed: u64) -> Self {
        Self { skill, moves_made: 0, rng: Rng::new(seed) }
    }

    /// Plays one turn. `false` once the level is over or the route is at its end.
    pub fn play(&mut self, game: &mut Game) -> bool {
        let route = game.level.solution.as_deref().unwrap_or_default();
        let Some(&onward) = route.get(self.moves_made) else { return false };
        if game.is_over() {
            return false;
        }
        let command = if game.is_threatened() && !self.rng.chance(self.skill) {
            Command::Wait
        } else if should_drink(game) {
            Command::Drink
        } else if let Some(dir) = weakest_neighbour(game) {
            Command::Move(dir)
        } else {
            self.moves_made += 1;
            Command::Move(onward)
        };
        game.play(command)
    }
}

/// It waits until under a third of its health is left, so that none of the potion is wasted.
fn should_drink(game: &Game) -> bool {
    game.hero.potions > 0 && game.hero.health * 3 < GameConfig::get().health
}

/// The way to the monster with the least health, of those that the hero can attack.
fn weakest_neighbour(game: &Game) -> Option<Dir> {
    let at = game.state.at;
    let mut targets = Vec::new();
    for dir in Dir::ALL {
        if game.board.cross(at, game.state.channels, dir).is_ok()
            && let Some(index) = game.monster_at(at.step(dir))
        {
            targets.push((game.monsters[index].health, dir));
        }
    }
    let (_health, dir) = targets.into_iter().min()?;
    Some(dir)
}
