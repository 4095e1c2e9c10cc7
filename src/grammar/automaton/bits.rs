//! Two-state automata, 64 cells to a word.
//!
//! The grid has a halo of one cell all round that holds what lies beyond the edge. Then the whole of
//! it can be treated as one long string of bits, with no special cases for the compiler to trip on.

use super::life_rule::LifeRule;
use super::{Edge, Neighbours};
use crate::base::grid::Grid;

pub struct Colony {
    width: usize,
    height: usize,
    /// Words in a row.
    stride: usize,
    edge: Edge,
    words: Vec<u64>,
    /// The cells that may change.
    free: Vec<u64>,
    next: Vec<u64>,
    /// The two bits of each cell's sum with its left and right neighbours.
    ones: Vec<u64>,
    twos: Vec<u64>,
}

/// Adds three bits in every lane: the ones and the twos.
fn add(a: u64, b: u64, c: u64) -> (u64, u64) {
    (a ^ b ^ c, (a & b) | (c & (a ^ b)))
}

fn choose(selector: u64, unset: u64, set: u64) -> u64 {
    unset ^ (selector & (unset ^ set))
}

/// Up to 64 cells as bits. One multiplication brings the low bits of eight bytes together.
fn gather(cells: &[bool]) -> u64 {
    let (eights, rest) = cells.as_chunks::<8>();
    let last = rest.iter().rev().fold(0, |bits, &cell| bits << 1 | u64::from(cell));
    eights.iter().rev().fold(last, |bits, eight| {
        bits << 8 | u64::from_le_bytes(eight.map(u8::from)).wrapping_mul(0x0102_0408_1020_4080) >> 56
    })
}

/// The other way round, for each value of a byte.
static SPREAD: [[bool; 8]; 256] = {
    let (mut table, mut index) = ([[false; 8]; 256], 0);
    while index < 8 * 256 {
        table[index / 8][index % 8] = (index / 8) >> (index % 8) & 1 == 1;
        index += 1;
    }
    table
};

impl Colony {
    pub fn new(alive: &Grid<bool>, free: &Grid<bool>, edge: Edge) -> Self {
        let (width, height) = (alive.width() as usize, alive.height() as usize);
        let stride = (width + 2).div_ceil(64);
        let pack = |grid: &Grid<bool>, beyond: bool| {
            let mut words = vec![if beyond { u64::MAX } else { 0 }; stride * (height + 2)];
            for (row, cells) in words[stride..].chunks_mut(stride).zip(grid.rows()) {
                for (word, cells) in cells.chunks(64).enumerate() {
                    let bits = gather(cells) ^ (u64::from(beyond).wrapping_neg() >> (64 - cells.len()));
                    row[word] ^= bits << 1;
                    row[(word + 1).min(stride - 1)] ^= bits >> 63;
                }
            }
            words
        };
        let words = pack(alive, edge == Edge::Alive);
        let blank = vec![0; words.len()];
        Self {
            width,
            height,
            stride,
            edge,
            next: words.clone(),
            words,
            free: pack(free, false),
            ones: blank.clone(),
            twos: blank,
        }
    }

    pub fn cells(&self) -> Grid<bool> {
        let mut grid = Grid::filled(self.width as i32, self.height as i32, false);
        for (cells, row) in
            grid.cells_mut().chunks_mut(self.width).zip(self.words[self.stride..].chunks(self.stride))
        {
            for (word, cells) in cells.chunks_mut(64).enumerate() {
                let bits = row[word] >> 1 | row.get(word + 1).map_or(0, |next| next << 63);
                cells.copy_from_slice(
                    &bits.to_le_bytes().map(|byte| SPREAD[usize::from(byte)]).as_flattened()[..cells.len()],
                );
            }
        }
        grid
    }

    /// Tells whether anything changed.
    pub fn step(&mut self, rule: LifeRule) -> bool {
        if self.edge == Edge::Wrap {
            self.wrap();
        }
        // For each sum of a cell and its neighbours: the outcome if it is dead, and if it is alive.
        let lanes = |counts: u16, count: usize| 0u64.wrapping_sub(u64::from(counts >> count & 1));
        let outcomes: [_; 10] =
            std::array::from_fn(|sum| (lanes(rule.birth, sum), lanes(rule.survival << 1, sum)));
        let Self { stride, words, free, next, ones, twos, .. } = self;
        let (stride, total) = (*stride, words.len());
        let across =
            |before: u64, word: u64, after: u64| add(word << 1 | before >> 63, word, word >> 1 | after << 63);
        (ones[0], twos[0]) = across(0, words[0], words[1]);
        (ones[total - 1], twos[total - 1]) = across(words[total - 2], words[total - 1], 0);
        for ((one, two), near) in ones[1..].iter_mut().zip(&mut twos[1..]).zip(words.windows(3)) {
            (*one, *two) = across(near[0], near[1], near[2]);
        }

        let count = total - 2 * stride;
        let (outer_ones, outer_twos, corners) = match rule.neighbours {
            Neighbours::Moore => (&*ones, &*twos, u64::MAX),
            Neighbours::VonNeumann => (&*words, &*words, 0),
        };
        // Slices of one length let the compiler drop the bounds checks and use vector instructions.
        let (up_ones, down_ones) = (&outer_ones[..count], &outer_ones[2 * stride..][..count]);
        let (up_twos, down_twos) = (&outer_twos[..count], &outer_twos[2 * stride..][..count]);
        let (ones, twos) = (&ones[stride..][..count], &twos[stride..][..count]);
        let (now, free, out) =
            (&words[stride..][..count], &free[stride..][..count], &mut next[stride..][..count]);
        let mut changed = 0;
        for index in 0..count {
            let cell = now[index];
            let (bit0, carry) = add(up_ones[index], ones[index], down_ones[index]);
            let (pairs, fours) = add(up_twos[index] & corners, twos[index], down_twos[index] & corners);
            let (bit1, bit2, bit3) = (pairs ^ carry, fours ^ (pairs & carry), fours & pairs & carry);
            let outcome = |sum: usize| choose(cell, outcomes[sum].0, outcomes[sum].1);
            let pair = |sum| choose(bit0, outcome(sum), outcome(sum + 1));
            let low = choose(bit2, choose(bit1, pair(0), pair(2)), choose(bit1, pair(4), pair(6)));
            let flips = (choose(bit3, low, pair(8)) ^ cell) & free[index];
            out[index] = cell ^ flips;
            changed |= flips;
        }
        std::mem::swap(words, next);
        changed != 0
    }

    /// Copies each edge into the halo on the other side.
    fn wrap(&mut self) {
        let (stride, width, height) = (self.stride, self.width, self.height);
        for row in self.words[stride..].chunks_mut(stride).take(height) {
            for (from, to) in [(width, 0), (1, width + 1)] {
                row[to / 64] =
                    row[to / 64] & !(1 << (to % 64)) | (row[from / 64] >> (from % 64) & 1) << (to % 64);
            }
        }
        self.words.copy_within(height * stride..(height + 1) * stride, 0);
        self.words.copy_within(stride..2 * stride, (height + 1) * stride);
    }
}
