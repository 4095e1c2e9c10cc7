//! A drawing in braille characters, which have eight dots each.

use super::{cells_across, line_points};
use crate::base::colour::Rgb;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::nature::drawing::Drawing;
use crate::nature::picture::{Camera, PAPER, PIXEL_ASPECT, Picture, fit, nearest_cell};

/// The columns and rows of dots in a character.
const DOTS: Pos = Pos::new(2, 4);
/// The bit of each dot, by row and column.
const DOT_BITS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];
const BLANK_BRAILLE: u32 = 0x2800;
/// In dots.
const MAX_LINE_WIDTH: i32 = 12;
const ORNAMENT_DOTS: [Pos; 3] = [Pos::new(0, 0), Pos::new(1, 0), Pos::new(0, 1)];

/// The bit for the dot at `at`, within its character.
fn dot_bit(at: Pos) -> u8 {
    DOT_BITS[at.y.rem_euclid(DOTS.y) as usize][at.x.rem_euclid(DOTS.x) as usize]
}

fn braille(bits: u8) -> char {
    char::from_u32(BLANK_BRAILLE + u32::from(bits)).unwrap_or(' ')
}

pub fn picture(drawing: &Drawing, camera: Camera, size: Pos, grown: usize) -> Picture {
    let size_in_dots = Pos::new(DOTS.x * size.x, DOTS.y * size.y);
    let (project, scale) = fit(camera, drawing.points(), size_in_dots, PIXEL_ASPECT);
    let mut cells = Grid::filled(size.x, size.y, (0, PAPER));
    for segment in drawing.segments.iter().take(grown) {
        let width = ((f64::from(segment.width) * scale + 0.5) as i32).clamp(1, MAX_LINE_WIDTH);
        for point in line_points(project(segment.from), project(segment.to)) {
            for dot in cells_across(point, width) {
                set_dot(&mut cells, dot, segment.colour);
            }
        }
    }
    for ornament in drawing.grown_ornaments(grown) {
        let corner = nearest_cell(project(ornament.at));
        for offset in ORNAMENT_DOTS {
            set_dot(&mut cells, corner + offset, ornament.colour());
        }
    }
    cells.map(|&(bits, colour)| (bits != 0).then(|| (braille(bits), colour)))
}

/// A character has one colour, which is that of its latest dot.
fn set_dot(cells: &mut Grid<(u8, Rgb)>, dot: Pos, colour: Rgb) {
    let at = Pos::new(dot.x.div_euclid(DOTS.x), dot.y.div_euclid(DOTS.y));
    if let Some((bits, cell_colour)) = cells.get_mut(at) {
        *bits |= dot_bit(dot);
        *cell_colour = colour;
    }
}
