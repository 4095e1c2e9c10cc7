//! Connected regions of a grid: labelling, culling, tunnelling, and splitting into areas.
//!
//! All of it takes time in proportion to the tiles, apart from the priority queue that splitting uses.

mod areas;
mod label;
mod step;
#[cfg(test)]
mod tests;
mod tunnels;

pub use areas::split;
pub use label::{Labels, letter};
pub use step::Regions;
