//! Numbers the connected regions of a grid.

use petgraph::unionfind::UnionFind;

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

impl Labels {
    /// Side by side tiles of the same class are one region; those of none are in none. Works on whole
    /// runs of a row, and numbers the regions in reading order.
    pub fn new<C: Copy + Eq>(classes: &Grid<Option<C>>) -> Self {
        let width = classes.width() as usize;
        let mut runs: Vec<(usize, usize, C)> = Vec::new();
        let (mut joined, mut above) = (UnionFind::<u32>::new_empty(), 0);
        for (row, cells) in classes.rows().enumerate() {
            let (first, mut start) = (runs.len(), row * width);
            for run in cells.chunk_by(PartialEq::eq) {
                let end = start + run.len();
                if let Some(class) = run[0] {
                    let id = joined.new_set();
                    while above < first && runs[above].1 + width <= start {
                        above += 1;
                    }
                    let touching = (above..first).take_while(|&other| runs[other].0 + width < end);
                    touching
                        .filter(|&other| runs[other].2 == class)
                        .for_each(|other| _ = joined.union(other as u32, id));
                    runs.push((start, end, class));
                }
                start = end;
            }
            above = first;
        }
        let mut labels = Self { grid: classes.map(|_| None), sizes: Vec::new() };
        let mut ids = vec![None; runs.len()];
        for (index, &(start, end, _)) in (0..).zip(&runs) {
            let id = *ids[joined.find_mut(index) as usize].get_or_insert_with(|| {
                labels.sizes.push(0);
                RegionId::new(labels.sizes.len() - 1)
            });
            labels.sizes[id.index()] += end - start;
            labels.grid.cells_mut()[start..end].fill(Some(id));
        }
        labels
    }

    pub fn largest(&self) -> Option<RegionId> {
        (0..self.sizes.len()).max_by_key(|&index| self.sizes[index]).map(RegionId::new)
    }
}
