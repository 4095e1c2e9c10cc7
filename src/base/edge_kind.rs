//! The kinds of edge in a mission.

use serde::Serialize;

/// How one task of a mission bears on another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum EdgeKind {
    /// The second becomes available with the first, anywhere that is then open.
    Follows,
    /// The second lies directly behind the first.
    Tight,
    /// The first gives an item that the second needs.
    Unlocks,
    /// The second lies inside the first.
    Contains,
    /// The two are side by side, with no way planned between them.
    Borders,
}

impl EdgeKind {
    /// Every kind, with its name.
    pub(crate) const NAMES: [(&str, Self); 5] = [
        (Self::Follows.name(), Self::Follows),
        (Self::Tight.name(), Self::Tight),
        (Self::Unlocks.name(), Self::Unlocks),
        (Self::Contains.name(), Self::Contains),
        (Self::Borders.name(), Self::Borders),
    ];

    /// How files spell it.
    pub(crate) const fn name(self) -> &'static str {
        match self {
            Self::Follows => "follows",
            Self::Tight => "tight",
            Self::Unlocks => "unlocks",
            Self::Contains => "contains",
            Self::Borders => "borders",
        }
    }

    /// How rules spell it.
    pub(crate) fn arrow(self) -> &'static str {
        match self {
            Self::Follows => "->",
            Self::Tight => "->>",
            Self::Unlocks => "~>",
            Self::Contains => "+>",
            Self::Borders => "--",
        }
    }

    /// Whether a player travels along it.
    pub(crate) fn is_way(self) -> bool {
        matches!(self, Self::Follows | Self::Tight)
    }
}
