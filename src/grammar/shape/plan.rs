//! The ground that a shape grammar grows on when it has no mission: what fits where, and how it looks.

use super::connector::Connector;
use super::variant::{FLOOR, Piece, WALL};
use crate::base::geometry::{Dir, Pos, Rect};
use crate::base::grid::Grid;

/// Rock that no shape touches.
const OUTSIDE: char = ' ';

/// Shapes on a grid of rock. If it is mirrored, all that is dug in the left half is dug in the right too.
pub struct Plan {
    tiles: Grid<char>,
    /// The middle column, if it is mirrored.
    axis: Option<i32>,
    /// How many tiles have been tested, for a limit on the work.
    pub work: usize,
}

impl Plan {
    pub fn new(size: Pos, is_mirrored: bool) -> Self {
        // A mirrored plan needs a middle column.
        let width = if is_mirrored && size.x % 2 == 0 { size.x - 1 } else { size.x };
        Self { tiles: Grid::filled(width, size.y, WALL), axis: is_mirrored.then_some(width / 2), work: 0 }
    }

    pub fn centre(&self) -> Pos {
        Pos::new(self.tiles.width() / 2, self.tiles.height() / 2)
    }

    /// Whether a tile is only the image of another.
    pub fn is_image(&self, at: Pos) -> bool {
        self.axis.is_some_and(|axis| at.x > axis)
    }

    /// How many times something with these bounds stands on the plan: twice if it has an image.
    pub fn copies(&self, bounds: Rect) -> usize {
        if self.axis.is_some_and(|axis| bounds.max.x <= axis) { 2 } else { 1 }
    }

    fn image(&self, at: Pos) -> Pos {
        self.axis.map_or(at, |axis| Pos::new(2 * axis - at.x, at.y))
    }

    fn is_rock(&self, at: Pos) -> bool {
        self.tiles.get(at).is_none_or(|&glyph| glyph == WALL)
    }

    /// Whether there would be a wall between the piece and everything else, its own image included.
    pub fn fits(&mut self, piece: Piece<'_>) -> bool {
        self.work += 1;
        if !piece.bounds().is_within(self.tiles.bounds()) {
            return false;
        }
        self.work += piece.variant.tiles.len();
        piece
            .tiles()
            .all(|(at, _)| self.is_rock(at) && at.neighbours8().into_iter().all(|near| self.is_rock(near)))
            && (self.axis.is_none()
                || self.copies(piece.bounds().expanded(-1)) == 2
                || self.is_own_image(piece))
    }

    fn is_own_image(&self, piece: Piece<'_>) -> bool {
        // The tiles are in reading order, so each row must read the same backwards.
        let tiles: Vec<(Pos, char)> = piece.tiles().collect();
        tiles.chunk_by(|one, other| one.0.y == other.0.y).all(|row| {
            row.iter().zip(row.iter().rev()).all(|(one, other)| (self.image(one.0), one.1) == *other)
        })
    }

    pub fn dig(&mut self, at: Pos, glyph: char) {
        for at in [at, self.image(at)] {
            if let Some(tile) = self.tiles.get_mut(at) {
                *tile = glyph;
            }
        }
    }

    pub fn fill(&mut self, at: Pos) {
        self.dig(at, WALL);
    }

    /// Whether a connector is still wall, with wall at both its ends.
    pub fn is_shut(&self, connector: Connector) -> bool {
        let along = connector.facing.offset();
        let along = Pos::new(along.y, along.x);
        let mut tiles = connector.doorway(connector.width).tiles();
        tiles.all(|at| [at - along, at, at + along].into_iter().all(|tile| self.is_rock(tile)))
    }

    /// The corridor from a connector straight on to plain floor, if there is one of at most `reach` tiles.
    pub fn way_through(&self, connector: Connector, reach: usize) -> Option<Vec<Rect>> {
        let mut corridor = Vec::new();
        for section in connector.straight_corridor(connector.width, reach + 1) {
            if section.tiles().all(|at| self.tiles.get(at) == Some(&FLOOR)) {
                return Some(corridor).filter(|corridor| !corridor.is_empty());
            }
            if !self.is_shut(Connector { at: section.min, ..connector }) {
                return None;
            }
            corridor.push(section);
        }
        None
    }

    /// Fills in the corridors, one tile wide, that lead nowhere.
    pub fn fill_dead_ends(&mut self) {
        let mut pending: Vec<Pos> = self.tiles.bounds().tiles().collect();
        while let Some(at) = pending.pop() {
            if self.tiles[at] != FLOOR {
                continue;
            }
            let ways: Vec<Pos> =
                Dir::ALL.into_iter().map(|dir| at.step(dir)).filter(|&near| !self.is_rock(near)).collect();
            if let [way] = ways[..] {
                self.tiles[at] = WALL;
                pending.push(way);
            }
        }
    }

    /// With only the rock that is some shape's wall.
    pub fn picture(&self) -> Grid<char> {
        Grid::from_fn(self.tiles.width(), self.tiles.height(), |at| {
            let is_buried = self.is_rock(at) && at.neighbours8().into_iter().all(|near| self.is_rock(near));
            if is_buried { OUTSIDE } else { self.tiles[at] }
        })
    }
}
