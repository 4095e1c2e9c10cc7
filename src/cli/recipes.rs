//! `mossgate list` and `mossgate new`.

use std::io::{self, IsTerminal};
use std::path::Path;

use serde_json::json;

use super::console::{CommandError, ExitStatus, open_source, print_line, print_message};
use crate::base::error::Error;
use crate::base::text::{printable_lines, wrap};
use crate::files::{Existing, Opened, save};
use crate::recipe::{Param, Recipe};

/// A longer one, such as an L-system's rules, has a line to itself.
const WIDEST_SETTING: usize = 20;

/// Prints the built-in recipes, or the one at `source` with its parameters.
pub fn list(source: Option<&Path>, as_json: bool) -> Result<ExitStatus, CommandError> {
    match source {
        Some(source) if as_json => print_line(to_json(&open_recipe(source)?))?,
        Some(source) => {
            print_line(printable_lines(&describe(&open_recipe(source)?, source, terminal_width())))?;
        }
        None if as_json => {
            for name in Recipe::builtin_names() {
                print_line(to_json(&Recipe::builtin(name)?))?;
            }
        }
        None => print_line(catalogue(Recipe::builtins_by_family()?, terminal_width()))?,
    }
    Ok(ExitStatus::Success)
}

fn to_json(recipe: &Recipe) -> serde_json::Value {
    let params: Vec<_> = recipe.params().iter().map(Param::to_json).collect();
    json!({ "name": recipe.name(), "about": recipe.about(), "params": params })
}

/// The usual width, if the output goes to a file or a pipe.
fn terminal_width() -> usize {
    const USUAL_WIDTH: usize = 80;
    match io::stdout().is_terminal().then(crossterm::terminal::size) {
        Some(Ok((columns @ 1.., _))) => columns.into(),
        _ => USUAL_WIDTH,
    }
}

/// `text` after `head`, wrapped so that it stays to the right of that.
fn hanging(head: &str, text: &str, width: usize) -> String {
    let indent = head.chars().count();
    let rows = wrap(text, width.saturating_sub(indent));
    format!("{head}{}\n", rows.join(&format!("\n{:indent$}", "")))
}

/// A heading for each family, and a line for each recipe that is cut short at `width`.
fn catalogue(recipes: &[Recipe], width: usize) -> String {
    let name_width = recipes.iter().map(|recipe| recipe.name().len()).max().unwrap_or(0);
    let mut text = String::new();
    for family in recipes.chunk_by(|one, next| one.family() == next.family()) {
        text.push_str(&format!("{}\n", family[0].family().title()));
        for recipe in family {
            let mut line = format!("  {:name_width$}  {}", recipe.name(), recipe.about());
            if line.chars().count() > width {
                line = line.chars().take(width - 1).chain(['…']).collect();
            }
            text.push_str(&format!("{line}\n"));
        }
    }
    text + "\n`mossgate list NAME` shows a recipe in full, with its parameters."
}

/// A line for the recipe, one for each parameter, and how to set them.
fn describe(recipe: &Recipe, source: &Path, page_width: usize) -> String {
    let setting = |param: &Param| format!("{}={}", param.name(), param.value());
    let width = recipe
        .params()
        .iter()
        .map(|param| setting(param).chars().count())
        .max()
        .unwrap_or(0)
        .min(WIDEST_SETTING);
    let mut text = hanging(&format!("{}: ", recipe.name()), recipe.about(), page_width) + "\n";
    for param in recipe.params() {
        let mut head = setting(param);
        if head.chars().count() > width {
            text += &format!("  {}\n", std::mem::take(&mut head));
        }
        let help = format!("{} ({})", param.help(), param.domain());
        text += &hanging(&format!("  {head:width$}  "), &help, page_width);
    }
    if recipe.params().is_empty() {
        return text + "It has no parameters.";
    }
    text + &format!("\n`mossgate play {} --set NAME=VALUE` sets one.", source.display())
}

fn open_recipe(source: &Path) -> Result<Recipe, Error> {
    match open_source(source, &Default::default())? {
        Opened::Recipe(recipe) => Ok(recipe),
        Opened::Results(_) => Err(Error::input(format!("{} is a level, not a recipe", source.display()))),
    }
}

/// Copies the recipe `from` to a new file called `name`, with its parts. No file is overwritten.
pub fn copy(name: &Path, from: &Path) -> Result<ExitStatus, CommandError> {
    let recipe = open_recipe(from)?;
    if recipe.is_import() {
        return Err(Error::input(format!("{} is a graph, not a recipe", from.display())).into());
    }
    if name.file_name().is_none() {
        return Err(Error::input("the new recipe needs a name").into());
    }
    let is_toml = name.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"));
    let path = if is_toml { name.to_owned() } else { name.with_added_extension("toml") };
    save(&path, recipe.to_toml().as_bytes(), Existing::Keep)?;
    let (file, source) = (path.display(), recipe.name());
    print_message(format_args!(
        "wrote {file}, a copy of `{source}`; edit it, then run `mossgate play {file}`"
    ));
    if let Some(namesake) =
        Recipe::builtin_names().find(|&builtin| name == Path::new(builtin) && builtin != source)
    {
        print_message(format_args!("to copy the built-in `{namesake}`, add `--from {namesake}`"));
    }
    Ok(ExitStatus::Success)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_catalogue_fits_two_screens_of_80_by_24() {
        let text = catalogue(Recipe::builtins_by_family().unwrap(), 80);
        assert!(text.lines().count() <= 48, "{text}");
        assert_eq!(text.lines().map(|line| line.chars().count()).max(), Some(80));
    }

    #[test]
    fn a_dungeon_recipe_is_described_within_the_width() {
        for name in ["temple", "cyclic", "outpost"] {
            let text = describe(&Recipe::builtin(name).unwrap(), Path::new(name), 60);
            assert!(text.lines().all(|line| line.chars().count() <= 60), "{text}");
        }
    }
}
