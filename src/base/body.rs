//! Where a square body that is several tiles wide can stand and go.

use super::flood::Flood;
use super::geometry::{Pos, Rect};

/// A body on some ground. Its position is that of its top left tile.
pub struct Body<F> {
    pub side: i32,
    /// Whether a tile can be stood on. It may be asked about tiles off the map.
    pub is_open: F,
}

impl<F: Fn(Pos) -> bool> Body<F> {
    pub fn fits(&self, position: Pos) -> bool {
        Rect::new(position, self.side, self.side).tiles().all(&self.is_open)
    }

    /// The positions at which it would lie over `tile`, whether or not it fits there.
    pub fn positions_over(&self, tile: Pos) -> impl Iterator<Item = Pos> + use<F> {
        Rect::new(tile - Pos::new(self.side - 1, self.side - 1), self.side, self.side).tiles()
    }

    /// Whether it can stand with some part of it on `tile`.
    pub fn can_cover(&self, tile: Pos) -> bool {
        self.positions_over(tile).any(|position| self.fits(position))
    }

    /// Whether it can cover every open tile of `area`, and go from any place there to any other.
    pub fn goes_everywhere(&self, area: Rect) -> bool {
        self.covers_all(area) && self.is_connected_within(area)
    }

    /// Whether `tile` can be made solid without keeping the body from anywhere else.
    pub fn can_do_without(&self, tile: Pos) -> bool {
        let blocked = Body { side: self.side, is_open: |at| at != tile && (self.is_open)(at) };
        // Any way that led over the tile began and ended within a body's width of it.
        let tile = Rect::new(tile, 1, 1);
        blocked.covers_all(tile.expanded(self.side - 1))
            && blocked.is_connected_within(tile.expanded(self.side))
    }

    fn covers_all(&self, area: Rect) -> bool {
        area.tiles().all(|at| !(self.is_open)(at) || self.can_cover(at))
    }

    fn is_connected_within(&self, area: Rect) -> bool {
        let offsets = Rect::new(Pos::default(), area.width() - self.side + 1, area.height() - self.side + 1);
        let fits = |offset: Pos| offsets.contains(offset) && self.fits(area.min + offset);
        let standing: Vec<Pos> = offsets.tiles().filter(|&offset| fits(offset)).collect();
        Flood::fill(area.size(), standing.first().copied(), fits).tiles().len() == standing.len()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::grid::Grid;

    fn ground(rows: &str) -> Grid<char> {
        Grid::from_rows(&rows.split(' ').map(|row| row.chars().collect()).collect::<Vec<_>>(), '#')
    }

    #[test]
    fn a_wide_body_is_kept_out_of_niches_and_narrows() {
        for (rows, goes_everywhere) in [
            (".... ....", true),
            (".... .... #.##", false),
            ("..## .... ##..", false),
            ("...# .... #...", true),
        ] {
            let map = ground(rows);
            let body = Body { side: 2, is_open: |at| map.get(at) == Some(&'.') };
            assert_eq!(body.goes_everywhere(map.bounds()), goes_everywhere, "{rows}");
        }
    }

    #[test]
    fn a_pillar_may_stand_in_a_corner_or_in_the_open_but_not_near_a_wall() {
        let map = Grid::filled(5, 5, '.');
        let body = Body { side: 2, is_open: |at| map.contains(at) };
        assert_eq!([0, 1, 2].map(|xy| body.can_do_without(Pos::new(xy, xy))), [true, false, true]);
    }
}
