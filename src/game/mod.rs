//! The roguelike that is played on any level: combat, travel, bots and adaptation.
//!
//! A [`Game`] is one level in play. `state` has its data, `turn` the hero's half of a turn and
//! `monster_turn` the monsters' half; `combat`, `boss`, `gear` and `ground` have the rules that they
//! draw on. A [`campaign`] strings games together, and its [`Director`] adapts
//! their difficulty to the player.

pub mod appearance;
mod boss;
mod bot;
#[cfg(feature = "app")]
pub mod campaign;
#[cfg(feature = "app")]
mod campaign_rules;
mod combat;
mod config;
#[cfg(feature = "app")]
mod diagonal;
#[cfg(feature = "app")]
mod director;
#[cfg(test)]
mod fight_tests;
mod gear;
mod ground;
pub mod item_colours;
mod loot;
mod messages;
mod monster;
mod monster_turn;
#[cfg(feature = "app")]
pub mod palette;
#[cfg(feature = "app")]
pub mod palette_lint;
pub mod sight;
#[cfg(feature = "app")]
mod snapshot;
mod state;
mod stock;
mod tactics;
#[cfg(test)]
mod tests;
mod travel;
mod turn;

pub use bot::Bot;
#[cfg(feature = "app")]
pub use campaign_rules::CampaignRules;
pub use config::GameConfig;
#[cfg(feature = "app")]
pub use director::Director;
#[cfg(feature = "app")]
pub use gear::Loot;
#[cfg(feature = "app")]
pub use gear::{Gear, Power};
#[cfg(feature = "app")]
pub use ground::Ground;
pub use loot::{LootPlan, add_loot};
#[cfg(feature = "app")]
pub use monster::Mind;
pub use monster::Monster;
#[cfg(feature = "app")]
pub use snapshot::Snapshot;
pub use state::Game;
#[cfg(feature = "app")]
pub use state::Seen;
pub use stock::stock;
#[cfg(feature = "app")]
pub use travel::{Choices, TravelGoal};
#[cfg(feature = "app")]
pub use turn::Command;
