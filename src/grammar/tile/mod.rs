//! Tile grammars, with the semantics of Maxim Gumin's MarkovJunior, plus weights and layers.
//!
//! [`program`] reads a step into a tree of instructions, whose rules [`notation`] parses. [`run`] walks
//! that tree over a [`code_grid`]. Each rewriting instruction has a [`rewriter`], which keeps its
//! [`mod@matches`] up to date from the grid's [`change_log`].

mod alphabet;
mod change_log;
mod code_grid;
mod matches;
mod notation;
mod path;
mod program;
mod rewriter;
mod rule;
#[cfg(feature = "app")]
mod rule_list;
mod run;
mod symmetry;
#[cfg(test)]
mod tests;

pub use program::TileGrammar;
