//! The three parts of a dungeon's making, each of which can be drawn again with the earlier ones kept.

use std::ops::Range;

use super::Recipe;
use super::run::Model;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// All before the layout: in a level built terrain first, the terrain too.
    Mission,
    Layout,
    Decoration,
}

impl Recipe {
    /// The steps of a phase. A recipe that makes no dungeon is all mission.
    pub(crate) fn steps_of(&self, phase: Phase) -> Range<usize> {
        let yields = |index: &usize| self.stages[*index].step.yields();
        let count = self.stages.len() - usize::from(self.makes_dungeons());
        let layout = (0..count).find(|index| yields(index) == Model::Draft).unwrap_or(count);
        match phase {
            Phase::Mission => 0..layout,
            Phase::Layout => layout..count.min(layout + 1),
            Phase::Decoration => count.min(layout + 1)..count,
        }
    }
}
