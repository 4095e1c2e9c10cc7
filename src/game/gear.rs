//! Weapons, charms and tools: what the hero carries, and how it is taken, bought and wielded.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::config::{Dice, GameConfig};
use super::state::Game;
use crate::base::geometry::Pos;
use crate::level::entity::{Entity, EntityId, EntityKind};

/// The `type` of gear that lies free, and of something for sale. The entity's `name` says what it is.
pub const GEAR: &str = "gear";
pub const WARE: &str = "ware";
/// The one ware that is not gear.
pub const POTION: &str = "potion";

/// What a tool does when it is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Power {
    Hook,
    Lull,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Gear {
    pub name: String,
    /// Its effect, in few enough words for the side bar.
    pub about: String,
    pub price: Option<u32>,
    /// Only a weapon has it.
    pub damage: Option<Dice>,
    /// In place of the usual multiplier.
    pub ambush: Option<u32>,
    pub reaches: bool,
    pub sweeps: bool,
    pub knocks: bool,
    /// Added to each blow.
    pub bonus: u32,
    /// Taken from each hit, which still does 1.
    pub armour: u32,
    /// Taken from the noise of a step.
    pub quiet: u32,
    /// Healed by each kill.
    pub leech: u32,
    /// Added to the radius of sight.
    pub sight: u32,
    /// Whether traps and secret doors show from afar.
    pub reveals: bool,
    /// Terrain that does not hinder its bearer.
    pub at_home: Vec<String>,
    /// Species, or `trap`, that do its bearer no harm.
    pub wards: Vec<String>,
    pub power: Option<Power>,
    /// Turns between uses of its power.
    pub recharge: u32,
}

/// The gear that goes with the hero from level to level. A mission's items stay in the level's inventory.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Pack {
    found: Vec<String>,
    /// With none, or one that is no longer carried, the hero wields the sword.
    wielded: Option<String>,
    /// By tool, the turn from which it works again.
    pub(super) ready_at: BTreeMap<String, u32>,
}

/// What an entity is to the game, if it is loot.
#[derive(Clone, Copy, Debug)]
pub struct Loot {
    /// `None` for a potion.
    pub gear: Option<&'static Gear>,
    /// `None` if it is free.
    pub price: Option<u32>,
}

impl Loot {
    pub fn of(entity: &Entity) -> Option<Self> {
        let EntityKind::Other { name: kind } = &entity.kind else { return None };
        let config = GameConfig::get();
        match (kind.as_str(), entity.name.as_deref()?) {
            (WARE, POTION) => Some(Self { gear: None, price: Some(config.potion_price) }),
            (WARE, name) => {
                let gear = config.gear_named(name)?;
                Some(Self { gear: Some(gear), price: Some(gear.price?) })
            }
            (GEAR, name) => Some(Self { gear: Some(config.gear_named(name)?), price: None }),
            _ => None,
        }
    }
}

impl Game {
    /// All that the hero has, whether found or given by the mission.
    pub fn carried(&self) -> impl Iterator<Item = &'static Gear> {
        let given = self.board.held(&self.state.inventory).map(|(item, _)| item.as_str());
        given.filter_map(|name| GameConfig::get().gear_named(name)).chain(self.found_gear())
    }

    pub fn found_gear(&self) -> impl Iterator<Item = &'static Gear> {
        self.pack.found.iter().filter_map(|name| GameConfig::get().gear_named(name))
    }

    /// `None` is the sword.
    pub fn weapon(&self) -> Option<&'static Gear> {
        let wielded = self.pack.wielded.as_ref()?;
        self.carried().find(|gear| gear.name == *wielded)
    }

    /// The sum of one effect over all that is carried.
    pub(super) fn gear_total(&self, effect: impl Fn(&Gear) -> u32) -> u32 {
        self.carried().map(effect).sum()
    }

    pub(super) fn is_warded_from(&self, name: &str) -> bool {
        self.carried().any(|gear| gear.wards.iter().any(|ward| ward == name))
    }

    /// How many turns until a tool works again.
    pub fn recharge_left(&self, gear: &Gear) -> u32 {
        self.pack.ready_at.get(&gear.name).map_or(0, |ready| ready.saturating_sub(self.hero.turns))
    }

    /// Says what newly gained gear does, and wields it if it is a weapon.
    pub(super) fn equip(&mut self, gear: &Gear) {
        if gear.damage.is_some() {
            self.pack.wielded = Some(gear.name.clone());
        }
        self.say(format!("The {}: {}.", gear.name, gear.about));
    }

    /// Takes loot that is free. A ware stays where it is until it is bought.
    pub(super) fn step_on_loot(&mut self, id: EntityId, loot: Loot) {
        let name = self.entity(id).title().to_owned();
        if let Some(price) = loot.price {
            self.state.inventory.used.remove(id.index());
            let about = loot.gear.map(|gear| format!(" ({})", gear.about)).unwrap_or_default();
            self.say(format!("For sale: {name}{about}, {price} gold."));
        } else {
            self.say(format!("You take the {name}."));
            self.gain(loot);
        }
    }

    fn gain(&mut self, loot: Loot) {
        match loot.gear {
            Some(gear) if self.has(gear) => {
                let gold = gear.price.unwrap_or(0) / 2;
                self.hero.gold = self.hero.gold.saturating_add(gold);
                self.say(format!("You have one already; this one is worth {gold} gold."));
            }
            Some(gear) => {
                self.pack.found.push(gear.name.clone());
                self.equip(gear);
            }
            None => self.hero.potions = self.hero.potions.saturating_add(1),
        }
    }

    pub(super) fn has(&self, gear: &Gear) -> bool {
        self.carried().any(|own| own.name == gear.name)
    }

    /// The unsold ware on a tile, with its price.
    pub fn ware_at(&self, at: Pos) -> Option<(EntityId, Loot, u32)> {
        let id = self.board.entity_at(at).filter(|&id| !self.state.inventory.has_used(id))?;
        let loot = Loot::of(self.entity(id))?;
        Some((id, loot, loot.price?))
    }

    /// Returns whether it took a turn.
    pub(super) fn buy(&mut self) -> bool {
        let Some((id, loot, price)) = self.ware_at(self.state.at) else {
            return self.refuse("Stand on a ware to buy it.");
        };
        if loot.gear.is_some_and(|gear| self.has(gear)) {
            return self.refuse("You have one already.");
        }
        if self.hero.gold < price {
            return self.refuse(&format!("You are {} gold short.", price - self.hero.gold));
        }
        self.hero.gold -= price;
        self.state.inventory.used.insert(id.index());
        self.say(format!("You buy the {} for {price} gold.", self.entity(id).title()));
        self.gain(loot);
        true
    }

    /// Wields the next weapon, and after the last the sword. Returns whether it took a turn.
    #[cfg(feature = "app")]
    pub(super) fn swap_weapon(&mut self) -> bool {
        let is_weapon = |gear: &&Gear| gear.damage.is_some() && self.has(gear);
        let weapons: Vec<&Gear> = GameConfig::get().gear.iter().filter(is_weapon).collect();
        if weapons.is_empty() {
            return self.refuse("You have only your sword.");
        }
        let held = self.weapon().and_then(|held| weapons.iter().position(|gear| gear.name == held.name));
        self.pack.wielded = weapons.get(held.map_or(0, |index| index + 1)).map(|gear| gear.name.clone());
        self.say(format!("You wield the {}.", self.pack.wielded.as_deref().unwrap_or("sword")));
        true
    }
}
