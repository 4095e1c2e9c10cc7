//! What a recipe makes.

use crate::grammar::canvas::Tiles;
use crate::level::Level;
use crate::level::mission::Mission;
use crate::nature::drawing::Drawing;
use crate::nature::height_map::Relief;
use crate::nature::rock::Rock;
use crate::skirmish::Skirmish;
use crate::strip::level::Strip;

/// What a recipe makes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Artifact {
    /// A level. A generated one is proven playable, unless its recipe waives that.
    Dungeon(Box<Level>),
    /// A graph of tasks, not laid out.
    Mission(Mission),
    /// A grammar's string.
    Text(String),
    /// A grid of glyphs.
    Tiles(Tiles),
    /// Strategy maps.
    Skirmish(Skirmish),
    /// A turtle's lines.
    Drawing(Drawing),
    /// A height map.
    Relief(Relief),
    /// A solid.
    Rock(Rock),
    /// A platform level.
    Strip(Strip),
}

impl Artifact {
    /// The level, if that is what it is.
    pub fn into_dungeon(self) -> Option<Level> {
        match self {
            Self::Dungeon(level) => Some(*level),
            _ => None,
        }
    }
}

#[cfg(feature = "app")]
impl Artifact {
    /// What a search shows of its best genome, if that is any kind of result. A curve's fit comes as a
    /// mission with nothing else in it.
    pub(crate) fn from_specimen(specimen: crate::base::observer::Specimen) -> Option<Self> {
        let fit_alone = |fit: Box<_>| Self::Mission(Mission { curve_fit: Some(*fit), ..Mission::default() });
        specimen
            .downcast()
            .map(|artifact| *artifact)
            .or_else(|other| other.downcast().map(|drawing| Self::Drawing(*drawing)))
            .or_else(|other| other.downcast().map(|relief| Self::Relief(*relief)))
            .or_else(|other| other.downcast().map(|rock| Self::Rock(*rock)))
            .or_else(|other| other.downcast().map(|maps| Self::Skirmish(*maps)))
            .or_else(|other| other.downcast().map(|strip| Self::Strip(*strip)))
            .or_else(|other| other.downcast().map(fit_alone))
            .ok()
    }
}

impl From<Level> for Artifact {
    fn from(level: Level) -> Self {
        Self::Dungeon(Box::new(level))
    }
}
