//! Reads a SOURCE.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::kind::Kind;
use crate::base::document::Node;
use crate::base::error::{Error, Result, Source};
use crate::base::limits;
use crate::base::text::decode;
use crate::formats::{bnf_file, dot, l_file, map_file, markov, stored, strip_file};
use crate::recipe::{Artifact, Recipe};

#[derive(Clone, Debug)]
#[expect(clippy::large_enum_variant, reason = "there is only ever one")]
pub enum Opened {
    Recipe(Recipe),
    /// At least one. JSON may hold one on each line.
    Results(Vec<Artifact>),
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
    let mut opened = parse(&name, &read(&name, File::open(path))?, warn)?;
    if let Opened::Recipe(recipe) = &mut opened {
        recipe.file = path.is_file().then(|| path.to_owned());
    }
    Ok(opened)
}

/// Whether a file is a recipe in TOML, even one with mistakes in it.
pub fn holds_recipe(path: &Path) -> bool {
    let is_mark = |line: &str| {
        let line = line.replace([' ', '\t'], "");
        ["[[step]]", "step=", "from="].iter().any(|mark| line.starts_with(mark))
    };
    let is_toml = path.is_file() && path.extension().is_some_and(|it| it.eq_ignore_ascii_case("toml"));
    is_toml
        && read("", File::open(path))
            .is_ok_and(|text| text.lines().any(is_mark) && !text.lines().any(|line| line.starts_with("kind")))
}

pub(super) fn read(name: &str, reader: io::Result<impl Read>) -> Result<String> {
    let mut bytes = Vec::new();
    let read =
        reader.and_then(|reader| reader.take(limits::FILE_BYTES.max as u64 + 1).read_to_end(&mut bytes));
    read.map_err(|error| Error::input(format!("cannot read {name}: {error}")))?;
    decode(&bytes).map_err(|error| error.context(name))
}

pub(super) fn parse(name: &str, text: &str, warn: &mut dyn FnMut(Error)) -> Result<Opened> {
    let source = Source::new(name, text);
    let one = |artifact| Opened::Results(vec![artifact]);
    match Kind::of(name, text).ok_or_else(|| Error::input(format!("{name} is empty")))? {
        Kind::JsonLines => {
            let lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
            let read = |(number, line)| {
                stored::read(&Node::from_json(&Source::new(&format!("{name}, line {number}"), line))?)
            };
            lines.map(read).collect::<Result<_>>().map(Opened::Results)
        }
        Kind::Map => map_file::read(&source).map(Artifact::from).map(one),
        Kind::Strip => {
            strip_file::read_text(text).map(Artifact::Strip).map(one).map_err(|error| error.context(name))
        }
        Kind::Bnf => bnf_file::read(&source).map(Opened::Recipe),
        Kind::Fractint => l_file::read(&source).map(Opened::Recipe),
        Kind::Xml => markov::read(&source).map(Opened::Recipe),
        Kind::Dot => {
            let (recipe, warnings) = dot::read(&source)?;
            warnings.into_iter().for_each(warn);
            Ok(Opened::Recipe(recipe))
        }
        Kind::Document => match Node::from_either(&source)? {
            file if file.get("step").is_none()
                && (file.get("kind").is_some() || file.get("map").is_some()) =>
            {
                stored::read(&file).map(one)
            }
            file => Recipe::from_document(file, source).map(Opened::Recipe),
        },
    }
}
