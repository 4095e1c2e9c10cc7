//! The frames of a grid as it grew, to be played back.

use crate::base::grid::Grid;
use crate::base::observer::{LazyPreview, Preview};

/// About five seconds.
const MOST_FRAMES: usize = 160;
/// In all frames together: 32 MB.
const MOST_CELLS: usize = 8 << 20;

/// Keeps evenly spaced frames, however many are offered: when it is full, every other one goes.
#[derive(Debug, Default)]
pub struct Film {
    frames: Vec<Grid<char>>,
    offered: usize,
    /// How often every other frame has been dropped.
    halvings: u32,
    shown: usize,
}

impl Film {
    pub fn offer(&mut self, draw: LazyPreview<'_>) {
        if self.offered.is_multiple_of(1 << self.halvings)
            && let Preview::Grid(frame) = draw()
        {
            self.frames.push(frame);
            let cells: usize = self.frames.iter().map(|frame| frame.cells().len()).sum();
            if self.frames.len() > MOST_FRAMES || (cells > MOST_CELLS && self.frames.len() > 2) {
                self.frames = std::mem::take(&mut self.frames).into_iter().step_by(2).collect();
                self.halvings += 1;
            }
        }
        self.offered += 1;
    }

    pub fn end_with(&mut self, result: Grid<char>) {
        self.frames.push(result);
    }

    pub fn frame(&self) -> Option<&Grid<char>> {
        self.frames.get(self.shown)
    }

    pub fn is_playing(&self) -> bool {
        self.shown + 1 < self.frames.len()
    }

    /// From 0 to 100.
    pub fn percent(&self) -> usize {
        100 * (self.shown + 1) / self.frames.len().max(1)
    }

    pub fn advance(&mut self) {
        if self.is_playing() {
            self.shown += 1;
        }
    }

    pub fn rewind(&mut self) {
        self.shown = 0;
    }

    /// Skips to the end, or from there goes back to the start.
    pub fn skip_or_rewind(&mut self) {
        self.shown = if self.is_playing() { self.frames.len() - 1 } else { 0 };
    }
}
