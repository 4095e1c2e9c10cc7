//! One move on the grid. Our rules have four, but many games add the diagonals.

use crate::base::geometry::{Dir, Pos};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stride {
    Straight(Dir),
    /// North or south, and then east or west. It may cut any corner.
    #[cfg(feature = "app")]
    Diagonal(Dir, Dir),
}

impl Stride {
    pub const FOUR_WAY: &[Self] = &[
        Self::Straight(Dir::ALL[0]),
        Self::Straight(Dir::ALL[1]),
        Self::Straight(Dir::ALL[2]),
        Self::Straight(Dir::ALL[3]),
    ];
    #[cfg(feature = "app")]
    pub const EIGHT_WAY: &[Self] = &[
        Self::Straight(Dir::North),
        Self::Straight(Dir::East),
        Self::Straight(Dir::South),
        Self::Straight(Dir::West),
        Self::Diagonal(Dir::North, Dir::East),
        Self::Diagonal(Dir::South, Dir::East),
        Self::Diagonal(Dir::South, Dir::West),
        Self::Diagonal(Dir::North, Dir::West),
    ];

    /// Where it leads from `at`.
    pub fn after(self, at: Pos) -> Pos {
        match self {
            Self::Straight(dir) => at.step(dir),
            #[cfg(feature = "app")]
            Self::Diagonal(first, second) => at.step(first).step(second),
        }
    }

    /// A diagonal has two.
    pub fn directions(self) -> impl Iterator<Item = Dir> {
        let (first, second) = match self {
            Self::Straight(dir) => (dir, None),
            #[cfg(feature = "app")]
            Self::Diagonal(first, second) => (first, Some(second)),
        };
        std::iter::once(first).chain(second)
    }
}

impl From<Dir> for Stride {
    fn from(dir: Dir) -> Self {
        Self::Straight(dir)
    }
}
