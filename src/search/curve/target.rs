//! Difficulty curves, and how far a row of difficulties is from one.

use crate::base::document::{Node, Value};
use crate::base::error::{Error, Result, Source, nearest};
use crate::base::formula::Formula;
use crate::base::scanner::Scanner;

pub const SAMPLES: usize = 100;

/// Difficulty from the start of a level to its end, sampled at even points.
#[derive(Clone, Debug, PartialEq)]
pub struct Curve(pub [f64; SAMPLES]);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fitness {
    Rms,
    /// Counts an error up to double where the slopes differ in sign.
    Smooth,
}

/// The value `x` of the way along `values`.
fn between(values: &[f64], x: f64) -> f64 {
    let Some(last) = values.len().checked_sub(1) else { return 0.0 };
    let place = x.clamp(0.0, 1.0) * last as f64;
    let low = place as usize;
    values[low] + (values[(low + 1).min(last)] - values[low]) * (place - low as f64)
}

fn sample(at: impl Fn(f64) -> f64) -> [f64; SAMPLES] {
    std::array::from_fn(|index| at(index as f64 / (SAMPLES - 1) as f64))
}

impl Curve {
    /// A name, points such as `10, 80, 30` or `0:10, 0.8:90, 1:20`, or a formula in `x`.
    pub fn read(node: &Node) -> Result<Self> {
        let named =
            Node::from_toml(&Source::new("curves.toml", include_str!("../../../config/curves.toml")))?;
        let text = node.text().unwrap_or_default().trim();
        let names = named.entries()?.iter().map(|entry| entry.key.as_str());
        let is_name = text.len() > 2 && text.chars().all(|letter| letter.is_alphabetic() || letter == '-');
        let samples = match (&node.value, named.get(text)) {
            (_, Some(known)) => return Self::read(known),
            _ if is_name || nearest(text, names.clone()).is_some() => {
                return Err(Error::unknown("curve", text, names).at(&node.span));
            }
            (Value::List(items), _) => {
                let point = |item: &Node| match item.items() {
                    [x, y] => Ok((Some(x.number(0.0..=1.0)?), y.number(-1e6..=1e6)?)),
                    _ => Ok((None, item.number(-1e6..=1e6)?)),
                };
                through(items.iter().map(point).collect::<Result<_>>()?)
                    .map_err(|error| error.at(&node.span))?
            }
            _ if text.contains([',', ':']) && !text.contains(char::is_alphabetic) => {
                let number = |scanner: &mut Scanner<'_>| Ok(Formula::parse(scanner, &[])?.eval(&[]));
                let point = |scanner: &mut Scanner<'_>| {
                    number(scanner).and_then(|first| {
                        Ok(if scanner.eat(":") { (Some(first), number(scanner)?) } else { (None, first) })
                    })
                };
                through(node.scanner()?.parse_all(|scanner| scanner.separated(",", point))?)
                    .map_err(|error| error.at(&node.span))?
            }
            _ => node.formula(&["x"]).map(|formula| sample(|x| formula.eval(&[x])))?,
        };
        if let Some(index) = samples.iter().position(|value| !value.is_finite()) {
            return Err(node
                .error(format!("the curve has no value at x = {:.2}", index as f64 / (SAMPLES - 1) as f64)));
        }
        Ok(Self(samples).shifted(0.0))
    }

    /// Raised by `shift`, and kept from 1 to 100.
    pub fn shifted(&self, shift: f64) -> Self {
        Self(self.0.map(|value| (value + shift).clamp(1.0, 100.0)))
    }

    /// What is wanted of task `index` out of `count`.
    pub fn for_task(&self, index: usize, count: usize) -> f64 {
        between(&self.0, index as f64 / (count.max(2) - 1) as f64)
    }

    /// Each sample's share of the error, squared.
    pub(super) fn scores(&self, difficulties: &[f64], fitness: Fitness) -> [f64; SAMPLES] {
        let (target, result) = (&self.0, sample(|x| between(difficulties, x)));
        let sign = |value: f64| f64::from(i8::from(value > 0.0) - i8::from(value < 0.0));
        std::array::from_fn(|index| {
            let (miss, before) = (target[index] - result[index], index.saturating_sub(1));
            let against =
                || (sign(target[before] - target[index]) - sign(result[before] - result[index])).abs() / 2.0;
            miss * miss * if fitness == Fitness::Smooth { 1.0 + against() } else { 1.0 }
        })
    }

    /// Equation 1 of the paper.
    pub fn error(&self, difficulties: &[f64], fitness: Fitness) -> f64 {
        (self.scores(difficulties, fitness).iter().sum::<f64>()
            / self.0.iter().map(|value| value * value).sum::<f64>())
        .sqrt()
    }
}

/// Points without an `x` are evenly spaced.
fn through(points: Vec<(Option<f64>, f64)>) -> Result<[f64; SAMPLES]> {
    let last = points.len().max(2) - 1;
    let points: Vec<(f64, f64)> = points
        .iter()
        .enumerate()
        .map(|(index, &(x, y))| (x.unwrap_or(index as f64 / last as f64), y))
        .collect();
    if points.is_empty()
        || !points.is_sorted_by(|a, b| a.0 < b.0)
        || points.iter().any(|point| !(0.0..=1.0).contains(&point.0))
    {
        return Err(Error::input("a curve's points go from left to right, with x from 0 to 1")
            .hint("as in `0:10, 0.8:90, 1:20`"));
    }
    Ok(sample(|x| {
        let next = points.partition_point(|point| point.0 < x);
        let (low, high) = (points[next.saturating_sub(1)], points[next.min(points.len() - 1)]);
        if high.0 > low.0 { low.1 + (high.1 - low.1) * (x - low.0) / (high.0 - low.0) } else { low.1 }
    }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::document::toml;

    fn curve(value: &str) -> Result<Curve> {
        Curve::read(toml(&format!("curve = {value}")).require("curve")?)
    }

    #[test]
    fn a_line_can_be_written_in_every_way() {
        for written in [
            "'10, 50, 90'",
            "'0:10, 0.25:30, 1:90'",
            "[10, 90]",
            "[[0, 10], [1, 90]]",
            "'10 + 80 * x'",
            "'max(0, 10 + 80 * x)'",
        ] {
            assert!(curve(written).unwrap().error(&[10.0, 90.0], Fitness::Rms) < 1e-12, "{written}");
        }
        for (written, message) in [
            ("'gausian'", "did you mean `gaussian`?"),
            ("'1/x'", "no value at x = 0.00"),
            ("'1:5, 0:9'", "left to right"),
        ] {
            assert!(curve(written).unwrap_err().message().contains(message), "{written}");
        }
    }

    #[test]
    fn errors_follow_the_papers_equations() {
        assert!((curve("50").unwrap().error(&[60.0], Fitness::Rms) - 0.2).abs() < 1e-12);
        let rising = curve("[40, 60]").unwrap().scores(&[30.0, 20.0], Fitness::Smooth);
        assert_eq!((rising[0], rising[99]), (100.0, 2.0 * 1600.0));
    }
}
