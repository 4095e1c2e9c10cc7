//! The rewriting engines. They know nothing of games.

pub mod graph;
pub mod schedule;
pub mod shape;
pub mod string;
