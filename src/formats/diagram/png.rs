//! A diagram's shapes as pixels.

use super::shapes::{CELL, ShapeList, SheetShape, stroke};
use crate::base::colour::Rgb;
use crate::base::error::{Error, Result};
use crate::base::geometry::{Pos, Rect};
use crate::diagram::{LineKind, text_width};
use crate::formats::png::{MAX_PIXELS, in_colour};
use crate::formats::raster::Raster;
use crate::nature::picture::PAPER;

pub fn write(list: &ShapeList) -> Result<Vec<u8>> {
    if i64::from(list.size.x) * i64::from(list.size.y) > i64::from(MAX_PIXELS) {
        return Err(Error::input("this mission is too large for `png`").hint("draw it as `svg`"));
    }
    let mut raster = Raster::new(list.size, PAPER);
    for shape in &list.shapes {
        match shape {
            SheetShape::Box { area, fill, outline } => {
                fill_rounded(&mut raster, area.expanded(1), *outline);
                fill_rounded(&mut raster, area.expanded(-1), *fill);
            }
            SheetShape::Line { points, kind, colour } => draw_line(&mut raster, points, *kind, *colour),
            SheetShape::Triangle { tip, dir, length, colour } => {
                let back = dir.opposite().offset();
                for step in 0..*length {
                    let middle = *tip + Pos::new(back.x * step, back.y * step);
                    let half = Pos::new(back.y.abs(), back.x.abs());
                    let reach = Pos::new(half.x * (step / 2 + 1), half.y * (step / 2 + 1));
                    let thickness = Pos::new(back.x.abs(), back.y.abs());
                    raster.fill(Rect { min: middle - reach, max: middle + reach + thickness }, *colour);
                }
            }
            SheetShape::Text { corner, text, colour, .. } => draw_text(&mut raster, *corner, text, *colour),
        }
    }
    in_colour(raster.0)
}

/// A rectangle without the pixels at its corners.
fn fill_rounded(raster: &mut Raster, area: Rect, colour: Rgb) {
    for inset in [Pos::new(0, 2), Pos::new(1, 1), Pos::new(2, 0)] {
        raster.fill(Rect { min: area.min + inset, max: area.max - inset }, colour);
    }
}

fn draw_line(raster: &mut Raster, points: &[Pos], kind: LineKind, colour: Rgb) {
    let (width, dashes) = stroke(kind);
    for pair in points.windows(2) {
        let span = pair[1] - pair[0];
        let length = span.x.abs().max(span.y.abs()).max(1);
        for step in 0..=length {
            let at = pair[0] + Pos::new(span.x * step / length, span.y * step / length);
            // Dashes go by position, so that lines which run together have the same ones. The pen adds its width.
            let along = if span.x == 0 || span.y == 0 { at.x + at.y } else { step };
            if dashes.is_none_or(|[dash, gap]| along.rem_euclid(dash + gap) <= dash - width) {
                raster.fill(Rect::new(at - Pos::new(width / 2, width / 2), width, width), colour);
            }
        }
    }
}

fn draw_text(raster: &mut Raster, corner: Pos, text: &str, colour: Rgb) {
    let mut at = corner + Pos::new(0, 1);
    for letter in text.chars() {
        let width = text_width(letter.encode_utf8(&mut [0; 4]));
        if width > 0 {
            raster.draw_letter(at, if letter == '…' { '.' } else { letter }, Pos::new(1, 2), colour);
        }
        at.x += width * CELL.x;
    }
}
