//! Reading and writing files, for both the commands and the app.

#[cfg(test)]
mod fuzz;
mod kind;
mod open;
mod save;
mod settings;
mod shelf;

pub use open::{Opened, holds_recipe, open};
pub use save::{Existing, file_stem, save};
pub use settings::{read_settings, settings_path};
pub use shelf::Shelf;

/// Where the app saves levels and looks for them, under the current folder.
pub const LEVELS: &str = "levels";
