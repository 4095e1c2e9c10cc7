//! What a solver can say of a level, whether a dungeon or a strip.

use std::fmt;

use serde::Serialize;

/// What a proof found. All but `Unknown` are certain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// It can be won, whatever the player has done so far.
    Playable,
    /// It can be won, but some way of playing makes that impossible.
    Softlock,
    /// It cannot be won.
    Unwinnable,
    /// The budget ran out.
    Unknown,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Playable => "playable",
            Self::Softlock => "softlock",
            Self::Unwinnable => "unwinnable",
            Self::Unknown => "unknown",
        })
    }
}
