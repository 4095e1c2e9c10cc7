//! Variation that looks random, but is the same for a tile in every frame.

use crate::base::geometry::Pos;
use crate::base::random::Rng;

/// Tiles between the points that patches are smoothed from.
const PATCH_SIZE: Pos = Pos::new(9, 6);

/// From 0 to 1, and unrelated to the neighbours'.
pub fn tile_noise(at: Pos) -> f64 {
    Rng::new(u64::from(at.x.cast_unsigned()) << 32 | u64::from(at.y.cast_unsigned())).unit()
}

/// From 0 to 1, and changing slowly across the map (value noise).
pub fn patch_noise(at: Pos) -> f64 {
    let block = Pos::new(at.x.div_euclid(PATCH_SIZE.x), at.y.div_euclid(PATCH_SIZE.y));
    let eased = |tile: i32, size: i32| {
        let share = f64::from(tile.rem_euclid(size)) / f64::from(size);
        share * share * (3.0 - 2.0 * share)
    };
    let blend = |from: f64, to: f64, share: f64| from + (to - from) * share;
    let along_row = |down: i32| {
        let left = block + Pos::new(0, down);
        blend(tile_noise(left), tile_noise(left + Pos::new(1, 0)), eased(at.x, PATCH_SIZE.x))
    };
    blend(along_row(0), along_row(1), eased(at.y, PATCH_SIZE.y))
}
