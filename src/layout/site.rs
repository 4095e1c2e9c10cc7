//! What a level must fit: the keys that every layout step has for size, floors and doors.

use super::placement::SizeBounds;
use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::limits;
use crate::grammar::shape::MAX_DOOR_WIDTH;

const MAX_MARGIN: usize = 20;

#[derive(Clone, Copy, Debug)]
pub struct Site {
    pub bounds: SizeBounds,
    pub floors: usize,
    /// The least width of doorways, corridors and aisles.
    pub door_width: i32,
    /// Rows of rock to leave round the rooms, for landmarks to spread into.
    pub margin: i32,
}

impl Site {
    pub fn read(step: &Node) -> Result<Self> {
        Ok(Self {
            bounds: SizeBounds { width: read_side(step, "width")?, height: read_side(step, "height")? },
            floors: read_count(step, "floors", limits::FLOORS.max)?,
            door_width: read_count(step, "door_width", MAX_DOOR_WIDTH as usize)? as i32,
            margin: step.optional("margin", |margin| margin.integer(0..=MAX_MARGIN))?.unwrap_or(0) as i32,
        })
    }
}

/// A side of 0 is no bound.
fn read_side(step: &Node, key: &str) -> Result<Option<i32>> {
    let side = step.optional(key, |side| side.integer(0..=limits::GRID_SIDE.max))?;
    Ok(side.filter(|&side| side > 0).map(|side| side as i32))
}

fn read_count(step: &Node, key: &str, most: usize) -> Result<usize> {
    Ok(step.optional(key, |count| count.integer(1..=most))?.unwrap_or(1))
}
