//! What a strategy map may be good at.

/// A score from 0 to 1; higher is better. `survey` measures them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Objective {
    BaseSpace,
    BaseDistance,
    ResourceBalance,
    Chokepoints,
    PathOverlap,
    Flanking,
    ContestedFields,
}

impl Objective {
    /// In the order of a map's scores.
    pub const ALL: [Self; 7] = [
        Self::BaseSpace,
        Self::BaseDistance,
        Self::ResourceBalance,
        Self::Chokepoints,
        Self::PathOverlap,
        Self::Flanking,
        Self::ContestedFields,
    ];
    /// So many, from the first, are in every stored map. Older files lack the rest.
    pub const ALWAYS_STORED: usize = 5;

    /// Those that the search trades against each other. Balance is required of every map instead.
    pub fn traded() -> impl Iterator<Item = Self> {
        Self::ALL.into_iter().filter(|&objective| objective != Self::ResourceBalance)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::BaseSpace => "base space",
            Self::BaseDistance => "base distance",
            Self::ResourceBalance => "resource balance",
            Self::Chokepoints => "chokepoints",
            Self::PathOverlap => "path overlap",
            Self::Flanking => "flanking",
            Self::ContestedFields => "contested fields",
        }
    }

    /// What a player would call the map that is best at it.
    pub fn title(self) -> &'static str {
        match self {
            Self::BaseSpace => "most room to build",
            Self::BaseDistance => "longest march",
            Self::ResourceBalance => "fairest",
            Self::Chokepoints => "tightest passes",
            Self::PathOverlap => "most shared road",
            Self::Flanking => "widest flanks",
            Self::ContestedFields => "most to fight over",
        }
    }
}
