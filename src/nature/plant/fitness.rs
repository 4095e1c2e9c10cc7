//! The traits that a plant is scored on. Lengths are in turtle steps.

use std::f64::consts::FRAC_1_SQRT_2;

use glam::DVec2;

use crate::nature::drawing::{Drawing, Segment};

pub const TRAITS: [&str; 5] = ["height", "symmetry", "light", "stability", "branching"];
/// The height that scores a half. More always helps, but ever less.
const HALF_SCORE_HEIGHT: f64 = 30.0;
/// Symmetry is judged in layers, so that a low branch does not balance a high one.
const LAYERS: usize = 8;
/// Toward the sun at dawn, in the morning, at noon and in the afternoon.
const SUNS: [DVec2; 4] =
    [DVec2::X, DVec2::new(FRAC_1_SQRT_2, FRAC_1_SQRT_2), DVec2::Y, DVec2::new(-FRAC_1_SQRT_2, FRAC_1_SQRT_2)];
/// Sunlight comes in beams, this many to the distance from a plant's foot to its furthest leaf.
const BEAMS: usize = 30;
/// The sine of the angle that a plant may lean by for nothing.
const FREE_LEAN: f64 = 0.05;
/// A segment hangs if it falls by more than this share of its length.
const HANGING_FALL: f64 = 0.3;
/// A fork with more branches than this is likely to break.
const MAX_STABLE_BRANCHES: u32 = 2;
/// Keeps a divisor above zero.
const EPSILON: f64 = 1e-9;

/// Each from 0 to 1, in the order of [`TRAITS`].
pub fn traits(plant: &Drawing) -> [f64; TRAITS.len()] {
    let child_counts = plant.child_counts();
    let height = plant.segments.iter().map(|segment| segment.to.y).fold(0.0, f64::max);
    let forks = child_counts.iter().filter(|&&count| count > 1).count() as f64;
    let weak_forks = child_counts.iter().filter(|&&count| count > MAX_STABLE_BRANCHES).count() as f64;
    // In a full binary tree, half of the segments fork.
    let branching = 2.0 * forks / plant.segments.len().max(1) as f64;
    [
        height / (height + HALF_SCORE_HEIGHT),
        symmetry(&plant.segments, height),
        light(&leaves(plant)),
        1.0 - weak_forks / forks.max(1.0),
        branching.min(1.0),
    ]
}

/// Where the twigs end.
pub fn leaves(plant: &Drawing) -> Vec<DVec2> {
    let ends = plant.segments.iter().zip(plant.child_counts());
    ends.filter(|&(_, children)| children == 0).map(|(segment, _)| segment.to.truncate()).collect()
}

/// What no plant should do: the shares of its segments that are underground and that hang, plus how far its
/// centre of mass leans from above its foot.
pub fn flaws(plant: &Drawing) -> f64 {
    let mut misplaced = 0;
    let mut mass = DVec2::ZERO;
    for segment in &plant.segments {
        misplaced += u32::from(segment.to.y < 0.0) + u32::from(segment.from.y - segment.to.y > HANGING_FALL);
        mass += segment.to.truncate();
    }
    let lean = (mass.normalize_or_zero().x.abs() - FREE_LEAN).max(0.0);
    f64::from(misplaced) / plant.segments.len().max(1) as f64 + lean
}

/// The lighter side against the heavier in each layer. A segment weighs more the further out it is.
fn symmetry(segments: &[Segment], height: f64) -> f64 {
    let mut left = [0.0_f64; LAYERS];
    let mut right = [0.0_f64; LAYERS];
    for segment in segments {
        let end = segment.to;
        let layer = (LAYERS as f64 * end.y / (height + EPSILON)) as usize;
        let side = if end.x > 0.0 { &mut right } else { &mut left };
        side[layer.min(LAYERS - 1)] += end.x.abs();
    }
    let mut lighter = 0.0;
    let mut heavier = 0.0;
    for (left, right) in left.into_iter().zip(right) {
        lighter += left.min(right);
        heavier += left.max(right);
    }
    lighter / f64::max(heavier, EPSILON)
}

/// The share of the beams that meet a leaf, at the worst time of day. With the sun only overhead, the best
/// plant would be a stick lying down.
fn light(leaves: &[DVec2]) -> f64 {
    let reach = leaves.iter().map(|leaf| leaf.length()).fold(1.0, f64::max);
    let mut fewest = BEAMS;
    for sun in SUNS {
        let mut is_caught = [false; 2 * BEAMS + 1];
        for leaf in leaves.iter().filter(|leaf| leaf.y > 0.0) {
            is_caught[((sun.perp_dot(*leaf) / reach + 1.0) * BEAMS as f64) as usize] = true;
        }
        fewest = fewest.min(is_caught.iter().filter(|&&is_caught| is_caught).count());
    }
    fewest as f64 / BEAMS as f64
}
