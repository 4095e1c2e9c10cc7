//! From a mission graph to a level that is ready to be proven.

mod audit;
mod blueprint;
mod decorate;
mod draft;
mod furnish;
mod gates;
mod general;
mod instructions;
mod loops;
mod order;
mod populate;
mod shaped;
mod survey;
mod tasks;

pub use audit::prove;
pub use draft::Draft;
pub use general::General;
pub use instructions::Instructions;
pub use populate::Populate;
pub use shaped::Shaped;
pub use survey::{Land, Survey};
