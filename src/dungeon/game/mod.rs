//! The roguelike that is played on any level: combat, travel, bots and adaptation.

mod adapt;
mod adventure;
mod bestiary;
mod bot;
mod monster;
mod news;
mod snapshot;
mod stock;
#[cfg(test)]
mod tests;
mod travel;

pub use adapt::{Director, Policy};
pub use adventure::{Adventure, Command, Seen};
pub use bestiary::Bestiary;
pub use bot::Bot;
pub use snapshot::Snapshot;
pub use stock::stock;
pub use travel::Errand;
