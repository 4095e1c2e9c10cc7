//! How well a result follows its difficulty curve, as it is stored with the result.

use serde_json::Value;

use super::target::{Curve, Fitness};
use crate::base::document::{Fields, json_number};
use crate::base::name::Symbol;

// The stored keys.
const DIFFICULTIES: &str = "difficulties";
const ERROR: &str = "error";
const TARGET: &str = "target";
const FIRST: &str = "first_difficulties";
const KINDS: &str = "difficulty_kinds";

/// Every third sample is stored, which keeps files short and includes both ends of the curve.
const STORED_SAMPLE_STEP: usize = 3;

/// A result's difficulties, beside the curve that they were meant to follow.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct CurveFit {
    /// Of the tasks, in order.
    pub difficulties: Vec<f64>,
    pub error: f64,
    /// The curve, sampled evenly from start to end.
    pub target: Vec<f64>,
    /// The difficulties that a search began with, if one was made.
    pub first: Vec<f64>,
    /// The fit of each kind of difficulty, if there are several.
    pub kinds: Vec<(Symbol, CurveFit)>,
}

impl Curve {
    /// Compares `difficulties` with the curve, in the form that a result stores.
    pub fn fit(&self, difficulties: &[f64], fitness: Fitness) -> CurveFit {
        CurveFit {
            difficulties: difficulties.iter().map(|difficulty| difficulty.trunc()).collect(),
            error: self.error(difficulties, fitness),
            target: self.0.iter().step_by(STORED_SAMPLE_STEP).map(|&value| round_to_tenths(value)).collect(),
            ..CurveFit::default()
        }
    }
}

impl CurveFit {
    /// Notes that the search began at `first`.
    pub(super) fn after(mut self, first: Self) -> Self {
        self.first = first.difficulties;
        for ((_, kind), (_, first)) in self.kinds.iter_mut().zip(first.kinds) {
            kind.first = first.difficulties;
        }
        self
    }

    /// What to plot: each kind with its name, or else the whole.
    pub fn plots(&self) -> Vec<(&str, &Self)> {
        if self.kinds.is_empty() {
            return vec![("difficulty", self)];
        }
        self.kinds.iter().map(|(kind, fit)| (kind.as_str(), fit)).collect()
    }

    pub fn to_fields(&self) -> Fields {
        let whole_numbers = |values: &[f64]| values.iter().map(|&value| json_number(value)).collect();
        let mut fields = Fields::new();
        fields.insert(DIFFICULTIES.to_owned(), whole_numbers(&self.difficulties));
        fields.insert(ERROR.to_owned(), self.error.into());
        fields.insert(TARGET.to_owned(), self.target.clone().into());
        if !self.first.is_empty() {
            fields.insert(FIRST.to_owned(), whole_numbers(&self.first));
        }
        if !self.kinds.is_empty() {
            let kinds = self.kinds.iter().map(|(kind, fit)| (kind.to_string(), Value::from(fit.to_fields())));
            fields.insert(KINDS.to_owned(), kinds.collect());
        }
        fields
    }

    /// Takes its keys out of `fields`. Unless all are there, they are somebody else's and are left.
    pub fn take_from(fields: &mut Fields) -> Option<Self> {
        let mut fit = Self {
            difficulties: as_numbers(fields.get(DIFFICULTIES)?)?,
            error: fields.get(ERROR)?.as_f64()?,
            target: as_numbers(fields.get(TARGET)?)?,
            ..Self::default()
        };
        for key in [DIFFICULTIES, ERROR, TARGET] {
            fields.shift_remove(key);
        }
        if let Some(first) = fields.get(FIRST).and_then(as_numbers).filter(|first| !first.is_empty()) {
            fit.first = first;
            fields.shift_remove(FIRST);
        }
        if let Some(kinds) = fields.get(KINDS).and_then(as_kinds).filter(|kinds| !kinds.is_empty()) {
            fit.kinds = kinds;
            fields.shift_remove(KINDS);
        }
        Some(fit)
    }
}

/// `None` unless it holds fits and nothing else.
fn as_kinds(table: &Value) -> Option<Vec<(Symbol, CurveFit)>> {
    let mut kinds = Vec::new();
    for (kind, fields) in table.as_object()? {
        let mut fields = fields.as_object()?.clone();
        kinds.push((kind.as_str().into(), CurveFit::take_from(&mut fields).filter(|_| fields.is_empty())?));
    }
    Some(kinds)
}

pub(super) fn round_to_tenths(value: f64) -> f64 {
    libm::round(value * 10.0) / 10.0
}

fn as_numbers(list: &Value) -> Option<Vec<f64>> {
    list.as_array()?.iter().map(Value::as_f64).collect()
}
