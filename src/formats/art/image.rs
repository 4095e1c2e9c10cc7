//! The pixels of a tileset.

use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;

/// Red, green, blue and opacity.
pub type Rgba = [u8; 4];

pub const CLEAR: Rgba = [0; 4];

/// An image that a tileset refers to.
pub struct Image {
    pub size: Pos,
    /// Empty if they are not needed, as for a map that only names the image.
    pub pixels: Grid<Rgba>,
}

/// The part `area` of `pixels`, stretched or shrunk to `size` by taking the nearest pixel.
pub fn resample(pixels: &Grid<Rgba>, area: Rect, size: Pos) -> Grid<Rgba> {
    let scale = |place: i32, from: i32, to: i32| (i64::from(place) * i64::from(from) / i64::from(to)) as i32;
    Grid::from_fn(size.x, size.y, |at| {
        let offset = Pos::new(scale(at.x, area.width(), size.x), scale(at.y, area.height(), size.y));
        pixels.get(area.min + offset).copied().unwrap_or(CLEAR)
    })
}
