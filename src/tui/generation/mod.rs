//! How the app comes by what it shows: it places orders, and a worker thread fills them.

mod film;
mod order;
mod previews;
mod worker;

use std::path::Path;

pub use self::film::Film;
pub use self::order::{Job, Occasion, Order, Product};
pub use self::previews::{Previews, prepare_recipes};
pub use self::worker::{Finished, Worker};
use crate::base::error::Result;
use crate::files::{Opened, file_stem, open};
use crate::recipe::{Overrides, Recipe};

/// The recipe that a level names, built in or in the current folder, or else the default.
pub fn recipe_named(name: Option<&str>) -> Result<Recipe> {
    // A stem of one hyphen would be standard input.
    if let Some(stem) = name.map(file_stem).filter(|stem| stem != "-")
        && let Ok(Opened::Recipe(recipe)) = open(Path::new(&stem), &mut |_warning| ())
    {
        return Ok(recipe);
    }
    Recipe::builtin(Recipe::DEFAULT)
}

/// For another seed, which has no use for this one's rerolls.
pub fn without_rerolls(mut recipe: Recipe) -> Result<Recipe> {
    recipe.set_overrides(Overrides { layout: 0, decoration: 0, ..recipe.overrides().clone() })?;
    Ok(recipe)
}
