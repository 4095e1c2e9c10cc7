//! The analysis as an image: the heat map, and a histogram for each property that varies.

use super::statistics::{Census, Column, Range};
use super::text::figure;
use crate::base::error::Result;
use crate::base::geometry::{Pos, Rect};
use crate::base::text::pluralise;
use crate::formats::png;
use crate::formats::raster::Raster;
use crate::nature::picture::{PAPER, Rgb};

const INK: Rgb = Rgb([40, 40, 48]);
const BLANK: Rgb = Rgb([236, 233, 222]);
const PALE: Rgb = Rgb([196, 222, 160]);
const DEEP: Rgb = Rgb([14, 84, 60]);
const TOP: i32 = 80;
const HEAT: Pos = Pos::new(480, 480);
/// The space for one histogram, and the bars within that.
const SLOT: Pos = Pos::new(240, 128);
const BARS: Pos = Pos::new(200, 80);

pub fn write(census: &Census, range: Option<&Range<'_>>) -> Result<Vec<u8>> {
    let columns: Vec<&Column> = census.columns.iter().filter(|column| column.varies()).collect();
    let left = if range.is_some() { HEAT.x + 120 } else { 24 };
    let height = (SLOT.y * columns.len().div_ceil(3) as i32).max(range.map_or(0, |_| HEAT.y + 40));
    let mut raster = Raster::new(Pos::new(left + 3 * SLOT.x, TOP + height), PAPER);
    raster.write(
        Pos::new(24, 20),
        &format!("{}: {}", census.source, pluralise(census.labels.len(), "result")),
        2,
        INK,
    );
    range
        .into_iter()
        .for_each(|range| heat_map(&mut raster, Rect::new(Pos::new(72, TOP), HEAT.x, HEAT.y), range));
    for (index, column) in (0..).zip(columns) {
        let area = Rect::new(Pos::new(left + index % 3 * SLOT.x, TOP + index / 3 * SLOT.y), BARS.x, BARS.y);
        histogram(&mut raster, area, column);
    }
    png::in_colour(raster.0)
}

fn write_up_to(raster: &mut Raster, end: Pos, text: &str) {
    raster.write(end - Pos::new(text.len() as i32 * Raster::LETTER, 0), text, 1, INK);
}

/// The least and the most of `column`, under the ends of `area`.
fn scale(raster: &mut Raster, area: Rect, column: &Column) {
    raster.write(Pos::new(area.min.x, area.max.y + 6), &figure(column.least.1), 1, INK);
    write_up_to(raster, area.max + Pos::new(0, 6), &figure(column.most.1));
}

fn histogram(raster: &mut Raster, area: Rect, column: &Column) {
    let counts = column.histogram();
    let (bins, peak) = (counts.len() as i32, counts.iter().copied().max().unwrap_or(1));
    raster.write(area.min - Pos::new(0, 14), column.name, 1, INK);
    raster.fill(area, BLANK);
    for (bin, &count) in (0..).zip(&counts) {
        let [left, right] = [bin, bin + 1].map(|edge| area.min.x + edge * area.width() / bins);
        let top = area.max.y - (count * area.height() as usize).div_ceil(peak) as i32;
        raster.fill(
            Rect { min: Pos::new(left, top), max: Pos::new(right - 1, area.max.y) },
            PALE.toward(DEEP, 0.7),
        );
    }
    scale(raster, area, column);
}

fn heat_map(raster: &mut Raster, area: Rect, range: &Range<'_>) {
    let ([across, up], bins) = (range.axes, range.counts.bounds().max);
    let corner =
        |x, y| Pos::new(area.min.x + x * area.width() / bins.x, area.max.y - y * area.height() / bins.y);
    for (Pos { x, y }, &count) in range.counts.iter() {
        let colour = if count == 0 { BLANK } else { PALE.toward(DEEP, count as f64 / range.peak() as f64) };
        raster.fill(Rect { min: corner(x, y + 1), max: corner(x + 1, y) }, colour);
    }
    raster.write(area.min - Pos::new(0, 14), up.name, 1, INK);
    write_up_to(
        raster,
        Pos::new(area.max.x, area.min.y - 14),
        &format!("darkest: {}", pluralise(range.peak(), "result")),
    );
    write_up_to(raster, area.min - Pos::new(6, 0), &figure(up.most.1));
    write_up_to(raster, Pos::new(area.min.x - 6, area.max.y - Raster::LETTER), &figure(up.least.1));
    write_up_to(
        raster,
        Pos::new(area.centre().x + across.name.len() as i32 * Raster::LETTER / 2, area.max.y + 6),
        across.name,
    );
    scale(raster, area, across);
}
