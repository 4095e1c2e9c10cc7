//! What the commands and the app need to list parameters and adjust them.

use serde_json::{Value as Json, json};

use super::{Param, ParamValue};
use crate::base::document::json_number;
use crate::base::text::short_decimal;

/// A number whose maximum is no more than this moves in fine steps, since whole ones would be too few.
const SMALL_MAXIMUM: f64 = 10.0;
const FINE_STEP: f64 = 0.1;

impl Param {
    /// Whether it can be set to `text`.
    pub(crate) fn accepts(&self, text: &str) -> bool {
        self.parse(text).is_ok()
    }

    /// Its default, as text.
    pub(crate) fn usual(&self) -> String {
        self.default.to_string()
    }

    pub(crate) fn choices(&self) -> &[String] {
        &self.choices
    }

    /// Twice its value, or its maximum if that is less, for a whole number that has a maximum.
    pub(crate) fn doubled(&self) -> Option<String> {
        let ParamValue::Integer(value) = self.value else { return None };
        let max = self.max? as i64;
        Some(value.saturating_mul(2).min(max).to_string())
    }

    /// The value that is `steps` up or down, within its range. Free text has none.
    pub(crate) fn nudged(&self, steps: i64) -> Option<String> {
        if !self.choices.is_empty() {
            return self.adjacent_choice(steps.signum());
        }
        match self.value {
            ParamValue::Bool(flag) => Some((!flag).to_string()),
            ParamValue::Integer(integer) => {
                let moved = self.clamp(integer.saturating_add(steps) as f64) as i64;
                Some(moved.to_string())
            }
            ParamValue::Float(float) => {
                let step = if self.max.is_some_and(|max| max <= SMALL_MAXIMUM) { FINE_STEP } else { 1.0 };
                Some(short_decimal(self.clamp(float + step * steps as f64)))
            }
            ParamValue::Text(_) => None,
        }
    }

    /// The next choice for 1, and the previous for -1. The ends wrap round.
    fn adjacent_choice(&self, direction: i64) -> Option<String> {
        let value = self.value();
        let index = self.choices.iter().position(|choice| *choice == value)? as i64;
        let adjacent = (index + direction).rem_euclid(self.choices.len() as i64);
        Some(self.choices[adjacent as usize].clone())
    }

    fn clamp(&self, number: f64) -> f64 {
        number.max(self.min.unwrap_or(f64::MIN)).min(self.max.unwrap_or(f64::MAX))
    }

    /// As `mossgate list --json` shows it.
    pub(crate) fn to_json(&self) -> Json {
        let type_name = match self.default {
            ParamValue::Bool(_) => "boolean",
            ParamValue::Integer(_) => "integer",
            ParamValue::Float(_) => "number",
            ParamValue::Text(_) => "string",
        };
        json!({
            "name": self.name,
            "type": type_name,
            "default": self.default.to_json(),
            "min": self.min.map(json_number),
            "max": self.max.map(json_number),
            "choices": self.choices,
            "help": self.help,
        })
    }
}
