//! The expressive range: a histogram of the results over two properties.

use super::column::{MAX_BINS, MetricColumn};
use crate::base::error::{Error, Result};
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::cli::args::AxisNames;

/// Fewer rows than columns, so that the map fits the height of a terminal.
const MAX_ROWS: usize = 12;
/// The axes to take when none are named: the first two of these that vary, and then any others that do.
const PREFERRED_AXES: [&str; 5] = ["linearity", "leniency", "height", "symmetry", "solution"];

/// How many results fall in each cell of two properties.
pub struct HeatMap<'a> {
    pub x_axis: &'a MetricColumn,
    pub y_axis: &'a MetricColumn,
    /// Row 0 has the lowest values.
    pub counts: Grid<usize>,
}

impl<'a> HeatMap<'a> {
    /// The map of the named properties. With no names it picks two, and is `None` if fewer than two vary.
    pub fn choose(columns: &'a [MetricColumn], names: Option<&AxisNames>) -> Result<Option<Self>> {
        if let Some(names) = names {
            return Ok(Some(Self::new(find_column(columns, &names.x)?, find_column(columns, &names.y)?)));
        }
        let mut varying: Vec<&MetricColumn> = columns.iter().filter(|column| column.varies()).collect();
        varying.sort_by_key(|column| {
            PREFERRED_AXES.iter().position(|name| *name == column.name).unwrap_or(PREFERRED_AXES.len())
        });
        let [x_axis, y_axis, ..] = varying[..] else { return Ok(None) };
        Ok(Some(Self::new(x_axis, y_axis)))
    }

    fn new(x_axis: &'a MetricColumn, y_axis: &'a MetricColumn) -> Self {
        let width = x_axis.bin_count(MAX_BINS);
        let height = y_axis.bin_count(MAX_ROWS);
        let mut counts = Grid::filled(width as i32, height as i32, 0);
        for measurement in &x_axis.measurements {
            let Some(y_value) = y_axis.value_at(measurement.row) else { continue };
            let x = x_axis.bin_of(measurement.value, width);
            let y = y_axis.bin_of(y_value, height);
            counts[Pos::new(x as i32, y as i32)] += 1;
        }
        Self { x_axis, y_axis, counts }
    }

    /// The count in the fullest cell. It is at least 1, so that it can be divided by.
    pub fn peak(&self) -> usize {
        self.counts.cells().iter().copied().max().unwrap_or(0).max(1)
    }
}

fn find_column<'a>(columns: &'a [MetricColumn], name: &str) -> Result<&'a MetricColumn> {
    let found = columns.iter().find(|column| column.name == name);
    found.ok_or_else(|| Error::unknown("property", name, columns.iter().map(|column| column.name)))
}
