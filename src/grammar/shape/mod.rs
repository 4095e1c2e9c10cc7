//! Shape grammars: an open connector is rewritten into passages and a room, which bring connectors
//! of their own. Those that are never rewritten become wall.

pub mod rules;
pub mod template;
#[cfg(test)]
pub mod tests;

pub use rules::{ShapeContext, ShapeGrammar};
pub use template::{Piece, Variant};
