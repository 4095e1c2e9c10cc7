//! The `regions` step.

use std::collections::VecDeque;

use petgraph::unionfind::UnionFind;

use super::label::{Labels, RegionId, Runs, largest};
use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::random::Rng;

#[derive(Clone, Debug)]
pub struct Regions {
    of: Vec<char>,
    /// Smaller regions are filled.
    least: usize,
    only_largest: bool,
    fill: char,
    tunnel: Option<char>,
    /// What a tunnel may be dug through; anything, if empty.
    through: Vec<char>,
    label: bool,
}

/// A glyph to tell a region from its neighbours by.
pub fn letter(region: RegionId) -> char {
    char::from(b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"[region.index() % 62])
}

impl Regions {
    pub const KEYS: &[&str] = &["of", "least", "largest", "fill", "tunnel", "through", "label"];

    pub fn read(step: &Node) -> Result<Self> {
        let flag = |key| step.optional(key, Node::boolean).map(Option::unwrap_or_default);
        Ok(Self {
            of: step.optional("of", Node::text)?.unwrap_or(".").chars().collect(),
            least: step.optional("least", |least| least.integer(0..=1 << 24))?.unwrap_or(0),
            only_largest: flag("largest")?,
            fill: step.optional("fill", Node::glyph)?.unwrap_or('#'),
            tunnel: step.optional("tunnel", Node::glyph)?,
            through: step.optional("through", Node::text)?.unwrap_or_default().chars().collect(),
            label: flag("label")?,
        })
    }

    pub fn run(&self, grid: &mut Grid<char>, rng: &mut Rng) {
        let mut classes = grid.map(|_| None);
        for member in &self.of {
            classes
                .cells_mut()
                .iter_mut()
                .zip(grid.cells())
                .for_each(|(class, glyph)| *class = class.or((glyph == member).then_some(())));
        }
        let Runs { mut runs, sizes } = Runs::new(&classes);
        let largest = largest(&sizes);
        runs.retain(|(run, region)| {
            let is_culled =
                sizes[region.index()] < self.least || (self.only_largest && Some(*region) != largest);
            if is_culled || self.label {
                grid.cells_mut()[run.clone()].fill(if is_culled { self.fill } else { letter(*region) });
            }
            !is_culled
        });
        if let Some(glyph) = self.tunnel {
            self.join(grid, Runs { runs, sizes }.labels(grid.bounds().max), glyph, rng);
        }
    }

    /// All regions spread at once, and where two that are still apart meet, both trails are dug.
    /// That gives a spanning tree of tunnels, each within a tile of the shortest.
    fn join(
        &self,
        grid: &mut Grid<char>,
        Labels { grid: mut owners, sizes }: Labels,
        glyph: char,
        rng: &mut Rng,
    ) {
        let inner = grid.bounds().expanded(-1);
        let mut origins: Grid<Option<Pos>> = grid.map(|_| None);
        let mut open: VecDeque<(Pos, RegionId)> =
            owners.iter().filter_map(|(at, owner)| Some((at, (*owner)?))).collect();
        let mut joined = UnionFind::new(sizes.len());
        while let Some((at, region)) = open.pop_front() {
            let mut sides = at.neighbours4();
            sides.rotate_left(rng.below(4));
            for next in sides {
                match owners.get(next) {
                    Some(None)
                        if inner.contains(next)
                            && (self.through.is_empty() || self.through.contains(&grid[next])) =>
                    {
                        (owners[next], origins[next]) = (Some(region), Some(at));
                        open.push_back((next, region));
                    }
                    Some(Some(other)) if *other != region && joined.union(region.index(), other.index()) => {
                        for mut end in [at, next] {
                            while let Some(origin) = origins[end].take() {
                                grid[end] = glyph;
                                end = origin;
                            }
                        }
                    }
                    _ => {}
                }
            }
        }
    }
}
