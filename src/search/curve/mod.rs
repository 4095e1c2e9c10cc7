//! Fits a derivation of a grammar to a difficulty curve.
//!
//! [`target`] is the curve, and [`notation`] reads it. [`fit`] searches by any general method, and hands
//! over to [`paper`] and [`partial`] for the two that need a grammar. [`report`] is what a result keeps.

mod fit;
mod notation;
mod paper;
mod partial;
mod report;
mod target;

pub use fit::CurveSearch;
pub use report::CurveFit;
pub use target::{Curve, Fitness};
