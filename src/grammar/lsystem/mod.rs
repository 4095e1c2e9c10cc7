//! L-systems: every symbol is rewritten at once. The notation is that of Prusinkiewicz and
//! Lindenmayer's *The Algorithmic Beauty of Plants*.
//!
//! A [`system`] is expanded in one of two ways: by copying [`blocks`] if each symbol always becomes the
//! same thing, and otherwise by a [`rewrite`] of the whole string for each level of depth.

mod blocks;
mod context;
mod doubts;
#[cfg(feature = "app")]
mod generation;
mod heading;
mod listing;
mod notation;
mod rewrite;
mod rule;
mod rule_text;
mod system;
#[cfg(test)]
mod tests;
mod warnings;
mod word;

pub use self::blocks::Table;
#[cfg(feature = "app")]
pub use self::generation::Generation;
#[cfg(feature = "app")]
pub use self::heading::Heading;
pub use self::system::LSystem;
pub use self::word::LString;
