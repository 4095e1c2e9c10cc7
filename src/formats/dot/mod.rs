//! Graphviz DOT: missions written out, and designers' graphs read in.
//!
//! To read a file, [`scanner`] and [`syntax`] turn its text into nodes and arcs. [`rooms`] and
//! [`connections`] then make a mission of those, and look up the words of the labels in [`vocabulary`].

mod connections;
mod read;
mod rooms;
mod scanner;
mod syntax;
mod vocabulary;
mod write;

pub use read::read;
pub use write::write;
