//! How well a result follows its difficulty curve, as it is stored with the result.

use serde_json::Value;

use super::target::{Curve, Fitness};
use crate::base::document::{Fields, json_number};

// The stored keys.
const DIFFICULTIES: &str = "difficulties";
const ERROR: &str = "error";
const TARGET: &str = "target";

/// Every third sample is stored, which keeps files short and includes both ends of the curve.
const STORED_SAMPLE_STEP: usize = 3;

/// A result's difficulties, beside the curve that they were meant to follow.
#[derive(Clone, Debug, PartialEq)]
pub struct CurveFit {
    /// Of the tasks, in order.
    pub difficulties: Vec<f64>,
    pub error: f64,
    /// The curve, sampled evenly from start to end.
    pub target: Vec<f64>,
}

impl Curve {
    /// Compares `difficulties` with the curve, in the form that a result stores.
    pub fn fit(&self, difficulties: &[f64], fitness: Fitness) -> CurveFit {
        CurveFit {
            difficulties: difficulties.iter().map(|difficulty| difficulty.trunc()).collect(),
            error: self.error(difficulties, fitness),
            target: self.0.iter().step_by(STORED_SAMPLE_STEP).map(|&value| round_to_tenths(value)).collect(),
        }
    }
}

impl CurveFit {
    pub fn to_fields(&self) -> Fields {
        let difficulties = self.difficulties.iter().map(|&difficulty| json_number(difficulty)).collect();
        let mut fields = Fields::new();
        fields.insert(DIFFICULTIES.to_owned(), difficulties);
        fields.insert(ERROR.to_owned(), self.error.into());
        fields.insert(TARGET.to_owned(), self.target.clone().into());
        fields
    }

    /// Takes its keys out of `fields`. Unless all are there, they are somebody else's and are left.
    pub fn take_from(fields: &mut Fields) -> Option<Self> {
        let fit = Self {
            difficulties: as_numbers(fields.get(DIFFICULTIES)?)?,
            error: fields.get(ERROR)?.as_f64()?,
            target: as_numbers(fields.get(TARGET)?)?,
        };
        for key in [DIFFICULTIES, ERROR, TARGET] {
            fields.shift_remove(key);
        }
        Some(fit)
    }
}

fn round_to_tenths(value: f64) -> f64 {
    libm::round(value * 10.0) / 10.0
}

fn as_numbers(list: &Value) -> Option<Vec<f64>> {
    list.as_array()?.iter().map(Value::as_f64).collect()
}
