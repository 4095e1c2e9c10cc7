//! Platform levels: their tiles, physics and proof, and their design by grammatical evolution.
//!
//! [`level`] is the model and [`physics`] plays it. `proof` gives a verdict: `reach` can show that there
//! is no way to win, and `solve` that there is one. `design` makes new strips.

#[cfg(feature = "app")]
pub mod compression;
mod design;
pub mod glyph;
pub mod level;
pub mod measure;
pub mod physics;
mod profile;
mod proof;
mod reach;
mod solve;
#[cfg(test)]
mod tests;

pub use self::design::StripEvolver;
pub use self::physics::ActorKind;
pub use self::proof::StripProof;
