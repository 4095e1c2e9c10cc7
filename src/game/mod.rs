//! The roguelike that is played on any level: combat, travel, bots and adaptation.

pub mod appearance;
mod bot;
pub mod campaign;
mod config;
mod director;
mod messages;
mod monster;
mod play;
pub mod sight;
mod snapshot;
mod stock;
#[cfg(test)]
mod tests;
mod travel;

pub use bot::Bot;
pub use config::GameConfig;
pub use director::{CampaignRules, Director};
pub use play::{Command, Game, Seen};
pub use snapshot::Snapshot;
pub use stock::stock;
pub use travel::TravelGoal;
