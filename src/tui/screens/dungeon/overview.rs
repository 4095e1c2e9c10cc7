//! A whole floor as a small picture in half blocks or, where that would blur, as a [`Plan`].

use glam::DVec2;
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::light::LightMap;
use super::looks::Weight;
use super::map::{MapView, SPOTLIGHT, Thing};
use super::plan::{OBSTACLE_GLYPH_SHARE, Plan};
use crate::base::colour::Rgb;
use crate::base::geometry::{self, Dir, Pos};
use crate::level::entity::EntityKind;
use crate::level::terrain::WALL;
use crate::tui::settings::Theme;
use crate::tui::widgets::{draw_pixels, size_of};

/// Pixels to a column, from which the picture can have the map's light and detail. Below it, it is a plan.
const DETAIL_FROM_SCALE: f64 = 0.7;
/// Keys and locks are glyphs from this scale, in a picture of this many columns. They would hide a smaller one.
const GLYPHS_FROM_SCALE: f64 = 0.5;
const GLYPHS_FROM_WIDTH: u16 = 44;
/// Rows are shrunk less than columns, by up to this much. At full size a tile is twice as tall as wide.
const MOST_STRETCH: f64 = 2.0;
/// A level with more tiles is shown unlit, which keeps a frame quick.
const MOST_LIT_TILES: i32 = 12_000;
/// How much of a glyph's colour shows in its tile's pixel.
const GLYPH_SHARE: f64 = 0.3;

/// Where a level lies in the pixels of an area.
#[derive(Clone, Copy, Debug)]
pub struct Overview {
    area: Rect,
    /// Pixels to a tile, across and down.
    scale: DVec2,
    /// The tiles on show.
    bounds: geometry::Rect,
    /// The pixel of their top left corner.
    origin: Pos,
}

impl Overview {
    pub fn new(bounds: geometry::Rect, area: Rect) -> Self {
        let level_size = bounds.size();
        let pixels = Pos::new(size_of(area).x, 2 * size_of(area).y);
        let fitting = as_vector(pixels) / as_vector(level_size);
        let least = fitting.min_element().max(f64::MIN_POSITIVE);
        let scale = if least >= 1.0 {
            // Enlarged by a fraction, walls would be of two thicknesses.
            DVec2::splat(least.floor())
        } else {
            DVec2::new(least, fitting.y.clamp(least, (MOST_STRETCH * least).min(1.0)))
        };
        let origin = as_pos((as_vector(pixels) - as_vector(level_size) * scale) / 2.0);
        Self { area, scale, bounds, origin }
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
        let tile = |pixel: Pos| self.bounds.min + as_pos(as_vector(pixel - self.origin) / self.scale);
        let (first, next) = (tile(pixel), tile(pixel + Pos::new(1, 1)));
        geometry::Rect::new(first, (next.x - first.x).max(1), (next.y - first.y).max(1))
    }

    fn cell_of(self, tile: Pos) -> Option<Position> {
        let pixel = self.origin + as_pos((as_vector(tile - self.bounds.min) + 0.5) * self.scale);
        let cell = Position::new(
            self.area.x + u16::try_from(pixel.x).ok()?,
            self.area.y + u16::try_from(pixel.y / 2).ok()?,
        );
        self.area.contains(cell).then_some(cell)
    }

    pub fn draw(self, view: &mut MapView<'_>, buffer: &mut Buffer) {
        if self.scale.x < DETAIL_FROM_SCALE || !view.theme.has_shades() {
            return self.draw_plan(view, buffer);
        }
        let is_lit = self.bounds.width() * self.bounds.height() <= MOST_LIT_TILES;
        let light = view.light_up(if is_lit { self.bounds } else { geometry::Rect::default() });
        draw_pixels(buffer, self.area, view.theme, |pixel| {
            detailed_pixel(view, self.tiles_of(pixel), &light)
        });
        self.draw_glyphs(view, &light, buffer);
    }

    /// In the one style at any scale, as suits pictures that are seen side by side.
    pub fn draw_plan(self, view: &mut MapView<'_>, buffer: &mut Buffer) {
        let tile_at =
            |x, y| self.bounds.min + as_pos((DVec2::new(x, y) - as_vector(self.origin)) / self.scale);
        Plan::new(view, self.area, &tile_at).draw(buffer);
        let unlit = view.light_up(geometry::Rect::default());
        self.draw_glyphs(view, &unlit, buffer);
    }

    fn draw_glyphs(self, view: &MapView<'_>, light: &LightMap, buffer: &mut Buffer) {
        let game = &view.shown.game;
        let mut notable = Vec::new();
        let has_room = self.area.width >= GLYPHS_FROM_WIDTH && self.scale.x >= GLYPHS_FROM_SCALE;
        if has_room {
            // With shades, a monster is a red pixel where there is that much detail.
            if !view.theme.has_shades() {
                notable.extend(game.monsters.iter().map(|monster| monster.at));
            }
            let entities = game.level.entities.iter().filter(|entity| is_notable(&entity.kind));
            notable.extend(entities.flat_map(|entity| entity.area().tiles()));
        }
        notable.extend(view.marks.iter().copied().chain([game.level.goal, game.state.at]));
        for at in notable {
            let Some((thing, cell)) = view.thing_at(at).zip(self.cell_of(at)) else { continue };
            if matches!(thing, Thing::Ground(_) | Thing::Spent(_)) {
                continue;
            }
            let (glyph, style) = view.styled(at, thing, light);
            buffer[cell].reset();
            buffer[cell].set_char(glyph).set_style(style);
            if view.marks.contains(&at) {
                view.point_out(cell, self.area, buffer);
            }
        }
    }
}

fn as_vector(at: Pos) -> DVec2 {
    DVec2::new(at.x.into(), at.y.into())
}

/// Rounded down, and kept far from overflow.
fn as_pos(vector: DVec2) -> Pos {
    let vector = vector.floor().clamp(DVec2::splat(-1e6), DVec2::splat(1e6));
    Pos::new(vector.x as i32, vector.y as i32)
}

fn is_notable(kind: &EntityKind) -> bool {
    kind.is_gate()
        || kind.gives().is_some()
        || kind.channel().is_some()
        || matches!(kind, EntityKind::Stairs { .. })
}

/// Of the few tiles that share a pixel, the one that tells most. Their mean would blur walls into floors.
fn detailed_pixel(view: &MapView<'_>, tiles: geometry::Rect, light: &LightMap) -> Option<Rgb> {
    let at = tiles.tiles().max_by_key(|&at| prominence(view, at))?;
    let thing = match view.thing_at(at) {
        None => return view.is_outlined(at).then(|| Theme::PAPER.toward(Theme::INK, 0.15)),
        Some(Thing::Torch) => Thing::Ground(WALL),
        Some(thing) => thing,
    };
    let look = view.look_at(at, thing);
    if view.is_in_lit_room(at) && look.weight == Weight::Faint {
        return Some(SPOTLIGHT);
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

/// What is one tile thick must show, or rooms would merge and corridors vanish.
fn prominence(view: &MapView<'_>, at: Pos) -> u8 {
    let level = &view.shown.game.level;
    let is_open = level.is_walkable(at);
    let is_thin =
        |side: Dir| [side, side.opposite()].iter().all(|&dir| level.is_walkable(at.step(dir)) != is_open);
    match view.thing_at(at) {
        None => 0,
        Some(Thing::Monster(_)) => 2,
        Some(_) if is_thin(Dir::East) || is_thin(Dir::South) => {
            if is_open {
                4
            } else {
                5
            }
        }
        Some(Thing::Ground(WALL) | Thing::Torch) => 3,
        Some(_) => 1,
    }
}
