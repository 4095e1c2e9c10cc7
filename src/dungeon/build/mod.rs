//! From a mission graph to a level that is ready to be proven.

mod audit;
mod blueprint;
mod draft;
mod furnish;
mod instructions;
mod loops;
mod order;
mod shaped;
mod tasks;

pub use audit::prove;
pub use draft::Draft;
pub use instructions::Instructions;
pub use shaped::Shaped;
