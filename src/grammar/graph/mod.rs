//! Graph grammars, after Dormans: numbered patterns rewritten in five steps.
//!
//! [`notation`] parses text into a [`rule`], [`matcher`] finds its left side in a graph, and [`rewrite`]
//! puts a right side in its place.

mod chains;
mod matcher;
mod model;
mod notation;
pub mod preview;
mod rewrite;
mod rule;
#[cfg(feature = "app")]
pub mod rule_preview;
#[cfg(test)]
mod tests;
#[cfg(feature = "app")]
pub mod words;

pub use model::{Attribute, Attributes, Edge, EdgeKind, Graph, Vertex};
pub use rewrite::GraphGrammar;
