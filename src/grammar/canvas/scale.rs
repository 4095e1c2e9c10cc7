//! The `scale` step: resizes a grid by repeating or dropping tiles.

use super::Tiles;
use super::size::read_size;
use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::geometry::Pos;
use crate::base::limits;

/// How to resize a grid.
#[derive(Clone, Debug)]
pub enum Scale {
    /// Each tile becomes a square with this side.
    By(usize),
    /// To this many columns and rows.
    To(Pos),
}

impl Scale {
    pub const KEYS: &[&str] = &["by", "width", "height", "least_tiles", "least_side", "least_hint"];

    pub fn read(step: &Node) -> Result<Self> {
        let Some(by) = step.get("by") else {
            return Ok(Self::To(read_size(step)?));
        };
        let factor = by.integer(1..=limits::GRID_SIDE.max)?;
        if step.get("width").is_some() || step.get("height").is_some() {
            return Err(by.error("give either `by`, or `width` and `height`"));
        }
        Ok(Self::By(factor))
    }

    pub fn run(&self, tiles: &mut Tiles) -> Result<()> {
        let old = tiles.ground.size();
        let new = match *self {
            Self::By(factor) => Pos::new(old.x * factor as i32, old.y * factor as i32),
            Self::To(size) => size,
        };
        limits::GRID_SIDE.check(new.x.max(new.y) as usize)?;
        tiles.resample(new, |at| Pos::new(at.x * old.x / new.x, at.y * old.y / new.y));
        Ok(())
    }
}
