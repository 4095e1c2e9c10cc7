//! From a mission graph to a level that is ready to be proven.

mod areas;
mod blueprint;
mod build_order;
mod decorate;
mod draft;
mod furnish;
mod gates;
mod graph_layout;
mod instructions;
mod placement;
mod planar;
mod populate;
mod prove;
mod shape_layout;
mod shortcuts;
mod tasks;

pub use areas::{AreaMap, AreaSplitter};
pub use draft::Draft;
pub use graph_layout::GraphLayout;
pub use instructions::Instructions;
pub use populate::Populate;
pub use prove::prove;
pub use shape_layout::ShapeLayout;
