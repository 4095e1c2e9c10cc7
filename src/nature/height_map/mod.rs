//! Height maps from two-dimensional L-systems (Ashlock, Gent and Bryden, 2005).

mod evolve;
mod landform;
mod picture;
mod reading;
mod system;

use glam::DVec3;

pub use self::evolve::HeightMapEvolver;
#[cfg(feature = "app")]
pub use self::picture::{WATER_LINE, band_name, level_look};
use super::drawing::Page;
use super::mesh::Mesh;
use crate::base::grid::Grid;

/// The length of a side of the mesh, at which heights of about 1 look like hills.
const MESH_SIDE: f64 = 4.0;
/// Keeps level ground from dividing by zero.
const MIN_HEIGHT_RANGE: f64 = 1e-12;

/// A height map: heights on a square grid.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Relief {
    pub(crate) heights: Grid<f64>,
    /// The root mean square distance from the target, if it was evolved toward one.
    pub(crate) error: Option<f64>,
    /// The L-system's letter for each square between the points.
    pub(crate) letters: Grid<char>,
    /// Whether its text is the letters rather than a picture.
    pub(crate) shows_letters: bool,
    pub(crate) page: Page,
}

impl Relief {
    /// A list of heights for each row.
    pub fn rows(&self) -> impl Iterator<Item = &[f64]> {
        self.heights.rows()
    }

    pub(crate) fn letter_rows(&self) -> Vec<String> {
        self.letters.rows().map(String::from_iter).collect()
    }

    /// The lowest height, and how far above it the highest is.
    pub(crate) fn lowest_and_range(&self) -> (f64, f64) {
        let low = self.heights.cells().iter().copied().fold(f64::MAX, f64::min);
        let high = self.heights.cells().iter().copied().fold(f64::MIN, f64::max);
        (low, (high - low).max(MIN_HEIGHT_RANGE))
    }

    /// From 0 at the lowest point to 1 at the highest.
    pub(crate) fn normalised(&self) -> Grid<f64> {
        let (low, range) = self.lowest_and_range();
        self.heights.map(|height| (height - low) / range)
    }

    /// Two triangles for each square, with y up.
    pub(crate) fn mesh(&self) -> Mesh {
        let mut mesh = Mesh::default();
        let spacing = MESH_SIDE / f64::from(self.heights.width() - 1);
        for (at, &height) in self.heights.iter() {
            mesh.vertices.push(DVec3::new(f64::from(at.x) * spacing, height, f64::from(at.y) * spacing));
        }
        let side = self.heights.width() as usize;
        let squares = side.saturating_sub(1);
        for y in 0..squares {
            for x in 0..squares {
                let top_left = y * side + x;
                let bottom_left = top_left + side;
                mesh.triangles.push([top_left, bottom_left, top_left + 1]);
                mesh.triangles.push([top_left + 1, bottom_left, bottom_left + 1]);
            }
        }
        mesh
    }

    /// A glyph for each height: each of `bands` gets its share of the land, from the lowest up.
    pub(crate) fn banded(&self, bands: &[(char, f64)]) -> Grid<char> {
        let mut sorted = self.heights.cells().to_vec();
        sorted.sort_by(f64::total_cmp);
        let total: f64 = bands.iter().map(|(_, share)| share).sum();
        let mut share_so_far = 0.0;
        let mut band_tops = Vec::new();
        for (_, share) in bands {
            share_so_far += share;
            let rank = (share_so_far / total * sorted.len() as f64) as usize;
            band_tops.push(sorted[rank.min(sorted.len() - 1)]);
        }
        self.heights.map(|height| {
            let band = band_tops.partition_point(|top| top < height);
            let (glyph, _) = bands[band.min(bands.len() - 1)];
            glyph
        })
    }
}
