//! Renders a drawing: in characters chosen by slope, in braille dots, or in pixels.

mod ascii;
mod dots;
mod pixels;

use glam::DVec3;

use super::drawing::{Drawing, Ornament};
use super::picture::{Camera, Picture, nearest_cell};
use crate::base::geometry::Pos;

/// More than any page or image is wide. It bounds the work on a line.
const MAX_LINE_STEPS: f64 = 20_000.0;

impl Drawing {
    /// The first `grown` segments, placed as they will be in the whole.
    pub(crate) fn picture(&self, camera: Camera, size: Pos, in_braille: bool, grown: usize) -> Picture {
        if in_braille {
            dots::picture(self, camera, size, grown)
        } else {
            ascii::picture(self, camera, size, grown)
        }
    }

    /// The ornaments on the first `grown` segments.
    fn grown_ornaments(&self, grown: usize) -> impl Iterator<Item = &Ornament> {
        self.ornaments.iter().filter(move |ornament| ornament.segments_before <= grown)
    }
}

/// One point for each row or column crossed, whichever are more.
fn line_points(from: DVec3, to: DVec3) -> impl Iterator<Item = DVec3> {
    let steps = (to - from).truncate().abs().max_element().ceil().clamp(1.0, MAX_LINE_STEPS);
    (0..=steps as usize).map(move |step| from.lerp(to, step as f64 / steps))
}

/// A row of `count` cells, centred on a point.
fn cells_across(point: DVec3, count: i32) -> impl Iterator<Item = Pos> {
    let centre = nearest_cell(point);
    (0..count).map(move |index| centre + Pos::new(index - count / 2, 0))
}
