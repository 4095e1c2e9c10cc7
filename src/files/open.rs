//! Finds out what a SOURCE is, and reads it.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::base::document::Node;
use crate::base::error::{Error, Result, Source};
use crate::base::limits;
use crate::base::text::decode;
use crate::dungeon::level::Level;
use crate::formats::{bnf_file, dot, l_file, level_file, markov, strip_file};
use crate::recipe::Recipe;
use crate::strip::level::Strip;

#[derive(Clone, Debug)]
#[expect(clippy::large_enum_variant, reason = "there is only ever one")]
pub enum Opened {
    Recipe(Recipe),
    /// At least one. JSON may hold a level on each line.
    Levels(Vec<Level>),
    Strips(Vec<Strip>),
}

/// Opens a built-in recipe's name, a file, or `-` for standard input.
pub fn open(source: &Path, warn: &mut dyn FnMut(Error)) -> Result<Opened> {
    let name = source.to_string_lossy();
    if Recipe::builtin_names().any(|builtin| builtin == name) {
        return Recipe::builtin(&name).map(Opened::Recipe);
    }
    if name == "-" {
        return parse("stdin", &read("standard input", Ok(io::stdin()))?, warn);
    }
    let with_extension = PathBuf::from(format!("{name}.toml"));
    let path = if !source.exists() && with_extension.is_file() { &with_extension } else { source };
    if !path.exists() && path.extension().is_none() && path.components().count() == 1 {
        return Err(Error::unknown("recipe or file", &name, Recipe::builtin_names()));
    }
    let name = path.to_string_lossy();
    parse(&name, &read(&name, File::open(path))?, warn)
}

pub(super) fn read(name: &str, reader: io::Result<impl Read>) -> Result<String> {
    let mut bytes = Vec::new();
    let read =
        reader.and_then(|reader| reader.take(limits::FILE_BYTES.most as u64 + 1).read_to_end(&mut bytes));
    read.map_err(|error| Error::input(format!("cannot read {name}: {error}")))?;
    decode(&bytes).map_err(|error| error.context(name))
}

fn parse(name: &str, text: &str, warn: &mut dyn FnMut(Error)) -> Result<Opened> {
    let lines = || (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty());
    if lines().next().is_none() {
        return Err(Error::input(format!("{name} is empty")));
    }
    if lines().count() > 1 && lines().all(|(_, line)| line.starts_with('{') && line.ends_with('}')) {
        let files = lines()
            .map(|(number, line)| Node::from_json(&Source::new(&format!("{name}, line {number}"), line)));
        return stored(&files.collect::<Result<Vec<_>>>()?);
    }
    let source = Source::new(name, text);
    let has_extension =
        |wanted| Path::new(name).extension().is_some_and(|it| it.eq_ignore_ascii_case(wanted));
    if has_extension("bnf")
        || (!has_extension("toml")
            && text.lines().any(|line| line.contains("::=") && line.trim().starts_with(['<', '(']))
            && !text.contains("[[step]]"))
    {
        return bnf_file::read(&source).map(Opened::Recipe);
    }
    if !has_extension("l") && !is_dot(name, text) && strip_file::is_text(text) {
        return strip_file::read_text(text)
            .map(|strip| Opened::Strips(vec![strip]))
            .map_err(|error| error.context(name));
    }
    if is_fractint(name, text) {
        return l_file::read(&source).map(Opened::Recipe);
    }
    if text.trim_start().starts_with('<') {
        return markov::read(&source).map(Opened::Recipe);
    }
    if is_dot(name, text) {
        let (recipe, warnings) = dot::read(&source)?;
        warnings.into_iter().for_each(warn);
        return Ok(Opened::Recipe(recipe));
    }
    let document = Node::from_either(&source)?;
    if document.get("step").is_none() && ["kind", "map"].iter().any(|key| document.get(key).is_some()) {
        return stored(&[document]);
    }
    Recipe::from_document(document, source).map(Opened::Recipe)
}

fn is_dot(name: &str, text: &str) -> bool {
    let by_name = Path::new(name)
        .extension()
        .is_some_and(|it| it.eq_ignore_ascii_case("dot") || it.eq_ignore_ascii_case("gv"));
    let first = text
        .lines()
        .map(str::trim)
        .find(|line| !line.is_empty() && !line.starts_with('#'))
        .unwrap_or_default();
    let word = first.split([' ', '\t', '{']).next().unwrap_or_default().to_lowercase();
    by_name || first.starts_with('/') || ["graph", "digraph", "strict"].contains(&word.as_str())
}

/// By its name or, with none to go by, by an `Axiom` line of the kind that TOML does not allow.
fn is_fractint(name: &str, text: &str) -> bool {
    let is_axiom = |line: &str| {
        line.trim().to_lowercase().strip_prefix("axiom ").is_some_and(|rest| !rest.trim().starts_with('='))
    };
    Path::new(name)
        .extension()
        .map_or_else(|| text.contains('{') && text.lines().any(is_axiom), |it| it.eq_ignore_ascii_case("l"))
}

/// Finished levels, all of the kind of the first.
fn stored(files: &[Node]) -> Result<Opened> {
    let is_strip = files
        .first()
        .and_then(|file| file.get("kind"))
        .is_some_and(|kind| kind.text().is_ok_and(|kind| kind == "strip"));
    if is_strip {
        files.iter().map(strip_file::read).collect::<Result<_>>().map(Opened::Strips)
    } else {
        files.iter().map(level_file::read).collect::<Result<_>>().map(Opened::Levels)
    }
}
