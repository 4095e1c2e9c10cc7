//! One result's measures, and what it took to make.

use std::time::{Duration, Instant};

use crate::base::error::{Error, Result};
use crate::base::grid::Grid;
use crate::base::observer::{Event, Observer};
use crate::base::random::Seed;
use crate::recipe::measure::Metric;
use crate::recipe::{Artifact, Recipe};

/// What is kept of one result.
pub struct MeasuredResult {
    /// The name and value of each metric that it has.
    pub values: Vec<(&'static str, f64)>,
    /// For comparing it with the next result.
    pub map: Option<Grid<char>>,
}

impl MeasuredResult {
    pub fn new(artifact: Artifact) -> Self {
        let mut values = Vec::new();
        for (name, metric) in Metric::ALL {
            if let Ok(value) = metric.of(&artifact) {
                values.push((name, value));
            }
        }
        let map = match artifact {
            Artifact::Dungeon(level) => Some(level.map),
            Artifact::Strip(strip) => Some(strip.map),
            Artifact::Tiles(tiles) => Some(tiles.top()),
            _ => None,
        };
        Self { values, map }
    }
}

/// What one seed took.
pub struct SeedEffort {
    /// For each step, over all attempts.
    pub step_times: Vec<Duration>,
    /// In the last attempt.
    pub fired_rules: Vec<FiredRule>,
    /// The cause of each attempt that was rejected.
    pub retry_causes: Vec<String>,
}

/// How often a rule fired.
pub struct FiredRule {
    pub step_index: usize,
    pub name: String,
    pub count: usize,
}

impl SeedEffort {
    fn count_rule(&mut self, step_index: usize, name: &str) {
        // The running step's rules are at the end.
        match self.fired_rules.iter_mut().rfind(|rule| rule.step_index == step_index && rule.name == name) {
            Some(rule) => rule.count += 1,
            None => self.fired_rules.push(FiredRule { step_index, name: name.to_owned(), count: 1 }),
        }
    }
}

/// Generates one result and measures it. The effort is known even if there is no result.
pub fn measure_seed(recipe: &Recipe, seed: &Seed) -> (Result<MeasuredResult>, SeedEffort) {
    let mut effort = SeedEffort {
        step_times: vec![Duration::ZERO; recipe.step_names().count()],
        fired_rules: Vec::new(),
        retry_causes: Vec::new(),
    };
    let mut step_index = 0;
    let mut step_started = Instant::now();
    let mut on_event = |event: Event<'_>| match event {
        Event::Step(index) => {
            step_index = index;
            step_started = Instant::now();
        }
        Event::Done(_) => effort.step_times[step_index] += step_started.elapsed(),
        Event::Rule(name) => effort.count_rule(step_index, name),
        Event::Retry(error) => {
            // The step that failed sent no `Done`.
            effort.step_times[step_index] += step_started.elapsed();
            effort.fired_rules.clear();
            effort.retry_causes.push(general_cause(error));
        }
        _ => {}
    };
    let artifact = recipe.generate_observed(seed, &mut Observer::new(&mut on_event));
    (artifact.map(MeasuredResult::new), effort)
}

/// The error's message with `N` for the numbers that tell one case from another, so that like causes are
/// counted together. The step's number, before the first colon, stays; so do percentages.
fn general_cause(error: &Error) -> String {
    let message = error.message();
    let (step, reason) = message.split_at(message.find(':').unwrap_or(0));
    let words: Vec<&str> = reason.split(' ').map(mask_number).collect();
    format!("{step}{}", words.join(" "))
}

fn mask_number(word: &str) -> &str {
    let has_digit = word.contains(|letter: char| letter.is_ascii_digit());
    if has_digit && !word.ends_with('%') { "N" } else { word }
}
