//! Difficulty curves, and how far a row of difficulties is from one.

/// How many evenly spaced points of a curve are kept and compared.
pub const SAMPLES: usize = 100;

pub const MIN_DIFFICULTY: f64 = 1.0;
pub const MAX_DIFFICULTY: f64 = 100.0;

/// Difficulty from the start of a level to its end, sampled at even points.
#[derive(Clone, Debug, PartialEq)]
pub struct Curve(pub [f64; SAMPLES]);

/// How the distance from a curve is measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fitness {
    /// The root mean square of the errors, relative to that of the curve.
    Rms,
    /// The same, but it counts an error up to double where the slopes differ in sign.
    Smooth,
}

impl Fitness {
    pub(super) const NAMES: [(&str, Self); 2] = [("rms", Self::Rms), ("smooth", Self::Smooth)];
}

impl Curve {
    /// Raised by `shift`, and kept from 1 to 100.
    pub fn shifted(&self, shift: f64) -> Self {
        Self(self.0.map(|value| (value + shift).clamp(MIN_DIFFICULTY, MAX_DIFFICULTY)))
    }

    /// The difficulty wanted of task `index` out of `count`.
    pub fn for_task(&self, index: usize, count: usize) -> f64 {
        interpolate(&self.0, even_position(index, count))
    }

    /// How far `difficulties` are from the curve, by equation 1 of the 2015 paper on difficulty curves.
    pub fn error(&self, difficulties: &[f64], fitness: Fitness) -> f64 {
        let squared_error: f64 = self.squared_errors(difficulties, fitness).iter().sum();
        let squared_target: f64 = self.0.iter().map(|value| value * value).sum();
        (squared_error / squared_target).sqrt()
    }

    /// The squared error at each sample, with `difficulties` spread evenly and joined by straight lines.
    pub(super) fn squared_errors(&self, difficulties: &[f64], fitness: Fitness) -> [f64; SAMPLES] {
        let target = &self.0;
        let actual = sample(|x| interpolate(difficulties, x));
        std::array::from_fn(|index| {
            let error = target[index] - actual[index];
            match fitness {
                Fitness::Rms => error * error,
                Fitness::Smooth => {
                    // 0 for slopes of the same sign, a half if one is level, and 1 for opposite signs.
                    let disagreement = (slope_sign(target, index) - slope_sign(&actual, index)).abs() / 2.0;
                    error * error * (1.0 + disagreement)
                }
            }
        })
    }
}

/// The values of `function` at even steps from 0 to 1.
pub fn sample(function: impl Fn(f64) -> f64) -> [f64; SAMPLES] {
    std::array::from_fn(|index| function(even_position(index, SAMPLES)))
}

/// Where item `index` lies when `count` of them are spread from 0 to 1. A lone item is at 0.
pub fn even_position(index: usize, count: usize) -> f64 {
    index as f64 / (count.max(2) - 1) as f64
}

/// The value `x` of the way along `values`, or 0 if there are none.
pub fn interpolate(values: &[f64], x: f64) -> f64 {
    let Some(last) = values.len().checked_sub(1) else { return 0.0 };
    let position = x.clamp(0.0, 1.0) * last as f64;
    let below = position as usize;
    let above = (below + 1).min(last);
    values[below] + (values[above] - values[below]) * (position - below as f64)
}

/// 1 if the samples rise into `index`, -1 if they fall, and 0 if they are level or start there.
fn slope_sign(samples: &[f64; SAMPLES], index: usize) -> f64 {
    let rise = samples[index] - samples[index.saturating_sub(1)];
    if rise > 0.0 {
        1.0
    } else if rise < 0.0 {
        -1.0
    } else {
        0.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::document::toml;
    use crate::base::error::Result;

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
        let rising = curve("[40, 60]").unwrap().squared_errors(&[30.0, 20.0], Fitness::Smooth);
        assert_eq!((rising[0], rising[99]), (100.0, 2.0 * 1600.0));
    }
}
