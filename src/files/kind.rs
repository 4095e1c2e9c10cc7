//! Tells what a file is: by its extension or, with none to go by, by its text.

use std::path::Path;

use crate::formats::{map_file, strip_file};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A recipe or a result, in TOML or JSON.
    Document,
    JsonLines,
    Map,
    Strip,
    Bnf,
    Fractint,
    Xml,
    Dot,
}

const EXTENSIONS: [(&str, Kind); 7] = [
    ("toml", Kind::Document),
    ("json", Kind::Document),
    ("bnf", Kind::Bnf),
    ("l", Kind::Fractint),
    ("xml", Kind::Xml),
    ("dot", Kind::Dot),
    ("gv", Kind::Dot),
];

impl Kind {
    /// `None` if it is blank.
    pub fn of(name: &str, text: &str) -> Option<Self> {
        let lines = || text.lines().map(str::trim).filter(|line| !line.is_empty());
        let first = lines().find(|line| !line.starts_with('#')).or(lines().next())?;
        if lines().nth(1).is_some() && lines().all(|line| line.starts_with('{') && line.ends_with('}')) {
            return Some(Self::JsonLines);
        }
        let extension = Path::new(name).extension().unwrap_or_default();
        if let Some((_, kind)) = EXTENSIONS.iter().find(|(known, _)| extension.eq_ignore_ascii_case(known)) {
            return Some(*kind);
        }
        let word = first.split([' ', '\t', '{']).next().unwrap_or_default().to_lowercase();
        // TOML would have a `=` after the word.
        let is_axiom = |line: &str| {
            line.to_lowercase().strip_prefix("axiom ").is_some_and(|rest| !rest.trim().starts_with('='))
        };
        Some(match () {
            () if map_file::is_map(text) => Self::Map,
            () if lines().any(|line| line.contains("::=") && line.starts_with(['<', '(']))
                && !text.contains("[[step]]") =>
            {
                Self::Bnf
            }
            () if first.starts_with('/') || ["graph", "digraph", "strict"].contains(&word.as_str()) => {
                Self::Dot
            }
            () if strip_file::is_text(text) => Self::Strip,
            () if text.contains('{') && lines().any(is_axiom) => Self::Fractint,
            () if first.starts_with('<') => Self::Xml,
            () => Self::Document,
        })
    }
}
