//! A small picture of any result.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::widgets::{Paragraph, Wrap};

use super::dungeon::{ShownGame, draw_thumbnail};
use super::garden::GardenScreen;
use crate::base::error::Result;
use crate::base::geometry::{self, Pos};
use crate::base::grid::Grid;
use crate::base::text::printable_lines;
use crate::formats::ascii;
use crate::game::Game;
use crate::nature::stroke::{braille, dot_bit};
use crate::recipe::Artifact;
use crate::skirmish::MOUNTAIN;
use crate::strip::level::StripTile;
use crate::tui::settings::Theme;
use crate::tui::widgets::{Viewport, size_of};

/// More than any thumbnail can show.
const MOST_LETTERS: usize = 4000;

pub enum Thumbnail {
    Dungeon(Box<ShownGame>),
    Figure(GardenScreen),
    /// Any other grid.
    Dots(Grid<bool>),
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
            Artifact::Strip(strip) => {
                Self::Dots(strip.map.map(|&glyph| StripTile::of(glyph).is_some_and(StripTile::is_floor)))
            }
            Artifact::Skirmish(maps) => Self::Dots(
                maps.front.first().map(|first| first.map.map(|&glyph| glyph == MOUNTAIN)).unwrap_or_default(),
            ),
            Artifact::Tiles(tiles) => {
                let top = tiles.top();
                Self::Dots(top.map(|glyph| Some(glyph) != top.cells().first()))
            }
            Artifact::Mission(_) | Artifact::Text(_) => {
                Self::Text(ascii::write(&artifact).chars().take(MOST_LETTERS).collect())
            }
        }
    }

    /// Whether it is far wider than tall, as a strip is.
    pub fn is_long(&self) -> bool {
        matches!(self, Self::Dots(dots) if dots.width() > 4 * dots.height())
    }

    pub fn steps_to_win(&self) -> Option<usize> {
        let Self::Dungeon(shown) = self else { return None };
        shown.proof.solution.as_ref().map(Vec::len)
    }

    pub fn draw(&self, frame: &mut Frame<'_>, area: Rect, theme: Theme) {
        match self {
            Self::Dungeon(shown) => draw_thumbnail(frame, area, shown, theme),
            Self::Figure(garden) => garden.draw_figure(frame, area, 0, theme),
            Self::Dots(dots) => draw_dots(frame, area, dots),
            Self::Text(text) => {
                let text = printable_lines(text).replace('\t', " ");
                frame.render_widget(Paragraph::new(text).wrap(Wrap { trim: false }), area);
            }
        }
    }
}

/// A braille dot for each tile, or for one of several if there is no space for that.
fn draw_dots(frame: &mut Frame<'_>, area: Rect, dots: &Grid<bool>) {
    let space = Pos::new(2 * size_of(area).x, 4 * size_of(area).y);
    let stride = (f64::from(dots.width()) / f64::from(space.x))
        .max(f64::from(dots.height()) / f64::from(space.y))
        .max(1.0);
    let source =
        |dot: i32, space: i32, size: i32| (f64::from(dot - space / 2) * stride).floor() as i32 + size / 2;
    for (cell, at) in (Viewport { area, corner: Pos::default() }).cells() {
        let mut bits = 0;
        for dot in geometry::Rect::new(Pos::new(2 * at.x, 4 * at.y), 2, 4).tiles() {
            let tile = Pos::new(source(dot.x, space.x, dots.width()), source(dot.y, space.y, dots.height()));
            if dots.get(tile) == Some(&true) {
                bits |= dot_bit(dot);
            }
        }
        frame.buffer_mut()[cell].set_char(if bits == 0 { ' ' } else { braille(bits) });
    }
}
