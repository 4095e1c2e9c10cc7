//! Everything measured, and the figures drawn from it.

use std::collections::BTreeMap;
use std::time::Duration;

use super::sample::{Effort, Sample};
use crate::base::error::{Error, Result};
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::recipe::Recipe;
use crate::strip::measure::compression_distance;

pub const BINS: usize = 20;
/// The axes to take when none are named: the first two of these that vary.
const TELLING: [&str; 5] = ["linearity", "leniency", "height", "symmetry", "solution"];

#[derive(Default)]
pub struct Census {
    pub source: String,
    /// A seed or a file's name for each result.
    pub labels: Vec<String>,
    pub columns: Vec<Column>,
    pub failures: Vec<(String, Error)>,
    pub steps: Vec<(&'static str, Duration)>,
    pub rules: BTreeMap<(usize, String), usize>,
    retries: BTreeMap<String, usize>,
    last_map: Option<Grid<char>>,
}

/// One property of all the results that have it.
pub struct Column {
    pub name: &'static str,
    /// Each with its result's place among the labels.
    pub values: Vec<(usize, f64)>,
    pub least: (usize, f64),
    pub most: (usize, f64),
}

/// How many results fall in each cell of two properties. Row 0 has the lowest values.
pub struct Range<'a> {
    pub axes: [&'a Column; 2],
    pub counts: Grid<usize>,
}

impl Census {
    pub fn new(source: &str) -> Self {
        Self { source: source.to_owned(), ..Self::default() }
    }

    pub fn add(&mut self, label: String, Sample { mut values, map }: Sample) {
        values.extend(
            self.last_map
                .iter()
                .zip(&map)
                .map(|(last, map)| ("compression_distance", compression_distance(last, map))),
        );
        for (name, value) in values.into_iter().filter(|(_, value)| value.is_finite()) {
            let entry = (self.labels.len(), value);
            match self.columns.iter_mut().find(|column| column.name == name) {
                Some(column) => column.add(entry),
                None => self.columns.push(Column { name, values: vec![entry], least: entry, most: entry }),
            }
        }
        self.labels.push(label);
        self.last_map = map;
    }

    pub fn add_effort(&mut self, recipe: &Recipe, effort: Effort) {
        if self.steps.is_empty() {
            self.steps = recipe.step_kinds().map(|kind| (kind, Duration::ZERO)).collect();
            self.rules = recipe.own_rules().map(|(step, name)| ((step, name.to_owned()), 0)).collect();
        }
        self.steps.iter_mut().zip(effort.times).for_each(|(step, time)| step.1 += time);
        effort
            .rules
            .into_iter()
            .for_each(|(step, name, count)| *self.rules.entry((step, name)).or_default() += count);
        effort.retries.into_iter().for_each(|cause| *self.retries.entry(cause).or_default() += 1);
    }

    /// A total as a mean for each seed.
    pub fn each(&self, total: f64) -> f64 {
        total / (self.labels.len() + self.failures.len()) as f64
    }

    /// The commonest first.
    pub fn retries(&self) -> Vec<(&str, usize)> {
        let mut retries: Vec<_> =
            self.retries.iter().map(|(cause, count)| (cause.as_str(), *count)).collect();
        retries.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
        retries
    }

    /// `None` if no axes are named and fewer than two properties vary.
    pub fn range(&self, names: Option<&[String; 2]>) -> Result<Option<Range<'_>>> {
        let find = |name: &str| self.columns.iter().find(|column| column.name == name);
        let need = |name: &str| {
            find(name).ok_or_else(|| {
                Error::unknown("property", name, self.columns.iter().map(|column| column.name))
            })
        };
        let mut varying: Vec<&Column> = self.columns.iter().filter(|column| column.varies()).collect();
        varying.sort_by_key(|column| {
            TELLING.iter().position(|name| *name == column.name).unwrap_or(TELLING.len())
        });
        let axes = match (names, &varying[..]) {
            (Some([across, up]), _) => [need(across)?, need(up)?],
            (None, &[across, up, ..]) => [across, up],
            (None, _) => return Ok(None),
        };
        let mut counts = Grid::filled(axes[0].bins(BINS) as i32, axes[1].bins(BINS * 3 / 5) as i32, 0);
        for &(result, across) in &axes[0].values {
            if let Some(up) = axes[1].of(result) {
                let at = Pos::new(
                    axes[0].bin(across, counts.width() as usize) as i32,
                    axes[1].bin(up, counts.height() as usize) as i32,
                );
                counts[at] += 1;
            }
        }
        Ok(Some(Range { axes, counts }))
    }
}

impl Column {
    fn add(&mut self, entry: (usize, f64)) {
        self.values.push(entry);
        self.least = if entry.1 < self.least.1 { entry } else { self.least };
        self.most = if entry.1 > self.most.1 { entry } else { self.most };
    }

    pub fn of(&self, result: usize) -> Option<f64> {
        self.values.binary_search_by_key(&result, |entry| entry.0).ok().map(|index| self.values[index].1)
    }

    pub fn varies(&self) -> bool {
        self.least.1 < self.most.1
    }

    pub fn mean(&self) -> f64 {
        self.values.iter().map(|entry| entry.1).sum::<f64>() / self.values.len() as f64
    }

    pub fn median(&self) -> f64 {
        let mut values: Vec<f64> = self.values.iter().map(|entry| entry.1).collect();
        *values.select_nth_unstable_by(self.values.len() / 2, f64::total_cmp).1
    }

    /// No more bins than it has different values, since empty ones between them would look like gaps.
    fn bins(&self, most: usize) -> usize {
        let mut seen = Vec::new();
        for &(_, value) in &self.values {
            seen.extend((seen.len() < most && !seen.contains(&value)).then_some(value));
        }
        seen.len()
    }

    fn bin(&self, value: f64, bins: usize) -> usize {
        (((value - self.least.1) / (self.most.1 - self.least.1) * bins as f64) as usize).min(bins - 1)
    }

    pub fn histogram(&self) -> Vec<usize> {
        let bins = self.bins(BINS);
        let mut counts = vec![0; bins];
        self.values.iter().for_each(|&(_, value)| counts[self.bin(value, bins)] += 1);
        counts
    }
}

impl Range<'_> {
    pub fn peak(&self) -> usize {
        self.counts.cells().iter().copied().max().unwrap_or(0).max(1)
    }
}
