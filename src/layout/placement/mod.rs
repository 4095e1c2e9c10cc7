//! Where rooms and corridors go on the grid.

mod corridor;
mod fitness;
mod network;
mod occupancy;
mod placer;
mod squeeze;
#[cfg(test)]
mod tests;

pub use network::{Connection, ConnectionRequest, Network};
pub use placer::{Layout, Request, RoomIndex, Ward};
