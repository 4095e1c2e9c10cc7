//! The screens that were left behind, each as it was left, to go back to.

use std::collections::VecDeque;
use std::path::PathBuf;

use super::context::Origin;
use super::screens::Screen;
use super::tabs::Tab;

/// A level with its state of play is some hundred kilobytes.
const MOST_KEPT: usize = 200;

pub struct LeftScreen {
    pub screen: Screen,
    pub origin: Option<Origin>,
    /// The file that was being watched.
    pub file: Option<PathBuf>,
    /// For a game under way, whether it was being played in the dark.
    pub was_dark: Option<bool>,
}

impl LeftScreen {
    pub fn new(screen: Screen, origin: Option<Origin>, file: Option<PathBuf>) -> Self {
        Self { screen, origin, file, was_dark: None }
    }
}

/// Oldest first.
#[derive(Default)]
pub struct History(VecDeque<LeftScreen>);

impl History {
    pub fn push(&mut self, left: LeftScreen) {
        if self.0.len() == MOST_KEPT {
            // A game that has been begun outlasts any number of levels that were only looked at.
            let oldest_idle = self.0.iter().position(|left| !left.screen.is_under_way());
            self.0.remove(oldest_idle.unwrap_or(0));
        }
        self.0.push_back(left);
    }

    /// For a game that is left by going back: it goes behind all the others, so going back comes round to it.
    pub fn set_aside(&mut self, left: LeftScreen) {
        self.0.push_front(left);
    }

    pub fn pop(&mut self) -> Option<LeftScreen> {
        self.0.pop_back()
    }

    /// The latest screen of a tab.
    pub fn take_latest(&mut self, tab: Tab) -> Option<LeftScreen> {
        let index = self.0.iter().rposition(|left| Tab::of(&left.screen) == Some(tab))?;
        self.0.remove(index)
    }

    /// The latest run that is under way.
    pub fn take_run(&mut self) -> Option<LeftScreen> {
        let index = self.0.iter().rposition(|left| left.screen.is_run())?;
        self.0.remove(index)
    }

    /// The latest first.
    pub fn screens(&self) -> impl Iterator<Item = &LeftScreen> {
        self.0.iter().rev()
    }
}
