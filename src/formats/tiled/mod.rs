//! Maps for Tiled, and for the engines that load them. `docs/tiled.md` describes the files.
//!
//! [`map`] turns [`Scenery`](super::scenery::Scenery) into a tree of [`element`]s, which [`tmx`] writes as
//! XML and [`tmj`] as JSON. `tsx` reads a user's tileset into the same tree, and [`read`] a map.

pub mod element;
pub mod map;
pub mod properties;
pub mod read;
pub mod tmj;
pub mod tmx;
#[cfg(feature = "app")]
pub mod tsx;
