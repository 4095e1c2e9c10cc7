//! Reads a file's contents in whichever format they are.

use std::io;
use std::path::Path;
use std::sync::Arc;

use super::kind::FileKind;
use super::map_file::MapOptions;
use super::tiled::read::{ReadFile, Reader, inline_shapes, read_level};
use super::{bnf_file, dot, l_file, map_file, markov, stored, strip_file, translation};
use crate::base::document::Node;
use crate::base::error::{Error, Result, Source};
use crate::base::text::decode_file;
use crate::recipe::{Artifact, Recipe};

impl Recipe {
    /// Reads a recipe, or makes one from a Graphviz graph (`.dot`, `.gv`), a MarkovJunior model (`.xml`), a
    /// grammar (`.bnf`) or a Fractint file (`.l`). With it comes a report, ready to print, of each thing
    /// that was not understood and was passed over.
    ///
    /// The extension of `file_name` tells the format; with none of these, the text does. No file is opened.
    /// `contents` is text, or bytes in UTF-8, UTF-16 or a legacy code page, which is detected.
    ///
    /// # Errors
    /// If the contents have a mistake, or are a finished result, which [`Artifact::import`] reads.
    pub fn import(file_name: &str, contents: impl AsRef<[u8]>) -> Result<(Self, Vec<String>)> {
        Self::import_with(file_name, contents, refuse_file)
    }

    /// As [`Self::import`], for a recipe whose shapes are drawn in Tiled. `read_file` gives the bytes of
    /// each file that it refers to, by a path that starts with the folder in `file_name`.
    ///
    /// # Errors
    /// Those of [`Self::import`] and of `read_file`.
    pub fn import_with(
        file_name: &str,
        contents: impl AsRef<[u8]>,
        mut read_file: impl FnMut(&Path) -> io::Result<Vec<u8>>,
    ) -> Result<(Self, Vec<String>)> {
        let (opened, warnings) =
            parse_bytes(file_name, contents.as_ref(), &MapOptions::default(), &mut read_file)?;
        match opened {
            Opened::Recipe(recipe) => Ok((recipe, warnings.iter().map(Error::as_warning).collect())),
            Opened::Results(_) => {
                Err(Error::input(format!("{file_name} is a finished result, not a recipe"))
                    .hint("read it with `Artifact::import`"))
            }
        }
    }
}

impl Artifact {
    /// Reads finished results: mossgate's TOML or JSON, a dungeon from Tiled (`.tmx`, `.tmj`), a plain map,
    /// or a strip in `mario-ai` text. There is one, unless the contents are JSON with a result on each line.
    ///
    /// The arguments are those of [`Recipe::import`].
    ///
    /// # Errors
    /// If the contents have a mistake, or are for [`Recipe::import`]. A drawing, a height map or a rock
    /// cannot be read back. A map from Tiled that refers to other files, or has parts that would be passed
    /// over, needs [`Self::import_with`]. So does a plain map with no start or goal.
    pub fn import(file_name: &str, contents: impl AsRef<[u8]>) -> Result<Vec<Self>> {
        let options = MapOptions { needs_ends: true, ..MapOptions::default() };
        let (opened, warnings) = parse_bytes(file_name, contents.as_ref(), &options, &mut refuse_file)?;
        let results = opened.into_results(file_name)?;
        warnings.into_iter().find(|warning| !warning.is_note()).map_or(Ok(results), Err)
    }

    /// As [`Self::import`], for a map from Tiled with tilesets or templates in files of their own.
    /// `read_file` is as in [`Recipe::import_with`], and so is the report of what was passed over.
    ///
    /// ```no_run
    /// let path = "maps/crypt.tmx";
    /// let (levels, warnings) =
    ///     mossgate::Artifact::import_with(path, std::fs::read(path)?, |linked| std::fs::read(linked))?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the contents have a mistake or are a recipe, or if `read_file` fails.
    pub fn import_with(
        file_name: &str,
        contents: impl AsRef<[u8]>,
        mut read_file: impl FnMut(&Path) -> io::Result<Vec<u8>>,
    ) -> Result<(Vec<Self>, Vec<String>)> {
        let (opened, warnings) =
            parse_bytes(file_name, contents.as_ref(), &MapOptions::default(), &mut read_file)?;
        Ok((opened.into_results(file_name)?, warnings.iter().map(Error::as_warning).collect()))
    }
}

fn refuse_file(_: &Path) -> io::Result<Vec<u8>> {
    Err(io::Error::other("`import` opens no file, so use `import_with`"))
}

/// What a source holds: a way to make results, or finished ones.
#[derive(Clone, Debug)]
#[expect(clippy::large_enum_variant, reason = "there is only ever one")]
pub enum Opened {
    Recipe(Recipe),
    /// At least one. JSON may hold one on each line.
    Results(Vec<Artifact>),
}

impl Opened {
    fn single(artifact: Artifact) -> Self {
        Self::Results(vec![artifact])
    }

    fn into_results(self, file_name: &str) -> Result<Vec<Artifact>> {
        match self {
            Self::Results(results) => Ok(results),
            Self::Recipe(_) => Err(Error::input(format!("{file_name} is a recipe, not a finished result"))
                .hint("read it with `Recipe::import`, and generate from it")),
        }
    }
}

/// Also returns the warnings.
fn parse_bytes(
    name: &str,
    bytes: &[u8],
    options: &MapOptions,
    read_bytes: &mut dyn FnMut(&Path) -> io::Result<Vec<u8>>,
) -> Result<(Opened, Vec<Error>)> {
    let mut warnings = Vec::new();
    let mut warn = |warning| warnings.push(warning);
    let text = decode_file(name, bytes, &mut warn)?;
    let mut read_file = |path: &Path| {
        let bytes = read_bytes(path)
            .map_err(|error| Error::input(format!("cannot read {}: {error}", path.display())))?;
        decode_file(&path.to_string_lossy(), &bytes, &mut drop)
    };
    let opened = parse(name, &text, options, &mut read_file, &mut warn)?;
    Ok((opened, warnings))
}

/// Reads the text of the file `name`, in whichever format it is.
pub fn parse(
    name: &str,
    text: &str,
    options: &MapOptions,
    read_file: ReadFile<'_>,
    warn: &mut dyn FnMut(Error),
) -> Result<Opened> {
    let kind = match FileKind::detect(name, text).ok_or_else(|| Error::input(format!("{name} is empty")))? {
        kind if !options.describes_a_map() => kind,
        FileKind::PlainMap | FileKind::MarioAi | FileKind::Unknown => FileKind::PlainMap,
        _ => return Err(not_a_plain_map(name)),
    };
    let source = Source::new(name, text);
    match kind {
        FileKind::Document => parse_document(source, &mut Reader::new(read_file, warn)),
        FileKind::Tiled => {
            Ok(Opened::single(read_level(name, text, &mut Reader::new(read_file, warn))?.into()))
        }
        FileKind::JsonLines => parse_json_lines(&source).map(Opened::Results),
        FileKind::PlainMap => Ok(Opened::single(map_file::read(&source, options, warn)?.into())),
        FileKind::Unknown => Err(Error::input(format!("cannot tell what kind of file {name} is")).hint(
            "for a plain map, give `--floor GLYPHS`; otherwise end its name in .toml, .json, .dot, .bnf, .l, .xml or .tmx",
        )),
        FileKind::MarioAi => {
            let strip = strip_file::read_mario_ai(text).map_err(|error| error.context(name))?;
            Ok(Opened::single(Artifact::Strip(strip)))
        }
        FileKind::Bnf => bnf_file::read(&source).map(Opened::Recipe),
        FileKind::Fractint => l_file::read(&source).map(Opened::Recipe),
        FileKind::MarkovJunior => markov::read(&source, warn).map(Opened::Recipe),
        FileKind::Dot => {
            let (recipe, warnings) = dot::read(&source)?;
            for warning in warnings {
                warn(warning);
            }
            Ok(Opened::Recipe(recipe))
        }
    }
}

pub fn not_a_plain_map(name: &str) -> Error {
    Error::input(format!("`--floor`, `--start` and `--goal` are for plain maps, and {name} is not one"))
}

fn parse_document(source: Arc<Source>, reader: &mut Reader<'_>) -> Result<Opened> {
    let mut file = Node::from_either(&source)?;
    // A `map` counts too, so that a level with no `kind` is told just that.
    let is_result = file.get("step").is_none() && (file.get("kind").is_some() || file.get("map").is_some());
    if is_result {
        return stored::read(&file).map(Opened::single);
    }
    file.drop_nulls();
    if inline_shapes(&mut file, &source, reader)? {
        translation::to_recipe(file, &source).map(Opened::Recipe)
    } else {
        Recipe::from_document(file, source).map(Opened::Recipe)
    }
}

fn parse_json_lines(source: &Source) -> Result<Vec<Artifact>> {
    let mut results = Vec::new();
    for (number, line) in (1..).zip(source.text.lines()) {
        if line.trim().is_empty() {
            continue;
        }
        let line = Source::new(&format!("{}, line {number}", source.name), line);
        results.push(stored::read(&Node::from_json(&line)?)?);
    }
    Ok(results)
}
