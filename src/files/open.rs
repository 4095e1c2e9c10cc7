//! Opens a SOURCE: a built-in recipe, a file in any format, or standard input.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::text::decode_file;
use crate::formats::import::{Opened, not_a_plain_map, parse};
use crate::formats::map_file::MapOptions;
use crate::recipe::Recipe;
use crate::recipe::word_lint::unused_params;

/// Opens a built-in recipe's name, a file, or `-` for standard input. A file's `.toml` may be left off.
pub fn open(source: &Path, warn: &mut dyn FnMut(Error)) -> Result<Opened> {
    open_noting_links(source, &MapOptions::default(), &mut Vec::new(), warn)
}

/// The same, and adds to `linked` the files that the source refers to, even if one of them is at fault.
pub fn open_noting_links(
    source: &Path,
    options: &MapOptions,
    linked: &mut Vec<PathBuf>,
    warn: &mut dyn FnMut(Error),
) -> Result<Opened> {
    let read_linked = &mut |path: &Path| {
        linked.push(path.to_owned());
        // A pipe or a device may never end.
        if path.exists() && !path.is_file() {
            return Err(Error::input(format!("{} is not a file", path.display())));
        }
        read_file(path)
    };
    let name = source.to_string_lossy();
    if Recipe::builtin_names().any(|builtin| builtin == name) {
        if options.describes_a_map() {
            return Err(not_a_plain_map(&name));
        }
        return Recipe::builtin(&name).map(Opened::Recipe);
    }
    if name == "-" {
        return parse("stdin", &read_text("standard input", io::stdin(), warn)?, options, read_linked, warn);
    }

    let path = find_file(source)?;
    let mut opened =
        parse(&path.to_string_lossy(), &read_file_noting_guess(&path, warn)?, options, read_linked, warn)?;
    // A pipe cannot be watched or read again, so only a real file is recorded.
    if let Opened::Recipe(recipe) = &mut opened {
        recipe.file = path.is_file().then_some(path);
        for param in unused_params(recipe).into_iter().filter(|param| param.is_misspelt) {
            warn(param.warning);
        }
    }
    Ok(opened)
}

fn find_file(source: &Path) -> Result<PathBuf> {
    if source.exists() {
        return Ok(source.to_owned());
    }
    let name = source.to_string_lossy();
    let with_extension = PathBuf::from(format!("{name}.toml"));
    if with_extension.is_file() {
        return Ok(with_extension);
    }
    let is_bare_word = source.extension().is_none() && source.components().count() == 1;
    if is_bare_word {
        return Err(Error::unknown("recipe or file", &name, Recipe::builtin_names()));
    }
    // Trying to read it gives the system's own reason.
    Ok(source.to_owned())
}

/// Whether a file is a recipe in TOML, even one with mistakes in it.
pub fn holds_recipe(path: &Path) -> bool {
    let is_toml = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"));
    if !is_toml || !path.is_file() {
        return false;
    }
    let Ok(text) = read_file(path) else { return false };
    let is_result = text.lines().any(|line| line.starts_with("kind"));
    !is_result && text.lines().any(is_recipe_line)
}

fn is_recipe_line(line: &str) -> bool {
    let line = line.replace([' ', '\t'], "");
    ["[[step]]", "step=", "from="].iter().any(|start| line.starts_with(start))
}

/// The text of a file, in any of the encodings that [`decode_file`] knows.
pub(super) fn read_file(path: &Path) -> Result<String> {
    read_file_noting_guess(path, &mut drop)
}

fn read_file_noting_guess(path: &Path, warn: &mut dyn FnMut(Error)) -> Result<String> {
    let name = path.to_string_lossy();
    let file = File::open(path).map_err(|error| read_error(&name, &error))?;
    read_text(&name, file, warn)
}

fn read_text(name: &str, reader: impl Read, warn: &mut dyn FnMut(Error)) -> Result<String> {
    // One byte past the limit is enough to be refused, and an endless stream must not be read whole.
    let mut reader = reader.take(limits::FILE_BYTES.max as u64 + 1);
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).map_err(|error| read_error(name, &error))?;
    decode_file(name, &bytes, warn)
}

pub(super) fn read_error(name: &str, error: &io::Error) -> Error {
    Error::input(format!("cannot read {name}: {error}"))
}
