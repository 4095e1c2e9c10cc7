//! What L-systems grow: turtle drawings, plants, height maps and rocks.

pub mod drawing;
pub mod fractint;
pub mod mesh;
pub mod ochoa;
pub mod picture;
pub mod relief;
pub mod rock;
pub mod stroke;
pub mod turtle;
