//! What every other layer stands on: geometry, randomness, errors, and reading text.

pub mod body;
pub mod choices;
pub mod colour;
pub mod document;
pub mod edge_kind;
pub mod error;
pub mod flood;
pub mod formula;
pub mod frontier;
pub mod geometry;
pub mod grid;
pub mod limits;
pub mod name;
pub mod noise;
pub mod observer;
pub mod random;
pub mod scanner;
pub mod shading;
pub mod text;
pub mod verdict;
