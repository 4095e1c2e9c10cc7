//! Which tile of a grid is shown in which cell of the screen.

use ratatui::layout::{Position, Rect};

use crate::base::geometry::{self, Dir, Pos};

/// One tile to a cell.
#[derive(Clone, Copy, Debug)]
pub struct Viewport {
    pub area: Rect,
    /// The tile in the top left cell. It may lie outside the grid.
    pub corner: Pos,
}

impl Viewport {
    /// Keeps `focus` in the middle, as far as the edges of a grid of `size` allow.
    pub fn around(focus: Pos, size: Pos, area: Rect) -> Self {
        let window = size_of(area);
        let corner = Pos::new(first_shown(focus.x, size.x, window.x), first_shown(focus.y, size.y, window.y));
        Self { area, corner }
    }

    /// The same, for a part of a grid.
    pub fn within(focus: Pos, bounds: geometry::Rect, area: Rect) -> Self {
        Self { area, corner: bounds.min + Self::around(focus - bounds.min, bounds.size(), area).corner }
    }

    /// Keeps `focus` in the middle, wherever the edges are.
    pub fn centred(focus: Pos, area: Rect) -> Self {
        Self { area, corner: focus - Pos::new(size_of(area).x / 2, size_of(area).y / 2) }
    }

    /// Scrolls as little as it takes to show `tiles`, or at least their top left corner.
    pub fn reveal(&mut self, tiles: geometry::Rect) {
        let least = tiles.max - size_of(self.area);
        self.corner = Pos::new(
            self.corner.x.max(least.x).min(tiles.min.x),
            self.corner.y.max(least.y).min(tiles.min.y),
        );
    }

    /// The tiles on show.
    pub fn window(self) -> geometry::Rect {
        geometry::Rect { min: self.corner, max: self.corner + size_of(self.area) }
    }

    pub fn tile_at(self, cell: Position) -> Option<Pos> {
        self.area.contains(cell).then(|| self.tile_in(cell))
    }

    /// Every cell, with its tile.
    pub fn cells(self) -> impl Iterator<Item = (Position, Pos)> {
        self.area.positions().map(move |cell| (cell, self.tile_in(cell)))
    }

    fn tile_in(self, cell: Position) -> Pos {
        self.corner + Pos::new((cell.x - self.area.x).into(), (cell.y - self.area.y).into())
    }
}

/// The first tile shown along one axis: a short grid is centred, and a long one keeps to the focus.
pub fn first_shown(focus: i32, length: i32, window: i32) -> i32 {
    if length <= window { (length - window) / 2 } else { (focus - window / 2).clamp(0, length - window) }
}

/// Columns and rows.
pub fn size_of(area: Rect) -> Pos {
    Pos::new(area.width.into(), area.height.into())
}

/// How far something larger than its area has been scrolled.
#[derive(Clone, Copy, Debug, Default)]
pub struct Scroll(Pos);

impl Scroll {
    /// Cells to a key.
    const STEP: i32 = 2;

    /// The first column and row shown. The window may have grown since the last step, so this is limited anew.
    pub fn corner(self, size: Pos, area: Rect) -> Pos {
        let most = size - size_of(area);
        Pos::new(self.0.x.min(most.x).max(0), self.0.y.min(most.y).max(0))
    }

    pub fn step(&mut self, dir: Dir, size: Pos, area: Rect) {
        let shift = Pos::new(dir.offset().x * Self::STEP, dir.offset().y * Self::STEP);
        self.0 = Self(self.corner(size, area) + shift).corner(size, area);
    }
}
