//! A strategy map in the terminal: its land in pixels or characters, and the sites on top.

use glam::DVec2;
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Position, Rect};
use ratatui::style::{Modifier, Style};
use ratatui::text::Span;

use crate::base::colour::Rgb;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::skirmish::land::{self, CRAG, Land, MEADOW, ROAD, as_vector, site_colour};
use crate::skirmish::{Battlefield, GAS, MINERALS, MOUNTAIN, OPEN};
use crate::tui::settings::{Theme, rgb};
use crate::tui::widgets::{draw_picture, pixel_size};

/// Below this many columns to a tile, glyphs for resources would hide the land, so they are pixels.
const RESOURCE_GLYPHS_FROM: f64 = 1.0;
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

pub fn road_marker(theme: Theme) -> Span<'static> {
    Span::styled("█", theme.ink(ROAD))
}

/// As large as fits, with square tiles.
pub fn draw_map(buffer: &mut Buffer, area: Rect, field: &Battlefield, theme: Theme) {
    let map = &field.map;
    let tiles = as_vector(map.size());
    let size = tiles * (as_vector(pixel_size(area)) / tiles).min_element();
    let area = area.centered(
        Constraint::Length(size.x.round() as u16),
        Constraint::Length((size.y / 2.0).round() as u16),
    );
    if area.is_empty() || map.cells().is_empty() {
        return;
    }
    let scale = as_vector(pixel_size(area)) / tiles;
    let mut sites = land::sites(map);
    if theme.has_shades() {
        let are_pixels = scale.x < RESOURCE_GLYPHS_FROM;
        let dots: Vec<_> = sites.extract_if(.., |(_, glyph)| are_pixels && !glyph.is_ascii_digit()).collect();
        draw_land(buffer, area, field, &dots, theme);
    } else {
        for cell in area.positions() {
            let middle =
                DVec2::new(f64::from(cell.x - area.x) + 0.5, f64::from(2 * (cell.y - area.y) + 1)) / scale;
            let is_mountain = map.get(Pos::new(middle.x as i32, middle.y as i32)) == Some(&MOUNTAIN);
            put(buffer, cell, &marker(if is_mountain { MOUNTAIN } else { OPEN }, theme));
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

/// Each of `dots` is a site to draw as one pixel.
fn draw_land(buffer: &mut Buffer, area: Rect, field: &Battlefield, dots: &[(Pos, char)], theme: Theme) {
    let Some(land) = Land::new(field) else { return };
    let size = pixel_size(area);
    let scale = as_vector(size) / as_vector(field.map.size());
    let mut pixels = Grid::from_fn(size.x, size.y, |pixel| {
        // Two samples are blended, since one would catch the grain of the rock as speckle.
        let [one, other] = [0.25, 0.75].map(|within| land.colour((as_vector(pixel) + within) / scale - 0.5));
        Some(one.toward(other, 0.5))
    });
    for &(at, glyph) in dots {
        let pixel = (as_vector(at) + 0.5) * scale;
        pixels[Pos::new(pixel.x as i32, pixel.y as i32)] = site_colour(glyph);
    }
    draw_picture(buffer, area, theme, &pixels);
}
