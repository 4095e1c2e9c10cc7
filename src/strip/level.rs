//! A strip, in the glyphs of the Mario AI Framework's text format.

use super::glyph;
use super::physics::{ActorKind, StripInput};
use crate::base::error::{Error, Result};
use crate::base::geometry::{Dir, Pos};
use crate::base::grid::Grid;
use crate::base::limits;

/// The height of a generated strip, which is the height that the framework expects.
pub const ROWS: i32 = 16;

/// How far the flagpole rises above the exit. It never reaches the top row.
const FLAGPOLE_ROWS: i32 = 11;

/// A side-on platform level.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Strip {
    pub(crate) map: Grid<char>,
    pub(crate) solution: Option<Vec<StripInput>>,
    /// Further fields of its file.
    pub(crate) notes: serde_json::Map<String, serde_json::Value>,
}

/// What a box in a [`Strip`] gives when it is hit from below.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BoxPrize {
    /// A coin.
    Coin,
    /// Makes the player big: able to break bricks, and to survive one hit.
    PowerUp,
}

/// How a tile of a [`Strip`] acts in play.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StripTile {
    /// Nothing in the way. Scenery, the start, the goal and the tile of an enemy are all air.
    Air,
    /// A coin, taken at a touch.
    Coin,
    /// Ground, a block, a pipe or a cannon.
    Solid,
    /// Can be stood on, and jumped through from below.
    Ledge,
    /// Breaks when a big player bumps it.
    Brick,
    /// A solid box.
    Box(BoxPrize),
    /// A box that is there only to a head that hits it.
    Hidden(BoxPrize),
}

impl BoxPrize {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Coin => "coin",
            Self::PowerUp => "power-up",
        }
    }
}

impl StripTile {
    /// `None` for a glyph that the format does not have.
    pub(crate) fn of(glyph: char) -> Option<Self> {
        Some(match glyph {
            // Levels that are annotated with a player's path mark it with `x`.
            '-' | '|' | 'x' | 'M' | 'F' => Self::Air,
            'o' => Self::Coin,
            'X' | '#' | 'D' | 't' | 'T' | '<' | '>' | '[' | ']' | '*' | 'B' | 'b' => Self::Solid,
            '%' => Self::Ledge,
            'S' => Self::Brick,
            'C' | 'L' | 'Q' | '!' => Self::Box(BoxPrize::Coin),
            'U' | '?' | '@' => Self::Box(BoxPrize::PowerUp),
            '1' | '2' => Self::Hidden(BoxPrize::Coin),
            _ if ActorKind::of(glyph).is_some() => Self::Air,
            _ => return None,
        })
    }

    /// Whether it stops the player from every side.
    pub fn is_solid(self) -> bool {
        matches!(self, Self::Solid | Self::Brick | Self::Box(_))
    }

    /// Whether the player can stand on top of it.
    pub fn is_floor(self) -> bool {
        self.is_solid() || self == Self::Ledge
    }
}

impl Strip {
    /// The number of columns.
    pub fn width(&self) -> i32 {
        self.map.width()
    }

    /// The number of rows.
    pub fn height(&self) -> i32 {
        self.map.height()
    }

    /// A string for each row, in the Mario AI Framework's glyphs.
    pub fn rows(&self) -> Vec<String> {
        self.map.rows().map(String::from_iter).collect()
    }

    /// The tile at any position. Both sides of the map are solid, and above and below it is air.
    pub fn tile(&self, at: Pos) -> StripTile {
        if !(0..self.width()).contains(&at.x) {
            return StripTile::Solid;
        }
        self.map.get(at).copied().and_then(StripTile::of).unwrap_or(StripTile::Air)
    }

    /// Where the player starts: at the last `M`, or else on the lowest floor of the first column, or at its top.
    pub fn start(&self) -> Pos {
        self.marked_or_in_column(glyph::START, 0)
    }

    /// The exit: at the last `F`, or else on the lowest floor of the last column, or at its top. The player wins
    /// on reaching its column, at any height.
    pub fn goal(&self) -> Pos {
        self.marked_or_in_column(glyph::GOAL, self.width() - 1)
    }

    /// The inputs stored with it, one for each tick. A generated strip's win. Those read from a file are
    /// not checked until [`Self::prove`].
    pub fn solution(&self) -> Option<&[StripInput]> {
        self.solution.as_deref()
    }

    /// Short rows are padded with air.
    pub(crate) fn from_rows(rows: &[&str]) -> Result<Self> {
        let glyphs: Vec<Vec<char>> = rows.iter().map(|row| row.trim_end().chars().collect()).collect();
        limits::GRID_SIDE.check(glyphs.iter().map(Vec::len).max().unwrap_or(0))?;
        limits::STRIP_ROWS.check(rows.len())?;
        let map = Grid::from_rows(&glyphs, glyph::AIR);
        if let Some((at, stray)) = map.iter().find(|(_, glyph)| StripTile::of(**glyph).is_none()) {
            let (row, column) = (at.y + 1, at.x + 1);
            return Err(Error::input(format!(
                "`{stray}` in row {row}, column {column} is not a strip's tile"
            )));
        }
        if map.width() < 2 {
            return Err(Error::input("a strip needs at least two columns"));
        }
        Ok(Self { map, ..Self::default() })
    }

    /// The framework's flagpole takes the place of whatever blocks are above the exit.
    pub(crate) fn make_room_for_flagpole(&mut self) {
        let exit = self.goal();
        for y in (exit.y - FLAGPOLE_ROWS).max(1)..exit.y {
            let at = Pos::new(exit.x, y);
            if self.tile(at).is_solid() {
                self.map[at] = glyph::AIR;
            }
        }
    }

    pub(crate) fn can_stand_at(&self, at: Pos) -> bool {
        !self.tile(at).is_solid() && self.tile(at.step(Dir::South)).is_floor()
    }

    pub(crate) fn count_power_ups(&self) -> usize {
        let tiles = self.map.cells().iter().filter_map(|&glyph| StripTile::of(glyph));
        tiles.filter(|&tile| tile == StripTile::Box(BoxPrize::PowerUp)).count()
    }

    fn marked_or_in_column(&self, mark: char, x: i32) -> Pos {
        if let Some((at, _)) = self.map.iter().filter(|(_, glyph)| **glyph == mark).last() {
            return at;
        }
        let lowest = (0..self.height()).rev().find(|&y| self.can_stand_at(Pos::new(x, y)));
        Pos::new(x, lowest.unwrap_or(0))
    }
}
