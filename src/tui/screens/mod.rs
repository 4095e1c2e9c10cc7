//! A screen for each kind of result. One is on show at a time.

mod breeding;
mod curve_plot;
pub mod dungeon;
mod evolution;
pub mod garden;
mod growth;
mod skirmish;
mod strip;
mod text;
mod thumbnail;
mod tile_picture;

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::Line;

use self::breeding::BreedingScreen;
pub use self::breeding::{Candidate, GENERATION_SIZE};
pub use self::dungeon::DungeonScreen;
pub use self::evolution::Evolution;
use self::garden::GardenScreen;
use self::growth::GrowthScreen;
use self::skirmish::SkirmishScreen;
use self::strip::StripScreen;
use self::text::TextScreen;
pub use self::thumbnail::Thumbnail;
use super::component::{Component, KeyPress};
use super::context::Context;
use super::generation::{Film, Order};
use super::saving::SavedFile;
use super::settings::Scope;
use crate::base::error::{Error, Result};
use crate::base::random::Seed;
use crate::formats::{Format, ascii};
use crate::recipe::Artifact;

pub enum Screen {
    Dungeon(Box<DungeonScreen>),
    Breeding(BreedingScreen),
    Garden(GardenScreen),
    Strip(Box<StripScreen>),
    Skirmish(SkirmishScreen),
    Growth(GrowthScreen),
    Text(TextScreen),
}

/// An empty screen, for while the first result is being made.
impl Default for Screen {
    fn default() -> Self {
        Self::Text(TextScreen::new(""))
    }
}

impl Screen {
    pub fn new(artifact: Artifact, mut film: Film, context: &Context) -> Self {
        match artifact {
            Artifact::Dungeon(level) => Self::Dungeon(Box::new(DungeonScreen::new(*level, context))),
            Artifact::Strip(strip) => Self::Strip(Box::new(StripScreen::new(strip, film))),
            Artifact::Drawing(_) | Artifact::Relief(_) | Artifact::Rock(_) => Self::figures(vec![artifact]),
            Artifact::Skirmish(maps) => Self::Skirmish(SkirmishScreen::new(maps)),
            Artifact::Tiles(tiles) => {
                film.end_with(tiles.top());
                Self::Growth(GrowthScreen::new(film))
            }
            Artifact::Mission(_) | Artifact::Text(_) => Self::Text(TextScreen::new(&ascii::write(&artifact))),
        }
    }

    pub fn figures(figures: Vec<Artifact>) -> Self {
        Self::Garden(GardenScreen::new(figures))
    }

    pub fn breeding(candidates: Vec<Candidate>) -> Self {
        Self::Breeding(BreedingScreen { candidates })
    }

    pub fn component(&self) -> &dyn Component {
        match self {
            Self::Dungeon(screen) => screen.as_ref(),
            Self::Breeding(screen) => screen,
            Self::Garden(screen) => screen,
            Self::Strip(screen) => screen.as_ref(),
            Self::Skirmish(screen) => screen,
            Self::Growth(screen) => screen,
            Self::Text(screen) => screen,
        }
    }

    pub fn component_mut(&mut self) -> &mut dyn Component {
        match self {
            Self::Dungeon(screen) => screen.as_mut(),
            Self::Breeding(screen) => screen,
            Self::Garden(screen) => screen,
            Self::Strip(screen) => screen.as_mut(),
            Self::Skirmish(screen) => screen,
            Self::Growth(screen) => screen,
            Self::Text(screen) => screen,
        }
    }

    pub fn dungeon(&self) -> Option<&DungeonScreen> {
        match self {
            Self::Dungeon(screen) => Some(screen),
            _ => None,
        }
    }

    /// Whether there is a game to lose by leaving it.
    pub fn is_under_way(&self) -> bool {
        self.is_run() || self.dungeon().is_some_and(DungeonScreen::is_begun)
    }

    /// Whether it is a run that is not yet over.
    pub fn is_run(&self) -> bool {
        self.dungeon().and_then(DungeonScreen::run_under_way).is_some()
    }

    /// Whether it is a level that the player may know only in part.
    pub fn is_dark(&self, context: &Context) -> bool {
        self.dungeon().is_some_and(|dungeon| dungeon.is_dark(context))
    }

    /// The seed from which to offer other results. In the dark, the one on show would give its level away.
    pub fn seed_to_offer(&self, context: &Context) -> Seed {
        if self.is_dark(context) { context.seed().plus(1) } else { context.seed() }
    }

    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Text(screen) if screen.is_empty())
    }

    pub fn scope(&self) -> Scope {
        match self {
            Self::Dungeon(_) => Scope::Dungeon,
            Self::Garden(_) => Scope::Garden,
            Self::Strip(_) => Scope::Strip,
            _ => Scope::Any,
        }
    }

    /// The recipe that a level from a file is likely to be of.
    pub fn recipe_name(&self) -> Option<&str> {
        match self {
            Self::Dungeon(screen) => screen.shown.game.level.recipe.as_deref(),
            Self::Strip(_) => Some("strip"),
            _ => None,
        }
    }

    /// What its glyphs mean, for the help.
    pub fn legend(&self, context: &Context) -> Vec<Line<'static>> {
        match self {
            Self::Dungeon(screen) => dungeon::legend(screen.map_view(context)),
            Self::Strip(screen) => screen.legend(context.theme),
            Self::Skirmish(_) => skirmish::legend(context.theme),
            _ => Vec::new(),
        }
    }

    /// Draws all of the result, whatever the player has seen of it.
    pub fn draw_whole(&self, frame: &mut Frame<'_>, area: Rect, context: &Context) {
        match self {
            Self::Dungeon(screen) => screen.draw_whole(frame, area, context),
            _ => self.component().draw(frame, area, context),
        }
    }

    /// Stops play that goes on by itself, as something is about to cover it.
    pub fn pause(&mut self) {
        match self {
            Self::Dungeon(screen) => screen.pause(),
            Self::Strip(screen) => screen.pause(),
            _ => {}
        }
    }

    /// Only a strip has a use for a key's release.
    pub fn release(&mut self, key: KeyPress) {
        if let Self::Strip(screen) = self {
            screen.release(key);
        }
    }

    /// For a result that is the one `before`, changed: goes on looking at it in the same way.
    pub fn keep_view_of(&mut self, before: &Self, order: &Order) {
        if let (Self::Garden(garden), Self::Garden(before)) = (self, before) {
            garden.keep_view_of(before, order);
        }
    }

    /// Whether [`Self::saved_file`] has anything to give.
    pub fn can_be_saved(&self, context: &Context) -> bool {
        match self {
            Self::Dungeon(_) | Self::Skirmish(_) | Self::Strip(_) => true,
            Self::Garden(_) => context.recipe().is_some(),
            Self::Breeding(_) | Self::Growth(_) | Self::Text(_) => false,
        }
    }

    /// The level, the one strategy map that is on show, or the recipe of a figure.
    pub fn saved_file(&self, context: &Context) -> Result<SavedFile> {
        let mut name = match context.order() {
            Some(order) => format!("{}-{}", order.recipe.name(), order.seed),
            None => String::new(),
        };
        let bytes = match self {
            Self::Dungeon(screen) => {
                let level = &screen.shown.game.level;
                name = format!("{}-{}", level.recipe().unwrap_or("level"), level.seed().unwrap_or("1"));
                Artifact::from(level.clone()).export(Format::Toml)?
            }
            Self::Skirmish(screen) => {
                name = format!("{name}-{}", screen.shown + 1);
                Artifact::Skirmish(screen.shown_alone()).export(Format::Toml)?
            }
            Self::Strip(screen) => Artifact::Strip(screen.course.strip.clone()).export(Format::Toml)?,
            Self::Garden(screen) if let Some(text) = screen.recipe_text(context) => text.into_bytes(),
            _ => {
                return Err(
                    Error::input("this cannot be saved here").hint("use `mossgate generate` with `-o`")
                );
            }
        };
        Ok(SavedFile { bytes, name })
    }
}
