//! The three phases of making a dungeon. The later ones can be rerolled with the earlier ones kept.

use std::ops::Range;

use super::Recipe;
use super::model::Model;

/// A stretch of a recipe's steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// All before the layout. In a level whose map is made first, that includes the map.
    Mission,
    /// The first step that yields a draft, and any up to the last that lays landmarks.
    Layout,
    /// All between the layout and the proof.
    Decoration,
}

impl Phase {
    pub const ALL: [Self; 3] = [Self::Mission, Self::Layout, Self::Decoration];

    pub fn name(self) -> &'static str {
        match self {
            Self::Mission => "mission",
            Self::Layout => "layout",
            Self::Decoration => "decoration",
        }
    }
}

impl Recipe {
    /// The indices of a phase's steps. A recipe that makes no dungeon is all mission.
    pub(crate) fn steps_of(&self, phase: Phase) -> Range<usize> {
        // The final proof draws no random numbers, and belongs to no phase.
        let end = if self.makes_dungeons() { self.steps.len() - 1 } else { self.steps.len() };
        let first_draft = self.steps[..end].iter().position(|loaded| loaded.step.yields() == Model::Draft);
        let layout = match first_draft {
            Some(index) => {
                let last = self.steps[..end].iter().rposition(|loaded| loaded.step.is_part_of_layout());
                index..last.unwrap_or(index).max(index) + 1
            }
            None => end..end,
        };
        match phase {
            Phase::Mission => 0..layout.start,
            Phase::Layout => layout,
            Phase::Decoration => layout.end..end,
        }
    }
}
