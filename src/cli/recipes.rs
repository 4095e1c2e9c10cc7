//! `mossgate list` and `mossgate new`.

use std::path::Path;

use serde_json::json;

use super::console::{Status, Stop, emit_line, open, say};
use crate::base::error::Error;
use crate::files::{Existing, Opened, save};
use crate::recipe::{Param, Recipe};

pub fn list(json: bool) -> Result<Status, Stop> {
    for name in Recipe::builtin_names() {
        let recipe = Recipe::builtin(name)?;
        if json {
            let params: Vec<_> = recipe.params().iter().map(Param::to_json).collect();
            emit_line(json!({ "name": name, "about": recipe.about(), "params": params }))?;
            continue;
        }
        let mut text = format!("{name}: {}\n", recipe.about());
        for param in recipe.params() {
            let setting = format!("{}={}", param.name(), param.value());
            text.push_str(&format!("  {setting:<16} {} ({})\n", param.help(), param.domain()));
        }
        emit_line(text)?;
    }
    Ok(Status::Fine)
}

pub fn new(name: &Path, from: &Path) -> Result<Status, Stop> {
    let Opened::Recipe(recipe) = open(from)? else {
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
    say(format_args!("wrote {0}; edit it, then run `mossgate play {0}`", path.display()));
    Ok(Status::Fine)
}
