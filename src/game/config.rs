//! The game's numbers, from `config/game.toml`.

use std::sync::LazyLock;

use serde::Deserialize;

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
    pub fn words(self) -> &'static str {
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
    pub monster: Vec<Species>,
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

    /// A random species whose threat is within `budget`, or the mildest if none is so mild. The greater
    /// its threat the likelier it is, so that hard rooms get strong monsters rather than crowds.
    pub fn pick_species(&self, budget: u32, rng: &mut Rng) -> Option<&Species> {
        let common: Vec<(&Species, u32)> =
            self.monster.iter().filter_map(|species| Some((species, species.threat?))).collect();
        let weights =
            common.iter().map(|&(_, threat)| if threat <= budget { f64::from(threat) } else { 0.0 });
        let (species, _threat) = match rng.weighted(weights) {
            Some(index) => common.get(index)?,
            None => common.iter().min_by_key(|(_, threat)| *threat)?,
        };
        Some(species)
    }
}
