//! The outline that a plant's leaves should fill. Without one, every search ends at much the same plant.

use super::fitness::leaves;
use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::nature::drawing::Drawing;

/// Leaves are counted in square cells, this many to the plant's height.
const ROWS: i32 = 18;
/// In heights of the plant.
const MAX_WIDTH: i32 = 3;
const COLUMNS: i32 = MAX_WIDTH * ROWS;

#[derive(Clone, Debug)]
pub struct Crown {
    /// From the ground up, with the foot of the plant in the middle.
    inside: Grid<bool>,
}

impl Crown {
    /// Those of the step's `crowns` that its `crown` allows: the one that it names, `any` or `none`.
    pub fn read_allowed(step: &Node) -> Result<Vec<Self>> {
        let mut crowns = Vec::new();
        let entries = step.table("crowns")?;
        let mut choices = vec![("any", (0, entries.len())), ("none", (0, 0))];
        for (index, entry) in entries.iter().enumerate() {
            crowns.push(Self::read(&entry.node)?);
            choices.push((&entry.key, (index, index + 1)));
        }
        Ok(match step.optional("crown", |node| node.choice("crown", &choices))? {
            Some((start, end)) => crowns[start..end].to_vec(),
            None => crowns,
        })
    }

    fn read(node: &Node) -> Result<Self> {
        let widths = node.items().iter().map(|width| width.number(0.0..=MAX_WIDTH.into()));
        let widths = widths.collect::<Result<Vec<_>>>()?;
        if widths.len() < 2 {
            return Err(node.expected("two or more widths, from the ground up"));
        }
        let inside = Grid::from_fn(COLUMNS, ROWS, |at| {
            let place = (f64::from(at.y) + 0.5) / f64::from(ROWS) * (widths.len() - 1) as f64;
            let (below, above) = (widths[place as usize], widths[place as usize + 1]);
            let from_stem = (f64::from(at.x - COLUMNS / 2) + 0.5).abs() / f64::from(ROWS);
            2.0 * from_stem < below + (above - below) * place.fract()
        });
        Ok(Self { inside })
    }

    /// From 0 to 1: the cells that are both leafy and in the crown, as a share of those that are either.
    pub fn fit(&self, plant: &Drawing) -> f64 {
        let leaves = leaves(plant);
        let height = leaves.iter().map(|leaf| leaf.y).fold(1.0, f64::max);
        let mut leafy = Grid::filled(COLUMNS, ROWS, false);
        for leaf in leaves {
            let cell = (leaf / height * f64::from(ROWS)).floor();
            let column = (cell.x as i32 + COLUMNS / 2).clamp(0, COLUMNS - 1);
            leafy[Pos::new(column, (cell.y as i32).clamp(0, ROWS - 1))] = true;
        }
        let mut both = 0;
        let mut either = 0;
        for (&is_leafy, &is_inside) in leafy.cells().iter().zip(self.inside.cells()) {
            both += u32::from(is_leafy && is_inside);
            either += u32::from(is_leafy || is_inside);
        }
        f64::from(both) / f64::from(either.max(1))
    }
}
