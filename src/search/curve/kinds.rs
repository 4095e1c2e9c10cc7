//! A step's curves: one, or one for each kind of difficulty, such as combat and traps.

use super::report::CurveFit;
use super::target::{Curve, Fitness, MAX_DIFFICULTY, MIN_DIFFICULTY};
use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::name::Symbol;
use crate::grammar::derivation::MAX_KINDS;

/// The bound on `shift`, which is enough to move a curve from one end of the scale to the other.
const MAX_SHIFT: f64 = 100.0;

#[derive(Clone, Debug)]
pub struct CurveSet {
    /// The name of each curve. It is empty for a step's one `curve`.
    pub kinds: Vec<Symbol>,
    /// There is at least one.
    pub curves: Vec<Curve>,
}

impl CurveSet {
    pub const KEYS: &[&str] = &["curve", "curves", "shift"];

    pub fn read(step: &Node) -> Result<Self> {
        let shift = step.optional("shift", |node| node.number(-MAX_SHIFT..=MAX_SHIFT))?.unwrap_or(0.0);
        let Some(table) = step.get("curves") else {
            let curve = Curve::read(step.require("curve")?)?.shifted(shift);
            return Ok(Self { kinds: Vec::new(), curves: vec![curve] });
        };
        if let Some(curve) = step.get("curve") {
            return Err(curve.error("a step has `curve` or `curves`, not both"));
        }
        let entries = table.entries()?;
        if !(1..=MAX_KINDS).contains(&entries.len()) {
            let message = format!("`curves` has a curve for each of 1 to {MAX_KINDS} kinds of difficulty");
            return Err(table
                .error(message)
                .hint(r#"as in `curves = { combat = "ramp", traps = "60, 10" }`"#));
        }
        let mut set = Self { kinds: Vec::new(), curves: Vec::new() };
        for entry in entries {
            set.kinds.push(entry.key.as_str().into());
            // The kinds add up to a task's whole difficulty, so they share the shift.
            set.curves.push(Curve::read(&entry.node)?.shifted(shift / entries.len() as f64));
        }
        Ok(set)
    }

    /// Whether it lies flat at the bottom, as a curve does that was written for a scale of 0 to 1.
    pub fn is_off_the_scale(&self) -> bool {
        self.curves.iter().all(|curve| curve.0.iter().all(|&value| value <= MIN_DIFFICULTY))
    }

    /// Compares each kind's difficulties with its curve. The whole has their sums, and the mean of their errors.
    pub fn fit(&self, by_kind: &[Vec<f64>], fitness: Fitness) -> CurveFit {
        let mut fits: Vec<CurveFit> =
            self.curves.iter().zip(by_kind).map(|(curve, values)| curve.fit(values, fitness)).collect();
        if self.kinds.is_empty() {
            return fits.pop().unwrap_or_default();
        }
        CurveFit {
            difficulties: add_up(fits.iter().map(|fit| &fit.difficulties)),
            target: add_up(fits.iter().map(|fit| &fit.target)),
            error: fits.iter().map(|fit| fit.error).sum::<f64>() / fits.len() as f64,
            first: Vec::new(),
            kinds: self.kinds.iter().cloned().zip(fits).collect(),
        }
    }
}

/// Adds rows of difficulties, up to the top of the scale.
fn add_up<'a>(rows: impl Iterator<Item = &'a Vec<f64>>) -> Vec<f64> {
    let mut sums = Vec::new();
    for row in rows {
        sums.resize(row.len(), 0.0);
        for (sum, value) in sums.iter_mut().zip(row) {
            *sum = super::report::round_to_tenths(*sum + value).min(MAX_DIFFICULTY);
        }
    }
    sums
}
