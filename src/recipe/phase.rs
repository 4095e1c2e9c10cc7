//! The three parts of a dungeon's making, each of which can be drawn again with the earlier ones kept.

use std::ops::Range;

use super::Recipe;
use super::seed_search::Genes;
use super::work::Model;
use crate::base::error::{Error, Result};
use crate::base::observer::Observer;
use crate::base::random::Seed;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// All before the layout: in a level built terrain first, the terrain too.
    Mission,
    Layout,
    Decoration,
}

impl Phase {
    pub fn name(self) -> &'static str {
        ["mission", "layout", "decoration"][self as usize]
    }
}

/// Where one step gets its random numbers.
#[derive(Clone, Copy, Debug)]
pub struct Draw {
    pub gene: u64,
    /// The attempt whose stream it keeps to, however often later steps fall short.
    pub attempt: Option<u32>,
}

impl Draw {
    pub fn all(genes: &Genes) -> Vec<Self> {
        genes.0.iter().map(|&gene| Self { gene, attempt: None }).collect()
    }
}

impl Recipe {
    /// New draws for the phases that are to be rerolled, with all before them held as they came out.
    pub(super) fn rerolled(&self, seed: &Seed, genes: &Genes) -> Result<Vec<Draw>> {
        let mut draws = Draw::all(genes);
        for (phase, turn) in self.wishes.rerolls() {
            let steps = self.steps_of(phase);
            if steps.is_empty() {
                return Err(Error::input(format!("`{}` has no {} to reroll", self.name, phase.name())));
            }
            let (_, attempt) = self.run_with_retries(seed, &draws, &mut Observer::default())?;
            draws[..steps.start].iter_mut().for_each(|draw| _ = draw.attempt.get_or_insert(attempt));
            draws[steps].iter_mut().for_each(|draw| draw.gene ^= u64::from(turn) << 32);
        }
        Ok(draws)
    }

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
