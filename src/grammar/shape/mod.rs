//! Shape grammars: an open connector is rewritten into passages and a room, which bring connectors
//! of their own. Those that are never rewritten become wall.

mod board;
mod fitness;
mod layout;
mod route;
mod rules;
mod template;
#[cfg(test)]
mod tests;

pub use layout::{Layout, PlacedRoom, Request, RoomIndex, Ward};
pub use rules::{Context, ShapeGrammar};
