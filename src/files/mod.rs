//! Reading and writing files, for both the commands and the app.

mod open;
mod save;

pub use open::{Opened, open};
pub use save::{Existing, file_stem, save};

/// Where the app saves levels and looks for them, under the current folder.
pub const LEVELS: &str = "levels";
