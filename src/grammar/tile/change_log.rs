//! The log of changed cells, which saves searching the whole grid for matches at every turn.
//!
//! A new match must include a cell that has changed. So each instruction keeps a mark of how far it has
//! read the log, and at its next turn looks only round the cells logged since:
//!
//! ```text
//!  dropped         kept
//! . . . . . | 17 18 42 41 40 7 8 |
//!     ^              ^           ^
//!     A              B           C, and the end
//! ```
//!
//! C has nothing to do, and B looks round five cells. A has fallen too far behind, so it scans the grid.

/// A place in the log: the number of changes before it, dropped ones included.
#[derive(Clone, Copy)]
pub struct ChangeMark(usize);

/// The latest changes to a grid, oldest first.
pub struct ChangeLog {
    /// Indices of cells. A cell that changed twice is here twice.
    cells: Vec<u32>,
    /// How many changes have been dropped from the start.
    dropped: usize,
    /// Cells in one layer of the grid.
    layer_area: usize,
}

impl ChangeLog {
    pub fn new(layer_area: usize) -> Self {
        Self { cells: Vec::new(), dropped: 0, layer_area }
    }

    pub fn push(&mut self, cell: usize) {
        // This bounds the memory, and keeps more than `since` ever returns.
        if self.cells.len() > 2 * self.layer_area {
            self.cells.drain(..self.layer_area);
            self.dropped += self.layer_area;
        }
        self.cells.push(cell as u32);
    }

    pub fn end(&self) -> ChangeMark {
        ChangeMark(self.dropped + self.cells.len())
    }

    /// The cells changed since `mark`, unless they are so many that a scan of the grid is quicker.
    pub fn since(&self, mark: ChangeMark) -> Option<&[u32]> {
        let start = mark.0.checked_sub(self.dropped)?;
        let changes = self.cells.get(start..)?;
        let most_worth_following = self.layer_area / 3;
        (changes.len() <= most_worth_following).then_some(changes)
    }
}
