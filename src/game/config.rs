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
    Harry,
}

impl Habit {
    pub fn words(self) -> &'static str {
        match self {
            Self::Chase => "walks straight at you",
            Self::Dash => "takes two steps a turn",
            Self::Lumber => "acts every other turn",
            Self::Flit => "flits about half the time",
            Self::Shoot => "shoots from afar",
            Self::Lurk => "sleeps until you are close",
            Self::Patrol => "patrols its room",
            Self::Harry => "strikes, then backs off",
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
    pub health: u32,
    pub damage: Dice,
    pub potions: u32,
    /// Calm turns to win back a point of health.
    pub mending: u32,
    pub potion: u32,
    pub treasure: Dice,
    pub trap: Dice,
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

    /// A species that uses a good part of `threat` and no more, or the mildest if none is so mild.
    pub fn suited(&self, threat: u32, rng: &mut Rng) -> Option<&Species> {
        let common = || self.monster.iter().filter_map(|species| Some((species, species.threat?)));
        let weights = common().map(|(_, own)| if own <= threat { f64::from(own) } else { 0.0 });
        rng.weighted(weights)
            .map_or_else(|| common().min_by_key(|it| it.1), |index| common().nth(index))
            .map(|it| it.0)
    }
}
