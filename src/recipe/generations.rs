//! A recipe's L-system and turtle with the random numbers of one result, to be run to any generation.

use super::Recipe;
use super::model::Model;
use super::run::RecipeRunner;
use super::step_seeds::Genes;
use crate::base::error::Result;
use crate::base::observer::Observer;
use crate::base::random::{Rng, Seed};
use crate::grammar::lsystem::{Generation, LString, LSystem};
use crate::nature::drawing::Drawing;
use crate::nature::turtle::Turtle;

#[derive(Clone, Debug)]
pub struct SeededSystem {
    system: LSystem,
    rng: Rng,
    turtle: Option<(Turtle, Rng)>,
}

/// A drawing without its foliage, and the index of the symbol that drew each segment.
pub struct TracedDrawing {
    pub drawing: Drawing,
    pub symbols: Vec<usize>,
}

impl SeededSystem {
    pub fn depth(&self) -> usize {
        self.system.depth()
    }

    pub fn rule_texts(&self) -> Vec<&str> {
        self.system.rule_texts()
    }

    pub fn generation(&self, number: usize) -> Result<Generation> {
        self.system.generation(number, &mut self.rng.clone())
    }

    /// `None` if the recipe has no turtle.
    pub fn draw(&self, word: &LString) -> Option<Result<TracedDrawing>> {
        let (turtle, rng) = self.turtle.as_ref()?;
        let mut symbols = Vec::new();
        let drawn = turtle
            .trace(word, &mut rng.clone(), |index, so_far| symbols.resize(so_far.segments.len(), index));
        Some(drawn.map(|drawing| TracedDrawing { drawing, symbols }))
    }
}

impl Recipe {
    /// The L-system whose string or drawing is the result, if one is. `genes` are those that a search found.
    pub(crate) fn l_system(&self, seed: &Seed, genes: Option<&Genes>) -> Result<Option<SeededSystem>> {
        let last = self.steps.len() - 1;
        let has_turtle = self.steps[last].step.needs().contains(&Model::LString);
        let found = self.steps.iter().rposition(|loaded| loaded.step.yields() == Model::LString);
        let Some(index) = found.filter(|&index| has_turtle || index == last) else { return Ok(None) };

        let streams = genes.cloned().unwrap_or_else(|| self.genes(seed)).streams();
        // Only a preference turns a figure down, so without one the result is the first attempt.
        let mut attempt = 0;
        if self.document.get("prefer").is_some() {
            attempt =
                RecipeRunner::new(self, seed).run_with_retries(&streams, &mut Observer::default())?.number;
        }
        let rng =
            |index: usize| streams[index].rng(if self.steps[index].is_retried { attempt } else { 0 }, index);
        let turtle = if has_turtle { Some((Turtle::read(&self.steps[last].node)?, rng(last))) } else { None };
        Ok(Some(SeededSystem { system: LSystem::read(&self.steps[index].node)?, rng: rng(index), turtle }))
    }
}
