//! Tile grammars, with the semantics of Maxim Gumin's MarkovJunior, plus weights and layers.

mod code_grid;
mod matches;
mod path;
mod program;
mod rule;
mod run;
#[cfg(test)]
mod tests;

pub use program::TileGrammar;
