//! A small picture of any result.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::widgets::{Paragraph, Wrap};

use super::dungeon::{ShownGame, draw_thumbnail};
use super::garden::GardenScreen;
use super::strip::StripThumbnail;
use super::{curve_plot, skirmish, tile_picture};
use crate::base::error::Result;
use crate::base::grid::Grid;
use crate::base::text::printable_lines;
use crate::formats::ascii;
use crate::game::Game;
use crate::level::mission::Mission;
use crate::recipe::Artifact;
use crate::search::curve::CurveFit;
use crate::skirmish::Skirmish;
use crate::tui::settings::Theme;

/// More than any thumbnail can show.
const MOST_LETTERS: usize = 4000;

pub enum Thumbnail {
    Dungeon(Box<ShownGame>),
    Figure(GardenScreen),
    Strip(Box<StripThumbnail>),
    /// The best all-rounder of some strategy maps.
    Battlefield(Skirmish),
    Tiles(Grid<char>),
    /// A mission in boxes and lines, which wrapping would tear apart.
    Diagram(String),
    Curve(CurveFit),
    Text(String),
}

impl Thumbnail {
    pub fn new(result: Result<Artifact>) -> Self {
        let artifact = match result {
            Ok(artifact) => artifact,
            Err(error) => return Self::Text(error.message().to_owned()),
        };
        match artifact {
            Artifact::Dungeon(level) => Self::Dungeon(Box::new(ShownGame::new(Game::new(*level, 0)))),
            Artifact::Drawing(_) | Artifact::Relief(_) | Artifact::Rock(_) => {
                Self::Figure(GardenScreen::thumbnail(artifact))
            }
            Artifact::Strip(strip) => Self::Strip(Box::new(StripThumbnail::new(strip))),
            Artifact::Skirmish(maps) => Self::Battlefield(maps),
            Artifact::Tiles(tiles) => Self::Tiles(tiles.top()),
            Artifact::Mission(Mission { curve_fit: Some(fit), .. }) => Self::Curve(fit),
            Artifact::Mission(_) => Self::Diagram(printable_lines(&ascii::write(&artifact))),
            Artifact::Text(_) => Self::Text(ascii::write(&artifact).chars().take(MOST_LETTERS).collect()),
        }
    }

    /// Whether it is far wider than tall, as a strip is.
    pub fn is_long(&self) -> bool {
        match self {
            Self::Strip(_) => true,
            Self::Tiles(tiles) => tiles.width() > 4 * tiles.height(),
            _ => false,
        }
    }

    pub fn steps_to_win(&self) -> Option<usize> {
        let Self::Dungeon(shown) = self else { return None };
        shown.proof.solution.as_ref().map(Vec::len)
    }

    pub fn draw(&self, frame: &mut Frame<'_>, area: Rect, theme: Theme) {
        match self {
            Self::Dungeon(shown) => draw_thumbnail(frame, area, shown, theme),
            Self::Figure(garden) => garden.draw_figure(frame, area, 0, theme),
            Self::Strip(strip) => strip.draw(frame.buffer_mut(), area, theme),
            Self::Battlefield(maps) => {
                if let Some(first) = maps.front.first() {
                    skirmish::draw_map(frame.buffer_mut(), area, first, theme);
                }
            }
            Self::Tiles(tiles) => tile_picture::draw(frame.buffer_mut(), area, tiles, theme),
            Self::Curve(fit) => curve_plot::draw(frame, area, fit, theme),
            Self::Diagram(text) => frame.render_widget(Paragraph::new(text.as_str()), area),
            Self::Text(text) => {
                let text = printable_lines(text).replace('\t', " ");
                frame.render_widget(Paragraph::new(text).wrap(Wrap { trim: false }), area);
            }
        }
    }
}
