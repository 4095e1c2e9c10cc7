//! The rewriting engines. They know nothing of games.
//!
//! | module | rewrites |
//! |---|---|
//! | [`string`], [`graph`] | a row of words or a graph, one match at a time, as a [`schedule`] orders |
//! | [`lsystem`] | every symbol of a string at once |
//! | [`bnf`], [`derivation`] | the non-terminals of a context-free grammar, in ways that a search can steer |
//! | [`shape`] | the name of a room, a connector or a marker into drawn shapes |
//! | [`tile`], [`automaton`], [`region`] | the tile grids of [`canvas`] |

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
mod syntax;
pub mod tile;
