//! `mossgate list` and `mossgate new`.

use std::path::Path;

use serde_json::json;

use super::console::{CommandError, ExitStatus, open_source, print_line, print_message};
use crate::base::error::Error;
use crate::files::{Existing, Opened, save};
use crate::recipe::{Param, Recipe};

/// Prints every built-in recipe with its parameters.
pub fn list(as_json: bool) -> Result<ExitStatus, CommandError> {
    for name in Recipe::builtin_names() {
        let recipe = Recipe::builtin(name)?;
        if as_json {
            let params: Vec<_> = recipe.params().iter().map(Param::to_json).collect();
            print_line(json!({ "name": name, "about": recipe.about(), "params": params }))?;
        } else {
            print_line(describe(&recipe))?;
        }
    }
    Ok(ExitStatus::Success)
}

/// A line for the recipe, and one for each parameter.
fn describe(recipe: &Recipe) -> String {
    let mut text = format!("{}: {}\n", recipe.name(), recipe.about());
    for param in recipe.params() {
        let setting = format!("{}={}", param.name(), param.value());
        text.push_str(&format!("  {setting:<16} {} ({})\n", param.help(), param.domain()));
    }
    text
}

/// Copies the recipe `from` to a new file called `name`, with its parts. No file is overwritten.
pub fn copy(name: &Path, from: &Path) -> Result<ExitStatus, CommandError> {
    let Opened::Recipe(recipe) = open_source(from)? else {
        return Err(Error::input(format!("{} is a level, not a recipe", from.display())).into());
    };
    if recipe.is_import() {
        return Err(Error::input(format!("{} is a graph, not a recipe", from.display())).into());
    }
    if name.file_name().is_none() {
        return Err(Error::input("the new recipe needs a name").into());
    }
    let is_toml = name.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"));
    let path = if is_toml { name.to_owned() } else { name.with_added_extension("toml") };
    save(&path, recipe.to_toml().as_bytes(), Existing::Keep)?;
    print_message(format_args!("wrote {0}; edit it, then run `mossgate play {0}`", path.display()));
    Ok(ExitStatus::Success)
}
