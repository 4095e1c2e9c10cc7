//! Runs a recipe's steps in order, and tries again when a result is rejected.
//!
//! ```text
//! generate            with requirements or objectives, first searches for the step seeds
//!   run_with_seeds    applies rerolls, and records how to make the result again
//!     run_with_retries
//!       run_attempt   one pass over the steps
//!         run_step
//! ```

use std::ops::Range;

use super::load::LoadedStep;
use super::preview::preview;
use super::progress::{GenerationProgress, ProgressReporter};
use super::seed_search::search_seeds;
use super::step_seeds::{Genes, StepStream};
use super::work::{ModelStore, Work};
use super::{Artifact, Recipe};
use crate::base::choices::ChoiceStreams;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::observer::Observer;
use crate::base::random::Seed;
use crate::base::text::pluralise;
use crate::grammar::graph::Graph;
use crate::level::Level;

/// How many results are passed over for a recipe's preferences, before the nearest of them is taken.
const MAX_RESERVES: usize = 8;

impl Recipe {
    /// The same recipe, parameters and seed give the same result on any machine.
    ///
    /// # Errors
    /// [`ErrorKind::Unmet`] if no attempt gave a playable level; the message says what failed.
    pub fn generate(&self, seed: &Seed) -> Result<Artifact> {
        self.generate_observed(seed, &mut Observer::default())
    }

    /// As [`generate`](Self::generate), and tells `observer` all that happens.
    pub(crate) fn generate_observed(&self, seed: &Seed, observer: &mut Observer<'_>) -> Result<Artifact> {
        let (artifact, _step_seeds) = self.generate_with_genes(seed, observer)?;
        Ok(artifact)
    }

    /// The result, and the step seeds that make it again without a search.
    pub(crate) fn generate_with_genes(
        &self,
        seed: &Seed,
        observer: &mut Observer<'_>,
    ) -> Result<(Artifact, Genes)> {
        RecipeRunner::new(self, seed).generate(observer)
    }
}

/// The making of one result.
pub(super) struct RecipeRunner<'a> {
    pub recipe: &'a Recipe,
    /// The seed that the user gave, for messages and for the record.
    pub seed: &'a Seed,
    /// A caller that watches progress. It hears of every step that runs, even in the trial runs that are
    /// kept from an `Observer`, so that it can cancel those too.
    pub reporter: Option<ProgressReporter<'a>>,
    /// By step, the choices that the latest attempt kept apart.
    pub choices: Vec<Option<ChoiceStreams>>,
}

/// The first result that was not rejected.
pub(super) struct AcceptedAttempt {
    pub artifact: Artifact,
    /// Counted from 0.
    pub number: u32,
}

/// An attempt whose result was sound, but not what the recipe prefers.
struct ReserveAttempt {
    number: u32,
    shortfall: f64,
}

impl<'a> RecipeRunner<'a> {
    pub fn new(recipe: &'a Recipe, seed: &'a Seed) -> Self {
        Self { recipe, seed, reporter: None, choices: Vec::new() }
    }

    pub fn generate(&mut self, observer: &mut Observer<'_>) -> Result<(Artifact, Genes)> {
        if self.recipe.search_spec.needs_search() {
            return search_seeds(self, observer);
        }
        let step_seeds = self.recipe.genes(self.seed);
        let artifact = self.run_with_seeds(&step_seeds, observer)?;
        Ok((artifact, step_seeds))
    }

    pub fn run_with_seeds(&mut self, step_seeds: &Genes, observer: &mut Observer<'_>) -> Result<Artifact> {
        let streams = self.rerolled_streams(step_seeds)?;
        let mut artifact = self.run_with_retries(&streams, observer)?.artifact;
        match &mut artifact {
            Artifact::Dungeon(level) => self.record_settings(level, step_seeds),
            Artifact::Strip(strip) => {
                strip.notes.insert("recipe".to_owned(), self.recipe.name.clone().into());
                strip.notes.insert("seed".to_owned(), self.seed.to_string().into());
            }
            _ => {}
        }
        Ok(artifact)
    }

    /// New streams for the phases that the user asked to reroll, with all before them kept as they were.
    ///
    /// An earlier step's result depends on the attempt as well as on its seed. So each reroll begins with a
    /// trial run, which finds the attempt that the earlier steps must repeat.
    fn rerolled_streams(&mut self, step_seeds: &Genes) -> Result<Vec<StepStream>> {
        let recipe = self.recipe;
        let mut streams = step_seeds.streams();
        for (phase, variant) in recipe.overrides.rerolls() {
            let steps = recipe.steps_of(phase);
            if steps.is_empty() {
                return Err(Error::input(format!("`{}` has no {} to reroll", recipe.name, phase.name())));
            }
            let attempt = self.run_with_retries(&streams, &mut Observer::default())?.number;
            for stream in &mut streams[..steps.start] {
                stream.fix_attempt(attempt);
            }
            streams = self.reroll_until_met(&streams, steps, variant)?;
        }
        Ok(streams)
    }

    /// The first reroll of `steps` that meets the recipe's requirements, or the last within its budget.
    fn reroll_until_met(
        &mut self,
        streams: &[StepStream],
        steps: Range<usize>,
        variant: u32,
    ) -> Result<Vec<StepStream>> {
        let spec = &self.recipe.search_spec;
        let mut tried = 0;
        loop {
            let mut rerolled = streams.to_vec();
            for stream in &mut rerolled[steps.clone()] {
                stream.reroll(variant, tried);
            }
            tried += 1;
            if spec.requirements.is_empty() || tried >= spec.search.budget {
                return Ok(rerolled);
            }
            match self.run_with_retries(&rerolled, &mut Observer::default()) {
                Ok(accepted) if spec.is_met_by(&accepted.artifact)? => return Ok(rerolled),
                Err(error) if error.kind() != ErrorKind::Unmet => return Err(error),
                _ => {}
            }
        }
    }

    /// Only an [`ErrorKind::Unmet`] is worth another attempt; any other error ends the run. A result that is
    /// not what the recipe prefers is kept in reserve, in case no better one comes.
    pub fn run_with_retries(
        &mut self,
        streams: &[StepStream],
        observer: &mut Observer<'_>,
    ) -> Result<AcceptedAttempt> {
        let spec = &self.recipe.search_spec;
        let mut reserves: Vec<ReserveAttempt> = Vec::new();
        let mut attempt = 0;
        loop {
            let rejection = match self.run_attempt(streams, attempt, observer) {
                Ok(artifact) => {
                    let shortfall = spec.shortfall(&artifact)?;
                    if shortfall == 0.0 {
                        return Ok(AcceptedAttempt { artifact, number: attempt });
                    }
                    reserves.push(ReserveAttempt { number: attempt, shortfall });
                    spec.passed_over()
                }
                Err(error) if error.kind() == ErrorKind::Unmet => error,
                Err(error) => return Err(error),
            };
            attempt += 1;
            if attempt < self.recipe.attempts && reserves.len() < MAX_RESERVES {
                observer.emit(|listener| listener.on_retry(&rejection));
                continue;
            }
            let Some(best) = reserves.iter().min_by(|one, other| one.shortfall.total_cmp(&other.shortfall))
            else {
                let attempts = pluralise(self.recipe.attempts as usize, "attempt");
                let context = format!("seed {} gave no result in {attempts}; in the last", self.seed);
                return Err(rejection.context(context));
            };
            // It is made again, because an observer takes the last attempt that it saw for the result.
            observer.emit(|listener| listener.on_retry(&rejection));
            let artifact = self.run_attempt(streams, best.number, observer)?;
            return Ok(AcceptedAttempt { artifact, number: best.number });
        }
    }

    fn run_attempt(
        &mut self,
        streams: &[StepStream],
        attempt: u32,
        observer: &mut Observer<'_>,
    ) -> Result<Artifact> {
        let recipe = self.recipe;
        let mut models = ModelStore::default();
        if let Some(graph) = &recipe.imported_graph {
            models.insert(Graph::clone(graph));
        }
        self.choices.clear();
        for (index, loaded) in recipe.steps.iter().enumerate() {
            let rng = streams[index].rng(if loaded.is_retried { attempt } else { 0 }, index);
            let run = |observer: &mut Observer<'_>| {
                let mut work = Work { models: &mut models, rng, observer };
                run_step(recipe, index, loaded, &mut work)?;
                self.choices.push(work.rng.choices().map(std::mem::take));
                Ok(())
            };
            match &mut self.reporter {
                Some(reporter) => {
                    let progress =
                        GenerationProgress::at_step(attempt, index, recipe.steps.len(), loaded.name);
                    reporter.watch_step(progress, run)?;
                }
                None => run(observer)?,
            }
        }
        models.into_artifact(recipe.yields())
    }

    /// Records in the level all that is needed to make it again.
    fn record_settings(&self, level: &mut Level, step_seeds: &Genes) {
        let recipe = self.recipe;
        level.recipe = Some(recipe.name.clone());
        level.seed = Some(self.seed.to_string());
        if *step_seeds != recipe.genes(self.seed) {
            level.settings.insert("genes".to_owned(), step_seeds.seeds().into());
        }
        let mut changed_params = serde_json::Map::new();
        for param in &recipe.params {
            if let Some(value) = param.changed() {
                changed_params.insert(param.name().to_owned(), value);
            }
        }
        if !changed_params.is_empty() {
            level.settings.insert("params".to_owned(), changed_params.into());
        }
        for (phase, variant) in recipe.overrides.rerolls() {
            level.settings.insert(phase.name().to_owned(), variant.into());
        }
        if let Some(palette) = recipe.document.get("palette") {
            level.settings.insert("palette".to_owned(), palette.to_json());
        }
    }
}

/// Runs one step between its events. An error says which step it came from.
fn run_step(recipe: &Recipe, index: usize, loaded: &LoadedStep, work: &mut Work<'_, '_>) -> Result<()> {
    work.observer.emit(|listener| listener.on_step(index));
    if let Err(error) = loaded.step.run(work) {
        // The user who imports a graph has written no steps.
        let error = if recipe.is_import() { error } else { error.context(loaded.title(index)) };
        return Err(error.at(&loaded.span));
    }
    work.observer.emit(|listener| listener.on_done(&|| preview(work.models, loaded.step.yields())));
    Ok(())
}
