//! Strategy maps as a picture: the first one large, and beside it each end of the front under its title.

use glam::DVec2;

use super::raster::Raster;
use crate::base::colour::Rgb;
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;
use crate::skirmish::land::{self, Land, as_vector, site_colour};
use crate::skirmish::{Battlefield, GAS, MINERALS, Skirmish};

/// In pixels: the longer side of the large map, the gap round each map, and the room for its caption.
const LARGE_SIDE: f64 = 896.0;
const GAP: i32 = 16;
const CAPTION: i32 = 40;
/// The ends are in columns of this many, and this much smaller.
const ENDS_TO_A_COLUMN: usize = 2;
const END_SCALE: f64 = 0.47;
/// The longest caption fits in this many pixels.
const NARROWEST_PANEL: i32 = 320;
const PAPER: Rgb = Rgb([24, 26, 30]);
const INK: Rgb = Rgb([240, 236, 226]);
const FAINT_INK: Rgb = Rgb([160, 164, 170]);
/// In tiles.
const BASE_RADIUS: f64 = 1.7;
const RESOURCE_RADIUS: f64 = 0.68;
/// The share of a marker's radius that is inside its outline.
const INSIDE_OUTLINE: f64 = 0.8;

/// A front with no ends, such as one saved map, is only that map.
pub fn paint(skirmish: &Skirmish) -> Grid<Rgb> {
    let Some(first) = skirmish.front.first() else { return Grid::default() };
    let large = paint_map(first, LARGE_SIDE);
    let ends = skirmish.ends();
    if ends.is_empty() {
        return large;
    }
    let small: Vec<Grid<Rgb>> =
        ends.iter().map(|&(_, index)| paint_map(&skirmish.front[index], LARGE_SIDE * END_SCALE)).collect();
    let panel_of =
        |map: &Grid<Rgb>| Pos::new(map.width().max(NARROWEST_PANEL) + GAP, map.height() + CAPTION + GAP);
    let cell = small
        .iter()
        .map(panel_of)
        .fold(Pos::default(), |most, panel| Pos::new(most.x.max(panel.x), most.y.max(panel.y)));
    let large_panel = panel_of(&large);
    let columns = ends.len().div_ceil(ENDS_TO_A_COLUMN) as i32;
    let size =
        Pos::new(large_panel.x + columns * cell.x, large_panel.y.max(ENDS_TO_A_COLUMN as i32 * cell.y));

    let margin = Pos::new(GAP, GAP);
    let mut sheet = Raster::new(size + margin, PAPER);
    let key = "blue: minerals   yellow: gas   roads: routes";
    draw_panel(&mut sheet, margin, &large, ["all-rounder", key]);
    for (place, (&(objective, index), map)) in ends.iter().zip(&small).enumerate() {
        let (column, row) = ((place / ENDS_TO_A_COLUMN) as i32, (place % ENDS_TO_A_COLUMN) as i32);
        let corner = margin + Pos::new(large_panel.x + column * cell.x, row * cell.y);
        let score =
            format!("map {}: {} {:.2}", index + 1, objective.name(), skirmish.front[index].score(objective));
        draw_panel(&mut sheet, corner, map, [objective.title(), &score]);
    }
    sheet.0
}

fn draw_panel(sheet: &mut Raster, corner: Pos, map: &Grid<Rgb>, [title, note]: [&str; 2]) {
    sheet.write(corner, title, 2, INK);
    sheet.write(corner + Pos::new(0, 3 * Raster::LETTER), note, 1, FAINT_INK);
    sheet.overlay(
        corner + Pos::new(0, CAPTION),
        &map.map(|&Rgb([red, green, blue])| [red, green, blue, u8::MAX]),
    );
}

/// `side` is the pixels along the map's longer side.
fn paint_map(field: &Battlefield, side: f64) -> Grid<Rgb> {
    let Some(land) = Land::new(field) else { return Grid::default() };
    let tiles = as_vector(field.map.size());
    let scale = side / tiles.max_element();
    let size = (tiles * scale).round().max(DVec2::ONE);
    let mut image = Raster(Grid::from_fn(size.x as i32, size.y as i32, |pixel| {
        land.colour((as_vector(pixel) + 0.5) / scale - 0.5)
    }));
    for (at, glyph) in land::sites(&field.map) {
        draw_site(&mut image, (as_vector(at) + 0.5) * scale, glyph, scale);
    }
    image.0
}

/// Minerals are diamonds, gas is a disc, and a base is a larger disc with its player's number.
fn draw_site(image: &mut Raster, centre: DVec2, glyph: char, scale: f64) {
    let Some(colour) = site_colour(glyph) else { return };
    let is_base = !matches!(glyph, MINERALS | GAS);
    let radius = scale * if is_base { BASE_RADIUS } else { RESOURCE_RADIUS };
    let middle = Pos::new(centre.x as i32, centre.y as i32);
    for pixel in Rect::new(middle, 1, 1).expanded(radius as i32 + 2).intersection(image.0.bounds()).tiles() {
        let offset = as_vector(pixel) + 0.5 - centre;
        let distance = if glyph == MINERALS { offset.abs().element_sum() * 0.9 } else { offset.length() };
        // It is lit from the north-west, and its edges are blended over a pixel.
        let lit = colour.toward(PAPER, 0.3 * offset.element_sum() / radius);
        let outlined = image.0[pixel].toward(if is_base { INK } else { PAPER }, radius - distance + 0.5);
        image.0[pixel] = outlined.toward(lit, radius * INSIDE_OUTLINE - distance + 0.5);
    }
    let dot = (radius * 1.2 / f64::from(Raster::LETTER)) as i32;
    if is_base {
        let half = dot * Raster::LETTER / 2;
        image.draw_letter(middle - Pos::new(half - dot / 2, half - dot / 2), glyph, Pos::new(dot, dot), INK);
    }
}
