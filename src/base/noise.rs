//! Variation that looks random, but is the same for a tile whenever it is asked for.

use super::geometry::Pos;
use super::random::Rng;

/// Value noise: random at the corners of patches, and smooth in between.
#[derive(Clone, Copy, Debug)]
pub struct Noise {
    seed: u64,
    /// Tiles across and down.
    patch: Pos,
}

impl Noise {
    pub const fn new(seed: u64, patch: Pos) -> Self {
        Self { seed, patch }
    }

    /// From 0 to 1.
    pub fn at(self, at: Pos) -> f64 {
        let block = Pos::new(at.x.div_euclid(self.patch.x), at.y.div_euclid(self.patch.y));
        let eased = |tile: i32, size: i32| {
            let share = f64::from(tile.rem_euclid(size)) / f64::from(size);
            share * share * (3.0 - 2.0 * share)
        };
        let blend = |from: f64, to: f64, share: f64| from + (to - from) * share;
        let along_row = |down: i32| {
            let left = block + Pos::new(0, down);
            let [left, right] = [left, left + Pos::new(1, 0)].map(|corner| white_noise(self.seed, corner));
            blend(left, right, eased(at.x, self.patch.x))
        };
        blend(along_row(0), along_row(1), eased(at.y, self.patch.y))
    }
}

fn white_noise(seed: u64, at: Pos) -> f64 {
    Rng::new(seed ^ (u64::from(at.x.cast_unsigned()) << 32 | u64::from(at.y.cast_unsigned()))).unit()
}

/// From 0 to 1, and unrelated to the neighbours'.
#[cfg(feature = "app")]
pub fn tile_noise(at: Pos) -> f64 {
    white_noise(0, at)
}

/// From 0 to 1, and changing slowly across the map.
#[cfg(feature = "app")]
pub fn patch_noise(at: Pos) -> f64 {
    Noise::new(0, Pos::new(9, 6)).at(at)
}
