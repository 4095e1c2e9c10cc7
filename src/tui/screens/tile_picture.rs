//! A grid of glyphs as a picture in half blocks.

use std::sync::LazyLock;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use rustc_hash::FxHashMap;

use crate::base::colour::Rgb;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::noise::tile_noise;
use crate::game::palette::Palette;
use crate::level::terrain::{Legend, WALL};
use crate::tui::settings::Theme;
use crate::tui::widgets::{Viewport, draw_pixels, pixel_size};

/// The most pixels to a tile's width.
const LARGEST_SCALE: f64 = 8.0;
/// For glyphs that are no built-in terrain.
const SPARE_COLOURS: [Rgb; 7] = [
    Rgb([226, 96, 84]),
    Rgb([96, 156, 240]),
    Rgb([198, 120, 212]),
    Rgb([88, 196, 200]),
    Rgb([132, 204, 108]),
    Rgb([240, 140, 60]),
    Rgb([244, 212, 96]),
];
/// How much a tile's brightness varies from the next one's.
const GRAIN: f64 = 0.14;
/// The lowest pixel of a wall is its face, which is darker.
const FACE_LIGHT: f64 = 0.7;

/// Each built-in terrain as the dungeon screen has it.
static TERRAIN_COLOURS: LazyLock<FxHashMap<char, Rgb>> = LazyLock::new(|| {
    let mut colours = FxHashMap::from_iter([(' ', Theme::PAPER)]);
    let (Ok(legend), Ok(palette)) = (Legend::standard(), Palette::named("temple")) else { return colours };
    for terrain in legend.iter() {
        let paint = palette.terrain(&terrain.name).unwrap_or_default();
        let Some(ink) = paint.fg else { continue };
        colours.insert(terrain.glyph, paint.bg.map_or(ink, |paper| paper.toward(ink, 0.25)));
    }
    colours
});

/// Whether the picture tells its glyphs apart. If not, it shows only which differ from the first.
pub fn has_colours(grid: &Grid<char>, theme: Theme) -> bool {
    theme.has_shades() || is_in_markov_letters(grid, theme)
}

fn is_in_markov_letters(grid: &Grid<char>, theme: Theme) -> bool {
    grid.cells().iter().all(|&glyph| theme.pixel(glyph).is_some())
}

/// Scaled to fit: in MarkovJunior's colours if it is all in those letters, and else in those of terrain.
pub fn draw(buffer: &mut Buffer, area: Rect, grid: &Grid<char>, theme: Theme) {
    let window = pixel_size(area);
    let (width, height) = (f64::from(grid.width()), f64::from(grid.height()));
    let fitting = (f64::from(window.x) / width).min(f64::from(window.y) / height);
    // Enlarged by a fraction, walls would be of two thicknesses.
    let scale = if fitting > 1.0 { fitting.floor().min(LARGEST_SCALE) } else { fitting };
    let is_markov = is_in_markov_letters(grid, theme);
    // Terrain is written for cells, which are twice as tall as wide.
    let stretch = if !is_markov && 2.0 * scale * height <= f64::from(window.y) { 2.0 } else { 1.0 };
    let size = Pos::new((width * scale) as i32, (height * scale * stretch) as i32);
    let corner = Pos::new((window.x - size.x) / 2, (window.y - size.y) / 4 * 2);
    let tile_at = |pixel: Pos| {
        let (x, y) = (f64::from(pixel.x - corner.x), f64::from(pixel.y - corner.y));
        let at = Pos::new((x / scale).floor() as i32, (y / (scale * stretch)).floor() as i32);
        Some((at, *grid.get(at)?))
    };
    if is_markov {
        draw_letters(buffer, area, theme, |pixel| Some(tile_at(pixel)?.1));
        return;
    }
    draw_pixels(buffer, area, theme, |pixel| {
        let (at, glyph) = tile_at(pixel)?;
        if !theme.has_shades() {
            return (Some(&glyph) != grid.cells().first()).then_some(Theme::INK);
        }
        let spare = SPARE_COLOURS[glyph as usize % SPARE_COLOURS.len()];
        let is_face = glyph == WALL
            && scale * stretch >= 2.0
            && tile_at(pixel + Pos::new(0, 1)).is_none_or(|(_, below)| below != WALL);
        let light = if is_face { FACE_LIGHT } else { 1.0 } + GRAIN * (tile_noise(at) - 0.5);
        Some(TERRAIN_COLOURS.get(&glyph).unwrap_or(&spare).scaled(light))
    });
}

/// These keep to the 16 basic colours, so that a cell can have two even without shades.
fn draw_letters(buffer: &mut Buffer, area: Rect, theme: Theme, letter_at: impl Fn(Pos) -> Option<char>) {
    let colour = |x, y| theme.pixel(letter_at(Pos::new(x, y))?);
    for (cell, at) in (Viewport { area, corner: Pos::default() }).cells() {
        if let Some(top) = colour(at.x, 2 * at.y) {
            buffer[cell]
                .set_char('▀')
                .set_style(Style { bg: colour(at.x, 2 * at.y + 1), ..Style::new().fg(top) });
        }
    }
}
