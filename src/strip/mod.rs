//! Platform levels: their tiles, physics and proof, and their design by grammatical evolution.

mod actors;
mod chunks;
mod evolve;
pub mod level;
pub mod measure;
pub mod physics;
mod reach;
mod solve;
#[cfg(test)]
mod tests;

pub use self::actors::Breed;
pub use self::evolve::StripEvolver;
