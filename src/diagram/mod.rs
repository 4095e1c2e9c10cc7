//! Draws a graph on a grid of characters, with boxes and routed lines.
//!
//! ```text
//!   ┌──────────┐     ┌───────┐
//!   │ entrance ├─────┤ key r │
//!   └────┰─────┘     └───┬───┘
//!        R◂╌╌╌╌╌╌╌╌╌╌╌╌╌╌╯
//!   ┌────┸─────┐
//!   │   goal   │
//!   └──────────┘
//! ```
//!
//! | stage | module |
//! |---|---|
//! | what to draw: a [`Diagram`] | [`of_level`], [`of_mission`], [`of_preview`] |
//! | the order in which to place its nodes, loops first | [`order`] |
//! | a slot for each node on a coarse lattice | [`lattice`] |
//! | a rectangle of cells for each slot | [`boxes`] |
//! | a path of cells for each edge | [`router`] |
//! | all that together, with spare rows taken out: a [`DiagramLayout`] | [`layout`] |
//! | the characters | [`text`] |
//!
//! Layered drawing, as Graphviz does it, would give a mission a row for each task on its longest path and
//! no bound on its width. On a lattice the path can wind to fit a pane, and a loop is a ring.

mod boxes;
mod lattice;
mod layout;
mod model;
mod of_level;
mod of_mission;
#[cfg(feature = "app")]
mod of_preview;
mod order;
mod router;
#[cfg(test)]
mod tests;
mod text;

pub use boxes::{BoxForm, DiagramOptions};
pub use lattice::Heading;
pub use layout::DiagramLayout;
#[cfg(feature = "app")]
pub use model::Caption;
pub use model::{Badge, BadgeKind, Diagram, DiagramEdge, EdgeTarget, LineKind, text_width};
pub use of_level::{EntityMark, LevelDiagram};
pub use router::EdgePath;
#[cfg(feature = "app")]
pub use text::{DiagramCell, DiagramPart};
