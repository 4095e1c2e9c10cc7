//! The traits that a plant is scored on. Lengths are in turtle steps.

use std::collections::BTreeMap;

use crate::nature::drawing::{Drawing, Segment};

pub const TRAITS: [&str; 5] = ["height", "symmetry", "light", "stability", "branching"];
/// The height, and the number of lit leaves, that score a half. More always helps, but ever less.
const HALF_SCORE_HEIGHT: f64 = 30.0;
const HALF_SCORE_LEAVES: f64 = 25.0;
/// Symmetry is judged in layers, so that a low branch does not balance a high one.
const LAYERS: usize = 8;
/// A leaf shades a column half a step wide.
const COLUMNS_PER_STEP: f64 = 2.0;
/// A fork with more branches than this is likely to break.
const MAX_STABLE_BRANCHES: u32 = 2;
/// Keeps a divisor above zero.
const EPSILON: f64 = 1e-9;

/// Each from 0 to 1, in the order of [`TRAITS`].
pub fn traits(plant: &Drawing) -> [f64; TRAITS.len()] {
    let child_counts = plant.child_counts();
    let height = plant.segments.iter().map(|segment| segment.to.y).fold(0.0, f64::max);
    let lit_leaves = count_lit_leaves(&plant.segments, &child_counts) as f64;
    let forks = child_counts.iter().filter(|&&count| count > 1).count() as f64;
    let weak_forks = child_counts.iter().filter(|&&count| count > MAX_STABLE_BRANCHES).count() as f64;
    // In a full binary tree, half of the segments fork.
    let branching = 2.0 * forks / plant.segments.len().max(1) as f64;
    [
        height / (height + HALF_SCORE_HEIGHT),
        symmetry(&plant.segments, height),
        lit_leaves / (lit_leaves + HALF_SCORE_LEAVES),
        1.0 - weak_forks / forks.max(1.0),
        branching.min(1.0),
    ]
}

/// The share of the segments that end underground.
pub fn buried_share(plant: &Drawing) -> f64 {
    let buried = plant.segments.iter().filter(|segment| segment.to.y < 0.0).count();
    buried as f64 / plant.segments.len().max(1) as f64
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

/// A leaf gathers light if it is above the ground, and the highest thing in its column.
fn count_lit_leaves(segments: &[Segment], child_counts: &[u32]) -> usize {
    let mut highest_by_column = BTreeMap::new();
    for (index, segment) in segments.iter().enumerate() {
        let column = (COLUMNS_PER_STEP * segment.to.x).floor() as i64;
        let highest = highest_by_column.entry(column).or_insert(index);
        if segment.to.y > segments[*highest].to.y {
            *highest = index;
        }
    }
    let is_leaf_above_ground = |index: usize| child_counts[index] == 0 && segments[index].to.y > 0.0;
    highest_by_column.into_values().filter(|&index| is_leaf_above_ground(index)).count()
}
