//! The pieces of a strip, read from a sentence of the design grammar such as `gap(70,3,2,2,2) goomba(7)`.

use std::ops::Range;

use crate::base::error::{Error, Result};
use crate::strip::glyph;

/// A sentence gives x as a percentage of the section's width.
const MAX_X: i32 = 100;
/// A grammar can say anything, so numbers are bounded: first against overflow, then to fit the map.
const MAX_NUMBER: i32 = 1_000_000;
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

const CHUNK_NAMES: [(&str, ChunkKind); 14] = [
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
    fn named(name: &str) -> Result<Self> {
        match CHUNK_NAMES.iter().find(|(known, _)| *known == name) {
            Some(&(_, kind)) => Ok(kind),
            None => Err(Error::unknown("chunk", name, CHUNK_NAMES.map(|(known, _)| known))),
        }
    }

    /// How many of a [`Chunk`]'s numbers the sentence gives, from `x` on.
    fn argument_count(self) -> usize {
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

pub fn parse_sentence(sentence: &str, section_width: i32) -> Result<Vec<Chunk>> {
    let mut chunks: Vec<Chunk> = Vec::new();
    for call in sentence.split(')').map(str::trim).filter(|call| !call.is_empty()) {
        let mut chunk = parse_call(call, section_width)?;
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
    Ok(chunks)
}

/// `call` comes without its closing bracket.
fn parse_call(call: &str, section_width: i32) -> Result<Chunk> {
    let (name, arguments) = call.split_once('(').unwrap_or((call, ""));
    let kind = ChunkKind::named(name.trim())?;
    let count = kind.argument_count();
    let numbers: Option<Vec<i32>> = arguments.split(',').map(parse_number).collect();
    let Some(numbers) = numbers.filter(|numbers| numbers.len() == count) else {
        return Err(Error::input(format!("`{call})` should have {count} whole numbers")));
    };
    let [x, y, size, before, after] = std::array::from_fn(|index| numbers.get(index).copied().unwrap_or(0));
    Ok(Chunk {
        kind,
        x: if matches!(kind, ChunkKind::Enemy(_)) { x } else { x.min(MAX_X) * section_width / MAX_X },
        y: y.clamp(GROUND_Y, MAX_Y),
        size: size.clamp(1, MAX_SIZE),
        before: before.min(MAX_SIZE),
        after: after.min(MAX_SIZE),
    })
}

fn parse_number(text: &str) -> Option<i32> {
    text.trim().parse().ok().filter(|number| (0..=MAX_NUMBER).contains(number))
}
