//! A strip, in the glyphs of the Mario AI Framework's text format.

use super::actors::Breed;
use super::physics::Input;
use crate::base::error::{Error, Result};
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::limits;

pub const ROWS: i32 = 16;
pub const AIR: char = '-';

/// A side-on platform level.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Strip {
    pub(crate) map: Grid<char>,
    pub(crate) solution: Option<Vec<Input>>,
    /// Further fields of its file.
    pub(crate) notes: serde_json::Map<String, serde_json::Value>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prize {
    Coin,
    PowerUp,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tile {
    Air,
    Coin,
    Solid,
    /// Can be jumped through from below.
    Ledge,
    /// Breaks when a big player bumps it.
    Brick,
    Box(Prize),
    /// A box that is there only to a head that hits it.
    Hidden(Prize),
}

impl Prize {
    pub fn name(self) -> &'static str {
        ["coin", "power-up"][self as usize]
    }
}

impl Tile {
    pub fn of(glyph: char) -> Option<Self> {
        Some(match glyph {
            '-' | '|' | 'M' | 'F' => Self::Air,
            'o' => Self::Coin,
            'X' | '#' | 'D' | 't' | 'T' | '<' | '>' | '[' | ']' | '*' | 'B' | 'b' => Self::Solid,
            '%' => Self::Ledge,
            'S' => Self::Brick,
            'C' | 'L' | 'Q' | '!' => Self::Box(Prize::Coin),
            'U' | '?' | '@' => Self::Box(Prize::PowerUp),
            '1' | '2' => Self::Hidden(Prize::Coin),
            _ => return Breed::of(glyph).map(|_| Self::Air),
        })
    }

    pub fn is_solid(self) -> bool {
        matches!(self, Self::Solid | Self::Brick | Self::Box(_))
    }

    pub fn bears(self) -> bool {
        self.is_solid() || self == Self::Ledge
    }
}

impl Strip {
    /// A string for each row, in the Mario AI Framework's glyphs.
    pub fn rows(&self) -> Vec<String> {
        self.map.rows().map(String::from_iter).collect()
    }

    /// Short rows are made up with air.
    pub(crate) fn from_rows(rows: &[&str]) -> Result<Self> {
        let glyphs: Vec<Vec<char>> = rows.iter().map(|row| row.trim_end().chars().collect()).collect();
        limits::GRID_SIDE.check(glyphs.iter().map(Vec::len).max().unwrap_or(0))?;
        limits::STRIP_ROWS.check(rows.len())?;
        let map = Grid::from_rows(&glyphs, AIR);
        if let Some((at, stray)) = map.iter().find(|(_, glyph)| Tile::of(**glyph).is_none()) {
            return Err(Error::input(format!(
                "`{stray}` in row {}, column {} is not a strip's tile",
                at.y + 1,
                at.x + 1
            )));
        }
        if map.width() < 2 {
            return Err(Error::input("a strip needs at least two columns"));
        }
        Ok(Self { map, ..Self::default() })
    }

    /// The top row goes on upward for ever, and below the bottom is a fall.
    pub(crate) fn tile(&self, at: Pos) -> Tile {
        match self.map.get(Pos::new(at.x, at.y.max(0))).copied().and_then(Tile::of) {
            _ if !(0..self.map.width()).contains(&at.x) => Tile::Solid,
            Some(tile) if at.y >= 0 => tile,
            Some(tile) if tile.is_solid() => Tile::Solid,
            _ => Tile::Air,
        }
    }

    /// Whether something could stand in this cell.
    pub(crate) fn is_footing(&self, at: Pos) -> bool {
        !self.tile(at).is_solid() && self.tile(at + Pos::new(0, 1)).bears()
    }

    /// Where `mark` stands; else the lowest footing in the first of `columns` that has any.
    fn marked(&self, mark: char, mut columns: impl Iterator<Item = i32>) -> Option<Pos> {
        let lowest = |x| (0..self.map.height()).rev().map(|y| Pos::new(x, y)).find(|&at| self.is_footing(at));
        self.map
            .iter()
            .find(|(_, glyph)| **glyph == mark)
            .map(|(at, _)| at)
            .or_else(|| columns.find_map(lowest))
    }

    pub(crate) fn start(&self) -> Pos {
        self.marked('M', 0..1).unwrap_or_default()
    }

    pub(crate) fn exit(&self) -> Pos {
        self.marked('F', self.map.width() - 1..self.map.width()).unwrap_or(Pos::new(self.map.width() - 1, 0))
    }
}
