//! The state that every component may read and change.

use std::time::Duration;

use super::generation::Order;
use super::settings::{Keymap, Theme};
use crate::base::error::Error;
use crate::base::random::Seed;
use crate::files::SaveSlot;
use crate::recipe::Recipe;

pub struct Context {
    pub theme: Theme,
    pub keymap: Keymap,
    pub switches: Switches,
    /// `None` for a run, or for a level from a file.
    pub origin: Option<Origin>,
    /// For the status line.
    pub message: Option<String>,
    /// What is wrong with the latest tuning, while the last good result is on show.
    pub tuning_error: Option<Error>,
    pub save_slot: SaveSlot,
}

/// What made the result on show.
#[derive(Clone)]
pub struct Origin {
    pub order: Order,
    pub took: Duration,
}

/// Choices that outlast a level.
#[derive(Clone, Copy, Debug, Default)]
pub struct Switches {
    /// Whether only what the hero has seen is shown.
    pub dark: bool,
    /// Whether the dark has a faint plan of the walls in it.
    pub outline: bool,
    pub mission: bool,
    /// Walk mode, in which nothing hurts.
    pub walk: bool,
    /// Whether runs adapt to the player.
    pub adapt: bool,
}

impl Context {
    /// Shows `text`, with the key of each `{action}` in it.
    pub fn tell(&mut self, text: &str) {
        self.message = Some(self.keymap.fill(text));
    }

    pub fn order(&self) -> Option<&Order> {
        self.origin.as_ref().map(|origin| &origin.order)
    }

    pub fn recipe(&self) -> Option<&Recipe> {
        self.order().map(|order| &order.recipe)
    }

    /// The seed on show, or else any.
    pub fn seed(&self) -> Seed {
        self.order().map_or_else(Seed::random, |order| order.seed.clone())
    }
}
