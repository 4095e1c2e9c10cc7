//! The difficulty that a strip aims for, column by column.

use crate::search::curve::{Curve, CurveFit, Fitness};
use crate::strip::measure::MAX_DIFFICULTY;
use crate::strip::profile::{FELT_COLUMNS, smooth};

/// The error, in points of difficulty, that costs 1. A plain level is held loosely, which leaves room for
/// rests and bursts, and it is the mean that must be right.
const CURVE_POINTS_PER_COST: f64 = 5.0;
const LEVEL_POINTS_PER_COST: f64 = 30.0;
/// Being 10 points off over 30 columns costs 1.
const LEVEL_DEBT_PER_COST: f64 = 300.0;
/// A result stores its difficulty about this many columns apart.
const COLUMNS_PER_SAMPLE: usize = 3;
/// A curve is too fine if a screen's width blurs it by more than this error.
const MAX_BLUR_ERROR: f64 = 0.13;
/// A strip that follows its curve this closely need not be evolved again.
const GOOD_ERROR: f64 = 0.18;

#[derive(Clone, Debug)]
pub struct Target {
    curve: Curve,
    /// The hazard wanted in each column between the two plain ends of the strip.
    hazards: Vec<f64>,
    is_level: bool,
}

impl Target {
    pub fn new(curve: Curve, columns: usize) -> Self {
        let wanted = by_column(&curve, columns);
        // Difficulty is a blur of the hazards, so they must swing further than it does.
        let sharpen = |(value, blurred): (&f64, f64)| (2.0 * value - blurred).max(0.0);
        let hazards = wanted.iter().zip(smooth(&wanted)).map(sharpen).collect();
        let is_level = curve.0.iter().all(|value| value.total_cmp(&curve.0[0]).is_eq());
        Self { curve, hazards, is_level }
    }

    /// Of a section with these hazards, after the `earlier` ones. Later columns are taken to be on target.
    pub fn cost(&self, earlier: &[f64], section: &[f64]) -> f64 {
        let first = earlier.len().saturating_sub(2 * FELT_COLUMNS);
        let end = (earlier.len() + section.len() + FELT_COLUMNS).min(self.hazards.len());
        let known = earlier[first..].iter().chain(section);
        let mut excess: Vec<f64> =
            known.zip(&self.hazards[first..]).map(|(is, wanted)| is - wanted).collect();
        excess.resize(end - first, 0.0);

        let felt_from = earlier.len().saturating_sub(FELT_COLUMNS) - first;
        let errors = &smooth(&excess)[felt_from..];
        let error = (errors.iter().map(|error| error * error).sum::<f64>() / errors.len() as f64).sqrt();
        if !self.is_level {
            return error / CURVE_POINTS_PER_COST;
        }
        let debt: f64 = earlier.iter().chain(section).map(|hazard| self.curve.0[0] - hazard).sum();
        error / LEVEL_POINTS_PER_COST + debt.abs() / LEVEL_DEBT_PER_COST
    }

    /// How well a finished strip with these hazards follows the curve.
    pub fn fit(&self, hazards: &[f64]) -> CurveFit {
        let profile = smooth(hazards);
        let last = profile.len() - 1;
        let steps = last / COLUMNS_PER_SAMPLE;
        let sample = |step: usize| profile[(step * last + steps / 2) / steps].min(MAX_DIFFICULTY).round();
        self.curve.fit(&Vec::from_iter((0..=steps).map(sample)), Fitness::Rms)
    }

    /// Whether another try might be worth its time.
    pub fn is_missed_by(&self, fit: &CurveFit) -> bool {
        !self.is_level && fit.error > GOOD_ERROR && self.fits_in(self.hazards.len())
    }

    /// Whether so many columns have room for the curve's swings.
    pub fn fits_in(&self, columns: usize) -> bool {
        self.curve.error(&smooth(&by_column(&self.curve, columns)), Fitness::Rms) <= MAX_BLUR_ERROR
    }
}

fn by_column(curve: &Curve, columns: usize) -> Vec<f64> {
    (0..columns).map(|column| curve.for_task(column, columns)).collect()
}
