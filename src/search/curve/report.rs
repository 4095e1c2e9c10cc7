//! How well a result follows its difficulty curve, as it is stored with the result.

use serde_json::Value;

use crate::base::document::{Fields, json_number};

#[derive(Clone, Debug, PartialEq)]
pub struct CurveFit {
    /// Of the tasks, in order.
    pub difficulties: Vec<f64>,
    pub error: f64,
    /// The curve, sampled evenly from start to end.
    pub target: Vec<f64>,
}

impl CurveFit {
    const KEYS: [&str; 3] = ["difficulties", "error", "target"];

    pub fn to_fields(&self) -> Fields {
        let difficulties = self.difficulties.iter().map(|&difficulty| json_number(difficulty)).collect();
        let values = [difficulties, self.error.into(), self.target.clone().into()];
        Self::KEYS.map(str::to_owned).into_iter().zip(values).collect()
    }

    /// Takes its keys out of `fields`. Unless all are there, they are somebody else's and are left.
    pub fn take_from(fields: &mut Fields) -> Option<Self> {
        let numbers = |list: &Value| list.as_array()?.iter().map(Value::as_f64).collect::<Option<Vec<_>>>();
        let [difficulties, error, target] = Self::KEYS.map(|key| fields.get(key));
        let fit = Self {
            difficulties: numbers(difficulties?)?,
            error: error?.as_f64()?,
            target: numbers(target?)?,
        };
        for key in Self::KEYS {
            fields.shift_remove(key);
        }
        Some(fit)
    }
}
