//! The whole level as a small picture in half blocks.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::light::LightMap;
use super::looks::Weight;
use super::map::{MapView, Thing};
use crate::base::colour::Rgb;
use crate::base::geometry::{self, Pos};
use crate::level::entity::EntityKind;
use crate::level::terrain::WALL;
use crate::tui::settings::Theme;
use crate::tui::widgets::{draw_pixels, size_of};

/// Pixels to a tile, from which keys and locks are glyphs. Below it they would hide the rooms.
const GLYPHS_FROM_SCALE: f64 = 0.7;
/// A level with more tiles is shown unlit, which keeps a frame quick.
const MOST_LIT_TILES: i32 = 12_000;
/// Along each side of a pixel, at most this many tiles are looked at.
const MOST_SAMPLES: i32 = 4;
/// How much more a wall counts than rock or floor in a shared pixel, so that rooms keep their outlines.
const WALL_WEIGHT: f64 = 1.6;
/// How much of a glyph's colour shows in its tile's pixel.
const GLYPH_SHARE: f64 = 0.3;
const OBSTACLE_GLYPH_SHARE: f64 = 0.55;

/// Where a level lies in the pixels of an area.
#[derive(Clone, Copy, Debug)]
pub struct Overview {
    area: Rect,
    /// Pixels to a tile.
    scale: f64,
    /// The pixel of the level's top left corner.
    origin: Pos,
}

impl Overview {
    pub fn new(level_size: Pos, area: Rect) -> Self {
        let pixels = Pos::new(size_of(area).x, 2 * size_of(area).y);
        let fitting = (f64::from(pixels.x) / f64::from(level_size.x))
            .min(f64::from(pixels.y) / f64::from(level_size.y));
        // Enlarged by a fraction, walls would be of two thicknesses.
        let scale = if fitting > 1.0 { fitting.floor() } else { fitting.max(f64::MIN_POSITIVE) };
        let margin = |pixels: i32, tiles: i32| (pixels - (f64::from(tiles) * scale) as i32) / 2;
        Self { area, scale, origin: Pos::new(margin(pixels.x, level_size.x), margin(pixels.y, level_size.y)) }
    }

    /// The columns that a level needs in a picture of this many rows.
    pub fn width_for(level_size: Pos, rows: u16) -> u16 {
        let scale = (2.0 * f64::from(rows) / f64::from(level_size.y)).min(1.0);
        (f64::from(level_size.x) * scale).ceil() as u16
    }

    /// The tiles under a cell, which covers two pixels.
    pub fn tiles_at(self, cell: Position) -> Option<geometry::Rect> {
        if !self.area.contains(cell) {
            return None;
        }
        let upper = Pos::new((cell.x - self.area.x).into(), 2 * i32::from(cell.y - self.area.y));
        Some(self.tiles_of(upper).union(self.tiles_of(upper + Pos::new(0, 1))))
    }

    /// At least one.
    fn tiles_of(self, pixel: Pos) -> geometry::Rect {
        let tile = |pixel: Pos| {
            let along = |pixel: i32| (f64::from(pixel) / self.scale).floor().clamp(-1e6, 1e6) as i32;
            Pos::new(along(pixel.x - self.origin.x), along(pixel.y - self.origin.y))
        };
        let (first, next) = (tile(pixel), tile(pixel + Pos::new(1, 1)));
        geometry::Rect::new(first, (next.x - first.x).max(1), (next.y - first.y).max(1))
    }

    fn cell_of(self, tile: Pos) -> Option<Position> {
        let along = |tile: i32| ((f64::from(tile) + 0.5) * self.scale) as i32;
        let pixel = self.origin + Pos::new(along(tile.x), along(tile.y));
        let cell = Position::new(
            self.area.x + u16::try_from(pixel.x).ok()?,
            self.area.y + u16::try_from(pixel.y / 2).ok()?,
        );
        self.area.contains(cell).then_some(cell)
    }

    pub fn draw(self, view: &mut MapView<'_>, buffer: &mut Buffer) {
        let bounds = view.shown.game.level.map.bounds();
        let is_lit = bounds.width() * bounds.height() <= MOST_LIT_TILES;
        let light = view.light_up(if is_lit { bounds } else { geometry::Rect::default() });
        draw_pixels(buffer, self.area, view.theme, |pixel| pixel_colour(view, self.tiles_of(pixel), &light));

        let game = &view.shown.game;
        let mut notable = Vec::new();
        if self.scale >= GLYPHS_FROM_SCALE {
            notable.extend(
                game.level.entities.iter().filter(|entity| is_notable(&entity.kind)).map(|entity| entity.at),
            );
        }
        notable.extend(view.marks.iter().copied().chain([game.level.goal, game.state.at]));
        for at in notable {
            let Some((thing, cell)) = view.thing_at(at).zip(self.cell_of(at)) else { continue };
            if matches!(thing, Thing::Ground(_) | Thing::Spent(_)) {
                continue;
            }
            let (glyph, style) = view.styled(at, thing, &light);
            buffer[cell].reset();
            buffer[cell].set_char(glyph).set_style(style);
            if view.marks.contains(&at) {
                view.point_out(cell, self.area, buffer);
            }
        }
    }
}

fn is_notable(kind: &EntityKind) -> bool {
    kind.is_gate() || kind.gives().is_some() || kind.channel().is_some()
}

/// The mean of the tiles that share a pixel or, without shades, whether enough of them are in the way.
fn pixel_colour(view: &MapView<'_>, tiles: geometry::Rect, light: &LightMap) -> Option<Rgb> {
    let stride = (tiles.width() / MOST_SAMPLES).max(1) as usize;
    let mut mean = None;
    let (mut coloured, mut total) = (0.0, 0.0);
    for y in (tiles.min.y..tiles.max.y).step_by(stride) {
        for x in (tiles.min.x..tiles.max.x).step_by(stride) {
            let at = Pos::new(x, y);
            let thing = view.thing_at(at);
            let weight = if thing == Some(Thing::Ground(WALL)) { WALL_WEIGHT } else { 1.0 };
            total += weight;
            if let Some(colour) = tile_colour(view, at, thing, light) {
                coloured += weight;
                mean = Some(mean.map_or(colour, |mean: Rgb| mean.toward(colour, weight / coloured)));
            }
        }
    }
    if view.theme.has_shades() {
        mean.map(|mean| Theme::PAPER.toward(mean, coloured / total))
    } else {
        mean.filter(|_| coloured >= total / 2.0)
    }
}

fn tile_colour(view: &MapView<'_>, at: Pos, thing: Option<Thing>, light: &LightMap) -> Option<Rgb> {
    let Some(mut thing) = thing else {
        return view.is_outlined(at).then(|| Theme::PAPER.toward(Theme::INK, 0.15));
    };
    if matches!(thing, Thing::Torch) {
        thing = Thing::Ground(WALL);
    }
    let look = view.look(thing);
    if !view.theme.has_shades() {
        let is_in_the_way = matches!(thing, Thing::Ground(_)) && look.weight != Weight::Faint;
        return (is_in_the_way || view.is_in_lit_room(at)).then(|| look.main_colour());
    }
    let (fg, bg) = view.shade(at, thing, light);
    Some(match (thing, look.weight) {
        (Thing::Ground(WALL) | Thing::Monster(_), _) | (_, Weight::Block) => bg,
        (Thing::Ground(_), Weight::Faint) | (Thing::Entity(_) | Thing::Spent(_), Weight::Plain) => {
            bg.toward(fg, GLYPH_SHARE)
        }
        _ => bg.toward(fg, OBSTACLE_GLYPH_SHARE),
    })
}
