//! The tiles of a grid's cells, and how a shape is fitted into one.
//!
//! A grid is planned as if doors were one tile wide. For wider doors every tile of the plan is then made a
//! square, but for the walls between cells. So the rooms stay equal and their doors stay in the middle.

use crate::base::geometry::{Dir, Pos, Rect};
use crate::grammar::shape::{Connector, Piece, Variant};
use crate::layout::placement::SizeBounds;

#[derive(Clone, Copy)]
pub struct CellGeometry {
    /// A cell's tiles in the plan, with the walls that it shares with its neighbours.
    pub size: Pos,
    /// The side of the square that a tile of the plan becomes.
    pub scale: i32,
}

impl CellGeometry {
    /// From one cell to the next in the plan.
    fn pitch(self) -> Pos {
        self.size - Pos::new(1, 1)
    }

    fn corner_of(self, cell: Pos) -> Pos {
        Pos::new(cell.x * self.pitch().x, cell.y * self.pitch().y)
    }

    /// The tile of the plan at which the lines through a cell's doors cross.
    pub fn middle_of(self, cell: Pos) -> Pos {
        self.corner_of(cell) + Pos::new(self.pitch().x / 2, self.pitch().y / 2)
    }

    /// The tiles on the board that tiles of the plan become.
    pub fn scaled(self, tiles: Rect) -> Rect {
        let along = |at: i32, pitch: i32| {
            let walls_before = (at + pitch - 1).div_euclid(pitch);
            walls_before + (at - walls_before) * self.scale
        };
        let corner = |at: Pos| Pos::new(along(at.x, self.pitch().x), along(at.y, self.pitch().y));
        Rect { min: corner(tiles.min), max: corner(tiles.max) }
    }

    /// The tiles on the board of these cells, walls included.
    pub fn tiles_of(self, cells: Rect) -> Rect {
        self.scaled(Rect { min: self.corner_of(cells.min), max: self.corner_of(cells.max) + Pos::new(1, 1) })
    }

    /// Bounds on tiles as bounds on cells.
    pub fn cells_within(self, bounds: SizeBounds) -> SizeBounds {
        let pitch = self.tiles_of(Rect::new(Pos::default(), 1, 1)).size() - Pos::new(1, 1);
        SizeBounds {
            width: bounds.width.map(|width| (width - 1) / pitch.x),
            height: bounds.height.map(|height| (height - 1) / pitch.y),
        }
    }

    /// The place in `cell`, nearest the middle, at which a shape has a door on each of `sides`.
    pub fn fit<'a>(self, variant: &'a Variant, cell: Pos, sides: &[Dir]) -> Option<Piece<'a>> {
        let slack = self.size - variant.size;
        let shifts = Rect::new(Pos::default(), slack.x + 1, slack.y + 1);
        let piece = |shift| Piece { variant, origin: self.corner_of(cell) + shift };
        let fitting = shifts
            .tiles()
            .filter(|&shift| sides.iter().all(|&side| self.door(&piece(shift), cell, side).is_some()));
        fitting.min_by_key(|&shift| (shift + shift).distance(slack)).map(piece)
    }

    /// The doorway in the plan by which a shape can be left for the middle of its cell's wall.
    pub fn door(self, piece: &Piece<'_>, cell: Pos, side: Dir) -> Option<Rect> {
        let line = self.line_between(cell, cell.step(side));
        let doorway = |connector: &Connector| connector.doorway(connector.width).shifted(piece.origin);
        piece.variant.connectors[side as usize].iter().map(doorway).find(|doorway| doorway.overlaps(line))
    }

    /// The tiles from the middle of one cell to that of its neighbour.
    pub fn line_between(self, one: Pos, other: Pos) -> Rect {
        Rect::new(self.middle_of(one), 1, 1).union(Rect::new(self.middle_of(other), 1, 1))
    }
}

/// The side of a cell that its neighbour `other` is on.
pub fn side_toward(cell: Pos, other: Pos) -> Dir {
    Dir::ALL.into_iter().find(|&side| cell.step(side) == other).unwrap_or(Dir::North)
}
