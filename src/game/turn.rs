//! One turn: the hero acts, the monsters answer, and wounds heal.

use super::config::GameConfig;
use super::messages;
use super::state::Game;
use crate::base::geometry::Dir;
use crate::base::random::{Rng, Seed};
use crate::level::entity::{EntityId, EntityKind};
use crate::level::rules::MoveResult;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// Or attack what stands there.
    Move(Dir),
    Wait,
    Drink,
}

impl Game {
    /// Returns whether the command took a turn. Walking into a wall, say, does not.
    pub fn play(&mut self, command: Command) -> bool {
        if self.is_over() {
            return false;
        }
        let mut rng = Seed::from(self.dice_seed).stream(self.hero.turns, 0);
        // Counted first, so that messages carry the new turn's number.
        self.hero.turns = self.hero.turns.saturating_add(1);
        let took_turn = match command {
            Command::Move(dir) => self.move_or_attack(dir, &mut rng),
            Command::Wait => true,
            Command::Drink => self.drink(),
        };
        if !took_turn {
            self.hero.turns -= 1;
            return false;
        }
        self.update_sight();
        if !self.harmless && !self.is_over() {
            for index in 0..self.monsters.len() {
                self.monster_turn(index, &mut rng);
            }
        }
        self.heal_if_calm();
        true
    }

    fn heal_if_calm(&mut self) {
        let config = GameConfig::get();
        if !self.is_over() && self.hero.turns.is_multiple_of(config.turns_to_heal) && !self.is_threatened() {
            self.hero.health = (self.hero.health + 1).min(config.health);
        }
    }

    /// Returns whether it took a turn.
    fn drink(&mut self) -> bool {
        let config = GameConfig::get();
        let healed = config.potion.min(config.health - self.hero.health);
        if healed == 0 {
            self.say("You are not hurt.".to_owned());
            return false;
        }
        if self.hero.potions == 0 {
            self.say("You have no potion.".to_owned());
            return false;
        }
        self.hero.health += healed;
        self.hero.potions -= 1;
        self.say(format!("You drink a potion and heal {healed}."));
        true
    }

    /// Returns whether it took a turn.
    fn move_or_attack(&mut self, dir: Dir, rng: &mut Rng) -> bool {
        if let Some(index) = self.monster_in_the_way(dir) {
            self.attack_monster(index, rng);
            // In walk mode the monster falls and the hero steps on, all in one move.
            if !self.harmless {
                return true;
            }
        }
        match self.board.step(&mut self.state, dir) {
            MoveResult::Blocked(obstacle) => {
                if let Some(id) = obstacle {
                    self.say(messages::blocked_by(self.entity(id)));
                } else if let Some(message) =
                    messages::blocked_by_terrain(self.level.terrain(self.state.at.step(dir)))
                {
                    self.say(message);
                }
                false
            }
            MoveResult::Moved(triggered) => {
                if let Some(id) = triggered {
                    self.apply_entity(id, rng);
                }
                if self.state.won {
                    self.say("You reach the goal!".to_owned());
                }
                true
            }
        }
    }

    fn monster_in_the_way(&self, dir: Dir) -> Option<usize> {
        let next = self.state.at.step(dir);
        let crossing = self.board.cross(self.state.at, self.state.channels, dir).ok()?;
        // A move into stairs or a switch ends elsewhere, and is never an attack.
        if crossing.to == next { self.monster_at(next) } else { None }
    }

    fn attack_monster(&mut self, index: usize, rng: &mut Rng) {
        let damage = GameConfig::get().damage.roll(rng);
        let monster = &mut self.monsters[index];
        if self.harmless || damage >= monster.health {
            self.kill_monster(index);
            return;
        }
        monster.health -= damage;
        monster.awake = true;
        let message = format!("You hit the {} for {damage}.", monster.species.name);
        self.say(message);
    }

    fn kill_monster(&mut self, index: usize) {
        let monster = self.monsters.remove(index);
        self.board.trigger(&mut self.state.inventory, monster.entity);
        self.hero.kills = self.hero.kills.saturating_add(1);
        let name = &monster.species.name;
        let message = match self.entity(monster.entity).kind.gives() {
            Some(item) => format!("You beat the {name} and take the {item}."),
            None => format!("You beat the {name}."),
        };
        self.say(message);
    }

    /// What an entity does to the hero, beyond the rules of play that the board has applied.
    fn apply_entity(&mut self, id: EntityId, rng: &mut Rng) {
        let config = GameConfig::get();
        match self.entity(id).kind {
            EntityKind::Trap if !self.harmless => self.hurt_hero(config.trap.roll(rng), "A trap springs"),
            EntityKind::Treasure => {
                let gold = config.treasure.roll(rng);
                self.hero.gold = self.hero.gold.saturating_add(gold);
                self.say(format!("You find {gold} gold."));
            }
            EntityKind::Potion => {
                self.hero.potions = self.hero.potions.saturating_add(1);
                self.announce(id);
            }
            _ => self.announce(id),
        }
    }

    fn announce(&mut self, id: EntityId) {
        if let Some(message) = messages::triggered(self.entity(id)) {
            self.say(message);
        }
    }

    /// `cause` begins the message, as in "The bear hits".
    pub(super) fn hurt_hero(&mut self, damage: u32, cause: &str) {
        if damage == 0 || self.hero.health == 0 {
            return;
        }
        self.hero.health = self.hero.health.saturating_sub(damage);
        self.hero.damage = self.hero.damage.saturating_add(damage);
        let death = if self.hero.health == 0 { " You die." } else { "" };
        self.say(format!("{cause} for {damage}.{death}"));
    }
}
