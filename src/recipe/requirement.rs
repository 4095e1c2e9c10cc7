//! Requirements, such as `loops>=2`: ranges that a result's metrics must fall in.

use std::fmt;

use super::measure::Metric;
use crate::base::document::{Entry, Value};
use crate::base::error::{Error, Result, Source, Span};
use crate::base::formula::Formula;
use crate::base::scanner::Scanner;
use crate::base::text::short_decimal;

/// Bounds are inclusive, so `>` and `<` move theirs inward by this much.
const STRICT_MARGIN: f64 = 1e-9;
/// A bound within this of the number that is shown for it was moved by that margin, give or take rounding.
const STRICT_TOLERANCE: f64 = 1e-8;
/// The least that a distance is divided by, so that it is never divided by zero.
const MIN_SCALE: f64 = 1e-9;

/// A range that a metric must fall in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Requirement {
    pub metric: Metric,
    /// `f64::MIN` if there is no lower bound.
    min: f64,
    /// `f64::MAX` if there is no upper bound.
    max: f64,
}

impl Requirement {
    /// `loops=2..5`, `loops=2..`, `loops=3`, `loops>=2`, `loops<5` and the like.
    pub fn parse(text: &str) -> Result<Self> {
        let malformed = || {
            Error::input(format!("`{text}` is not a requirement"))
                .hint("write it as `loops=2..5`, `locks>=3` or `solution<200`")
        };
        let operator_start = text.find(['=', '<', '>']).ok_or_else(malformed)?;
        let (name, comparison) = text.split_at(operator_start);
        let (min, max) = parse_bounds(comparison).ok_or_else(malformed)?;
        if min > max {
            return Err(Error::input(format!("the range in `{text}` runs backwards")));
        }
        Ok(Self { metric: Metric::named(name.trim())?, min, max })
    }

    /// Reads an entry of `[require]`: `loops = 3`, `loops = [2, 5]`, `loops = "2..5"` or `loops = ">=2"`.
    pub(super) fn read(entry: &Entry) -> Result<Self> {
        // The name is checked first, so that its error points at the key.
        Metric::named(&entry.key).map_err(|error| error.at(&entry.key_span))?;
        let range = match &entry.node.value {
            Value::Text(text) => text.clone(),
            _ => {
                let ends: Vec<String> =
                    entry.node.items().iter().map(|end| end.to_json().to_string()).collect();
                ends.join("..")
            }
        };
        Self::parse(&format!("{}={range}", entry.key)).map_err(|error| error.at(&entry.node.span))
    }

    /// 0 if `value` is in the range. Otherwise how far outside it is, relative to its size, so that
    /// metrics of different scales can be added up.
    pub fn distance(&self, value: f64) -> f64 {
        let nearest = value.clamp(self.min, self.max);
        let scale = nearest.abs().max(value.abs()).max(MIN_SCALE);
        (value - nearest).abs() / scale
    }
}

/// The least and the most that a comparison such as `>=2` or `=2..5` allows.
fn parse_bounds(comparison: &str) -> Option<(f64, f64)> {
    let operand_start = comparison.find(|letter| !"=<> ".contains(letter))?;
    let (operator, operand) = comparison.split_at(operand_start);
    let operator = operator.replace(' ', "");
    // `==` means `=`, and an entry of `[require]` has an `=` before its own operator.
    let operator = operator.trim_start_matches('=');

    if operator.is_empty()
        && let Some((min, max)) = operand.split_once("..")
    {
        return Some((parse_end(min, f64::MIN)?, parse_end(max.trim_start_matches('='), f64::MAX)?));
    }
    let number = parse_number(operand)?;
    match operator {
        "" => Some((number, number)),
        ">=" => Some((number, f64::MAX)),
        ">" => Some((number + STRICT_MARGIN, f64::MAX)),
        "<=" => Some((f64::MIN, number)),
        "<" => Some((f64::MIN, number - STRICT_MARGIN)),
        _ => None,
    }
}

/// One end of a range, which is `unbounded` if it is left out.
fn parse_end(text: &str, unbounded: f64) -> Option<f64> {
    if text.trim().is_empty() { Some(unbounded) } else { parse_number(text) }
}

/// A number, or a formula such as `4 * 25`, which a parameter may have been filled into.
fn parse_number(text: &str) -> Option<f64> {
    let evaluate = || {
        let span = Span::new(&Source::new("requirement", text), 0..text.len());
        let formula = Scanner::new(text, &span).parse_all(|scanner| Formula::parse(scanner, &[]));
        formula.ok().map(|formula| formula.eval(&[]))
    };
    text.trim().parse::<f64>().ok().or_else(evaluate).filter(|number| number.is_finite())
}

/// Whether a bound was written with `>` or `<`.
fn is_strict(bound: f64) -> bool {
    let shown = short_decimal(bound).parse::<f64>();
    shown.is_ok_and(|shown| shown != bound && (shown - bound).abs() < STRICT_TOLERANCE)
}

impl fmt::Display for Requirement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.metric.name();
        let min = short_decimal(self.min);
        let max = short_decimal(self.max);
        let has_min = self.min > f64::MIN;
        let has_max = self.max < f64::MAX;
        if !has_min {
            let operator = if is_strict(self.max) { "<" } else { "<=" };
            write!(f, "{name}{operator}{max}")
        } else if !has_max {
            let operator = if is_strict(self.min) { ">" } else { ">=" };
            write!(f, "{name}{operator}{min}")
        } else if min == max {
            write!(f, "{name}={min}")
        } else {
            write!(f, "{name}={min}..{max}")
        }
    }
}
