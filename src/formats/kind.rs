//! Tells what a file is: by its extension or, with none to go by, by its text.

use std::path::Path;

use super::{map_file, strip_file};

/// The formats that can be opened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    /// A recipe or a result, in TOML or JSON.
    Document,
    /// A result in JSON on each line.
    JsonLines,
    /// A plain picture of a dungeon.
    PlainMap,
    /// A strip in the text of the Mario AI Framework.
    MarioAi,
    Bnf,
    Fractint,
    MarkovJunior,
    Dot,
    /// A map from Tiled, in XML or JSON.
    Tiled,
    /// Text that looks like none of these.
    Unknown,
}

impl FileKind {
    /// `None` if the text is blank.
    pub fn detect(name: &str, text: &str) -> Option<Self> {
        let first_line = first_significant_line(text)?;
        if is_tiled_map(text) {
            return Some(Self::Tiled);
        }
        if is_json_lines(text) {
            return Some(Self::JsonLines);
        }
        // JSON of ours is a table, so a list can only be rows of cells.
        if first_line.starts_with('[') && !looks_like_toml(text) && map_file::is_foreign_map(text) {
            return Some(Self::PlainMap);
        }
        Some(Self::from_extension(name).unwrap_or_else(|| Self::from_text(text, first_line)))
    }

    fn from_extension(name: &str) -> Option<Self> {
        match Path::new(name).extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "toml" | "json" => Some(Self::Document),
            "bnf" => Some(Self::Bnf),
            "l" => Some(Self::Fractint),
            "xml" => Some(Self::MarkovJunior),
            "dot" | "gv" => Some(Self::Dot),
            "tmx" | "tmj" => Some(Self::Tiled),
            _ => None,
        }
    }

    /// The order matters: a map, a grammar in BNF and XML can all start with `<`.
    fn from_text(text: &str, first_line: &str) -> Self {
        if map_file::is_map(text) {
            Self::PlainMap
        } else if is_bnf(text) {
            Self::Bnf
        } else if opens_dot(first_line) {
            Self::Dot
        } else if strip_file::is_mario_ai(text) {
            Self::MarioAi
        } else if text.contains('{') && non_blank_lines(text).any(is_fractint_axiom) {
            Self::Fractint
        } else if first_line.starts_with('<') {
            Self::MarkovJunior
        } else if looks_like_toml(text) {
            Self::Document
        } else if map_file::is_foreign_map(text) {
            Self::PlainMap
        } else if first_line.starts_with('{') {
            Self::Document
        } else {
            Self::Unknown
        }
    }
}

fn non_blank_lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim).filter(|line| !line.is_empty())
}

/// The first line that is not a comment. In a map, every line may start with `#`; then it is the first.
fn first_significant_line(text: &str) -> Option<&str> {
    non_blank_lines(text).find(|line| !line.starts_with('#')).or(non_blank_lines(text).next())
}

/// Tiled saves maps as `.xml` and `.json` too. A level's custom fields could have any of these names, but
/// a level also has a `kind`.
fn is_tiled_map(text: &str) -> bool {
    let has = |key: &str| text.contains(key);
    match text.trim_start().chars().next() {
        Some('<') => has("<map") && has("tilewidth") && has("tileheight"),
        Some('{') => {
            has("\"tilewidth\"") && has("\"tilesets\"") && has("\"layers\"") && !has_key(text, "kind")
        }
        _ => false,
    }
}

fn has_key(json: &str, key: &str) -> bool {
    json.split(&format!("\"{key}\"")).skip(1).any(|rest| rest.trim_start().starts_with(':'))
}

fn is_json_lines(text: &str) -> bool {
    let has_several_lines = non_blank_lines(text).nth(1).is_some();
    has_several_lines && non_blank_lines(text).all(|line| line.starts_with('{') && line.ends_with('}'))
}

/// A recipe may have a grammar inside it.
fn is_bnf(text: &str) -> bool {
    let has_rule = non_blank_lines(text).any(|line| line.contains("::=") && line.starts_with(['<', '(']));
    has_rule && !text.contains("[[step]]")
}

/// Whether a line starts with a DOT comment, or with one of the keywords that open a graph.
fn opens_dot(line: &str) -> bool {
    let first_word = line.split([' ', '\t', '{']).next().unwrap_or_default().to_lowercase();
    line.starts_with('/') || matches!(first_word.as_str(), "graph" | "digraph" | "strict")
}

/// TOML would have a `=` after the word.
fn is_fractint_axiom(line: &str) -> bool {
    line.to_lowercase().strip_prefix("axiom ").is_some_and(|rest| !rest.trim().starts_with('='))
}

/// Whether a line gives a key its value or opens a step, even if the rest has mistakes.
fn looks_like_toml(text: &str) -> bool {
    let is_key = |key: &str| {
        key.contains(|letter: char| letter.is_ascii_lowercase())
            && key.chars().all(|letter| letter.is_alphanumeric() || "_-.\"'".contains(letter))
    };
    non_blank_lines(text).any(|line| {
        line.starts_with("[[step") || line.split_once('=').is_some_and(|(key, _)| is_key(key.trim()))
    })
}
