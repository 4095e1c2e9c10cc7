//! Numbers the connected regions of a grid, by run-length labelling.
//!
//! Each tile has a class, or none. Tiles of one class that share a side are in one region. The work is
//! done on runs, the stretches of a row that have one class, because there are far fewer runs than tiles.
//! Each run starts as a set of its own, and is merged with the runs of its class that it touches in the
//! row above:
//!
//! ```text
//! tiles           runs            merges          regions
//! ..#..#.         00#11#2                         aa#aa#b
//! #....#.         #3333#4         3-0, 3-1, 4-2   #aaaa#b
//! .#####.         5#####6         6-4             c#####b
//! ```
//!
//! A last pass over the runs numbers the sets, in reading order.

use std::ops::Range;

use petgraph::unionfind::UnionFind;

use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::name::id_type;

id_type! {
    /// A region's place among the regions of its grid.
    RegionId
}

/// A glyph to tell a region from its neighbours by. The glyphs repeat if there are many regions.
pub fn letter(region: RegionId) -> char {
    const LETTERS: &[u8] = b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
    char::from(LETTERS[region.index() % LETTERS.len()])
}

/// The region of each tile.
#[derive(Clone, Debug, Default)]
pub struct Labels {
    pub grid: Grid<Option<RegionId>>,
    /// By region, how many tiles it has.
    pub sizes: Vec<usize>,
}

impl Labels {
    pub fn new<Class: Copy + Eq>(classes: &Grid<Option<Class>>) -> Self {
        RegionRuns::new(classes).into_labels(classes.size())
    }
}

/// A stretch of one row whose tiles share a value: at first their class, and in the end their region.
pub struct RowRun<T> {
    /// Indices into the grid's cells.
    pub cells: Range<usize>,
    pub value: T,
}

/// The region of each run. This is cheaper than [`Labels`] where single tiles are not looked up.
pub struct RegionRuns {
    /// In reading order.
    pub runs: Vec<RowRun<RegionId>>,
    /// By region, how many tiles it has.
    pub sizes: Vec<usize>,
}

impl RegionRuns {
    /// Tiles with no class are in no region.
    pub fn new<Class: Copy + Eq>(classes: &Grid<Option<Class>>) -> Self {
        let mut merger = RunMerger::new(classes.width() as usize);
        let mut ends_buffer = vec![0; merger.width + 1];
        for (y, row) in classes.rows().enumerate() {
            merger.add_row(y, row, find_run_ends(row, &mut ends_buffer));
        }
        merger.number_regions()
    }

    /// The region with the most tiles; of equals, the last.
    pub fn largest(&self) -> Option<RegionId> {
        (0..self.sizes.len()).max_by_key(|&index| self.sizes[index]).map(RegionId::new)
    }

    /// Writes the runs out on a grid of `size`.
    pub fn into_labels(self, size: Pos) -> Labels {
        let mut grid = Grid::filled(size.x, size.y, None);
        for run in self.runs {
            grid.cells_mut()[run.cells].fill(Some(run.value));
        }
        Labels { grid, sizes: self.sizes }
    }
}

/// The column just after each stretch of equal tiles in `row`. They are written in `buffer`.
fn find_run_ends<'a, T: Eq>(row: &[T], buffer: &'a mut [usize]) -> &'a [usize] {
    // This hot loop writes every column and moves on only at the end of a run. That needs no branch,
    // which a cave's ragged rows would make unpredictable.
    let mut count = 0;
    for (x, pair) in row.windows(2).enumerate() {
        buffer[count] = x + 1;
        count += usize::from(pair[0] != pair[1]);
    }
    buffer[count] = row.len();
    &buffer[..=count]
}

/// The runs of the rows so far, in sets of those that are connected.
struct RunMerger<Class> {
    width: usize,
    runs: Vec<RowRun<Class>>,
    /// Its elements are indices into `runs`.
    sets: UnionFind<u32>,
    /// The index in `runs` at which the last row added begins.
    last_row_start: usize,
}

impl<Class: Copy + Eq> RunMerger<Class> {
    fn new(width: usize) -> Self {
        Self { width, runs: Vec::new(), sets: UnionFind::new_empty(), last_row_start: 0 }
    }

    fn add_row(&mut self, y: usize, row: &[Option<Class>], run_ends: &[usize]) {
        let row_offset = y * self.width;
        // Both rows are walked from left to right, so this range of runs only ever shrinks from its start.
        let mut above = self.last_row_start..self.runs.len();
        self.last_row_start = self.runs.len();
        let mut start = 0;
        for &end in run_ends {
            if let Some(class) = row[start] {
                self.add_run(
                    RowRun { cells: row_offset + start..row_offset + end, value: class },
                    &mut above,
                );
            }
            start = end;
        }
    }

    /// Adds a run, and merges it with those of `above` that it touches. Adding the width to the cells of a
    /// run above moves them down to this row, where the two can be compared.
    #[inline]
    fn add_run(&mut self, run: RowRun<Class>, above: &mut Range<usize>) {
        let own_set = self.sets.new_set();
        while above.start < above.end && self.runs[above.start].cells.end + self.width <= run.cells.start {
            above.start += 1;
        }
        for index in above.clone() {
            let other = &self.runs[index];
            if other.cells.start + self.width >= run.cells.end {
                break;
            }
            if other.value == run.value {
                self.sets.union(index as u32, own_set);
            }
        }
        self.runs.push(run);
    }

    /// Gives each set a number when its first run is met.
    fn number_regions(mut self) -> RegionRuns {
        let mut region_of_set = vec![None; self.runs.len()];
        let mut sizes = Vec::new();
        let mut runs = Vec::with_capacity(self.runs.len());
        for (index, run) in self.runs.into_iter().enumerate() {
            let set = self.sets.find_mut(index as u32) as usize;
            let region = *region_of_set[set].get_or_insert(RegionId::new(sizes.len()));
            if region.index() == sizes.len() {
                sizes.push(0);
            }
            sizes[region.index()] += run.cells.len();
            runs.push(RowRun { cells: run.cells, value: region });
        }
        RegionRuns { runs, sizes }
    }
}
