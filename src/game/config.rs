//! The game's numbers, from `config/game.toml`.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::Deserialize;

use super::gear::Gear;
use super::ground::Ground;
use crate::base::random::Rng;

/// The least and the most of a roll.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
pub struct Dice(pub u32, pub u32);

impl Dice {
    pub fn roll(self, rng: &mut Rng) -> u32 {
        rng.in_range(&(self.0 as usize..=self.1 as usize)) as u32
    }
}

/// How a monster moves and attacks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Habit {
    #[default]
    Chase,
    Dash,
    Lumber,
    Flit,
    Shoot,
    Lurk,
    Patrol,
    #[serde(rename = "harry")]
    HitAndRun,
}

#[cfg(feature = "app")]
impl Habit {
    /// What it does, for the help screen.
    fn words(self) -> &'static str {
        match self {
            Self::Chase => "walks straight at you",
            Self::Dash => "takes two steps a turn",
            Self::Lumber => "acts every other turn",
            Self::Flit => "flits about half the time",
            Self::Shoot => "shoots from afar",
            Self::Lurk => "sleeps until you are close",
            Self::Patrol => "patrols its room",
            Self::HitAndRun => "strikes, then backs off",
        }
    }
}

/// What terrain a monster can cross.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Movement {
    #[default]
    Walk,
    /// Also over water, chasms and lava.
    Fly,
    /// Only in water.
    Swim,
}

/// The tiles that a signalled blow covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum BlowShape {
    /// Those round the monster.
    Sweep,
    /// A straight line from the monster.
    Line,
    /// A scatter round the hero.
    Rain,
}

impl BlowShape {
    pub fn warning(self) -> &'static str {
        match self {
            Self::Sweep => "rears up to sweep",
            Self::Line => "takes aim",
            Self::Rain => "shakes the roof",
        }
    }
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Blows {
    pub shapes: Vec<BlowShape>,
    pub damage: Dice,
    /// It signals one on this turn of a hunt at the earliest, counting from its last.
    pub every: u32,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Species {
    pub name: String,
    pub glyph: char,
    pub habit: Habit,
    pub health: u32,
    pub damage: Dice,
    /// How much of a room's difficulty it uses up. A boss has none, and is placed only by name.
    pub threat: Option<u32>,
    #[serde(default)]
    pub moves: Movement,
    pub blows: Option<Blows>,
    /// Whether the goal is shut while it lives.
    #[serde(default)]
    pub guards_goal: bool,
}

impl Species {
    pub fn is_boss(&self) -> bool {
        self.threat.is_none()
    }

    /// How it behaves, for the help screen.
    #[cfg(feature = "app")]
    pub fn words(&self) -> &'static str {
        match self.moves {
            _ if self.is_boss() => "bars the way on",
            Movement::Swim => "bites from the water",
            Movement::Fly if self.blows.is_some() => "flies, and dives",
            Movement::Walk | Movement::Fly => self.habit.words(),
        }
    }
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct GameConfig {
    /// The hero's full health.
    pub health: u32,
    /// The damage of the hero's attack.
    pub damage: Dice,
    /// How many the hero starts with.
    pub potions: u32,
    /// Turns without a threat that it takes to heal one point of health.
    pub turns_to_heal: u32,
    /// The health that a potion heals.
    pub potion: u32,
    /// The gold in a treasure.
    pub treasure: Dice,
    /// A trap's damage.
    pub trap: Dice,
    /// How much of a room's difficulty a trap uses up.
    pub trap_threat: u32,
    /// The most health that rest brings back.
    pub rest_limit: u32,
    pub potion_price: u32,
    /// The share of monsters that begin asleep.
    pub sleepers: f64,
    /// How many tiles away a step may be heard, and the chance that it then wakes a sleeper.
    pub step_noise: u32,
    pub wake_chance: f64,
    /// How many tiles away a fight wakes every sleeper.
    pub fight_noise: u32,
    /// Multiplies a blow on a monster that is not hunting.
    pub ambush: u32,
    /// The chance that a blow topples a monster into deadly terrain behind it.
    pub shove: f64,
    pub monster: Vec<Species>,
    pub gear: Vec<Gear>,
    /// By name.
    pub terrain: BTreeMap<String, Ground>,
}

static BUILT_IN: LazyLock<GameConfig> =
    LazyLock::new(|| toml::from_str(include_str!("../../config/game.toml")).unwrap_or_default());

impl GameConfig {
    pub fn get() -> &'static Self {
        &BUILT_IN
    }

    pub fn named(&self, name: &str) -> Option<&Species> {
        self.monster.iter().find(|species| species.name == name)
    }

    pub fn gear_named(&self, name: &str) -> Option<&Gear> {
        self.gear.iter().find(|gear| gear.name == name)
    }

    /// A random species whose threat is within `budget`, or the mildest if none is so mild. The greater
    /// its threat the likelier it is, so that hard rooms get strong monsters rather than crowds. `favour`
    /// multiplies that weight.
    pub fn pick_species(
        &self,
        budget: u32,
        favour: impl Fn(&Species) -> f64,
        rng: &mut Rng,
    ) -> Option<&Species> {
        let common: Vec<(&Species, u32)> =
            self.monster.iter().filter_map(|species| Some((species, species.threat?))).collect();
        let weights =
            common.iter().map(
                |&(species, threat)| if threat <= budget { f64::from(threat) * favour(species) } else { 0.0 },
            );
        let (species, _threat) = match rng.weighted(weights) {
            Some(index) => common.get(index)?,
            None => common.iter().min_by_key(|(_, threat)| *threat)?,
        };
        Some(species)
    }
}
