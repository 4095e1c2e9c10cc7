//! A height map as land: coloured by height, lit from the north-west, and flooded to the water line.

use glam::DVec2;

use crate::base::colour::Rgb;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::shading::{hill_shaded, interpolated};
use crate::nature::height_map::{Relief, WATER_LINE};
use crate::nature::picture::Camera;
use crate::tui::widgets::Pixels;

/// The colours that are blended between, from the lowest point at 0 to the highest at 1.
const TINTS: [(f64, Rgb); 10] = [
    (0.0, Rgb([22, 62, 128])),
    (WATER_LINE - 0.08, Rgb([36, 100, 170])),
    (WATER_LINE, Rgb([84, 168, 204])),
    (WATER_LINE, Rgb([216, 200, 144])),
    (WATER_LINE + 0.06, Rgb([120, 172, 76])),
    (0.46, Rgb([56, 122, 60])),
    (0.56, Rgb([136, 122, 84])),
    (0.75, Rgb([146, 136, 128])),
    (0.82, Rgb([232, 236, 242])),
    (1.0, Rgb([250, 250, 255])),
];
/// From the lowest point to the highest, as a share of the map's side.
const RELIEF: f64 = 0.3;
/// The cut sides of the block of land, and how far they go on below its lowest point.
const SOIL: Rgb = Rgb([104, 76, 56]);
const BASE_DEPTH: f64 = 0.06;
/// In degrees. Land is looked at from higher up than a plant, and never from below.
const EXTRA_PITCH: f64 = 10.0;
pub const PITCHES: (f64, f64) = (0.0, 80.0);
/// Points along a side: enough for the picture, and few enough for a quick frame.
const SIDES: (i32, i32) = (2, 256);

pub fn tint(height: f64) -> Rgb {
    let above = TINTS.partition_point(|&(from, _)| from <= height).clamp(1, TINTS.len() - 1);
    let ((low, low_colour), (high, high_colour)) = (TINTS[above - 1], TINTS[above]);
    low_colour.toward(high_colour, (height - low) / (high - low))
}

/// A height map at about one point to a pixel.
pub struct Landscape {
    /// From 0 to 1.
    heights: Grid<f64>,
    colours: Grid<Rgb>,
}

impl Landscape {
    /// `None` if it has no points.
    pub fn new(relief: &Relief, side: i32) -> Option<Self> {
        relief.heights.cells().first()?;
        let side = side.clamp(SIDES.0, SIDES.1);
        let (low, range) = relief.lowest_and_range();
        let stride = f64::from(relief.heights.width() - 1) / f64::from(side - 1);
        let heights = Grid::from_fn(side, side, |at| {
            (interpolated(&relief.heights, DVec2::new(at.x.into(), at.y.into()) * stride) - low) / range
        });
        let colours = Grid::from_fn(side, side, |at| {
            let height = heights[at];
            let beside = |offset: Pos| heights.get(at + offset).copied().unwrap_or(height);
            let rise = |x, y| (beside(Pos::new(x, y)) - beside(Pos::new(-x, -y))) / 2.0;
            let slope = DVec2::new(rise(1, 0), rise(0, 1)) * RELIEF * f64::from(side);
            if height < WATER_LINE { tint(height) } else { hill_shaded(tint(height), slope) }
        });
        Some(Self { heights, colours })
    }

    /// From above, in the middle of `size`.
    pub fn plan(&self, size: Pos) -> Pixels {
        let side = size.x.min(size.y).max(1);
        let corner = Pos::new((size.x - side) / 2, (size.y - side) / 2);
        Grid::from_fn(size.x, size.y, |at| {
            let point = |pixel: i32| (pixel * self.colours.width()).div_euclid(side);
            self.colours.get(Pos::new(point(at.x - corner.x), point(at.y - corner.y))).copied()
        })
    }

    /// As a block of land seen from the side and above.
    ///
    /// Each column of pixels is a line across the map. That is walked from the front to the back, and a
    /// point shows only if it is higher in the picture than all before it.
    pub fn oblique(&self, camera: Camera, size: Pos) -> Pixels {
        let pitch = (camera.pitch + EXTRA_PITCH).to_radians();
        let (sin_pitch, cos_pitch) = pitch.sin_cos();
        let turn = DVec2::from_angle(camera.yaw.to_radians());
        // In sides of the map. It is fitted by its diagonal, so that its scale does not change as it turns.
        let diagonal = std::f64::consts::SQRT_2;
        let tallness = diagonal * sin_pitch + (BASE_DEPTH + RELIEF * (1.0 - sin_pitch)) * cos_pitch;
        let scale = (f64::from(size.x) / diagonal).min(f64::from(size.y) / tallness);
        let foot = (f64::from(size.y) + tallness * scale) / 2.0;
        let row_of = |nearness: f64, height: f64| {
            let up = (diagonal / 2.0 - nearness) * sin_pitch + (BASE_DEPTH + height * RELIEF) * cos_pitch;
            ((foot - up * scale).round() as i32).clamp(0, size.y)
        };

        let mut pixels = Grid::filled(size.x, size.y, None);
        let steps = 2 * self.heights.width();
        for x in 0..size.x {
            let across = (f64::from(x) + 0.5 - f64::from(size.x) / 2.0) / scale;
            let mut skyline = None;
            for step in 0..=steps {
                let nearness = diagonal * (0.5 - f64::from(step) / f64::from(steps));
                let point = turn.rotate(DVec2::new(across, nearness));
                let Some((height, colour)) = self.ground_at(point) else { continue };
                let surface = row_of(nearness, height.max(WATER_LINE));
                let skyline = skyline.get_or_insert_with(|| {
                    let bed = row_of(nearness, height);
                    for y in surface..row_of(nearness, -BASE_DEPTH / RELIEF) {
                        pixels[Pos::new(x, y)] = Some(side_colour(point, y < bed));
                    }
                    (surface + 1).min(size.y)
                });
                for y in surface..*skyline {
                    pixels[Pos::new(x, y)] = Some(colour);
                }
                *skyline = surface.min(*skyline);
            }
        }
        pixels
    }

    /// `point` is from the middle of the map, in sides.
    fn ground_at(&self, point: DVec2) -> Option<(f64, Rgb)> {
        let at = ((point + 0.5) * f64::from(self.heights.width())).floor();
        let at = Pos::new(at.x as i32, at.y as i32);
        Some((*self.heights.get(at)?, self.colours[at]))
    }
}

/// Neighbouring sides of the block differ, so that its corner shows.
fn side_colour(point: DVec2, is_water: bool) -> Rgb {
    let cut = if is_water { tint(WATER_LINE / 2.0) } else { SOIL };
    cut.scaled(if point.x.abs() > point.y.abs() { 0.65 } else { 0.9 })
}
