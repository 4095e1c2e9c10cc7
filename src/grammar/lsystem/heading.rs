//! The lines that stand beside the rules in a printed L-system, such as `start : X` and `#ignore: +-F`.

use crate::base::error::{Error, Result};

/// What such a line gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Heading {
    Alphabet,
    Angle,
    Axiom,
    Define,
    Depth,
    Ignore,
    Rules,
}

const NAMES: [(&str, Heading); 20] = [
    ("alphabet", Heading::Alphabet),
    ("constants", Heading::Alphabet),
    ("variables", Heading::Alphabet),
    ("angle", Heading::Angle),
    ("δ", Heading::Angle),
    ("axiom", Heading::Axiom),
    ("initiator", Heading::Axiom),
    ("premise", Heading::Axiom),
    ("start", Heading::Axiom),
    ("ω", Heading::Axiom),
    ("#define", Heading::Define),
    ("depth", Heading::Depth),
    ("generations", Heading::Depth),
    ("iterations", Heading::Depth),
    ("#ignore", Heading::Ignore),
    ("ignore", Heading::Ignore),
    ("production", Heading::Rules),
    ("productions", Heading::Rules),
    ("rule", Heading::Rules),
    ("rules", Heading::Rules),
];

impl Heading {
    /// The heading that `line` starts with, and what follows it.
    pub fn split(line: &str) -> Option<(Self, &str)> {
        let line = line.trim();
        let (name, rest) = line.split_at(line.find([':', '=', ' ', '\t']).unwrap_or(line.len()));
        let &(_, heading) = NAMES.iter().find(|(known, _)| *known == name.to_lowercase())?;
        let rest = rest.trim_start();
        // A Greek letter is a symbol, unless a colon follows it.
        if name.chars().count() == 1 && !rest.starts_with(':') {
            return None;
        }
        Some((heading, rest.strip_prefix([':', '=']).unwrap_or(rest).trim_start()))
    }

    /// What to say of a `line` with this heading among the rules. It is an error if the rules would mean
    /// something else without the line.
    pub(super) fn leave_out(self, line: &str) -> Result<Option<String>> {
        let advice = |key: &str| format!("`{line}` is not a rule: give it as `{key}`");
        match self {
            Self::Alphabet | Self::Rules => Ok(None),
            Self::Angle => Ok(Some(advice("angle"))),
            Self::Depth => Ok(Some(advice("depth"))),
            Self::Axiom => Err(Error::input(advice("axiom"))),
            Self::Define => Err(Error::input(advice("define"))),
            Self::Ignore => Err(Error::input(advice("ignore"))),
        }
    }
}
