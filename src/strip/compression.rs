//! How alike two strips are, by how well they compress together.

use crate::base::grid::Grid;

/// DEFLATE's best, to find all that two maps share.
const COMPRESSION_LEVEL: u8 = 9;

/// The normalised compression distance of two maps, read column by column: near 0 if they are alike,
/// and near 1 if neither helps to compress the other.
pub fn compression_distance(first: &Grid<char>, second: &Grid<char>) -> f64 {
    let first: String = first.rotated().cells().iter().collect();
    let second: String = second.rotated().cells().iter().collect();
    let first_size = compressed_size(&first);
    let second_size = compressed_size(&second);
    let joint_size = compressed_size(&(first + &second));
    (joint_size - first_size.min(second_size)) / first_size.max(second_size)
}

fn compressed_size(text: &str) -> f64 {
    miniz_oxide::deflate::compress_to_vec(text.as_bytes(), COMPRESSION_LEVEL).len() as f64
}
