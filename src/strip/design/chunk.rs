//! The chunks of Shaker and others, which a sentence scatters over level ground: `gap(70,3,2,2,2) goomba(7)`.

use std::ops::Range;

use crate::strip::glyph;

/// A sentence gives x as a percentage of the width.
const MAX_X: i32 = 100;
/// A grammar can say anything, so numbers are bounded to fit the map.
const MAX_Y: i32 = 9;
const MAX_SIZE: i32 = 12;
/// Heights count the two rows of ground, so this is ground level.
pub const GROUND_Y: i32 = 2;

/// In order of priority: where two conflict, the earlier stays. The names are the grammar's, in which a
/// blaster is a cannon and a tube is a pipe.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ChunkKind {
    BlasterHill,
    TubeHill,
    Gap,
    Hill,
    Blaster,
    Tube,
    Platform,
    Coin,
    /// With its glyph.
    Box(char),
    /// With its glyph.
    Enemy(char),
}

pub const CHUNK_NAMES: [(&str, ChunkKind); 14] = [
    ("gap", ChunkKind::Gap),
    ("platform", ChunkKind::Platform),
    ("hill", ChunkKind::Hill),
    ("blaster_hill", ChunkKind::BlasterHill),
    ("tube_hill", ChunkKind::TubeHill),
    ("coin", ChunkKind::Coin),
    ("blaster", ChunkKind::Blaster),
    ("tube", ChunkKind::Tube),
    ("blockcoin", ChunkKind::Box(glyph::COIN_BOX)),
    ("blockpowerup", ChunkKind::Box(glyph::POWER_UP_BOX)),
    ("brickcoin", ChunkKind::Box(glyph::COIN_BRICK)),
    ("brickempty", ChunkKind::Box(glyph::BRICK)),
    ("goomba", ChunkKind::Enemy(glyph::WALKER)),
    ("koopa", ChunkKind::Enemy(glyph::CAREFUL_TURTLE)),
];

impl ChunkKind {
    /// How many of a [`Chunk`]'s numbers the sentence gives, from `x` on.
    pub fn argument_count(self) -> usize {
        match self {
            Self::Enemy(_) => 1,
            Self::Box(_) => 2,
            Self::Platform | Self::Hill | Self::Coin => 3,
            Self::Gap | Self::Blaster | Self::BlasterHill | Self::Tube | Self::TubeHill => 5,
        }
    }
}

/// ```text
/// x
/// │ before │ core │ after │
/// ```
/// The core is the gap, pipe or whatever it is, and the rest is ground that it keeps for itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Chunk {
    pub kind: ChunkKind,
    /// Its first column. For an enemy, an index among the places to stand.
    pub x: i32,
    /// A height, at least [`GROUND_Y`].
    pub y: i32,
    /// The core's height for a pipe or cannon, and its width for the rest.
    pub size: i32,
    pub before: i32,
    pub after: i32,
}

impl Chunk {
    pub fn new(kind: ChunkKind, [x, y, size, before, after]: [i32; 5]) -> Self {
        Self {
            kind,
            x,
            y: y.clamp(GROUND_Y, MAX_Y),
            size: size.clamp(1, MAX_SIZE),
            before: before.min(MAX_SIZE),
            after: after.min(MAX_SIZE),
        }
    }

    pub fn is_box(&self) -> bool {
        matches!(self.kind, ChunkKind::Box(_))
    }

    pub fn core_columns(&self) -> Range<i32> {
        let width = match self.kind {
            ChunkKind::Tube | ChunkKind::TubeHill => 2,
            ChunkKind::Blaster | ChunkKind::BlasterHill => 1,
            _ => self.size,
        };
        self.x + self.before..self.x + self.before + width
    }

    pub fn columns(&self) -> Range<i32> {
        self.x..self.core_columns().end + self.after
    }

    /// Whether it leaves no room for `later`, which has no higher priority. Hills of different heights may
    /// overlap, and so may coins or boxes and hills.
    pub fn conflicts_with(&self, later: &Self) -> bool {
        let (own, others) = (self.columns(), later.columns());
        if own.end <= others.start || others.end <= own.start {
            return false;
        }
        match (self.kind, later.kind) {
            (ChunkKind::Hill, ChunkKind::Hill) => self.y == later.y,
            (ChunkKind::Hill, ChunkKind::Coin | ChunkKind::Box(_)) => false,
            _ => true,
        }
    }
}

/// A sentence's chunks, with each `x` turned from a percentage of `width` into a column.
pub fn spread_over(written: &[Chunk], width: i32) -> Vec<Chunk> {
    let mut chunks: Vec<Chunk> = Vec::new();
    for mut chunk in written.iter().copied() {
        if !matches!(chunk.kind, ChunkKind::Enemy(_)) {
            chunk.x = chunk.x.min(MAX_X) * width / MAX_X;
        }
        // Boxes that follow each other in the sentence form a row, as a designer's would.
        if let Some(last) = chunks.last()
            && last.is_box()
            && chunk.is_box()
        {
            chunk.x = last.x + 1;
            chunk.y = last.y;
        }
        chunks.push(chunk);
    }
    chunks
}
