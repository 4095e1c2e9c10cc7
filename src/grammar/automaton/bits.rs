//! Steps a two-state automaton 64 cells at a time, one cell to each bit of a word.
//!
//! # Layout
//!
//! The grid has a halo of one cell all round (`h`), which holds what lies beyond the edge. Each row is
//! padded (`-`) to whole words, and column x is bit x + 1 of its row:
//!
//! ```text
//! bit 0 1 2 3 4 5 6 ... 63
//!     h h h h h h - ... -
//!     h . # # . h - ... -
//!     h # . . . h - ... -
//!     h h h h h h - ... -
//! ```
//!
//! So the whole grid is one long string of bits in which every cell has all its neighbours: left and
//! right are a shift by one bit, up and down are one row of words away. The loops have no special cases,
//! and the compiler turns them into vector instructions.
//!
//! # Bit-sliced counting
//!
//! A count does not fit in one bit, so its binary digits go in separate words: one word holds the ones of
//! 64 counts, another their twos, and so on. Adding is then done with logic operations, as in a circuit,
//! for 64 cells at once. The first pass sums each cell with its left and right neighbours:
//!
//! ```text
//! cells   0 1 1 1 0 1 0
//! sums    1 2 3 2 2 1 1
//! ones    1 0 1 0 0 1 1
//! twos    0 1 1 1 1 0 0
//! ```
//!
//! The second pass adds the sums of three rows, which gives the live cells of each 3 by 3 block, and looks
//! that up in the rule. Each row's sum is worked out once and used three times.

use super::life_rule::LifeRule;
use super::neighbourhood::{GridEdge, Neighbourhood};
use crate::base::grid::Grid;

/// A grid of live and dead cells, packed as the module's documentation shows.
pub struct PackedCells {
    width: usize,
    height: usize,
    /// Words in a row.
    stride: usize,
    edge: GridEdge,
    alive: Vec<u64>,
    /// The cells that may change. The halo and the padding are not among them.
    changeable: Vec<u64>,
    /// Where the next generation is written, before it is swapped with `alive`.
    next: Vec<u64>,
    /// The two digits of each cell's sum with its left and right neighbours.
    row_ones: Vec<u64>,
    row_twos: Vec<u64>,
}

impl PackedCells {
    pub fn new(alive: &Grid<bool>, changeable: &Grid<bool>, edge: GridEdge) -> Self {
        let width = alive.width() as usize;
        let stride = (width + 2).div_ceil(64);
        let words = pack_grid(alive, stride, all_bits(edge == GridEdge::Alive));
        Self {
            width,
            height: alive.height() as usize,
            stride,
            edge,
            changeable: pack_grid(changeable, stride, 0),
            next: words.clone(),
            row_ones: vec![0; words.len()],
            row_twos: vec![0; words.len()],
            alive: words,
        }
    }

    /// Whether each cell is alive.
    pub fn unpack(&self) -> Grid<bool> {
        let mut grid = Grid::filled(self.width as i32, self.height as i32, false);
        let packed_rows = self.alive[self.stride..].chunks(self.stride);
        for (row, words) in grid.cells_mut().chunks_mut(self.width).zip(packed_rows) {
            for (index, cells) in row.chunks_mut(64).enumerate() {
                // The halo moves each cell up by one bit, so the 64th is in the next word.
                let last_cell = words.get(index + 1).map_or(0, |next| next << 63);
                unpack_word(words[index] >> 1 | last_cell, cells);
            }
        }
        grid
    }

    /// Advances one generation, and tells whether any cell changed.
    pub fn step(&mut self, rule: LifeRule) -> bool {
        if self.edge == GridEdge::Wrap {
            self.wrap_halo();
        }
        self.sum_rows();
        let changed = self.write_next_generation(rule);
        std::mem::swap(&mut self.alive, &mut self.next);
        changed
    }

    /// Copies each edge into the halo on the other side.
    fn wrap_halo(&mut self) {
        let Self { stride, width, height, .. } = *self;
        for row in self.alive[stride..].chunks_mut(stride).take(height) {
            copy_bit(row, width, 0);
            copy_bit(row, 1, width + 1);
        }
        self.alive.copy_within(height * stride..(height + 1) * stride, 0);
        self.alive.copy_within(stride..2 * stride, (height + 1) * stride);
    }

    /// The first pass: sums each cell with its left and right neighbours.
    fn sum_rows(&mut self) {
        let words = &self.alive;
        let sums = self.row_ones[1..].iter_mut().zip(&mut self.row_twos[1..]);
        for ((ones, twos), window) in sums.zip(words.windows(3)) {
            let sum = sum_across(window[0], window[1], window[2]);
            *ones = sum.low;
            *twos = sum.high;
        }

        // The first and last words are in the middle of no window.
        let last = words.len() - 1;
        let first_sum = sum_across(0, words[0], words[1]);
        let last_sum = sum_across(words[last - 1], words[last], 0);
        for (index, sum) in [(0, first_sum), (last, last_sum)] {
            self.row_ones[index] = sum.low;
            self.row_twos[index] = sum.high;
        }
    }

    /// The second pass: adds up three rows, and applies the rule. Tells whether any cell changed.
    fn write_next_generation(&mut self, rule: LifeRule) -> bool {
        let table = RuleMasks::new(rule);
        // Without corners, the rows above and below add one cell each: the cell itself as the ones, and
        // no twos. Masking the twos lets both neighbourhoods share the loop.
        let (outer_ones, outer_twos_mask) = match rule.neighbourhood {
            Neighbourhood::Moore => (&self.row_ones, u64::MAX),
            Neighbourhood::VonNeumann => (&self.alive, 0),
        };

        // Slices of one length let the compiler drop the bounds checks and use vector instructions.
        let stride = self.stride;
        let length = self.alive.len() - 2 * stride;
        let ones_above = &outer_ones[..length];
        let twos_above = &self.row_twos[..length];
        let ones_level = &self.row_ones[stride..][..length];
        let twos_level = &self.row_twos[stride..][..length];
        let ones_below = &outer_ones[2 * stride..][..length];
        let twos_below = &self.row_twos[2 * stride..][..length];
        let alive = &self.alive[stride..][..length];
        let changeable = &self.changeable[stride..][..length];
        let next = &mut self.next[stride..][..length];

        let mut all_flips = 0;
        for index in 0..length {
            let cells = alive[index];
            let sum_of_ones = add_bits(ones_above[index], ones_level[index], ones_below[index]);
            let sum_of_twos = add_bits(
                twos_above[index] & outer_twos_mask,
                twos_level[index],
                twos_below[index] & outer_twos_mask,
            );
            let outcome = table.look_up(cells, BlockSums::new(sum_of_ones, sum_of_twos));
            let flips = (outcome ^ cells) & changeable[index];
            next[index] = cells ^ flips;
            all_flips |= flips;
        }
        all_flips != 0
    }
}

/// 64 sums from 0 to 3, as their two binary digits.
#[derive(Clone, Copy)]
struct TwoBitSums {
    low: u64,
    high: u64,
}

/// A full adder for each of the 64 bits.
fn add_bits(first: u64, second: u64, third: u64) -> TwoBitSums {
    TwoBitSums { low: first ^ second ^ third, high: (first & second) | (third & (first ^ second)) }
}

/// Sums each cell of `word` with those on either side. The end cells have theirs in the adjoining words.
fn sum_across(before: u64, word: u64, after: u64) -> TwoBitSums {
    let left = word << 1 | before >> 63;
    let right = word >> 1 | after << 63;
    add_bits(left, word, right)
}

/// 64 sums from 0 to 9, each of a cell and its neighbours, as their four binary digits.
#[derive(Clone, Copy)]
struct BlockSums {
    ones: u64,
    twos: u64,
    fours: u64,
    eights: u64,
}

impl BlockSums {
    /// Long addition, with carries:
    ///
    /// ```text
    ///                   8     4     2     1
    /// sum_of_ones                  high  low
    /// sum_of_twos  +         high  low
    /// ```
    fn new(sum_of_ones: TwoBitSums, sum_of_twos: TwoBitSums) -> Self {
        let carry = sum_of_ones.high & sum_of_twos.low;
        Self {
            ones: sum_of_ones.low,
            twos: sum_of_ones.high ^ sum_of_twos.low,
            fours: sum_of_twos.high ^ carry,
            eights: sum_of_twos.high & carry,
        }
    }
}

/// A rule as a table by block sum. Each entry is all ones if the cell will be alive, and else all zeros.
struct RuleMasks {
    if_dead: [u64; 10],
    if_alive: [u64; 10],
}

impl RuleMasks {
    fn new(rule: LifeRule) -> Self {
        // A live cell is part of its own block, so its sum is one more than its neighbours.
        let survival_sums = rule.survival << 1;
        Self {
            if_dead: std::array::from_fn(|sum| all_bits(rule.birth >> sum & 1 == 1)),
            if_alive: std::array::from_fn(|sum| all_bits(survival_sums >> sum & 1 == 1)),
        }
    }

    /// The next state of 64 cells. Each needs a different entry, so the table cannot be indexed. Instead
    /// each digit of the sums halves the entries in question, as in a binary search.
    #[inline]
    fn look_up(&self, cells: u64, sums: BlockSums) -> u64 {
        let entry = |sum: usize| select(cells, self.if_dead[sum], self.if_alive[sum]);
        let pair_from = |sum: usize| select(sums.ones, entry(sum), entry(sum + 1));
        let from_0_to_3 = select(sums.twos, pair_from(0), pair_from(2));
        let from_4_to_7 = select(sums.twos, pair_from(4), pair_from(6));
        let from_0_to_7 = select(sums.fours, from_0_to_3, from_4_to_7);
        select(sums.eights, from_0_to_7, pair_from(8))
    }
}

/// Takes each bit from `if_set` where `selector` has a one, and from `if_clear` elsewhere.
fn select(selector: u64, if_clear: u64, if_set: u64) -> u64 {
    if_clear ^ (selector & (if_clear ^ if_set))
}

fn all_bits(set: bool) -> u64 {
    if set { u64::MAX } else { 0 }
}

fn copy_bit(words: &mut [u64], from: usize, to: usize) {
    let bit = words[from / 64] >> (from % 64) & 1;
    words[to / 64] &= !(1 << (to % 64));
    words[to / 64] |= bit << (to % 64);
}

/// Packs `grid` in rows of `stride` words. The halo and the padding take their bits from `background`.
fn pack_grid(grid: &Grid<bool>, stride: usize, background: u64) -> Vec<u64> {
    let mut packed = vec![background; stride * (grid.height() as usize + 2)];
    for (words, row) in packed[stride..].chunks_mut(stride).zip(grid.rows()) {
        for (index, cells) in row.chunks(64).enumerate() {
            // Flip the cells that differ from the background, moved up by one bit to clear the halo.
            let flips = pack_word(cells) ^ (background >> (64 - cells.len()));
            words[index] ^= flips << 1;
            // A row with no next word has no 64th cell here either, so this then flips nothing.
            words[(index + 1).min(stride - 1)] ^= flips >> 63;
        }
    }
    packed
}

/// Up to 64 cells as bits, the first cell lowest.
fn pack_word(cells: &[bool]) -> u64 {
    /// Multiplying by this moves the low bit of byte n to bit 56 + n, so it packs eight cells at once.
    const GATHER: u64 = 0x0102_0408_1020_4080;

    let (groups, rest) = cells.as_chunks::<8>();
    let mut bits = 0;
    for &cell in rest.iter().rev() {
        bits = bits << 1 | u64::from(cell);
    }
    for group in groups.iter().rev() {
        let bytes = u64::from_le_bytes(group.map(u8::from));
        bits = bits << 8 | bytes.wrapping_mul(GATHER) >> 56;
    }
    bits
}

/// The reverse of [`pack_word`].
fn unpack_word(bits: u64, cells: &mut [bool]) {
    let groups = bits.to_le_bytes().map(|byte| CELLS_OF_BYTE[usize::from(byte)]);
    cells.copy_from_slice(&groups.as_flattened()[..cells.len()]);
}

/// The eight cells that each value of a byte stands for.
static CELLS_OF_BYTE: [[bool; 8]; 256] = {
    let mut table = [[false; 8]; 256];
    let mut byte = 0;
    while byte < 256 {
        let mut bit = 0;
        while bit < 8 {
            table[byte][bit] = byte >> bit & 1 == 1;
            bit += 1;
        }
        byte += 1;
    }
    table
};
