//! Shapes as lines, written in a subset of SVG's path notation: `M 0 0 L 1 0 Q 1 1 0 1 Z`.

use glam::DVec2;
use winnow::token::one_of;

use crate::base::error::Result;
use crate::base::scanner::Scanner;

/// How many straight lines stand for one curve.
const CURVE_LINES: usize = 14;
/// A lone line can be made out at a third of the size that a shape needs.
const LONE_LINE_FACTOR: f64 = 3.0;
const MAX_COORDINATE: f64 = 1e6;

#[derive(Clone, Debug)]
pub struct Outline {
    /// Never empty, and none is a mere point.
    pub lines: Vec<[DVec2; 2]>,
    /// The longer side of the box round it, or more for a lone line.
    pub extent: f64,
}

impl Outline {
    pub fn parse(scanner: &mut Scanner<'_>) -> Result<Self> {
        scanner.require("M")?;
        let mut start = parse_point(scanner)?;
        let mut at = start;
        let mut lines = Vec::new();
        while !scanner.is_done() {
            // As in SVG, points with no letter before them are joined by lines.
            let points = match scanner.take(one_of(['M', 'L', 'Q', 'C', 'Z'])) {
                Some("M") => {
                    start = parse_point(scanner)?;
                    at = start;
                    continue;
                }
                Some("Z") => vec![start],
                Some("Q") => curve(&[at, parse_point(scanner)?, parse_point(scanner)?]),
                Some("C") => {
                    curve(&[at, parse_point(scanner)?, parse_point(scanner)?, parse_point(scanner)?])
                }
                _ => vec![parse_point(scanner)?],
            };
            for point in points {
                lines.extend((point != at).then_some([at, point]));
                at = point;
            }
        }
        if lines.is_empty() {
            return Err(scanner.expected("a line to another point"));
        }
        let ends = || lines.iter().flatten().copied();
        let extent =
            (ends().fold(DVec2::MIN, DVec2::max) - ends().fold(DVec2::MAX, DVec2::min)).max_element();
        Ok(Self { extent: if lines.len() == 1 { LONE_LINE_FACTOR * extent } else { extent }, lines })
    }
}

fn parse_point(scanner: &mut Scanner<'_>) -> Result<DVec2> {
    Ok(DVec2::new(parse_coordinate(scanner)?, parse_coordinate(scanner)?))
}

fn parse_coordinate(scanner: &mut Scanner<'_>) -> Result<f64> {
    scanner.eat(",");
    let sign = if scanner.eat("-") { -1.0 } else { 1.0 };
    let Some(number) = scanner.number() else {
        return Err(scanner
            .expected("a coordinate")
            .hint("a path has points, after `M`, `L`, `Q` or `C`, and `Z`"));
    };
    if number > MAX_COORDINATE {
        return Err(scanner.last_span().error(format!("a coordinate is at most {MAX_COORDINATE}")));
    }
    Ok(sign * number)
}

/// Points along a Bézier curve, without its first, by de Casteljau's construction.
fn curve(controls: &[DVec2]) -> Vec<DVec2> {
    let mut points = Vec::new();
    for step in 1..=CURVE_LINES {
        let share = step as f64 / CURVE_LINES as f64;
        let mut row = controls.to_vec();
        while row.len() > 1 {
            row = row.windows(2).map(|pair| pair[0] * (1.0 - share) + pair[1] * share).collect();
        }
        points.extend(row);
    }
    points
}
