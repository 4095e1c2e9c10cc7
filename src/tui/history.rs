//! The screens that were left behind, each as it was left, to go back to.

use std::collections::VecDeque;
use std::path::PathBuf;

use super::context::Origin;
use super::screens::Screen;

/// A level with its state of play is some hundred kilobytes.
const MOST_KEPT: usize = 200;

pub struct LeftScreen {
    pub screen: Screen,
    pub origin: Option<Origin>,
    /// The file that was being watched.
    pub file: Option<PathBuf>,
}

/// Oldest first.
#[derive(Default)]
pub struct History(VecDeque<LeftScreen>);

impl History {
    pub fn push(&mut self, left: LeftScreen) {
        if self.0.len() == MOST_KEPT {
            self.0.pop_front();
        }
        self.0.push_back(left);
    }

    pub fn pop(&mut self) -> Option<LeftScreen> {
        self.0.pop_back()
    }

    /// They are on disk. Going back to one in memory would let it overwrite the file of a later run.
    pub fn forget_runs(&mut self) {
        self.0.retain(|left| left.screen.dungeon().is_none_or(|dungeon| dungeon.run.is_none()));
    }
}
