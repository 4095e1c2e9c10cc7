//! L-systems: every symbol is rewritten at once. The notation is that of Prusinkiewicz and
//! Lindenmayer's *The Algorithmic Beauty of Plants*.

mod blocks;
mod context;
mod notation;
mod rewrite;
#[cfg(test)]
mod tests;
mod word;

pub use self::blocks::Table;
pub use self::rewrite::LSystem;
pub use self::word::LString;
