//! Reading and writing files, for both the commands and the app.

mod open;
mod save;
mod save_slot;
mod settings;
#[cfg(test)]
mod tests;
mod tileset;

pub use open::{holds_recipe, open, open_noting_links};
pub use save::{Existing, file_stem, save};
pub use save_slot::{GAMES_KEPT, SaveSlot};
pub use settings::{read_settings, settings_path};
pub use tileset::open_tileset;

pub use crate::formats::import::Opened;
pub use crate::formats::map_file::{EndPlace, MapOptions};

/// Where the app saves levels and looks for them, under the current folder.
pub const LEVELS: &str = "levels";
