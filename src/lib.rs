//! Grammar-driven roguelike levels, each proven winnable and free of softlocks.
//!
//! ```
//! use mossgate::{EntityKind, Recipe, Verdict};
//!
//! let mut recipe = Recipe::builtin("temple")?;
//! recipe.set("rooms", "30")?;
//! let level = recipe.generate(&4211.into())?.into_dungeon().ok_or("not a dungeon")?;
//!
//! assert!(level.terrain(level.start()).walkable);
//! assert!(level.entities().iter().any(|entity| matches!(entity.kind, EntityKind::Key { .. })));
//! assert_eq!(level.prove().verdict, Verdict::Playable);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Turn off the default feature `app` to build without the commands and the terminal.

// Some of the core serves only the app.
#![cfg_attr(not(feature = "app"), allow(dead_code, unused_imports))]

mod base;
#[cfg(feature = "app")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "app")]
mod files;
mod formats;
mod game;
mod grammar;
mod layout;
mod level;
mod nature;
mod proof;
mod recipe;
mod search;
mod skirmish;
mod strip;
#[cfg(feature = "app")]
mod tui;

pub use base::error::{Error, ErrorKind};
pub use base::geometry::{Dir, Pos};
pub use base::name::Symbol;
pub use base::random::Seed;
pub use base::verdict::Verdict;
pub use formats::Format;
pub use grammar::canvas::Tiles;
pub use grammar::graph::EdgeKind;
pub use level::RoomId;
pub use level::builder::LevelBuilder;
pub use level::entity::{Channel, Entity, EntityKind, Item};
pub use level::mission::{Mission, Relation, Task, TaskId};
pub use level::terrain::Terrain;
pub use level::walk::{Move, OwnedWalk, SavedWalk, Walk};
pub use level::{Level, Link, Room};
pub use nature::drawing::Drawing;
pub use nature::height_map::Relief;
pub use nature::rock::Rock;
pub use proof::{Budget, Proof};
pub use recipe::progress::{EvaluationCount, GenerationProgress};
pub use recipe::{Artifact, Param, Recipe};
pub use skirmish::Skirmish;
pub use strip::level::Strip;

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Manual;
