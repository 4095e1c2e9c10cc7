//! Where rooms and corridors go on the grid. There are two methods.
//!
//! - [`placer`] grows a level room by room, each against one that is already there, and backtracks at a
//!   dead end. It packs tightly, but closes only a few loops. [`request`] is its input, [`candidate`]
//!   finds places for one room and [`fitness`] scores them.
//! - [`network`] lays out any graph. It spreads the rooms out over a planar drawing and digs every
//!   connection; [`compact`] then pulls them together, partly by seam carving ([`squeeze`], [`seam`]).
//!
//! Both keep the tiles in use in an [`occupancy`] bitmap, and make each [`connection`] with the search in
//! [`corridor`] or, between floors, in [`staircase`]. The placer can also keep within [`bounds`], and
//! [`split`] shares a network out among floors.

mod bounds;
mod candidate;
mod compact;
mod connection;
mod corridor;
mod fitness;
mod network;
mod occupancy;
mod placer;
mod request;
mod seam;
mod split;
mod squeeze;
mod staircase;
#[cfg(test)]
mod tests;

pub use bounds::SizeBounds;
pub use connection::{Connection, StairSide, Staircase};
pub use network::{ConnectionRequest, Network, crossing_requests};
pub use placer::{PlacedRoom, place_rooms};
pub use request::{BuildIndex, FloorId, Join, LockZone, LoopTarget, RoomRequest};
