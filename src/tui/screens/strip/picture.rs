//! Draws a scene: in sprites as large as the window allows, in glyphs without colour, or whole and small.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::scene::{Placed, Scene, figure_at};
use super::sky;
use super::sprites::{Figure, LARGE_TILE, SMALL_TILE};
use crate::base::geometry::{self, Pos};
use crate::base::grid::Grid;
use crate::strip::physics::{TILE, cell};
use crate::tui::settings::{ColourDepth, Theme};
use crate::tui::widgets::{Pixels, draw_picture, draw_pixels, pixel_size, size_of};

/// The columns and rows of tiles that a player must see to judge a jump.
const LEAST_VIEW: Pos = Pos::new(18, 10);
/// In tiles. The view rises to keep this much above the hero's feet.
const HEADROOM: i32 = 2;
/// With 16 colours a pixel darker than this is left clear, which gives eyes and mortar to shapes of one hue.
const LEAST_PLAIN_BRIGHTNESS: f64 = 0.24;

pub fn draw_scene(buffer: &mut Buffer, area: Rect, scene: &Scene<'_>, theme: Theme) {
    if theme.depth == ColourDepth::None {
        draw_glyphs(buffer, area, scene, theme);
    } else {
        draw_sprites(buffer, area, scene, theme);
    }
}

/// The pixels along a tile's side.
fn tile_size(window: Pos) -> i32 {
    let most = (window.x / LEAST_VIEW.x).min(window.y / LEAST_VIEW.y);
    (most - most % LARGE_TILE).max(SMALL_TILE)
}

/// The top left of the view. All is in pixels or all in cells, of which a tile has `tile` across and down.
fn corner(scene: &Scene<'_>, window: Pos, tile: Pos) -> Pos {
    let (focus, map) = (scene.focus(), scene.map());
    let focus = Pos::new(scaled(focus.x, tile.x), scaled(focus.y, tile.y));
    // More is shown ahead than behind, but a draft grows at its right end.
    let behind = if scene.draft.is_some() { window.x * 4 / 5 } else { window.x / 3 };
    // Half of the lowest row is enough to show where the gaps are.
    let lowest = map.height() * tile.y - tile.y / 2 - window.y;
    Pos::new(
        (focus.x - behind).min(map.width() * tile.x - window.x).max(0),
        lowest.min(focus.y - (HEADROOM * tile.y).min(window.y / 2)),
    )
}

/// A length of the physics, where a tile is `tile` long.
fn scaled(length: i32, tile: i32) -> i32 {
    (i64::from(length) * i64::from(tile)).div_euclid(TILE.into()) as i32
}

fn draw_sprites(buffer: &mut Buffer, area: Rect, scene: &Scene<'_>, theme: Theme) {
    let window = pixel_size(area);
    let tile = tile_size(window);
    let corner = corner(scene, window, Pos::new(tile, tile));
    let mut pixels = if theme.has_shades() {
        sky::backdrop(window, tile, corner.x, scene.map().height() * tile - corner.y)
    } else {
        Grid::filled(window.x, window.y, None)
    };
    for placed in scene.figures(corner.x / tile - 1..(corner.x + window.x) / tile + 2) {
        // Without shades, scenery would look as solid as the ground.
        if theme.has_shades() || placed.figure != Figure::Hill {
            let feet = Pos::new(scaled(placed.feet.x, tile), scaled(placed.feet.y, tile)) - corner;
            stamp(&mut pixels, Placed { feet, ..placed }, tile, theme);
        }
    }
    draw_picture(buffer, area, theme, &pixels);
}

/// Paints a figure whose feet are given in pixels.
pub fn stamp(pixels: &mut Pixels, placed: Placed, tile: i32, theme: Theme) {
    let sprite = placed.figure.sprite();
    let Some((picture, zoom)) = sprite.picture(tile, placed.frame) else { return };
    let (width, height) = (picture.width() * zoom, picture.height() * zoom);
    let place = geometry::Rect::new(placed.feet - Pos::new(width / 2, height), width, height);
    let is_dark_all_over = sprite.colour.brightness() < LEAST_PLAIN_BRIGHTNESS;
    for at in place.intersection(pixels.bounds()).tiles() {
        let within = at - place.min;
        let across = if placed.is_mirrored { width - 1 - within.x } else { within.x };
        if let Some(colour) = picture[Pos::new(across / zoom, within.y / zoom)]
            && (theme.has_shades() || is_dark_all_over || colour.brightness() >= LEAST_PLAIN_BRIGHTNESS)
        {
            pixels[at] = Some(colour);
        }
    }
}

/// A tile is two cells wide and one tall.
fn draw_glyphs(buffer: &mut Buffer, area: Rect, scene: &Scene<'_>, theme: Theme) {
    let window = size_of(area);
    let corner = corner(scene, window, Pos::new(2, 1));
    let bounds = geometry::Rect::new(Pos::default(), window.x, window.y);
    let mut put = |first: Pos, figure: Figure, glyphs: &str| {
        for (offset, glyph) in (0..).zip(glyphs.chars()) {
            let at = first - corner + Pos::new(offset, 0);
            if glyph != ' ' && bounds.contains(at) {
                let cell = &mut buffer[(area.x + at.x as u16, area.y + at.y as u16)];
                cell.reset();
                cell.set_char(glyph).set_style(glyph_style(figure, theme));
            }
        }
    };
    for Placed { figure, feet, is_mirrored, .. } in scene.figures(corner.x / 2..(corner.x + window.x) / 2 + 1)
    {
        let first = Pos::new(scaled(feet.x - TILE / 4, 2), cell(feet.y - TILE / 2));
        let turned = |figure: Figure| {
            let glyphs = &figure.sprite().glyphs;
            if is_mirrored { glyphs.chars().rev().map(mirror_image).collect() } else { glyphs.clone() }
        };
        put(first, figure, &turned(figure));
        if figure == Figure::BigHero {
            put(first - Pos::new(0, 1), figure, &turned(Figure::Hero));
        }
    }
}

fn mirror_image(glyph: char) -> char {
    const PAIRS: [(char, char); 4] = [('<', '>'), ('(', ')'), ('[', ']'), ('/', '\\')];
    let mut both_ways = PAIRS.into_iter().flat_map(|(left, right)| [(left, right), (right, left)]);
    both_ways.find(|&(one, _)| one == glyph).map_or(glyph, |(_, other)| other)
}

pub fn glyph_style(figure: Figure, theme: Theme) -> Style {
    match figure {
        Figure::Hero | Figure::BigHero | Figure::Fallen | Figure::Box | Figure::Cannon => theme.solid(None),
        Figure::Hill | Figure::Path => theme.faint(),
        _ => theme.strong(None),
    }
}

/// All of a strip, with a pixel in the colour of each tile, or of the most notable of several.
pub fn draw_miniature(buffer: &mut Buffer, area: Rect, map: &Grid<char>, theme: Theme) {
    let window = pixel_size(area);
    let highest = map.iter().find(|&(at, _)| figure_at(map, at).is_some()).map_or(0, |(at, _)| at.y);
    let shown = Pos::new(map.width(), (map.height() - highest).max(window.y));
    let first_tile = |pixel: Pos| {
        Pos::new(pixel.x * shown.x / window.x, map.height() - shown.y + pixel.y * shown.y / window.y)
    };
    draw_pixels(buffer, area, theme, |pixel| {
        let first = first_tile(pixel);
        let span = first_tile(pixel + Pos::new(1, 1)) - first;
        let tiles = geometry::Rect::new(first, span.x.max(1), span.y.max(1)).tiles();
        let figures = tiles.filter_map(|at| figure_at(map, at));
        match figures.filter(|&figure| theme.has_shades() || figure != Figure::Hill).min() {
            Some(figure) => Some(figure.sprite().colour),
            None => theme.has_shades().then(|| sky::air((map.height() - first.y).into())),
        }
    });
}
