//! Graphviz DOT: missions written out, and designers' graphs read in.
//!
//! To read a file, [`scanner`] and [`syntax`] turn its text into a [`graph`], just as Graphviz would.
//! [`visible`] keeps what is drawn as the map. [`rooms`] and [`connections`] then make a mission of that:
//! [`label`] splits the labels into words, which are looked up in [`compass`] and [`vocabulary`].

mod compass;
mod connections;
mod graph;
mod label;
mod read;
mod rooms;
mod scanner;
mod syntax;
mod text;
mod visible;
mod vocabulary;
mod warnings;
mod write;

pub use read::read;
pub use write::write;
