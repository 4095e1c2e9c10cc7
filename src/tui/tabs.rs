//! The four kinds of thing that the app makes, each one key away.

use super::screens::Screen;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tab {
    Dungeon,
    Strip,
    Garden,
    Terrain,
}

impl Tab {
    pub const ALL: [Self; 4] = [Self::Dungeon, Self::Strip, Self::Garden, Self::Terrain];

    pub fn of(screen: &Screen) -> Option<Self> {
        match screen {
            Screen::Dungeon(_) | Screen::Breeding(_) => Some(Self::Dungeon),
            Screen::Strip(_) => Some(Self::Strip),
            Screen::Garden(garden) if garden.chosen_drawing().is_some() || garden.is_string() => {
                Some(Self::Garden)
            }
            Screen::Garden(_) | Screen::Skirmish(_) => Some(Self::Terrain),
            Screen::Growth(_) | Screen::Text(_) => None,
        }
    }

    pub fn after(screen: &Screen) -> Self {
        match Self::of(screen) {
            Some(Self::Dungeon) => Self::Strip,
            Some(Self::Strip) => Self::Garden,
            Some(Self::Garden) => Self::Terrain,
            Some(Self::Terrain) | None => Self::Dungeon,
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Dungeon => "Dungeon",
            Self::Strip => "Strip",
            Self::Garden => "Garden",
            Self::Terrain => "Terrain",
        }
    }

    /// What it opens with, the first time.
    pub fn recipe_name(self) -> &'static str {
        match self {
            Self::Dungeon => crate::recipe::Recipe::DEFAULT,
            Self::Strip => "strip",
            Self::Garden => "plant",
            Self::Terrain => "terrain",
        }
    }
}
