//! Names and contents of the files that the app saves.

use std::path::Path;

use crate::base::error::{Error, Result};
use crate::files::{Existing, Opened, file_stem, open, save};
use crate::recipe::Recipe;

/// What saving a screen would write.
pub struct SavedFile {
    pub bytes: Vec<u8>,
    /// A name to offer, with no extension.
    pub name: String,
}

/// A name as it was typed, made safe.
pub fn toml_name(typed: &str) -> String {
    let typed = typed.trim();
    file_stem(typed.strip_suffix(".toml").unwrap_or(typed)) + ".toml"
}

/// Writes a built-in recipe to a new file, and returns the copy with the same parameters set.
pub fn copy_recipe(original: &Recipe, path: &Path) -> Result<Recipe> {
    if original.is_import() {
        return Err(Error::input("a graph from standard input has no file to edit"));
    }
    save(path, original.to_toml().as_bytes(), Existing::Keep)?;
    let Opened::Recipe(mut copy) = open(path, &mut |_warning| ())? else {
        return Err(Error::input(format!("{} is not a recipe", path.display())));
    };
    copy.take_over(original)?;
    Ok(copy)
}
