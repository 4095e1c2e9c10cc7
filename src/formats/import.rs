//! Reads a file's contents in whichever format they are.

use std::sync::Arc;

use super::kind::FileKind;
use super::{bnf_file, dot, l_file, map_file, markov, stored, strip_file};
use crate::base::document::Node;
use crate::base::error::{Error, Result, Source};
use crate::base::text::decode;
use crate::recipe::{Artifact, Recipe};

impl Recipe {
    /// Reads a recipe, or makes one from a Graphviz graph (`.dot`, `.gv`), a MarkovJunior model (`.xml`), a
    /// grammar (`.bnf`) or a Fractint file (`.l`). With it comes a report, ready to print, of each thing
    /// that was not understood and was passed over.
    ///
    /// The extension of `file_name` tells the format; with none of these, the text does. No file is opened.
    /// `contents` is text, or bytes in UTF-8, UTF-16 or Latin-1.
    ///
    /// # Errors
    /// If the contents have a mistake, or are a finished result, which [`Artifact::import`] reads.
    pub fn import(file_name: &str, contents: impl AsRef<[u8]>) -> Result<(Self, Vec<String>)> {
        let mut warnings = Vec::new();
        match parse_bytes(file_name, contents.as_ref(), &mut |warning| warnings.push(warning.as_warning()))? {
            Opened::Recipe(recipe) => Ok((recipe, warnings)),
            Opened::Results(_) => {
                Err(Error::input(format!("{file_name} is a finished result, not a recipe"))
                    .hint("read it with `Artifact::import`"))
            }
        }
    }
}

impl Artifact {
    /// Reads finished results: mossgate's TOML or JSON, a plain map, or a strip in `mario-ai` text. There is
    /// one, unless the contents are JSON with a result on each line.
    ///
    /// The arguments are those of [`Recipe::import`].
    ///
    /// # Errors
    /// If the contents have a mistake, or are for [`Recipe::import`]. A drawing, a height map or a rock
    /// cannot be read back.
    pub fn import(file_name: &str, contents: impl AsRef<[u8]>) -> Result<Vec<Self>> {
        // Only what becomes a recipe has warnings.
        match parse_bytes(file_name, contents.as_ref(), &mut drop)? {
            Opened::Results(results) => Ok(results),
            Opened::Recipe(_) => Err(Error::input(format!("{file_name} is a recipe, not a finished result"))
                .hint("read it with `Recipe::import`, and generate from it")),
        }
    }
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
}

fn parse_bytes(name: &str, bytes: &[u8], warn: &mut dyn FnMut(Error)) -> Result<Opened> {
    let text = decode(bytes).map_err(|error| error.context(name))?;
    parse(name, &text, warn)
}

/// Reads the text of the file `name`, in whichever format it is.
pub fn parse(name: &str, text: &str, warn: &mut dyn FnMut(Error)) -> Result<Opened> {
    let kind = FileKind::detect(name, text).ok_or_else(|| Error::input(format!("{name} is empty")))?;
    let source = Source::new(name, text);
    match kind {
        FileKind::Document => parse_document(source),
        FileKind::JsonLines => parse_json_lines(&source).map(Opened::Results),
        FileKind::PlainMap => Ok(Opened::single(map_file::read(&source)?.into())),
        FileKind::MarioAi => {
            let strip = strip_file::read_mario_ai(text).map_err(|error| error.context(name))?;
            Ok(Opened::single(Artifact::Strip(strip)))
        }
        FileKind::Bnf => bnf_file::read(&source).map(Opened::Recipe),
        FileKind::Fractint => l_file::read(&source).map(Opened::Recipe),
        FileKind::MarkovJunior => markov::read(&source).map(Opened::Recipe),
        FileKind::Dot => {
            let (recipe, warnings) = dot::read(&source)?;
            for warning in warnings {
                warn(warning);
            }
            Ok(Opened::Recipe(recipe))
        }
    }
}

fn parse_document(source: Arc<Source>) -> Result<Opened> {
    let file = Node::from_either(&source)?;
    // A `map` counts too, so that a level with no `kind` is told just that.
    let is_result = file.get("step").is_none() && (file.get("kind").is_some() || file.get("map").is_some());
    if is_result {
        stored::read(&file).map(Opened::single)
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
