//! How difficulty rises and falls along a strip.

/// A hazard is felt this many columns to each side, less with distance. Both sides together are about
/// what the smallest screen shows.
pub const FELT_COLUMNS: usize = 8;

/// The weighted mean around each column. The weights form a triangle, and the row is mirrored at its ends.
pub fn smooth(values: &[f64]) -> Vec<f64> {
    moving_mean(&moving_mean(values))
}

/// Two of these make the triangle.
fn moving_mean(values: &[f64]) -> Vec<f64> {
    const REACH: usize = FELT_COLUMNS / 2;
    let mirrored_start = values.iter().take(REACH).rev();
    let mirrored_end = values.iter().rev().take(REACH);
    let padded: Vec<f64> = mirrored_start.chain(values).chain(mirrored_end).copied().collect();
    padded.windows(2 * REACH + 1).map(|window| window.iter().sum::<f64>() / window.len() as f64).collect()
}
