//! Fits a derivation of a grammar to a difficulty curve.

mod fit;
mod paper;
mod partial;
mod report;
mod target;

pub use fit::CurveSearch;
pub use report::CurveFit;
pub use target::{Curve, Fitness};
