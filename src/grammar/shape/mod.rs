//! Shape grammars: an open connector is rewritten into passages and a room, which bring connectors
//! of their own. Those that are never rewritten become wall.
//!
//! The [`rules`] choose a [`template`] and a size, and each way of turning that is a [`variant`]. A
//! [`connector`] is where its wall may be opened, and [`widen`] fits it for wide doors. Its glyphs may
//! [`vary`], and it may hold an [`inset`].
//!
//! With no mission to follow, [`growth`] rewrites connectors at random on a [`plan`]. Shapes that are
//! lines, and so can be of any size, have a grammar of their own in [`rescale`].

mod cave;
mod connector;
pub mod growth;
#[cfg(test)]
mod growth_tests;
mod inset;
mod plan;
pub mod rescale;
pub mod rules;
pub mod template;
#[cfg(test)]
pub mod tests;
mod variant;
#[cfg(test)]
mod variation_tests;
mod vary;
mod widen;

pub use connector::{Connector, MAX_DOOR_WIDTH};
pub use rules::{ShapeContext, ShapeGrammar, ShapeUses};
pub use template::{GlyphKind, ShapeSettings};
pub use variant::{Piece, Variant};
