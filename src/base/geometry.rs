//! Positions, directions and rectangles on a tile grid.

use std::fmt;
use std::ops::{Add, Sub};

use serde::{Serialize, Serializer};

/// A tile's column and row, counted from the top left.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Pos {
    /// The column.
    pub x: i32,
    /// The row.
    pub y: i32,
}

impl Pos {
    /// The tile in column `x` and row `y`.
    pub const fn new(x: i32, y: i32) -> Self {
        Self { x, y }
    }

    /// The next tile in a direction.
    #[must_use]
    pub fn step(self, dir: Dir) -> Self {
        self + dir.offset()
    }

    /// In straight steps: the Manhattan distance.
    pub(crate) fn distance(self, other: Self) -> i32 {
        (self.x - other.x).abs() + (self.y - other.y).abs()
    }

    /// The tiles to the north, east, south and west, in that order.
    pub(crate) fn neighbours4(self) -> [Self; 4] {
        Dir::ALL.map(|dir| self.step(dir))
    }

    /// The eight neighbours, clockwise from north, so that even indices are the sides.
    pub(crate) fn neighbours8(self) -> [Self; 8] {
        [(0, -1), (1, -1), (1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1)]
            .map(|(x, y)| self + Self::new(x, y))
    }
}

impl Add for Pos {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.x.wrapping_add(other.x), self.y.wrapping_add(other.y))
    }
}

impl Sub for Pos {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::new(self.x.wrapping_sub(other.x), self.y.wrapping_sub(other.y))
    }
}

impl fmt::Display for Pos {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{}, {}]", self.x, self.y)
    }
}

impl Serialize for Pos {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        [self.x, self.y].serialize(serializer)
    }
}

impl<'de> serde::Deserialize<'de> for Pos {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        <[i32; 2]>::deserialize(deserializer).map(|[x, y]| Self::new(x, y))
    }
}

/// One of the four straight moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Dir {
    /// Up.
    North,
    /// Right.
    East,
    /// Down.
    South,
    /// Left.
    West,
}

impl Dir {
    /// Every direction, clockwise from north.
    pub const ALL: [Self; 4] = [Self::North, Self::East, Self::South, Self::West];

    /// `N`, `E`, `S` or `W`, as in level files.
    pub fn letter(self) -> char {
        match self {
            Self::North => 'N',
            Self::East => 'E',
            Self::South => 'S',
            Self::West => 'W',
        }
    }

    /// The direction with this letter, small or capital.
    pub fn from_letter(letter: char) -> Option<Self> {
        Self::ALL.into_iter().find(|dir| dir.letter() == letter.to_ascii_uppercase())
    }

    pub(crate) fn to_letters(moves: &[Self]) -> String {
        moves.iter().map(|dir| dir.letter()).collect()
    }

    pub(crate) fn offset(self) -> Pos {
        match self {
            Self::North => Pos::new(0, -1),
            Self::East => Pos::new(1, 0),
            Self::South => Pos::new(0, 1),
            Self::West => Pos::new(-1, 0),
        }
    }

    pub(crate) fn opposite(self) -> Self {
        self.clockwise().clockwise()
    }

    fn clockwise(self) -> Self {
        match self {
            Self::North => Self::East,
            Self::East => Self::South,
            Self::South => Self::West,
            Self::West => Self::North,
        }
    }

    /// The two directions at right angles to this one: to its right, then to its left.
    pub(crate) fn perpendicular(self) -> [Self; 2] {
        [self.clockwise(), self.clockwise().opposite()]
    }
}

impl Serialize for Dir {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.letter().serialize(serializer)
    }
}

impl<'de> serde::Deserialize<'de> for Dir {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let letter = char::deserialize(deserializer)?;
        Self::from_letter(letter).ok_or_else(|| serde::de::Error::custom("expected N, E, S or W"))
    }
}

/// A rectangle of tiles. In a file it is `[x, y, width, height]`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, serde::Deserialize)]
#[serde(from = "[i32; 4]", into = "[i32; 4]")]
pub struct Rect {
    /// The top left tile.
    pub min: Pos,
    /// One column and one row beyond the bottom right tile.
    pub max: Pos,
}

impl From<[i32; 4]> for Rect {
    fn from([x, y, width, height]: [i32; 4]) -> Self {
        Self::new(Pos::new(x, y), width, height)
    }
}

impl From<Rect> for [i32; 4] {
    fn from(rect: Rect) -> Self {
        [rect.min.x, rect.min.y, rect.width(), rect.height()]
    }
}

impl Rect {
    /// With its top left tile at `min`.
    pub fn new(min: Pos, width: i32, height: i32) -> Self {
        Self { min, max: min + Pos::new(width, height) }
    }

    /// The smallest rectangle that holds every tile, if there is any.
    pub(crate) fn bounding(tiles: impl IntoIterator<Item = Pos>) -> Option<Self> {
        tiles.into_iter().map(|at| Self::new(at, 1, 1)).reduce(Self::union)
    }

    /// Tiles across.
    pub fn width(self) -> i32 {
        self.size().x
    }

    /// Tiles down.
    pub fn height(self) -> i32 {
        self.size().y
    }

    pub(crate) fn size(self) -> Pos {
        self.max - self.min
    }

    /// Whether it has any tile, and all of them are in `outer`.
    pub(crate) fn is_within(self, outer: Self) -> bool {
        self.min.x < self.max.x && self.min.y < self.max.y && self.intersection(outer) == self
    }

    /// Its outermost row or column on one side.
    pub(crate) fn edge(self, side: Dir) -> Self {
        self.intersection(self.shifted(match side {
            Dir::North => Pos::new(0, 1 - self.height()),
            Dir::East => Pos::new(self.width() - 1, 0),
            Dir::South => Pos::new(0, self.height() - 1),
            Dir::West => Pos::new(1 - self.width(), 0),
        }))
    }

    pub(crate) fn shifted(self, offset: Pos) -> Self {
        Self { min: self.min + offset, max: self.max + offset }
    }

    pub(crate) fn centre(self) -> Pos {
        self.min + Pos::new(self.width() / 2, self.height() / 2)
    }

    /// Whether a tile is in it.
    pub fn contains(self, at: Pos) -> bool {
        (self.min.x..self.max.x).contains(&at.x) && (self.min.y..self.max.y).contains(&at.y)
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self {
            min: Pos::new(self.min.x.min(other.min.x), self.min.y.min(other.min.y)),
            max: Pos::new(self.max.x.max(other.max.x), self.max.y.max(other.max.y)),
        }
    }

    /// The shared tiles; holds none if the two do not meet.
    pub(crate) fn intersection(self, other: Self) -> Self {
        let min = Pos::new(self.min.x.max(other.min.x), self.min.y.max(other.min.y));
        let max = Pos::new(self.max.x.min(other.max.x), self.max.y.min(other.max.y));
        Self { min, max: Pos::new(max.x.max(min.x), max.y.max(min.y)) }
    }

    pub(crate) fn overlaps(self, other: Self) -> bool {
        self.min.x < other.max.x
            && other.min.x < self.max.x
            && self.min.y < other.max.y
            && other.min.y < self.max.y
    }

    /// Larger by `margin` on every side, or smaller if that is negative.
    pub(crate) fn expanded(self, margin: i32) -> Self {
        let margin = Pos::new(margin, margin);
        Self { min: self.min - margin, max: self.max + margin }
    }

    /// The outermost tiles, some of them twice.
    pub(crate) fn border(self) -> impl Iterator<Item = Pos> {
        let Self { min, max } = self;
        let rows = (min.x..max.x).flat_map(move |x| [Pos::new(x, min.y), Pos::new(x, max.y - 1)]);
        rows.chain((min.y..max.y).flat_map(move |y| [Pos::new(min.x, y), Pos::new(max.x - 1, y)]))
    }

    /// Every tile, row by row.
    pub fn tiles(self) -> impl Iterator<Item = Pos> {
        let Self { min, max } = self;
        (min.y..max.y).flat_map(move |y| (min.x..max.x).map(move |x| Pos::new(x, y)))
    }
}
