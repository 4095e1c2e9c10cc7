//! Reads the size of a grid from a step, and suggests a larger one if it is too small.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::geometry::Pos;
use crate::base::limits;

/// Reads `width` and `height`, and refuses a size below `least_tiles` or `least_side`.
pub fn read_size(step: &Node) -> Result<Pos> {
    let width = read_side(step, "width")?;
    let height = read_side(step, "height")?;
    let min_tiles = read_minimum(step, "least_tiles")?;
    let min_side = read_minimum(step, "least_side")?;
    let advice = step.optional("least_hint", Node::text)?;
    if width * height >= min_tiles && width.min(height) >= min_side {
        return Ok(Pos::new(width as i32, height as i32));
    }

    // Lengthen each side to the minimum, then grow both in proportion until there are enough tiles.
    let mut new_width = width.max(min_side);
    let mut new_height = height.max(min_side);
    let height_in_proportion = libm::sqrt(min_tiles as f64 * new_height as f64 / new_width as f64);
    new_height = new_height.max(height_in_proportion as usize);
    new_width = new_width.max(min_tiles.div_ceil(new_height));

    let message = format!(
        "{width}x{height} is too small; the smallest that works in about those proportions is \
         {new_width}x{new_height}"
    );
    let mut hint = format!(
        "it needs {min_tiles} tiles and {min_side} on each side: width={new_width} height={new_height}"
    );
    if let Some(advice) = advice.filter(|_| width * height < min_tiles) {
        hint += &format!("; {advice}");
    }
    Err(step.require("width")?.error(message).hint(hint))
}

fn read_side(step: &Node, key: &str) -> Result<usize> {
    step.require(key)?.integer(1..=limits::GRID_SIDE.max)
}

fn read_minimum(step: &Node, key: &str) -> Result<usize> {
    let minimum = step.optional(key, |node| node.integer(0..=limits::GRID_SIDE.max.pow(2)))?;
    Ok(minimum.unwrap_or(1))
}
