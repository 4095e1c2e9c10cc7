//! The roguelike that is played on any level: combat, travel, bots and adaptation.
//!
//! A [`Game`] is one level in play. `state` has its data, `turn` the hero's half of a turn and
//! `monster_turn` the monsters' half. A [`campaign`] strings games together, and its [`Director`] adapts
//! their difficulty to the player.

pub mod appearance;
mod bot;
pub mod campaign;
mod campaign_rules;
mod config;
mod director;
mod messages;
mod monster;
mod monster_turn;
pub mod sight;
mod snapshot;
mod state;
mod stock;
#[cfg(test)]
mod tests;
mod travel;
mod turn;

pub use bot::Bot;
pub use campaign_rules::CampaignRules;
pub use config::GameConfig;
pub use director::Director;
pub use snapshot::Snapshot;
pub use state::{Game, Seen};
pub use stock::stock;
pub use travel::TravelGoal;
pub use turn::Command;
