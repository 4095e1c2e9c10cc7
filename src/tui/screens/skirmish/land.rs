//! A strategy map as land: meadows, shaded mountains, and the sites on top.

use glam::DVec2;
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Position, Rect};
use ratatui::style::{Modifier, Style};
use ratatui::text::Span;

use crate::base::colour::Rgb;
use crate::base::geometry::{self, Pos};
use crate::base::grid::Grid;
use crate::base::noise::{patch_noise, tile_noise};
use crate::skirmish::{GAS, MINERALS, MOUNTAIN};
use crate::tui::screens::garden::landscape::{hill_shaded, interpolated};
use crate::tui::settings::{Theme, rgb};
use crate::tui::widgets::{draw_pixels, pixel_size};

pub const GROUND: char = '.';
const MEADOW: [Rgb; 2] = [Rgb([62, 112, 54]), Rgb([104, 138, 66])];
const CRAG: Rgb = Rgb([140, 118, 92]);
const SUMMIT: Rgb = Rgb([214, 208, 200]);
/// By player.
const BANNERS: [Rgb; 4] = [Rgb([240, 64, 56]), Rgb([72, 128, 255]), Rgb([224, 96, 232]), Rgb([255, 160, 40])];
const CRYSTAL: Rgb = Rgb([110, 236, 255]);
const VAPOUR: Rgb = Rgb([240, 240, 90]);
/// A mountain is the higher, the more mountains there are within this many tiles.
const MASSIF_REACH: i32 = 2;
/// How much of its height is chance, and the tiles that it rises from foot to summit.
const ROUGHNESS: f64 = 0.3;
const MOUNTAIN_HEIGHT: f64 = 4.0;
/// In tiles: how far a base's colour and a resource's reach over the ground.
const BASE_GLOW: f64 = 5.0;
const RESOURCE_GLOW: f64 = 1.4;
/// From this many columns to a tile, a site's marker has a margin on each side.
const WIDE_MARKERS_FROM: f64 = 1.8;

/// A tile as a glyph. Sites are drawn so on the map, and the rest too where there are no shades.
pub fn marker(glyph: char, theme: Theme) -> Span<'static> {
    match (glyph, site_colour(glyph)) {
        (_, Some(colour)) if theme.has_shades() => {
            let (ink, paper) =
                if glyph.is_ascii_digit() { (Rgb::WHITE, colour) } else { (colour, colour.scaled(0.25)) };
            let shape = match glyph {
                MINERALS => '◆',
                GAS => '●',
                _ => glyph,
            };
            Span::styled(shape.to_string(), theme.strong(None).fg(rgb(ink)).bg(rgb(paper)))
        }
        (_, Some(colour)) => Span::styled(glyph.to_string(), theme.solid(None).patch(theme.ink(colour))),
        (MOUNTAIN, _) if theme.has_shades() => Span::styled("█", theme.ink(CRAG)),
        (MOUNTAIN, _) => Span::styled("▲", Style::new()),
        _ if theme.has_shades() => Span::styled("█", theme.ink(MEADOW[0])),
        _ => Span::styled("·", theme.ink(MEADOW[0]).dim()),
    }
}

fn site_colour(glyph: char) -> Option<Rgb> {
    match glyph {
        MINERALS => Some(CRYSTAL),
        GAS => Some(VAPOUR),
        _ => BANNERS.get((glyph.to_digit(10)? as usize).checked_sub(1)?).copied(),
    }
}

/// As large as fits. A tile is between one and two times as tall as wide.
pub fn draw_map(buffer: &mut Buffer, area: Rect, map: &Grid<char>, theme: Theme) {
    let tiles = as_vector(map.size());
    let fitting = as_vector(pixel_size(area)) / tiles;
    let size = tiles * DVec2::new(fitting.min_element(), fitting.y.min(2.0 * fitting.min_element()));
    let area = area.centered(
        Constraint::Length(size.x.round() as u16),
        Constraint::Length((size.y / 2.0).round() as u16),
    );
    if area.is_empty() || map.cells().is_empty() {
        return;
    }
    let scale = as_vector(pixel_size(area)) / tiles;
    let mut sites: Vec<(Pos, char)> = map
        .iter()
        .map(|(at, &glyph)| (at, glyph))
        .filter(|&(_, glyph)| site_colour(glyph).is_some())
        .collect();
    // A base outranks a resource that it shares a cell with.
    sites.sort_by_key(|(_, glyph)| glyph.is_ascii_digit());

    if theme.has_shades() {
        let land = Land::new(map, &sites);
        draw_pixels(buffer, area, theme, |pixel| {
            Some(land.colour((as_vector(pixel) + 0.5) / scale - 0.5, pixel))
        });
    } else {
        for cell in area.positions() {
            let middle =
                DVec2::new(f64::from(cell.x - area.x) + 0.5, f64::from(2 * (cell.y - area.y) + 1)) / scale;
            let is_mountain = map.get(Pos::new(middle.x as i32, middle.y as i32)) == Some(&MOUNTAIN);
            put(buffer, cell, &marker(if is_mountain { MOUNTAIN } else { GROUND }, theme));
        }
    }
    for (at, glyph) in sites {
        let pixel = (as_vector(at) + 0.5) * scale;
        let cell = Position::new(area.x + pixel.x as u16, area.y + pixel.y as u16 / 2);
        let marker = marker(glyph, theme);
        if scale.x >= WIDE_MARKERS_FROM || (glyph.is_ascii_digit() && scale.x >= 1.0) {
            let margin = Span::styled(" ", marker.style);
            for x in [cell.x.saturating_sub(1).max(area.x), (cell.x + 1).min(area.right() - 1)] {
                // Never over another site.
                if !buffer[(x, cell.y)].modifier.contains(Modifier::BOLD) {
                    put(buffer, Position::new(x, cell.y), &margin);
                }
            }
        }
        put(buffer, cell, &marker);
    }
}

fn put(buffer: &mut Buffer, cell: Position, span: &Span<'_>) {
    buffer[cell].reset();
    buffer[cell].set_symbol(&span.content).set_style(span.style);
}

fn as_vector(at: Pos) -> DVec2 {
    DVec2::new(at.x.into(), at.y.into())
}

struct Land<'a> {
    /// 1 on a mountain and 0 off it, so that blending between tiles rounds its outline.
    mountains: Grid<f64>,
    /// From 0 to about 1.
    heights: Grid<f64>,
    sites: &'a [(Pos, char)],
}

impl<'a> Land<'a> {
    fn new(map: &Grid<char>, sites: &'a [(Pos, char)]) -> Self {
        let mountains = map.map(|&glyph| f64::from(glyph == MOUNTAIN));
        let heights = Grid::from_fn(map.width(), map.height(), |at| {
            if map[at] != MOUNTAIN {
                return 0.0;
            }
            let around = geometry::Rect::new(at, 1, 1).expanded(MASSIF_REACH).intersection(map.bounds());
            let share = around.tiles().map(|near| mountains[near]).sum::<f64>()
                / f64::from(around.width() * around.height());
            share * share * (1.0 - ROUGHNESS) + ROUGHNESS * tile_noise(at)
        });
        Self { mountains, heights, sites }
    }

    /// `point` is in tiles.
    fn colour(&self, point: DVec2, pixel: Pos) -> Rgb {
        let height = |offset: DVec2| interpolated(&self.heights, point + offset);
        let rise = |axis: DVec2| height(axis / 2.0) - height(-axis / 2.0);
        if interpolated(&self.mountains, point) >= 0.5 {
            let slope = DVec2::new(rise(DVec2::X), rise(DVec2::Y)) * MOUNTAIN_HEIGHT;
            return hill_shaded(CRAG.toward(SUMMIT, 3.0 * (height(DVec2::ZERO) - 0.6)), slope);
        }
        // Mountains cast a short shadow to the south-east.
        let shadow = interpolated(&self.mountains, point - DVec2::new(1.0, 0.5));
        let mut colour = MEADOW[0]
            .toward(MEADOW[1], patch_noise(pixel))
            .scaled(0.97 + 0.06 * tile_noise(pixel) - 0.35 * shadow);
        for &(at, glyph) in self.sites {
            let reach = if glyph.is_ascii_digit() { BASE_GLOW } else { RESOURCE_GLOW };
            // Rows count for more, since tiles are mostly drawn taller than wide.
            let nearness = 1.0 - ((point - as_vector(at)) * DVec2::new(1.0, 1.6)).length() / reach;
            if nearness > 0.0
                && let Some(glow) = site_colour(glyph)
            {
                colour = colour.toward(glow, 0.6 * nearness);
            }
        }
        colour
    }
}
