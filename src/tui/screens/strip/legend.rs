//! What the figures of a strip are.

use std::collections::BTreeSet;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::picture::{glyph_style, stamp};
use super::scene::{Placed, Scene, figure_at};
use super::sky;
use super::sprites::{Figure, SMALL_TILE};
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::strip::glyph::PIPE_WITH_PLANT;
use crate::strip::level::{BoxPrize, StripTile};
use crate::tui::settings::{ColourDepth, Theme};
use crate::tui::widgets::{draw_picture, pixel_size};

/// The cells that a figure is shown in.
const PORTRAIT: Rect = Rect::new(0, 0, 6, 3);
/// In tiles: the height of the sky behind it.
const PORTRAIT_ALTITUDE: f64 = 6.0;
/// Two figures with their words fit side by side in the help.
const WORDS_WIDTH: usize = 12;

/// Every figure that is in the scene, or that play can bring into it.
fn cast(scene: &Scene<'_>) -> BTreeSet<Figure> {
    let map = scene.map();
    let mut figures = BTreeSet::from([Figure::Hero]);
    figures.extend(scene.figures(0..map.width()).iter().map(|placed| placed.figure.whole()));
    for (at, &glyph) in map.iter() {
        if let Some(StripTile::Box(prize) | StripTile::Hidden(prize)) = StripTile::of(glyph) {
            figures.insert(Figure::Block);
            figures.extend((prize == BoxPrize::PowerUp).then_some(Figure::PowerUp));
        }
        figures.extend(match figure_at(map, at) {
            Some(Figure::Turtle | Figure::CarefulTurtle) => Some(Figure::Shell),
            Some(Figure::Cannon) => Some(Figure::Bullet),
            _ => (glyph == PIPE_WITH_PLANT).then_some(Figure::Plant),
        });
    }
    figures
}

pub fn legend(scene: &Scene<'_>, theme: Theme) -> Vec<Line<'static>> {
    let figures = Vec::from_iter(cast(scene));
    if theme.depth == ColourDepth::None {
        return figures.iter().map(|&figure| glyph_line(figure, theme)).collect();
    }
    let mut lines = Vec::new();
    for pair in figures.chunks(2) {
        let mut rows = vec![Line::default(); PORTRAIT.height.into()];
        for &figure in pair {
            add_portrait(&mut rows, figure, theme);
        }
        lines.extend(rows);
    }
    lines
}

fn glyph_line(figure: Figure, theme: Theme) -> Line<'static> {
    let sprite = figure.sprite();
    Line::from_iter([
        Span::styled(&sprite.glyphs, glyph_style(figure, theme)),
        Span::raw(format!(" {:WORDS_WIDTH$} ", sprite.name)),
        Span::styled(&sprite.note, theme.faint()),
    ])
}

/// Adds the figure's small picture and its words to the end of `rows`.
fn add_portrait(rows: &mut [Line<'static>], figure: Figure, theme: Theme) {
    let (sprite, size) = (figure.sprite(), pixel_size(PORTRAIT));
    let mut pixels = Grid::filled(size.x, size.y, theme.has_shades().then(|| sky::air(PORTRAIT_ALTITUDE)));
    // A tall figure loses its feet rather than its head.
    let height = sprite.picture(SMALL_TILE, 0).map_or(0, |(picture, _)| picture.height());
    let feet = Pos::new(size.x / 2, height.max(size.y - 1));
    stamp(&mut pixels, Placed { figure, feet, is_mirrored: false, frame: 0 }, SMALL_TILE, theme);
    let mut buffer = Buffer::empty(PORTRAIT);
    draw_picture(&mut buffer, PORTRAIT, theme, &pixels);

    let words = [(sprite.name.as_str(), theme.hue(None)), (&sprite.note, theme.faint()), ("", theme.faint())];
    for ((row, cells), (text, style)) in
        rows.iter_mut().zip(buffer.content.chunks(size.x as usize)).zip(words)
    {
        row.extend(cells.iter().map(|cell| Span::styled(cell.symbol().to_owned(), cell.style())));
        row.push_span(Span::styled(format!(" {text:WORDS_WIDTH$}"), style));
    }
}
