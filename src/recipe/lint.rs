//! Finds the faults of a recipe that show only when it runs, by running it.

use rustc_hash::FxHashSet;

use super::Recipe;
use crate::base::error::Error;
use crate::base::watch::{Event, Watch};

const SEARCHES: [&str; 4] = ["strip", "skirmish", "evolve-plant", "rock"];

/// A recipe that searches tries many results for each seed already.
pub fn samples(recipe: &Recipe) -> u64 {
    if recipe.quest.is_idle() && recipe.stages.iter().all(|stage| !SEARCHES.contains(&stage.kind)) {
        40
    } else {
        3
    }
}

#[derive(Debug, Default)]
pub struct Report {
    /// The first seed's that gave no result. No more are tried after it.
    pub failure: Option<Error>,
    pub warnings: Vec<Error>,
    pub retries: usize,
}

pub fn lint(recipe: &Recipe) -> Report {
    let samples = samples(recipe);
    let mut report = Report::default();
    let (mut step, mut fired) = (0, vec![FxHashSet::default(); recipe.stages.len()]);
    let (mut last_retry, mut notices) = (None, std::collections::BTreeSet::new());
    let mut observer = |event: Event<'_>| match event {
        Event::Step(index) => step = index,
        Event::Rule(name) if !fired[step].contains(name) => _ = fired[step].insert(name.to_owned()),
        Event::Notice(text) => _ = notices.insert((step, text.to_owned())),
        Event::Rule(_) | Event::Frame(_) | Event::Progress(_) => {}
        Event::Retry(error) => (report.retries, last_retry) = (report.retries + 1, Some(error.clone())),
    };
    let mut watch = Watch::new(&mut observer);
    let failure = (0..samples).find_map(|seed| recipe.generate_watched(&seed.into(), &mut watch).err());
    // A rule may be meant only for larger settings.
    for param in recipe.params().iter().filter(|_| {
        failure.is_none() && samples > 3 && recipe.stages.iter().any(|stage| !stage.own_rules.is_empty())
    }) {
        let mut larger = recipe.clone();
        if param.larger().is_some_and(|value| larger.set(param.name(), &value).is_ok()) {
            (0..3).for_each(|seed| _ = larger.generate_watched(&seed.into(), &mut watch));
        }
    }
    if failure.is_none() && recipe.quest.is_idle() {
        for (stage, fired) in recipe.stages.iter().zip(&fired) {
            let idle = stage.own_rules.iter().filter(|(name, _)| !fired.contains(name));
            report.warnings.extend(
                idle.map(|(name, span)| span.error(format!("rule `{name}` never fired in {samples} seeds"))),
            );
        }
    }
    if let Some(error) = last_retry.filter(|_| failure.is_none() && report.retries as u64 > 160) {
        report.warnings.push(
            error.context(format_args!("{} attempts failed in {samples} seeds; the last", report.retries)),
        );
    }
    report.warnings.extend(notices.into_iter().map(|(step, text)| recipe.stages[step].span.error(text)));
    Report { failure, ..report }
}
