//! The hero's blows and tools, and the hits that the hero takes.

use super::config::{GameConfig, Movement, Species};
use super::gear::{Gear, Power};
use super::ground::Ground;
use super::monster::Mind;
use super::state::{Game, Seen};
use crate::base::geometry::{Dir, Pos};
use crate::base::random::Rng;

/// How far a hook flies and a tune carries.
const POWER_RANGE: i32 = 7;
/// For how many turns a hooked monster is dazed, and a lulled one cannot wake.
const HOOKED_TURNS: u32 = 2;
const LULLED_TURNS: u32 = 8;

impl Game {
    /// The monster that a move would attack.
    pub(super) fn target(&self, dir: Dir) -> Option<usize> {
        let next = self.state.at.step(dir);
        match self.board.cross(self.state.at, self.state.channels, dir) {
            // A move into stairs or a switch ends elsewhere, and is never an attack.
            Ok(crossing) if crossing.to == next => self.monster_at(next).or_else(|| self.reach_target(dir)),
            // It is in the water or over a drop.
            Err(None) if !self.harmless => self.monster_at(next).or_else(|| self.reach_target(dir)),
            _ => None,
        }
    }

    /// A step off a marked tile is never turned into a thrust.
    fn reach_target(&self, dir: Dir) -> Option<usize> {
        let between = self.state.at.step(dir);
        let index = self.monster_at(between.step(dir))?;
        let can_thrust = !self.harmless
            && self.weapon().is_some_and(|weapon| weapon.reaches)
            && !self.blocks_sight(between)
            && !self.is_marked(self.state.at);
        can_thrust.then_some(index)
    }

    pub(super) fn attack(&mut self, index: usize, dir: Dir, rng: &mut Rng) {
        if self.harmless {
            self.monsters[index].health = 0;
            return;
        }
        let mut blows = vec![(index, dir)];
        if self.weapon().is_some_and(|weapon| weapon.sweeps) {
            let others = Dir::ALL.into_iter().filter(|&other| other != dir);
            blows.extend(others.filter_map(|other| Some((self.target(other)?, other))));
        }
        let mut is_silent = true;
        for (index, dir) in blows {
            let was_unaware = self.monsters[index].mind != Mind::Hunting;
            self.strike(index, dir, rng);
            is_silent &= was_unaware && self.monsters[index].health == 0;
        }
        if !is_silent {
            self.raise_alarm();
        }
    }

    fn strike(&mut self, index: usize, dir: Dir, rng: &mut Rng) {
        let (config, weapon, monster) = (GameConfig::get(), self.weapon(), &self.monsters[index]);
        let mut damage = weapon.and_then(|weapon| weapon.damage).unwrap_or(config.damage).roll(rng)
            + self.gear_total(|gear| gear.bonus)
            + self.monster_ground(monster).map_or(0, |ground| ground.exposed);
        let is_ambush = monster.mind != Mind::Hunting && !monster.species.is_boss();
        if is_ambush {
            damage *= weapon.and_then(|weapon| weapon.ambush).unwrap_or(config.ambush);
        }
        let monster = &mut self.monsters[index];
        monster.health = monster.health.saturating_sub(damage);
        if monster.health == 0 {
            return;
        }
        if monster.mind == Mind::Asleep {
            monster.dazed = 1;
        }
        monster.rouse();
        let (name, behind) = (&monster.species.name, monster.at.step(dir));
        self.say(format!("You {} the {name} for {damage}.", if is_ambush { "ambush" } else { "hit" }));

        let knocks = weapon.is_some_and(|weapon| weapon.knocks);
        if self.holds_its_ground(index) || !(knocks || rng.chance(config.shove)) {
            return;
        }
        if !self.topple(index, behind) && knocks && self.is_free_for(&self.monsters[index], behind) {
            self.monsters[index].at = behind;
            self.monsters[index].marks.clear();
        }
    }

    /// Bosses and those that carry an item are never moved, so no item is ever lost.
    pub(super) fn holds_its_ground(&self, index: usize) -> bool {
        let monster = &self.monsters[index];
        monster.species.is_boss() || self.entity(monster.entity).kind.gives().is_some()
    }

    /// Kills a monster that walks if the terrain at `at` is deadly. Returns whether it did.
    fn topple(&mut self, index: usize, at: Pos) -> bool {
        let species = self.monsters[index].species;
        let Some(fate) = Ground::at(&self.level, at).and_then(|ground| ground.fate.as_ref()) else {
            return false;
        };
        if species.moves != Movement::Walk || self.level.is_walkable(at) {
            return false;
        }
        self.monsters[index].health = 0;
        self.say(format!("The {} {fate} the {}.", species.name, self.level.terrain(at).name));
        true
    }

    fn raise_alarm(&mut self) {
        for monster in &mut self.monsters {
            let is_near = monster.at.distance(self.state.at) <= GameConfig::get().fight_noise as i32;
            if is_near
                && self.seen[monster.at] == Seen::Now
                && monster.dazed == 0
                && monster.mind != Mind::Hunting
            {
                monster.rouse();
                monster.dazed = 1;
            }
        }
    }

    /// Removes the monsters that have no health left, and gives the hero what they carried.
    pub(super) fn clear_the_dead(&mut self) {
        while let Some(index) = self.monsters.iter().position(|monster| monster.health == 0) {
            let monster = self.monsters.remove(index);
            self.board.trigger(&mut self.state.inventory, monster.entity);
            self.hero.kills = self.hero.kills.saturating_add(1);
            if self.hero.health > 0 {
                let healed = self.hero.health + self.gear_total(|gear| gear.leech);
                self.hero.health = healed.min(GameConfig::get().health);
            }
            let name = &monster.species.name;
            let message = match self.entity(monster.entity).kind.gives() {
                Some(item) => format!("You beat the {name} and take the {item}."),
                None => format!("You beat the {name}."),
            };
            self.say(message);
            self.equip_gift(monster.entity);
        }
    }

    /// A tool with this power that is ready for use.
    pub(super) fn ready_tool(&self, power: Power) -> Option<&'static Gear> {
        self.carried().find(|gear| gear.power == Some(power) && self.recharge_left(gear) == 0)
    }

    /// Returns whether it took a turn.
    pub(super) fn use_power(&mut self, power: Power) -> bool {
        let Some(tool) = self.ready_tool(power) else {
            let tool = self.carried().find(|gear| gear.power == Some(power));
            return match tool {
                Some(tool) => self.refuse(&format!("The {} is not ready.", tool.name)),
                None => self.refuse("You have nothing that does that."),
            };
        };
        let worked = match power {
            Power::Hook => self.hook(),
            Power::Lull => self.lull(),
        };
        if !worked {
            return self.refuse(&format!("The {} has no foe to work on.", tool.name));
        }
        self.pack.ready_at.insert(tool.name.clone(), self.hero.turns.saturating_add(tool.recharge));
        true
    }

    /// The monsters that a tool could work on, nearest first.
    pub(super) fn in_tool_range(&self) -> Vec<usize> {
        let distance = |index: usize| self.monsters[index].at.distance(self.state.at);
        let mut found: Vec<usize> = (0..self.monsters.len())
            .filter(|&index| {
                distance(index) <= POWER_RANGE && self.seen[self.monsters[index].at] == Seen::Now
            })
            .filter(|&index| !self.harmless && !self.holds_its_ground(index))
            .collect();
        found.sort_by_key(|&index| distance(index));
        found
    }

    /// Drags the nearest monster that is not yet beside the hero. A drop on the way is the end of it.
    fn hook(&mut self) -> bool {
        let hero = self.state.at;
        for index in self.in_tool_range() {
            let monster = &self.monsters[index];
            let from = monster.at;
            if from.distance(hero) <= 1 {
                continue;
            }
            let landings = hero.neighbours4().into_iter().filter(|&at| self.is_free_for(monster, at));
            let landing = landings.min_by_key(|at| at.distance(from));
            if line_between(from, hero).any(|at| self.topple(index, at)) {
                return true;
            }
            if let Some(landing) = landing {
                let monster = &mut self.monsters[index];
                monster.rouse();
                (monster.at, monster.dazed) = (landing, HOOKED_TURNS);
                monster.marks.clear();
                self.say(format!("You drag the {} to you.", self.monsters[index].species.name));
                return true;
            }
        }
        false
    }

    fn lull(&mut self) -> bool {
        let listeners = self.in_tool_range();
        for &index in &listeners {
            let monster = &mut self.monsters[index];
            (monster.mind, monster.dazed) = (Mind::Asleep, LULLED_TURNS);
            monster.marks.clear();
            self.say(format!("The {} sleeps.", self.monsters[index].species.name));
        }
        !listeners.is_empty()
    }

    /// A monster's hit, after the hero's footing and gear.
    pub(super) fn hit_hero(&mut self, species: &Species, damage: u32, verb: &str) {
        if damage == 0 || self.is_warded_from(&species.name) {
            return;
        }
        let exposed = self.hero_ground().map_or(0, |ground| ground.exposed);
        let damage = (damage + exposed).saturating_sub(self.gear_total(|gear| gear.armour)).max(1);
        self.hurt_hero(damage, &format!("The {} {verb}", species.name));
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

/// The tiles nearest to the straight line, without its ends.
fn line_between(from: Pos, to: Pos) -> impl Iterator<Item = Pos> {
    let way = to - from;
    let steps = way.x.abs().max(way.y.abs());
    let rounded = move |length: i32, step: i32| (2 * length * step + steps).div_euclid(2 * steps);
    (1..steps).map(move |step| from + Pos::new(rounded(way.x, step), rounded(way.y, step)))
}
