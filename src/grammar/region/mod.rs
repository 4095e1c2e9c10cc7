//! Connected regions of a grid: labelling, culling, tunnelling, and splitting into areas. All of it
//! takes time in proportion to the tiles.

mod areas;
mod label;
mod step;
#[cfg(test)]
mod tests;

pub use areas::split;
pub use label::Labels;
pub use step::{Regions, letter};
