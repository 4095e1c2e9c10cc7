//! A drawing in characters that follow the slope of its lines.

use glam::DVec3;

use super::{cells_across, line_points};
use crate::base::colour::Rgb;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::nature::drawing::{Drawing, Ornament, OrnamentKind};
use crate::nature::picture::{CHARACTER_ASPECT, Camera, Picture, fit, nearest_cell};

/// A line is upright, or level, if it runs this many times as far that way as the other. Each is about
/// halfway to the slope of a slash.
const UPRIGHT_RATIO: f64 = 2.6;
const LEVEL_RATIO: f64 = 2.2;
/// In rows. A level line that is further below the middle of its cell is an underscore.
const UNDERSCORE_DROP: f64 = 0.1;
/// In columns. Widths round up a little early, so that a trunk stands out.
const WIDTH_ROUNDING: f64 = 0.6;
const MAX_COLUMNS: i32 = 9;

/// A glyph that is listed twice is twice as common.
const BLOSSOM_GLYPHS: &[char] = &['*', '@', '*', 'o'];
const LEAF_GLYPHS: &[char] = &['&', '&', '%', '&', '&'];
const LEAF_EDGE_GLYPHS: &[char] = &['&', '"', '&', ','];
/// A line's priority is its width in columns, so these say how thick a limb each ornament hides.
const BLOSSOM_PRIORITY: f64 = 1.5;
const LEAF_PRIORITY: f64 = 1.0;
const LEAF_EDGE_PRIORITY: f64 = 0.3;

pub fn picture(drawing: &Drawing, camera: Camera, size: Pos, grown: usize) -> Picture {
    // Leaves spread a column beyond the tips.
    let margin = if drawing.ornaments.is_empty() { 0 } else { 1 };
    let (project, scale) = fit(camera, drawing.points(), size - Pos::new(2 * margin, 0), CHARACTER_ASPECT);
    let place = |point| project(point) + DVec3::new(margin.into(), 0.0, 0.0);

    let mut page = AsciiPage::new(size);
    for segment in drawing.segments.iter().take(grown) {
        page.draw_line(
            place(segment.from),
            place(segment.to),
            f64::from(segment.width) * scale,
            segment.colour,
        );
    }
    for ornament in drawing.grown_ornaments(grown) {
        page.draw_ornament(nearest_cell(place(ornament.at)), ornament);
    }
    page.picture
}

/// A picture in which each cell shows the thing of highest priority or, among equals, the latest.
struct AsciiPage {
    picture: Picture,
    priorities: Grid<f64>,
}

impl AsciiPage {
    fn new(size: Pos) -> Self {
        Self { picture: Grid::filled(size.x, size.y, None), priorities: Grid::filled(size.x, size.y, -1.0) }
    }

    fn draw_line(&mut self, from: DVec3, to: DVec3, width: f64, colour: Rgb) {
        let columns = ((width + WIDTH_ROUNDING) as i32).clamp(1, MAX_COLUMNS);
        for point in line_points(from, to) {
            let glyph = line_glyph(to - from, point);
            for at in cells_across(point, columns) {
                self.put(at, glyph, colour, width);
            }
        }
    }

    fn draw_ornament(&mut self, at: Pos, ornament: &Ornament) {
        let colour = ornament.colour();
        match ornament.kind {
            OrnamentKind::Blossom => self.put(at, varied_glyph(BLOSSOM_GLYPHS, at), colour, BLOSSOM_PRIORITY),
            OrnamentKind::Leaf => {
                self.put(at, varied_glyph(LEAF_GLYPHS, at), colour, LEAF_PRIORITY);
                let side = if ornament.segments_before.is_multiple_of(2) { -1 } else { 1 };
                self.put(
                    at + Pos::new(side, 0),
                    varied_glyph(LEAF_EDGE_GLYPHS, at),
                    colour,
                    LEAF_EDGE_PRIORITY,
                );
            }
        }
    }

    fn put(&mut self, at: Pos, glyph: char, colour: Rgb, priority: f64) {
        if self.priorities.get(at).is_some_and(|&known| priority >= known) {
            self.priorities[at] = priority;
            self.picture[at] = Some((glyph, colour));
        }
    }
}

fn line_glyph(direction: DVec3, point: DVec3) -> char {
    let across = direction.x.abs();
    let down = CHARACTER_ASPECT * direction.y.abs();
    if down > UPRIGHT_RATIO * across {
        '|'
    } else if across > LEVEL_RATIO * down {
        let drop = point.y - f64::from(nearest_cell(point).y);
        if drop > UNDERSCORE_DROP { '_' } else { '-' }
    } else if direction.x * direction.y < 0.0 {
        '/'
    } else {
        '\\'
    }
}

/// Chosen by a hash of the cell, so that it looks random but does not flicker as the plant grows.
fn varied_glyph(glyphs: &[char], at: Pos) -> char {
    let hash = (at.x * 7 + at.y * 13).unsigned_abs() as usize;
    glyphs[hash % glyphs.len()]
}
