//! One turn: the hero acts, the monsters answer, and wounds heal.

use super::config::GameConfig;
use super::gear::{Loot, Power};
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
    Use(Power),
    /// The ware underfoot.
    Buy,
    #[cfg(feature = "app")]
    SwapWeapon,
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
        let from = self.state.at;
        let took_turn = match command {
            Command::Move(dir) => self.move_or_attack(dir, &mut rng),
            Command::Wait => true,
            Command::Drink => self.drink(),
            Command::Use(power) => self.use_power(power),
            Command::Buy => self.buy(),
            #[cfg(feature = "app")]
            Command::SwapWeapon => self.swap_weapon(),
        };
        if !took_turn {
            self.hero.turns -= 1;
            return false;
        }
        self.clear_the_dead();
        self.update_sight();
        if !self.harmless && !self.is_over() {
            self.monsters_answer(self.state.at != from, &mut rng);
        }
        self.heal_if_calm();
        true
    }

    fn monsters_answer(&mut self, has_stepped: bool, rng: &mut Rng) {
        let noise = if has_stepped { self.step_noise() } else { 0 };
        for index in 0..self.monsters.len() {
            if self.monsters[index].health > 0 {
                self.monster_turn(index, noise, rng);
            }
        }
        self.clear_the_dead();
        if has_stepped && self.hero_ground().is_some_and(|ground| ground.slows) {
            // A blow that has only just been signalled waits, so that the player sees its marks.
            for index in 0..self.monsters.len() {
                if self.monsters[index].marks.is_empty() {
                    self.monster_turn(index, 0, rng);
                }
            }
        }
    }

    fn heal_if_calm(&mut self) {
        let config = GameConfig::get();
        let is_due =
            self.hero.health < config.rest_limit && self.hero.turns.is_multiple_of(config.turns_to_heal);
        if is_due && !self.is_over() && !self.is_threatened() {
            self.hero.health += 1;
        }
    }

    /// Returns whether it took a turn.
    fn drink(&mut self) -> bool {
        let config = GameConfig::get();
        let healed = config.potion.min(config.health - self.hero.health);
        if healed == 0 {
            return self.refuse("You are not hurt.");
        }
        if self.hero.potions == 0 {
            return self.refuse("You have no potion.");
        }
        self.hero.health += healed;
        self.hero.potions -= 1;
        self.say(format!("You drink a potion and heal {healed}."));
        true
    }

    /// Returns whether it took a turn.
    fn move_or_attack(&mut self, dir: Dir, rng: &mut Rng) -> bool {
        if let Some(index) = self.target(dir) {
            self.attack(index, dir, rng);
            // In walk mode the monster falls and the hero steps on, all in one move.
            if !self.harmless {
                return true;
            }
            self.clear_the_dead();
        }
        if let Ok(crossing) = self.board.cross(self.state.at, self.state.channels, dir)
            && let Some(boss) = self.barring_boss(&crossing)
        {
            return self.refuse(&format!("There is no way on while the {} lives.", boss.species.name));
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

    /// What an entity does to the hero, beyond the rules of play that the board has applied.
    fn apply_entity(&mut self, id: EntityId, rng: &mut Rng) {
        let config = GameConfig::get();
        if let Some(loot) = Loot::of(self.entity(id)) {
            self.step_on_loot(id, loot);
            return;
        }
        match self.entity(id).kind {
            EntityKind::Trap if self.is_warded_from("trap") => self.say("A trap snaps below you.".to_owned()),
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
        if let Some(flight) = self.level.flight_of(self.entity(id)) {
            self.say(format!("You go {} to {}.", flight.way, flight.to.name));
        } else if let Some(message) = messages::triggered(self.entity(id)) {
            self.say(message);
        }
        if let Some(channel) = &self.entity(id).flips {
            self.say(messages::flipped(self, channel));
        }
        self.equip_gift(id);
    }

    /// Equips the item that an entity has given, if it is gear.
    pub(super) fn equip_gift(&mut self, id: EntityId) {
        let item = self.entity(id).kind.gives();
        if let Some(gear) = item.and_then(|item| GameConfig::get().gear_named(item.as_str())) {
            self.equip(gear);
        }
    }
}
