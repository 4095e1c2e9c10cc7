//! Shortens corridors by seam carving: takes one tile out of every row, along a seam that runs only
//! through rock and across horizontal corridors. All that lies east of the seam moves west as one.
//!
//! ```text
//!   ...##x#####        ...#######
//!   .....x.....   ─►   ..........      x the seam
//!   ...##xx##..        ...#####..
//! ```
//!
//! The same is done for columns. The layout is copied to a grid of cells that know what they belong to,
//! [seams](super::seam) are removed from that, and the new places of rooms and corridors are read back.

use super::connection::{Connection, width_of};
use super::seam::{SeamCell, remove_seams};
use crate::base::geometry::{Pos, Rect};
use crate::grammar::shape::template::Piece;

/// Rock round the layout, so that a seam can begin and end anywhere, and can go round the outside.
const MARGIN: i32 = 2;

/// Moves rooms and shortens connections, in place.
///
/// `min_lengths` is, by connection, how many tiles at its end must stay. The tiles that are looked at
/// are taken off `budget`.
pub fn squeeze(
    rooms: &mut [Piece<'_>],
    connections: &mut [Connection],
    min_lengths: &[usize],
    budget: &mut usize,
) {
    let dug = connections.iter().flat_map(Connection::sections).copied();
    // A seam could run along a wide corridor, and so narrow it.
    if dug.clone().any(|section| width_of(section) > 1) {
        return;
    }
    let Some(bounds) = rooms.iter().map(Piece::bounds).chain(dug).reduce(Rect::union) else { return };

    let mut grid = SqueezeGrid::new(bounds.expanded(MARGIN));
    grid.add_rooms(rooms);
    grid.add_connections(connections, min_lengths);
    // Columns first, and then rows, which leaves the grid the right way round.
    for _ in 0..2 {
        grid.transpose();
        remove_seams(&mut grid.rows, budget);
    }
    grid.move_rooms(rooms);
    grid.move_connections(connections);
}

/// A copy of the layout. Each row is a `Vec` of its own, since cells are removed from it.
struct SqueezeGrid {
    /// Where the top left cell is on the board.
    origin: Pos,
    rows: Vec<Vec<SeamCell>>,
}

impl SqueezeGrid {
    fn new(bounds: Rect) -> Self {
        let rows = vec![vec![SeamCell::Rock; bounds.width() as usize]; bounds.height() as usize];
        Self { origin: bounds.min, rows }
    }

    fn set(&mut self, at: Pos, cell: SeamCell) {
        let offset = at - self.origin;
        self.rows[offset.y as usize][offset.x as usize] = cell;
    }

    fn add_rooms(&mut self, rooms: &[Piece<'_>]) {
        for (room, piece) in (0..).zip(rooms) {
            for (number, (at, _)) in piece.tiles().enumerate() {
                self.set(at, SeamCell::Room { room, is_anchor: number == 0 });
            }
        }
    }

    fn add_connections(&mut self, connections: &[Connection], min_lengths: &[usize]) {
        for (index, connection) in connections.iter().enumerate() {
            let tiles = connection.sections();
            let removable =
                if connection.is_corridor() { tiles.len().saturating_sub(min_lengths[index]) } else { 0 };
            for (step, tile) in tiles.iter().enumerate() {
                let is_removable = step < removable;
                self.set(
                    tile.min,
                    SeamCell::Corridor { connection: index as u32, step: step as u32, is_removable },
                );
            }
        }
    }

    fn transpose(&mut self) {
        let width = self.rows[0].len();
        self.rows = (0..width).map(|x| self.rows.iter().map(|row| row[x]).collect()).collect();
    }

    /// Every cell, with its place on the board.
    fn cells(&self) -> impl Iterator<Item = (Pos, SeamCell)> {
        (0..).zip(&self.rows).flat_map(move |(y, row)| {
            (0..).zip(row).map(move |(x, &cell)| (self.origin + Pos::new(x, y), cell))
        })
    }

    fn move_rooms(&self, rooms: &mut [Piece<'_>]) {
        for (at, cell) in self.cells() {
            if let SeamCell::Room { room, is_anchor: true } = cell {
                let piece = &mut rooms[room as usize];
                let (anchor_in_shape, _) = piece.variant.tiles[0];
                piece.origin = at - anchor_in_shape;
            }
        }
    }

    fn move_connections(&self, connections: &mut [Connection]) {
        let mut steps_by_connection = vec![Vec::new(); connections.len()];
        for (at, cell) in self.cells() {
            if let SeamCell::Corridor { connection, step, .. } = cell {
                steps_by_connection[connection as usize].push((step, at));
            }
        }
        for (connection, mut steps) in connections.iter_mut().zip(steps_by_connection) {
            steps.sort_unstable();
            if let Connection::Corridor(sections) | Connection::Stairs(sections) = connection {
                *sections = steps.into_iter().map(|(_, at)| Rect::new(at, 1, 1)).collect();
            }
        }
    }
}
