//! Graph grammars, after Dormans: numbered patterns rewritten in five steps.

mod matcher;
mod model;
mod notation;
pub mod outline;
mod rewrite;
mod rule;
#[cfg(test)]
mod tests;

pub use model::{Attribute, Attributes, Edge, EdgeKind, Graph, Vertex};
pub use rewrite::GraphGrammar;
