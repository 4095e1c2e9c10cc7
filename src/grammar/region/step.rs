//! The `regions` step: fills in small regions, and labels or joins the rest.

use super::label::{RegionRuns, letter};
use super::tunnels::dig_tunnels;
use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::grid::Grid;
use crate::base::random::Rng;

/// What to do with the connected regions of a grid.
#[derive(Clone, Debug)]
pub struct Regions {
    /// The glyphs that regions consist of.
    members: Vec<char>,
    /// Smaller regions are culled.
    min_size: usize,
    /// Whether all but the largest region are culled.
    only_largest: bool,
    /// What a culled region is filled with.
    fill: char,
    /// The glyph of the tunnels that join the regions, if they are to be joined.
    tunnel: Option<char>,
    /// What a tunnel may be dug through; anything, if empty.
    diggable: Vec<char>,
    /// Whether each region is filled with a letter of its own.
    label: bool,
}

impl Regions {
    pub const KEYS: &[&str] = &["of", "least", "largest", "fill", "tunnel", "through", "label"];

    pub fn read(step: &Node) -> Result<Self> {
        Ok(Self {
            members: step.optional("of", Node::text)?.unwrap_or(".").chars().collect(),
            min_size: step.optional("least", |least| least.integer(0..=1 << 24))?.unwrap_or(0),
            only_largest: step.optional("largest", Node::boolean)?.unwrap_or(false),
            fill: step.optional("fill", Node::glyph)?.unwrap_or('#'),
            tunnel: step.optional("tunnel", Node::glyph)?,
            diggable: step.optional("through", Node::text)?.unwrap_or_default().chars().collect(),
            label: step.optional("label", Node::boolean)?.unwrap_or(false),
        })
    }

    pub fn run(&self, grid: &mut Grid<char>, rng: &mut Rng) {
        let mut regions = RegionRuns::new(&self.classify(grid));
        self.cull(grid, &mut regions);
        if self.label {
            for run in &regions.runs {
                grid.cells_mut()[run.cells.clone()].fill(letter(run.value));
            }
        }
        if let Some(glyph) = self.tunnel {
            let labels = regions.into_labels(grid.size());
            dig_tunnels(grid, labels, glyph, &self.diggable, rng);
        }
    }

    /// Puts every member glyph in the one class `()`, and other glyphs in none.
    fn classify(&self, grid: &Grid<char>) -> Grid<Option<()>> {
        let mut classes = grid.map(|_| None);
        // A pass for each member that writes every cell lets the compiler use vector instructions.
        for &member in &self.members {
            for (class, &glyph) in classes.cells_mut().iter_mut().zip(grid.cells()) {
                *class = if glyph == member { Some(()) } else { *class };
            }
        }
        classes
    }

    /// Fills in the regions that are not wanted, and drops their runs.
    fn cull(&self, grid: &mut Grid<char>, regions: &mut RegionRuns) {
        let largest = regions.largest();
        let culled = regions.runs.extract_if(.., |run| {
            let is_small = regions.sizes[run.value.index()] < self.min_size;
            is_small || (self.only_largest && Some(run.value) != largest)
        });
        for run in culled {
            grid.cells_mut()[run.cells].fill(self.fill);
        }
    }
}
