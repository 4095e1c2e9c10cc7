//! A drawing as an image. Lengths are in pixels.

use glam::DVec3;

use super::line_points;
use crate::base::colour::Rgb;
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;
use crate::nature::drawing::Drawing;
use crate::nature::picture::{PAPER, PIXEL_ASPECT, cell_centre, fit, nearest_cell};

/// The margin is one part in this many of the image's side.
const MARGIN_PARTS: i32 = 25;
/// A hairline still shows, and a huge width does not take long to paint.
const MIN_LINE_RADIUS: f64 = 0.5;
const MAX_LINE_RADIUS: f64 = 24.0;
/// All the leaves together cover a disc whose radius is one part in this many of the image's side.
const FOLIAGE_PARTS: f64 = 5.0;
const MIN_LEAF_RADIUS: f64 = 1.5;
const MAX_LEAF_RADIUS: f64 = 9.0;

impl Drawing {
    /// The size of an image whose longer side is `side`, the projection onto it, and its scale.
    pub(crate) fn fit_image(&self, side: i32) -> (Pos, impl Fn(DVec3) -> DVec3, f64) {
        let margin = side / MARGIN_PARTS;
        let inner_side = side - 2 * margin;
        let (project, scale) =
            fit(self.camera(), self.points(), Pos::new(inner_side, inner_side), PIXEL_ASPECT);
        let drawn = Rect::bounding(self.points().map(|point| nearest_cell(project(point))));
        let crop = drawn.unwrap_or(Rect::new(Pos::default(), 1, 1)).expanded(margin);
        let project_cropped = move |point| project(point) - cell_centre(crop.min);
        (crop.max - crop.min, project_cropped, scale)
    }

    pub(crate) fn pixels(&self, side: i32) -> Grid<Rgb> {
        let (size, project, scale) = self.fit_image(side);
        let mut pixels = Grid::filled(size.x, size.y, PAPER);
        for segment in &self.segments {
            let radius = (f64::from(segment.width) * scale / 2.0).clamp(MIN_LINE_RADIUS, MAX_LINE_RADIUS);
            for point in line_points(project(segment.from), project(segment.to)) {
                paint_disc(&mut pixels, point, radius, segment.colour);
            }
        }
        let leaf_radius = self.leaf_radius(side);
        for ornament in &self.ornaments {
            paint_disc(&mut pixels, project(ornament.at), leaf_radius, ornament.colour());
        }
        pixels
    }

    /// The more leaves, the smaller.
    pub(crate) fn leaf_radius(&self, side: i32) -> f64 {
        let radius = f64::from(side) / FOLIAGE_PARTS / (self.ornaments.len() as f64).sqrt();
        radius.clamp(MIN_LEAF_RADIUS, MAX_LEAF_RADIUS)
    }
}

/// Its edge fades over one pixel.
fn paint_disc(pixels: &mut Grid<Rgb>, centre: DVec3, radius: f64, colour: Rgb) {
    let bounds = Rect::new(nearest_cell(centre), 1, 1).expanded(radius.ceil() as i32);
    for at in bounds.intersection(pixels.bounds()).tiles() {
        let distance = (cell_centre(at) - centre).truncate().length();
        pixels[at] = pixels[at].toward(colour, radius + 0.5 - distance);
    }
}
