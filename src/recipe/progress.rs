//! Watching a generation's progress, and cancelling it.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};

use super::run::RecipeRunner;
use super::{Artifact, Recipe};
use crate::base::error::{Error, Result};
use crate::base::observer::{Listener, Observer};
use crate::base::random::Seed;

/// Where [`Recipe::generate_with_progress`] has got to.
///
/// How much is left cannot be known: a rejected result sends the recipe back to its first step, and a
/// search ends early when it finds what it needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GenerationProgress {
    /// The attempt, counted from 0. It starts from 0 again for each of the `candidates`.
    pub attempt: u32,
    /// The step that is running, counted from 0.
    pub step_index: usize,
    /// How many steps an attempt has, including the proof that ends every dungeon's recipe.
    pub step_count: usize,
    /// The step's `use` name, such as `shape`.
    pub step_name: &'static str,
    /// How far the step's own search has come. It is `None` as a step begins. A step may search several
    /// times: `strip` does so for each section.
    pub search: Option<EvaluationCount>,
    /// For a recipe with requirements or objectives, which runs all its steps for each candidate: how
    /// many candidates have been tried. The steps then run once more, to make the best of them again.
    pub candidates: Option<EvaluationCount>,
}

/// How much of its budget a search has spent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EvaluationCount {
    /// The evaluations so far.
    pub done: usize,
    /// The budget. The search may end sooner.
    pub total: usize,
}

impl GenerationProgress {
    pub(super) fn at_step(
        attempt: u32,
        step_index: usize,
        step_count: usize,
        step_name: &'static str,
    ) -> Self {
        Self { attempt, step_index, step_count, step_name, search: None, candidates: None }
    }
}

impl Recipe {
    /// As [`generate`](Self::generate), with the same result, but reports progress and can be cancelled.
    ///
    /// `on_progress` is called on this thread as each step begins, and after each evaluation of a step's
    /// search. That can be thousands of times a second, so it should be quick. A step that does not
    /// search runs to its end without a call.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use std::time::{Duration, Instant};
    ///
    /// let recipe = mossgate::Recipe::builtin("temple")?;
    /// let deadline = Instant::now() + Duration::from_secs(60);
    /// let artifact = recipe.generate_with_progress(&7.into(), |progress| {
    ///     println!("step {} of {}: {}", progress.step_index + 1, progress.step_count, progress.step_name);
    ///     if Instant::now() < deadline { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    /// })?;
    /// assert_eq!(artifact, recipe.generate(&7.into())?);
    /// # Ok::<(), mossgate::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled) if `on_progress` breaks, after which it is
    /// not called again. Otherwise, those of [`generate`](Self::generate).
    pub fn generate_with_progress(
        &self,
        seed: &Seed,
        mut on_progress: impl FnMut(&GenerationProgress) -> ControlFlow<()>,
    ) -> Result<Artifact> {
        let mut runner = RecipeRunner::new(self, seed);
        runner.reporter = Some(ProgressReporter { on_progress: &mut on_progress, candidates: None });
        let (artifact, _step_seeds) = runner.generate(&mut Observer::default())?;
        Ok(artifact)
    }
}

/// Passes progress to the caller's function, and turns its `Break` into an error.
pub(super) struct ProgressReporter<'a> {
    on_progress: &'a mut dyn FnMut(&GenerationProgress) -> ControlFlow<()>,
    /// The seed search keeps this up to date.
    pub candidates: Option<EvaluationCount>,
}

impl ProgressReporter<'_> {
    /// Reports that a step begins, and runs it under an observer that reports its searches.
    pub fn watch_step(
        &mut self,
        mut progress: GenerationProgress,
        run_step: impl FnOnce(&mut Observer<'_>) -> Result<()>,
    ) -> Result<()> {
        progress.candidates = self.candidates;
        if (self.on_progress)(&progress).is_break() {
            return Err(Error::cancelled());
        }

        let cancelled = AtomicBool::new(false);
        let mut listener = SearchListener { on_progress: self.on_progress, progress, cancelled: &cancelled };
        let result = run_step(&mut Observer::with_listener(&mut listener).stopped_by(&cancelled));
        // A search that is stopped ends with the best that it has. That is not the seed's true result,
        // so it is dropped, as is any error that it led to.
        if cancelled.load(Ordering::Relaxed) {
            return Err(Error::cancelled());
        }
        result
    }
}

/// Reports each evaluation of one step's searches, until the caller's function breaks.
struct SearchListener<'a> {
    on_progress: &'a mut dyn FnMut(&GenerationProgress) -> ControlFlow<()>,
    progress: GenerationProgress,
    cancelled: &'a AtomicBool,
}

impl Listener for SearchListener<'_> {
    fn on_progress(&mut self, done: usize, total: usize, _best: f64) {
        if !self.cancelled.load(Ordering::Relaxed) {
            self.progress.search = Some(EvaluationCount { done, total });
            self.cancelled.store((self.on_progress)(&self.progress).is_break(), Ordering::Relaxed);
        }
    }
}
