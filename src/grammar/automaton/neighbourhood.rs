//! Which cells count as a cell's neighbours, inside the grid and at its edge.

use crate::base::document::Node;
use crate::base::error::Result;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Neighbourhood {
    /// The four sides and the four corners.
    Moore,
    /// The four sides.
    VonNeumann,
}

impl Neighbourhood {
    /// Reads the `neighbours` key of `table`.
    pub fn read(table: &Node) -> Result<Self> {
        let choices = [("moore", Self::Moore), ("von-neumann", Self::VonNeumann)];
        let chosen = table.optional("neighbours", |name| name.choice("neighbourhood", &choices))?;
        Ok(chosen.unwrap_or(Self::Moore))
    }

    /// How many neighbours a cell has.
    pub fn size(self) -> u32 {
        match self {
            Self::Moore => 8,
            Self::VonNeumann => 4,
        }
    }
}

/// What lies beyond the edge of the grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GridEdge {
    /// The opposite side of the grid.
    Wrap,
    /// Cells that never count.
    Dead,
    /// Cells that always count.
    Alive,
}

impl GridEdge {
    /// Reads the `edge` key of `table`.
    pub fn read(table: &Node) -> Result<Self> {
        let choices = [("wrap", Self::Wrap), ("dead", Self::Dead), ("alive", Self::Alive)];
        Ok(table.optional("edge", |name| name.choice("edge", &choices))?.unwrap_or(Self::Dead))
    }
}
