//! Gathers the measures of all the results, and the effort that they took.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::time::Duration;

use super::column::{Measurement, MetricColumn};
use super::sample::{MeasuredResult, SeedEffort};
use crate::base::error::Error;
use crate::base::grid::Grid;
use crate::recipe::Recipe;
use crate::strip::compression::compression_distance;

/// A table with a row for each result and a column for each property, and totals for a recipe's steps.
#[derive(Default)]
pub struct Statistics {
    /// The recipe, file or folder that was measured.
    pub source: String,
    /// A seed or a file's name for each result.
    pub labels: Vec<String>,
    pub columns: Vec<MetricColumn>,
    pub failures: Vec<FailedSeed>,
    /// Empty unless the source is a single recipe.
    pub steps: Vec<StepTotals>,
    /// How many attempts were rejected for each cause.
    retries: BTreeMap<String, usize>,
    previous_map: Option<Grid<char>>,
}

/// A seed that gave no result.
pub struct FailedSeed {
    pub label: String,
    pub error: Error,
}

/// What one step did, over all the seeds.
pub struct StepTotals {
    pub name: &'static str,
    pub time: Duration,
    /// How often each rule fired.
    pub rules: BTreeMap<String, usize>,
}

impl Statistics {
    pub fn new(source: &str) -> Self {
        Self { source: source.to_owned(), ..Self::default() }
    }

    /// Adds a row.
    pub fn add(&mut self, label: String, result: MeasuredResult) {
        let row = self.labels.len();
        self.labels.push(label);
        for (name, value) in result.values {
            self.add_value(name, Measurement { row, value });
        }
        // Each map is compared only with the one before, so that maps need not be kept.
        if let (Some(previous), Some(map)) = (&self.previous_map, &result.map) {
            let value = compression_distance(previous, map);
            self.add_value("compression_distance", Measurement { row, value });
        }
        self.previous_map = result.map;
    }

    fn add_value(&mut self, name: &'static str, measurement: Measurement) {
        if !measurement.value.is_finite() {
            return;
        }
        match self.columns.iter_mut().find(|column| column.name == name) {
            Some(column) => column.add(measurement),
            None => self.columns.push(MetricColumn::new(name, measurement)),
        }
    }

    /// Adds what one seed took. `recipe` must be the same each time.
    pub fn add_effort(&mut self, recipe: &Recipe, effort: SeedEffort) {
        if self.steps.is_empty() {
            self.list_steps(recipe);
        }
        for (step, time) in self.steps.iter_mut().zip(effort.step_times) {
            step.time += time;
        }
        for rule in effort.fired_rules {
            *self.steps[rule.step_index].rules.entry(rule.name).or_default() += rule.count;
        }
        for cause in effort.retry_causes {
            *self.retries.entry(cause).or_default() += 1;
        }
    }

    fn list_steps(&mut self, recipe: &Recipe) {
        for name in recipe.step_names() {
            self.steps.push(StepTotals { name, time: Duration::ZERO, rules: BTreeMap::new() });
        }
        // The recipe's own rules are listed even if they never fire.
        for (step_index, name) in recipe.own_rules() {
            self.steps[step_index].rules.insert(name.to_owned(), 0);
        }
    }

    /// The label of the result that a measurement is of.
    pub fn label_of(&self, measurement: Measurement) -> &str {
        &self.labels[measurement.row]
    }

    /// A total as a mean for each seed, counting those that failed.
    pub fn per_seed(&self, total: f64) -> f64 {
        total / (self.labels.len() + self.failures.len()) as f64
    }

    /// A step's mean time for each seed.
    pub fn mean_milliseconds(&self, step: &StepTotals) -> f64 {
        self.per_seed(1e3 * step.time.as_secs_f64())
    }

    /// Each cause of a rejected attempt with its count, the commonest first.
    pub fn retries(&self) -> Vec<(&str, usize)> {
        let mut retries: Vec<_> =
            self.retries.iter().map(|(cause, count)| (cause.as_str(), *count)).collect();
        retries.sort_by_key(|(_, count)| Reverse(*count));
        retries
    }
}
