//! Numbers the connected regions of a grid.

use std::ops::Range;

use petgraph::unionfind::UnionFind;

use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::name::id_type;

id_type! {
    RegionId
}

#[derive(Clone, Debug, Default)]
pub struct Labels {
    pub grid: Grid<Option<RegionId>>,
    /// Tiles in each region.
    pub sizes: Vec<usize>,
}

/// The same, as the stretches of rows that each region consists of.
pub struct Runs {
    /// In reading order, as offsets into the grid.
    pub runs: Vec<(Range<usize>, RegionId)>,
    pub sizes: Vec<usize>,
}

impl Runs {
    /// Side by side tiles of the same class are one region; those of none are in none. The regions are
    /// numbered in reading order.
    pub fn new<C: Copy + Eq>(classes: &Grid<Option<C>>) -> Self {
        let width = classes.width() as usize;
        let mut runs: Vec<(Range<usize>, C)> = Vec::new();
        let (mut joined, mut above, mut ends) = (UnionFind::<u32>::new_empty(), 0, vec![0; width + 1]);
        for (row, cells) in classes.rows().enumerate() {
            // Without a branch, which a cave's ragged rows would defeat.
            let mut count = 0;
            for (x, pair) in cells.windows(2).enumerate() {
                ends[count] = x + 1;
                count += usize::from(pair[0] != pair[1]);
            }
            ends[count] = width;
            let (first, mut start) = (runs.len(), row * width);
            for &end in &ends[..=count] {
                let (class, end) = (cells[end - 1], row * width + end);
                if let Some(class) = class {
                    let id = joined.new_set();
                    while above < first && runs[above].0.end + width <= start {
                        above += 1;
                    }
                    let touching = (above..first).take_while(|&other| runs[other].0.start + width < end);
                    touching
                        .filter(|&other| runs[other].1 == class)
                        .for_each(|other| _ = joined.union(other as u32, id));
                    runs.push((start..end, class));
                }
                start = end;
            }
            above = first;
        }
        let (mut ids, mut sizes) = (vec![None; runs.len()], Vec::new());
        let number = |(index, (run, _)): (u32, (Range<usize>, C))| {
            let id = *ids[joined.find_mut(index) as usize].get_or_insert_with(|| {
                sizes.push(0);
                RegionId::new(sizes.len() - 1)
            });
            sizes[id.index()] += run.len();
            (run, id)
        };
        Self { runs: (0..).zip(runs).map(number).collect(), sizes }
    }

    pub fn labels(self, size: Pos) -> Labels {
        let mut grid = Grid::filled(size.x, size.y, None);
        self.runs.into_iter().for_each(|(run, id)| grid.cells_mut()[run].fill(Some(id)));
        Labels { grid, sizes: self.sizes }
    }
}

impl Labels {
    pub fn new<C: Copy + Eq>(classes: &Grid<Option<C>>) -> Self {
        Runs::new(classes).labels(classes.bounds().max)
    }
}

pub fn largest(sizes: &[usize]) -> Option<RegionId> {
    (0..sizes.len()).max_by_key(|&index| sizes[index]).map(RegionId::new)
}
