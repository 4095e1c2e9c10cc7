//! Grids of glyphs in layers, and the steps that start, crop and enlarge them.

mod fill;
mod locate;
mod scale;
mod size;
mod tiles;

pub use fill::Canvas;
pub use locate::Locate;
pub use scale::Scale;
pub use tiles::{NOTHING, Tiles};
