//! Reads a difficulty curve, given as a name, as points or as a formula.

use glam::DVec2;

use super::target::{Curve, SAMPLES, even_position, sample};
use crate::base::document::{Node, Value};
use crate::base::error::{Error, Result, Source, nearest};
use crate::base::formula::Formula;
use crate::base::scanner::Scanner;

const NAMED_CURVES: &str = include_str!("../../../config/curves.toml");
/// The bound on a point's height in a list. Points may lie off the scale, since the curve is clamped later.
const MAX_HEIGHT: f64 = 1e6;

impl Curve {
    /// A name, points such as `10, 80, 30` or `0:10, 0.8:90, 1:20`, or a formula in `x`.
    pub fn read(node: &Node) -> Result<Self> {
        let named_curves = Node::from_toml(&Source::new("curves.toml", NAMED_CURVES))?;
        let text = node.text().unwrap_or_default().trim();
        if let Some(definition) = named_curves.get(text) {
            return Self::read(definition);
        }
        let names = named_curves.entries()?.iter().map(|entry| entry.key.as_str());
        if looks_like_name(text) || nearest(text, names.clone()).is_some() {
            return Err(Error::unknown("curve", text, names).at(&node.span));
        }

        let samples = read_samples(node, text)?;
        if let Some(index) = samples.iter().position(|value| !value.is_finite()) {
            let x = even_position(index, SAMPLES);
            return Err(node.error(format!("the curve has no value at x = {x:.2}")));
        }
        // A shift of nothing still clamps the curve to the scale.
        Ok(Self(samples).shifted(0.0))
    }
}

/// Anything as short as `x` or `-x` is a formula.
fn looks_like_name(text: &str) -> bool {
    text.len() > 2 && text.chars().all(|letter| letter.is_alphabetic() || letter == '-')
}

fn looks_like_points(text: &str) -> bool {
    text.contains([',', ':']) && !text.contains(char::is_alphabetic)
}

/// `text` is the node's text, or empty if it is some other kind of value.
fn read_samples(node: &Node, text: &str) -> Result<[f64; SAMPLES]> {
    let points: Vec<WrittenCurvePoint> = if let Value::List(items) = &node.value {
        items.iter().map(read_point).collect::<Result<_>>()?
    } else if looks_like_points(text) {
        node.scanner()?.parse_all(|scanner| scanner.separated(",", parse_point))?
    } else {
        let formula = node.formula(&["x"])?;
        return Ok(sample(|x| formula.eval(&[x])));
    };
    let points = place_points(&points).map_err(|error| error.at(&node.span))?;
    Ok(sample(|x| height_at(&points, x)))
}

/// A point whose `x` may be left out.
struct WrittenCurvePoint {
    x: Option<f64>,
    y: f64,
}

/// An item of a list: `90` or `[0.8, 90]`.
fn read_point(item: &Node) -> Result<WrittenCurvePoint> {
    let heights = -MAX_HEIGHT..=MAX_HEIGHT;
    match item.items() {
        [x, y] => Ok(WrittenCurvePoint { x: Some(x.number(0.0..=1.0)?), y: y.number(heights)? }),
        _ => Ok(WrittenCurvePoint { x: None, y: item.number(heights)? }),
    }
}

/// An item in text: `90` or `0.8:90`.
fn parse_point(scanner: &mut Scanner<'_>) -> Result<WrittenCurvePoint> {
    let first = parse_number(scanner)?;
    if scanner.eat(":") {
        Ok(WrittenCurvePoint { x: Some(first), y: parse_number(scanner)? })
    } else {
        Ok(WrittenCurvePoint { x: None, y: first })
    }
}

fn parse_number(scanner: &mut Scanner<'_>) -> Result<f64> {
    Ok(Formula::parse(scanner, &[])?.eval(&[]))
}

/// Spaces the points without an `x` evenly, and checks that all are in order.
fn place_points(written: &[WrittenCurvePoint]) -> Result<Vec<DVec2>> {
    let mut points = Vec::new();
    for (index, point) in written.iter().enumerate() {
        points.push(DVec2::new(point.x.unwrap_or(even_position(index, written.len())), point.y));
    }
    let in_order = points.is_sorted_by(|left, right| left.x < right.x);
    let in_range = points.iter().all(|point| (0.0..=1.0).contains(&point.x));
    if points.is_empty() || !in_order || !in_range {
        return Err(Error::input("a curve's points go from left to right, with x from 0 to 1")
            .hint("as in `0:10, 0.8:90, 1:20`"));
    }
    Ok(points)
}

/// The height of the straight lines through `points`. It is level before the first and after the last.
fn height_at(points: &[DVec2], x: f64) -> f64 {
    let next = points.partition_point(|point| point.x < x);
    let left = points[next.saturating_sub(1)];
    let right = points[next.min(points.len() - 1)];
    if right.x > left.x { left.y + (right.y - left.y) * (x - left.x) / (right.x - left.x) } else { left.y }
}
