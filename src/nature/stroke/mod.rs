//! Renders a drawing: in characters chosen by slope, in braille dots, or in pixels.

mod ascii;
mod dots;
mod pixels;

use glam::DVec3;

use super::drawing::{Drawing, Ornament};
use super::picture::{CHARACTER_ASPECT, Camera, Picture, fit, nearest_cell};
use crate::base::geometry::Pos;

/// More than any page or image is wide. It bounds the work on a line.
const MAX_LINE_STEPS: f64 = 20_000.0;
/// How many columns a shape must span to be made out.
const MIN_BRAILLE_SHAPE: f64 = 5.0;
const MIN_ASCII_SHAPE: f64 = 11.0;

impl Drawing {
    /// The first `grown` segments, placed as they will be in the whole.
    pub(crate) fn picture(&self, camera: Camera, size: Pos, in_braille: bool, grown: usize) -> Picture {
        if !self.shape_sizes.is_empty() {
            let legible = self.legible(camera, size, in_braille);
            let share = legible.segments.len() * grown.min(self.segments.len()) / self.segments.len().max(1);
            return legible.picture(camera, size, in_braille, share);
        }
        if in_braille {
            dots::picture(self, camera, size, grown)
        } else {
            ascii::picture(self, camera, size, grown)
        }
    }

    /// Without the shapes that would only be blots in a picture of `size`. The largest always stay.
    fn legible(&self, camera: Camera, size: Pos, in_braille: bool) -> Self {
        let (_, scale) = fit(camera, self.points(), size, CHARACTER_ASPECT);
        let columns = if in_braille { MIN_BRAILLE_SHAPE } else { MIN_ASCII_SHAPE };
        let largest = self.shape_sizes.iter().copied().fold(0.0, f64::max);
        let least = largest.min(columns / scale);
        let sized = self.segments.iter().zip(&self.shape_sizes);
        let segments = sized.filter(|(_, size)| **size >= least).map(|(segment, _)| *segment).collect();
        Self { segments, ..Self::default() }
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
