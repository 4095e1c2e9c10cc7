//! Watching progress, and cancelling.

use std::ops::ControlFlow;

use crate::base::error::{ErrorKind, Result};
use crate::recipe::progress::{EvaluationCount, GenerationProgress};
use crate::recipe::{Artifact, Recipe};

/// Its key lies behind its lock, so every attempt fails.
const UNWINNABLE: &str = "format = 1
    attempts = 3
    step = [
        { use = 'graph', axiom = 'entrance -> 1:lock -> 2:key -> goal, 2 ~> 1' },
        { use = 'shape', include = ['tasks', 'passages', 'rooms'] },
    ]";

/// A search over the whole recipe, round a step that has a search of its own.
const NESTED_SEARCH: &str = "format = 1
    from = 'curve-study'
    search = { budget = 3, minimise = 'error' }";

/// Runs a recipe until `should_cancel`, and gives the outcome with all the reports.
fn watch(
    recipe: &Recipe,
    should_cancel: impl Fn(&GenerationProgress) -> bool,
) -> (Result<Artifact>, Vec<GenerationProgress>) {
    let mut reports = Vec::new();
    let result = recipe.generate_with_progress(&1.into(), |progress| {
        reports.push(*progress);
        if should_cancel(progress) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    (result, reports)
}

/// Checks that the first report to ask for it cancels the run, and is the last.
fn assert_cancels(recipe: &Recipe, should_cancel: fn(&GenerationProgress) -> bool) {
    let (result, reports) = watch(recipe, should_cancel);
    assert_eq!(result.unwrap_err().kind(), ErrorKind::Cancelled);
    assert_eq!(reports.iter().position(should_cancel), Some(reports.len() - 1));
}

#[test]
fn watching_does_not_change_the_result() {
    for name in ["temple", "caves", "maze", "curve-study", "ordeal"] {
        let recipe = Recipe::builtin(name).unwrap();
        let (result, reports) = watch(&recipe, |_| false);
        assert_eq!(result.unwrap(), recipe.generate(&1.into()).unwrap(), "{name}");
        assert!(!reports.is_empty(), "{name}");
    }
}

#[test]
fn every_step_of_every_attempt_is_reported() {
    let recipe = Recipe::from_toml("unwinnable.toml", UNWINNABLE).unwrap();
    let (result, reports) = watch(&recipe, |_| false);
    assert_eq!(result.unwrap_err().to_string(), recipe.generate(&1.into()).unwrap_err().to_string());

    let mut expected = Vec::new();
    for attempt in 0..3 {
        for (index, name) in ["graph", "shape", "prove"].into_iter().enumerate() {
            expected.push(GenerationProgress::at_step(attempt, index, 3, name));
        }
    }
    assert_eq!(reports, expected);
}

#[test]
fn cancelling_ends_the_steps_and_the_retries() {
    let recipe = Recipe::from_toml("unwinnable.toml", UNWINNABLE).unwrap();
    assert_cancels(&recipe, |_| true);
    assert_cancels(&recipe, |progress| progress.attempt == 1 && progress.step_index == 1);
}

#[test]
fn cancelling_ends_a_search_that_would_take_minutes() {
    for method in ["hill", "anneal", "tabu", "genetic", "random", "best-first", "paper"] {
        let text = format!(
            "format = 1
            [[step]]
            use = 'curve'
            axiom = 'entrance N N N N N N N N N N goal'
            rules.N = 'task:1..100 | task:1..100 N'
            curve = 'gaussian'
            method = '{method}'
            budget = 100000000"
        );
        let recipe = Recipe::from_toml("long.toml", &text).unwrap();
        assert_cancels(&recipe, |progress| progress.search.is_some_and(|search| search.done >= 5));
    }
}

#[test]
fn candidates_are_counted_apart_from_the_search_of_a_step() {
    let recipe = Recipe::from_toml("nested.toml", NESTED_SEARCH).unwrap();
    let (result, reports) = watch(&recipe, |_| false);
    assert_eq!(result.unwrap(), recipe.generate(&1.into()).unwrap());

    let mut counts: Vec<_> = reports.iter().map(|progress| progress.candidates.unwrap()).collect();
    counts.dedup();
    assert_eq!(counts, [0, 1, 2, 3].map(|done| EvaluationCount { done, total: 3 }));
    assert_eq!(reports[1].search, Some(EvaluationCount { done: 1, total: 20_000 }));
}

#[test]
fn cancelling_works_inside_a_candidate() {
    let recipe = Recipe::from_toml("nested.toml", NESTED_SEARCH).unwrap();
    assert_cancels(&recipe, |progress| {
        progress.search.is_some() && progress.candidates.is_some_and(|candidates| candidates.done == 1)
    });
}
