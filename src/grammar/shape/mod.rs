//! Shape grammars: an open connector is rewritten into passages and a room, which bring connectors
//! of their own. Those that are never rewritten become wall.

mod board;
mod fitness;
mod layout;
mod network;
mod route;
mod rules;
mod squeeze;
mod template;
#[cfg(test)]
mod tests;

pub use layout::{Layout, Request, RoomIndex, Ward};
pub use network::{Demand, Network, Outcome};
pub use rules::{Context, ShapeGrammar};
pub use template::{Piece, Variant};
