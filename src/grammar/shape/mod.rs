//! Shape grammars: an open connector is rewritten into passages and a room, which bring connectors
//! of their own. Those that are never rewritten become wall.
//!
//! The [`rules`] choose a [`template`] and a size, and each way of turning that is a [`variant`].

pub mod rules;
pub mod template;
#[cfg(test)]
pub mod tests;
mod variant;

pub use rules::{ShapeContext, ShapeGrammar};
pub use variant::{Piece, Variant};
