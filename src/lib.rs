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
//! # A tour
//!
//! **Generating.** A [`Recipe`] is a list of steps, built in or read from TOML, with [`Param`]s to set.
//! Given a [`Seed`] it makes an [`Artifact`], which is the same on every platform and can be exported
//! in a [`Format`].
//!
//! **Dungeons.** A [`Level`] is a grid of [`Terrain`] with an [`Entity`] on some of its tiles, and the
//! [`EntityKind`] says what each does. Its [`Room`]s, [`Link`]s and [`Floor`]s describe the layout, and
//! its [`Mission`] is the graph of [`Task`]s that it was built from. These also carry your own data as
//! custom fields, each a JSON [`Value`].
//!
//! **Your own levels.** [`LevelBuilder`] makes a level in code, [`Level::edit`] changes one, and
//! [`Level::parse`] reads a file. A level can also be stored with serde.
//!
//! **Other formats.** [`Recipe::import`] reads Graphviz graphs, MarkovJunior models, BNF and Fractint files,
//! and [`Artifact::import`] reads plain maps, maps from Tiled and stored results.
//!
//! **Proving.** [`Level::prove`] gives a [`Proof`]: a [`Verdict`], with the moves that win and any that
//! lead to a softlock. A [`Budget`] bounds the work.
//!
//! **Playing.** A [`Walk`] makes one [`Move`] at a time, by the rules that the proof holds for. An
//! [`OwnedWalk`] can be kept in a game's state, and a [`SavedWalk`] in its save file.
//!
//! **Strips.** [`Strip::parse`] reads a platform level of [`StripTile`]s, and [`Strip::prove`] gives a
//! [`StripProof`] with the [`StripInput`]s that win.
//!
//! **Other results.** A recipe can also make a platformer's [`Strip`], a plant's [`Drawing`], a height
//! map ([`Relief`]), a [`Rock`], a [`Skirmish`] of strategy maps ([`Battlefield`]) or plain [`Tiles`].
//!
//! **Errors.** An [`Error`] displays as a report that quotes the text at fault, and its [`ErrorKind`]
//! says whether another seed could help.
//!
//! The programs in `examples/` generate, prove and play a level.
//!
//! # Features
//!
//! The default feature `app` adds the commands and the terminal app. Without it the crate touches no
//! file, clock or terminal.

mod base;
#[cfg(feature = "app")]
#[doc(hidden)]
pub mod cli;
mod diagram;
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
pub use base::geometry::{Dir, Pos, Rect};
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
pub use level::{Floor, Level, Link, Room};
pub use nature::drawing::Drawing;
pub use nature::height_map::Relief;
pub use nature::rock::Rock;
pub use proof::{Budget, Proof};
pub use recipe::progress::{EvaluationCount, GenerationProgress};
pub use recipe::{Artifact, Param, Recipe};
/// The value of a custom field.
pub use serde_json::Value;
pub use skirmish::{Battlefield, Skirmish};
pub use strip::StripProof;
pub use strip::level::{BoxPrize, Strip, StripTile};
pub use strip::physics::StripInput;

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Manual;
