//! A height map in characters: seen from above, coloured by height and lit from the north-west.

use super::Relief;
use crate::base::colour::Rgb;
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;
use crate::nature::picture::{Picture, shade};

const WATER: (char, Rgb) = ('~', Rgb([60, 110, 220]));
/// The share of the way from the lowest point to the highest that is under water.
pub const WATER_LINE: f64 = 0.22;
/// From the highest down, the height at which each kind of land begins. Water is below them all.
const BANDS: [(f64, &str, Rgb); 3] = [
    (0.78, "snow", Rgb([225, 225, 225])),
    (0.5, "rock", Rgb([190, 150, 60])),
    (WATER_LINE, "grass", Rgb([70, 160, 60])),
];
/// Brightness comes mostly of height, which reads best in so few characters, and a little of slope.
const AMBIENT_LIGHT: f64 = 0.15;
const HEIGHT_LIGHT: f64 = 0.55;
const SLOPE_LIGHT: f64 = 0.06;

impl Relief {
    pub(crate) fn picture(&self, size: Pos) -> Picture {
        if self.heights.cells().is_empty() {
            return Picture::default();
        }
        // A square needs twice as many columns as rows.
        let rows = size.y.min(size.x / 2).max(1);
        let columns = 2 * rows;
        let square = Rect::new(Pos::new((size.x - columns) / 2, (size.y - rows) / 2), columns, rows);
        let heights = self.normalised();
        // Slope is measured over a row of the picture or of the map, whichever is coarser.
        let slope_reach = 1.0 / f64::from(rows.min(heights.width() - 1));
        Grid::from_fn(size.x, size.y, |at| {
            let x = (f64::from(at.x - square.min.x) + 0.5) / f64::from(columns);
            let y = (f64::from(at.y - square.min.y) + 0.5) / f64::from(rows);
            square.contains(at).then(|| look_at(&heights, x, y, slope_reach))
        })
    }
}

fn look_at(heights: &Grid<f64>, x: f64, y: f64, slope_reach: f64) -> (char, Rgb) {
    let height = sample(heights, x, y);
    let south_east = sample(heights, x + slope_reach, y + slope_reach);
    let north_west = sample(heights, x - slope_reach, y - slope_reach);
    let slope = (south_east - north_west) / slope_reach;
    look(height, slope)
}

fn band(height: f64) -> Option<(f64, &'static str, Rgb)> {
    BANDS.into_iter().find(|&(lowest, ..)| height >= lowest)
}

fn look(height: f64, slope: f64) -> (char, Rgb) {
    let Some((.., colour)) = band(height) else { return WATER };
    (shade(AMBIENT_LIGHT + HEIGHT_LIGHT * height + SLOPE_LIGHT * slope), colour)
}

/// How level ground looks at a height from 0 to 1.
#[cfg(feature = "app")]
pub fn level_look(height: f64) -> (char, Rgb) {
    look(height, 0.0)
}

#[cfg(feature = "app")]
pub fn band_name(height: f64) -> &'static str {
    band(height).map_or("water", |(_, name, _)| name)
}

/// The height nearest to a point whose coordinates run from 0 to 1.
fn sample(heights: &Grid<f64>, x: f64, y: f64) -> f64 {
    let last = f64::from(heights.width() - 1);
    let index = |share: f64| (share.clamp(0.0, 1.0) * last).round() as i32;
    heights[Pos::new(index(x), index(y))]
}
