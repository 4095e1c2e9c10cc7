//! How a map names a tile.

use crate::base::geometry::Pos;

/// Tiled's "global id". It counts from 1 through all the tilesets of a map, and its top bits are [`Flips`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Gid(pub u32);

impl Gid {
    pub fn flips(self) -> Flips {
        Flips(self.0 & Flips::ALL)
    }

    pub fn unflipped(self) -> Self {
        Self(self.0 & !Flips::ALL)
    }

    pub fn flipped(self, flips: Flips) -> Self {
        Self(self.0 | flips.0)
    }
}

/// One of the eight ways to turn and mirror a tile.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Flips(u32);

impl Flips {
    const HORIZONTAL: u32 = 1 << 31;
    const VERTICAL: u32 = 1 << 30;
    /// Exchanges x and y, before the other two.
    const DIAGONAL: u32 = 1 << 29;
    const ALL: u32 = Self::HORIZONTAL | Self::VERTICAL | Self::DIAGONAL;

    /// Those that a tileset's `transformations` allow, which `allows` looks up by name.
    pub fn allowed(allows: impl Fn(&str) -> bool) -> Vec<Self> {
        let is_allowed = |bits: &u32| {
            let is_rotation = bits.count_ones().is_multiple_of(2);
            if allows("rotate") {
                return is_rotation || allows("hflip") || allows("vflip");
            }
            bits & Self::DIAGONAL == 0
                && (bits & Self::HORIZONTAL == 0 || allows("hflip"))
                && (bits & Self::VERTICAL == 0 || allows("vflip"))
        };
        (0..8).map(|index| index * Self::DIAGONAL).filter(is_allowed).map(Self).collect()
    }

    pub fn exchanges_sides(self) -> bool {
        self.0 & Self::DIAGONAL != 0
    }

    /// Where the cell `at` of a flipped picture of this `size` was before.
    pub fn source_of(self, at: Pos, size: Pos) -> Pos {
        let x = if self.0 & Self::HORIZONTAL == 0 { at.x } else { size.x - 1 - at.x };
        let y = if self.0 & Self::VERTICAL == 0 { at.y } else { size.y - 1 - at.y };
        if self.exchanges_sides() { Pos::new(y, x) } else { Pos::new(x, y) }
    }
}
