//! A tile rule: the cells that it looks for, and the cells that it writes.

use super::alphabet::{CodeSet, GlyphCode};
use crate::base::geometry::Pos;
use crate::base::name::Symbol;

/// A cell of some layer, counted from the top left of a rule or of the grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct LayerPos {
    pub layer: usize,
    pub at: Pos,
}

impl LayerPos {
    pub fn on_ground(at: Pos) -> Self {
        Self { layer: 0, at }
    }
}

/// A rule in one orientation. Its wildcards are simply left out.
#[derive(Clone, Debug, PartialEq)]
pub struct TileRule {
    pub name: Symbol,
    pub size: Pos,
    /// The left side: the cells to look at, and what each may hold.
    pub reads: Vec<(LayerPos, CodeSet)>,
    /// The right sides, of which one is chosen by weight.
    pub outputs: Vec<TileOutput>,
    /// The chance that a match is rewritten. Only `parallel` rules have one other than 1.
    pub chance: f64,
}

/// One right side of a rule.
#[derive(Clone, Debug, PartialEq)]
pub struct TileOutput {
    pub weight: f64,
    pub writes: Vec<(LayerPos, GlyphCode)>,
}

impl TileRule {
    /// The same rule with its cells in order. Rules that do the same compare equal only in this form, which
    /// [`Self::mirrored`] and [`Self::rotated`] also give.
    pub fn sorted(&self) -> Self {
        self.transformed(self.size, |at| at)
    }

    /// Left and right exchanged.
    pub fn mirrored(&self) -> Self {
        self.transformed(self.size, |at| Pos::new(self.size.x - 1 - at.x, at.y))
    }

    /// A quarter turn anticlockwise.
    pub fn rotated(&self) -> Self {
        let size = Pos::new(self.size.y, self.size.x);
        self.transformed(size, |at| Pos::new(at.y, self.size.x - 1 - at.x))
    }

    fn transformed(&self, size: Pos, transform: impl Fn(Pos) -> Pos) -> Self {
        let mut rule = Self { size, ..self.clone() };
        move_cells(&mut rule.reads, &transform);
        for output in &mut rule.outputs {
            move_cells(&mut output.writes, &transform);
        }
        rule
    }
}

fn move_cells<T>(cells: &mut [(LayerPos, T)], transform: impl Fn(Pos) -> Pos) {
    for (cell, _) in cells.iter_mut() {
        cell.at = transform(cell.at);
    }
    cells.sort_by_key(|(cell, _)| *cell);
}
