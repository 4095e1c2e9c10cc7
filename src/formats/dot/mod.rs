//! Graphviz DOT: missions written out, and designers' graphs read in.

mod read;
mod syntax;
mod vocabulary;
mod write;

pub use read::read;
pub use write::write;
