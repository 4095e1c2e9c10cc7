//! The rewriting engines. They know nothing of games.

pub mod automaton;
pub mod bnf;
pub mod canvas;
pub mod derivation;
pub mod graph;
pub mod lsystem;
pub mod region;
pub mod schedule;
pub mod shape;
pub mod string;
pub mod tile;
