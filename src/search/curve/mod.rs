//! Fits a derivation of a grammar to a difficulty curve.
//!
//! [`target`] is the curve, [`notation`] reads it, and [`kinds`] holds one for each kind of difficulty.
//! [`fit`] runs the search that a step asks for on the [`problem`], and hands over to [`paper`] and [`partial`]
//! for the two methods that need a grammar. [`report`] is what a result keeps.

mod fit;
mod kinds;
mod notation;
mod paper;
mod partial;
mod problem;
mod report;
mod target;

pub use fit::CurveSearch;
pub use kinds::CurveSet;
pub use report::CurveFit;
pub use target::{Curve, Fitness, MAX_DIFFICULTY, even_position, interpolate};
