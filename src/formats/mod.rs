//! The formats that are read and written, a file or a folder for each. None of them touches the disk.
//!
//! | job | modules |
//! |---|---|
//! | choosing a reader | [`import`], by the [`kind`] of file |
//! | choosing a writer | [`format`](mod@format) |
//! | writing TOML and JSON | [`json`] and [`figure`] give the fields, and [`toml`] lays them out |
//! | reading those back | [`stored`] picks [`level_file`], [`mission_file`] or [`strip_file`] |
//! | checking that a level built in code reads back | [`round_trip`] |
//! | pictures of maps | [`scenery`] places the tiles of [`art`] for [`map_image`] and [`tiled`]; [`drawn_map`] picks one |
//! | pictures of missions | [`diagram`] |
//! | other programs' files | [`bnf_file`], [`dot`], [`l_file`], [`map_file`], [`markov`], [`obj`], [`svg`] |

pub mod art;
pub mod ascii;
mod battlefield_image;
pub mod bnf_file;
mod diagram;
pub mod dot;
pub mod drawn_map;
mod figure;
mod format;
#[cfg(feature = "app")]
pub mod game_file;
pub mod import;
pub mod json;
mod kind;
pub mod l_file;
pub mod level_file;
mod level_serde;
pub mod map_file;
mod map_image;
pub mod markov;
mod mission_file;
mod obj;
pub mod png;
pub mod raster;
mod round_trip;
#[cfg(feature = "app")]
pub mod run_file;
pub mod scenery;
pub mod stored;
pub mod strip_file;
mod svg;
pub mod tiled;
pub mod toml;
mod translation;
mod xml_nesting;

pub use self::format::Format;
