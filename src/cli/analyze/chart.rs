//! The analysis as an image: the heat map, and a histogram for each property that varies.
//!
//! ```text
//! title
//! +----------+   [histogram] [histogram] [histogram]
//! | heat map |   [histogram] [histogram] ...
//! +----------+
//! ```

use super::column::MetricColumn;
use super::heat_map::HeatMap;
use super::statistics::Statistics;
use super::text::{format_number, title};
use crate::base::colour::Rgb;
use crate::base::error::Result;
use crate::base::geometry::{Pos, Rect};
use crate::base::text::pluralise;
use crate::formats::png;
use crate::formats::raster::Raster;
use crate::nature::picture::PAPER;

const TEXT_COLOUR: Rgb = Rgb([40, 40, 48]);
/// For the parts of a plot that have no results.
const EMPTY_COLOUR: Rgb = Rgb([236, 233, 222]);
// The ends of the scale from the fewest results to the most.
const LOW_COLOUR: Rgb = Rgb([196, 222, 160]);
const HIGH_COLOUR: Rgb = Rgb([14, 84, 60]);
/// Where on that scale a histogram's bars are.
const BAR_SHADE: f64 = 0.7;

// Places and sizes, in pixels.
const LEFT_MARGIN: i32 = 24;
const TITLE_AT: Pos = Pos::new(LEFT_MARGIN, 20);
const TITLE_SCALE: i32 = 2;
const PLOTS_TOP: i32 = 80;
const HEAT_MAP_AT: Pos = Pos::new(72, PLOTS_TOP);
const HEAT_MAP_SIZE: Pos = Pos::new(480, 480);
/// The space for the heat map with its labels.
const HEAT_MAP_SLOT: Pos = Pos::new(HEAT_MAP_SIZE.x + 120, HEAT_MAP_SIZE.y + 40);
const HISTOGRAM_SIZE: Pos = Pos::new(200, 80);
/// The space for one histogram with its labels.
const HISTOGRAM_SLOT: Pos = Pos::new(240, 128);
const HISTOGRAMS_PER_ROW: i32 = 3;
/// Between a plot and the labels beside it or under it.
const LABEL_GAP: i32 = 6;
/// From the top of a plot's heading to the top of the plot.
const HEADING_HEIGHT: i32 = 14;

/// The bytes of a PNG file.
pub fn render(statistics: &Statistics, heat_map: Option<&HeatMap<'_>>) -> Result<Vec<u8>> {
    let columns: Vec<&MetricColumn> = statistics.columns.iter().filter(|column| column.varies()).collect();
    let left_slot = if heat_map.is_some() { HEAT_MAP_SLOT } else { Pos::new(LEFT_MARGIN, 0) };
    let histogram_rows = columns.len().div_ceil(HISTOGRAMS_PER_ROW as usize) as i32;
    let width = left_slot.x + HISTOGRAMS_PER_ROW * HISTOGRAM_SLOT.x;
    let height = PLOTS_TOP + left_slot.y.max(histogram_rows * HISTOGRAM_SLOT.y);

    let mut raster = Raster::new(Pos::new(width, height), PAPER);
    raster.write(TITLE_AT, &title(statistics), TITLE_SCALE, TEXT_COLOUR);
    if let Some(heat_map) = heat_map {
        let area = Rect::new(HEAT_MAP_AT, HEAT_MAP_SIZE.x, HEAT_MAP_SIZE.y);
        draw_heat_map_cells(&mut raster, area, heat_map);
        draw_heat_map_labels(&mut raster, area, heat_map);
    }
    for (index, column) in (0..).zip(columns) {
        let left = left_slot.x + index % HISTOGRAMS_PER_ROW * HISTOGRAM_SLOT.x;
        let top = PLOTS_TOP + index / HISTOGRAMS_PER_ROW * HISTOGRAM_SLOT.y;
        draw_histogram(
            &mut raster,
            Rect::new(Pos::new(left, top), HISTOGRAM_SIZE.x, HISTOGRAM_SIZE.y),
            column,
        );
    }
    png::in_colour(raster.0)
}

fn draw_histogram(raster: &mut Raster, area: Rect, column: &MetricColumn) {
    let counts = column.histogram();
    let bins = counts.len() as i32;
    let peak = counts.iter().copied().max().unwrap_or(1);
    draw_heading(raster, area, column.name);
    raster.fill(area, EMPTY_COLOUR);
    for (bin, &count) in (0..).zip(&counts) {
        let left = area.min.x + bin * area.width() / bins;
        // A pixel is left clear between bars.
        let right = area.min.x + (bin + 1) * area.width() / bins - 1;
        let top = area.max.y - (count * area.height() as usize).div_ceil(peak) as i32;
        let bar = Rect { min: Pos::new(left, top), max: Pos::new(right, area.max.y) };
        raster.fill(bar, LOW_COLOUR.toward(HIGH_COLOUR, BAR_SHADE));
    }
    draw_x_range(raster, area, column);
}

fn draw_heat_map_cells(raster: &mut Raster, area: Rect, heat_map: &HeatMap<'_>) {
    let bins = heat_map.counts.bounds().max;
    let peak = heat_map.peak();
    // Bins count upward from the bottom, and pixels downward from the top.
    let corner =
        |x, y| Pos::new(area.min.x + x * area.width() / bins.x, area.max.y - y * area.height() / bins.y);
    for (Pos { x, y }, &count) in heat_map.counts.iter() {
        let colour = if count == 0 {
            EMPTY_COLOUR
        } else {
            LOW_COLOUR.toward(HIGH_COLOUR, count as f64 / peak as f64)
        };
        raster.fill(Rect { min: corner(x, y + 1), max: corner(x + 1, y) }, colour);
    }
}

fn draw_heat_map_labels(raster: &mut Raster, area: Rect, heat_map: &HeatMap<'_>) {
    let HeatMap { x_axis, y_axis, .. } = heat_map;
    draw_heading(raster, area, y_axis.name);
    let legend = format!("darkest: {}", pluralise(heat_map.peak(), "result"));
    draw_right_aligned(raster, Pos::new(area.max.x, area.min.y - HEADING_HEIGHT), &legend);

    let beside = area.min.x - LABEL_GAP;
    draw_right_aligned(raster, Pos::new(beside, area.min.y), &format_number(y_axis.max.value));
    draw_right_aligned(
        raster,
        Pos::new(beside, area.max.y - Raster::LETTER),
        &format_number(y_axis.min.value),
    );

    let name_end = Pos::new(area.centre().x + text_width(x_axis.name) / 2, area.max.y + LABEL_GAP);
    draw_right_aligned(raster, name_end, x_axis.name);
    draw_x_range(raster, area, x_axis);
}

fn draw_heading(raster: &mut Raster, area: Rect, text: &str) {
    draw_label(raster, area.min - Pos::new(0, HEADING_HEIGHT), text);
}

/// The lowest and highest values of `column`, under the ends of `area`.
fn draw_x_range(raster: &mut Raster, area: Rect, column: &MetricColumn) {
    let under = area.max.y + LABEL_GAP;
    draw_label(raster, Pos::new(area.min.x, under), &format_number(column.min.value));
    draw_right_aligned(raster, Pos::new(area.max.x, under), &format_number(column.max.value));
}

fn draw_label(raster: &mut Raster, top_left: Pos, text: &str) {
    raster.write(top_left, text, 1, TEXT_COLOUR);
}

fn draw_right_aligned(raster: &mut Raster, top_right: Pos, text: &str) {
    draw_label(raster, top_right - Pos::new(text_width(text), 0), text);
}

/// In pixels, for ASCII text.
fn text_width(text: &str) -> i32 {
    text.len() as i32 * Raster::LETTER
}
