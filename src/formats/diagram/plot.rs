//! A target curve with a search's first and last fit, as in the figures of the 2015 paper.

use super::shapes::{CELL, INK, PENCIL, SheetShape, colour_of};
use crate::base::colour::Rgb;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::text::printable;
use crate::diagram::LineKind;
use crate::level::terrain::Hue;
use crate::search::curve::{CurveFit, MAX_DIFFICULTY, even_position, interpolate};

/// The columns and rows of a plot in text, and the pixels of one in an image.
const TEXT_SIZE: Pos = Pos::new(72, 13);
const IMAGE_SIZE: Pos = Pos::new(640, 240);
/// The room at the left of an image for the scale, and above and below it for words.
const IMAGE_MARGIN: Pos = Pos::new(6 * CELL.x, 2 * CELL.y);
const SCALE_MARKS: [f64; 3] = [0.0, 50.0, 100.0];

/// One line of a plot.
struct Series<'a> {
    name: &'static str,
    values: &'a [f64],
    glyph: char,
    kind: LineKind,
    colour: Rgb,
}

/// In the order that they are drawn.
fn series_of(fit: &CurveFit) -> Vec<Series<'_>> {
    let (target, last) = (colour_of(Some(Hue::Cyan)), colour_of(Some(Hue::Red)));
    let mut all = vec![
        Series { name: "first fit", values: &fit.first, glyph: '·', kind: LineKind::Dotted, colour: PENCIL },
        Series { name: "target", values: &fit.target, glyph: '─', kind: LineKind::Heavy, colour: target },
        Series {
            name: "last fit",
            values: &fit.difficulties,
            glyph: '●',
            kind: LineKind::Plain,
            colour: last,
        },
    ];
    all.retain(|series| !series.values.is_empty());
    all
}

/// Where a point lies in a plot of this size. `x` is from 0 to 1.
fn place(x: f64, difficulty: f64, size: Pos) -> Pos {
    let height = (difficulty / MAX_DIFFICULTY).clamp(0.0, 1.0);
    let scaled = |share: f64, length: i32| libm::round(share * f64::from(length - 1)) as i32;
    Pos::new(scaled(x, size.x), scaled(1.0 - height, size.y))
}

impl Series<'_> {
    fn points(&self, size: Pos) -> Vec<Pos> {
        self.values
            .iter()
            .enumerate()
            .map(|(index, &value)| place(even_position(index, self.values.len()), value, size))
            .collect()
    }
}

pub fn text(name: &str, fit: &CurveFit) -> Vec<String> {
    let mut cells = Grid::filled(TEXT_SIZE.x, TEXT_SIZE.y, ' ');
    let mut key = format!("     {}, from start to goal:", printable(name));
    for series in series_of(fit) {
        // The last fit is marked only at its tasks, so that the target shows between them.
        let mut points = series.points(TEXT_SIZE);
        if series.kind != LineKind::Plain {
            let xs = (0..TEXT_SIZE.x).map(|column| f64::from(column) / f64::from(TEXT_SIZE.x - 1));
            points = xs.map(|x| place(x, interpolate(series.values, x), TEXT_SIZE)).collect();
        }
        for at in points {
            cells[at] = series.glyph;
        }
        key += &format!("  {} {}", series.glyph, series.name);
    }
    let mut lines = Vec::new();
    for (y, row) in (0..).zip(cells.rows()) {
        let mark = SCALE_MARKS.into_iter().find(|&mark| place(0.0, mark, TEXT_SIZE).y == y);
        let axis = mark.map_or("    │".to_owned(), |mark| format!("{mark:3} ┤"));
        lines.push(format!("{axis}{}", String::from_iter(row)).trim_end().to_owned());
    }
    lines.extend([key, String::new()]);
    lines
}

/// The shapes of a plot that begins `top` pixels down a sheet, and the lower right corner of its space.
pub fn shapes(name: &str, fit: &CurveFit, top: i32) -> (Vec<SheetShape>, Pos) {
    let origin = IMAGE_MARGIN + Pos::new(0, top);
    let words = |corner, text, colour| SheetShape::Text { corner, text, colour, is_bold: false };
    let axes = [Pos::default(), Pos::new(0, IMAGE_SIZE.y), IMAGE_SIZE].map(|at| origin + at).to_vec();
    let mut shapes = vec![SheetShape::Line { points: axes, kind: LineKind::Plain, colour: PENCIL }];
    for mark in SCALE_MARKS {
        let corner = origin + place(0.0, mark, IMAGE_SIZE) - Pos::new(4 * CELL.x, CELL.y / 2);
        shapes.push(words(corner, format!("{mark:3}"), PENCIL));
    }
    let title = format!("{}, from start to goal", printable(name));
    shapes.push(words(origin - Pos::new(0, 3 * CELL.y / 2), title, INK));

    let mut key_at = origin + Pos::new(0, IMAGE_SIZE.y + CELL.y);
    for series in series_of(fit) {
        let Series { kind, colour, .. } = series;
        let points = series.points(IMAGE_SIZE).into_iter().map(|at| origin + at).collect();
        shapes.push(SheetShape::Line { points, kind, colour });
        shapes.push(SheetShape::Line {
            points: vec![key_at, key_at + Pos::new(3 * CELL.x, 0)],
            kind,
            colour,
        });
        shapes.push(words(key_at + Pos::new(4 * CELL.x, -CELL.y / 2), series.name.to_owned(), INK));
        key_at.x += 16 * CELL.x;
    }
    (shapes, origin + IMAGE_SIZE + IMAGE_MARGIN)
}
