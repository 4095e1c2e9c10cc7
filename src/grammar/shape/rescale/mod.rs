//! A shape grammar that rescales, after Stiny and Gips, and figure 7 of Dormans's "Adventures in Level
//! Design". A marker has a place, a direction and a size. A rule's right side is drawn as if the marker ran
//! from (0, 0) to (1, 0), and is moved, turned and resized to match. So a rule that recurses makes a fractal.
//!
//! The [`notation`] reads rules whose shapes are each an [`outline`], and [`derive`] applies them.

mod derive;
mod notation;
mod outline;
#[cfg(test)]
mod tests;

use glam::DVec2;

use self::outline::Outline;
use crate::base::formula::Formula;
use crate::base::name::Symbol;

/// The settings of the `rescale` step.
#[derive(Clone, Debug)]
pub struct RescalingGrammar {
    axiom: Vec<Alternative>,
    rules: Vec<Rule>,
    outlines: Vec<Outline>,
    /// The first value of each number that a marker hands down.
    attributes: Vec<f64>,
    /// Named formulas, worked out for each marker.
    registers: Vec<Formula>,
    /// A marker that has been resized more often than this is not rewritten.
    depth: usize,
    /// Nor is one that is smaller than this.
    smallest: f64,
}

/// A line of the finished figure.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stroke {
    pub from: DVec2,
    pub to: DVec2,
    /// An index into the step's colours, which wraps round.
    pub colour: i64,
    /// What its shape was scaled by.
    pub size: f64,
    /// How far across its shape is, for a coarse picture to leave it out by.
    pub extent: f64,
}

#[derive(Clone, Debug)]
struct Rule {
    name: Symbol,
    alternatives: Vec<Alternative>,
    /// The outline that stands for a marker which is not rewritten.
    end: Option<usize>,
}

#[derive(Clone, Debug)]
struct Alternative {
    weight: Formula,
    parts: Vec<Part>,
}

/// One word of a right side, with what stands in brackets after it.
#[derive(Clone, Debug)]
struct Part {
    target: Target,
    arguments: Vec<(Argument, Formula)>,
    /// The outline on each of whose lines it is put.
    along: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
enum Target {
    Outline(usize),
    Rule(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Argument {
    X,
    Y,
    Turn,
    Scale,
    /// A further scale across the marker only.
    Wide,
    Flip,
    Mirror,
    Copies,
    /// Whether each copy makes random choices of its own.
    Vary,
    Colour,
    Attribute(usize),
}
