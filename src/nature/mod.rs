//! What L-systems grow: turtle drawings, plants, height maps and rocks.

pub mod drawing;
mod foliage;
pub mod fractint;
pub mod height_map;
pub mod mesh;
pub mod picture;
pub mod plant;
pub mod rock;
pub mod stroke;
pub mod turtle;
