//! Which tiles are taken, one bit each, so that a whole row of a shape is tested at once.
//!
//! Only the insides of rooms and corridors are taken. Walls are not, so two rooms can share one.

use super::connection::width_of;
use crate::base::geometry::{Pos, Rect};
use crate::grammar::shape::template::{Connector, Piece};

const WORD_BITS: usize = u64::BITS as usize;

/// A square board. Tiles are taken and freed by toggling, so the same call undoes itself.
#[derive(Clone, Debug)]
pub struct Occupancy {
    side: i32,
    /// There is one to spare, so that 64 tiles can be read from any column.
    words_per_row: usize,
    /// Row by row. The lowest bit of a word is its westmost tile.
    words: Vec<u64>,
    /// The part in which things may be put, with their walls.
    pub window: Rect,
    stairs: Vec<Pos>,
}

impl Occupancy {
    /// An empty board.
    pub fn new(side: i32) -> Self {
        let words_per_row = side as usize / WORD_BITS + 2;
        let words = vec![0; words_per_row * side as usize];
        Self { side, words_per_row, words, window: Rect::new(Pos::default(), side, side), stairs: Vec::new() }
    }

    pub fn bounds(&self) -> Rect {
        Rect::new(Pos::default(), self.side, self.side)
    }

    /// Tiles off the board count as taken.
    pub fn is_taken(&self, at: Pos) -> bool {
        self.read_bits(at) & 1 == 1
    }

    /// Whether a doorway of `width` at `connector` would have wall to its left and right.
    pub fn has_wall_beside(&self, connector: &Connector, width: i32) -> bool {
        let doorway = connector.doorway(width);
        let beside = |side| doorway.edge(side).min.step(side);
        connector.facing.perpendicular().into_iter().all(|side| !self.is_taken(beside(side)))
    }

    /// Takes free tiles on the board, or frees taken ones. The area is less than 64 wide.
    pub fn toggle_area(&mut self, area: Rect) {
        for y in area.min.y..area.max.y {
            self.flip_bits(Pos::new(area.min.x, y), (1 << area.width()) - 1);
        }
    }

    pub fn toggle_sections(&mut self, sections: &[Rect]) {
        if sections.iter().all(|&section| width_of(section) == 1) {
            for section in sections {
                self.flip_bits(section.min, 1);
            }
            return;
        }
        // Those of a wide corridor overlap where it turns twice, and each tile must be toggled only once.
        let mut tiles: Vec<Pos> = sections.iter().flat_map(|section| section.tiles()).collect();
        tiles.sort_unstable();
        tiles.dedup();
        for at in tiles {
            self.flip_bits(at, 1);
        }
    }

    /// Adds the stairs at `at` and their spur, or removes them.
    pub fn toggle_stairs(&mut self, at: Pos, spur: &[Rect]) {
        self.toggle_sections(spur);
        match self.stairs.iter().position(|&stairs| stairs == at) {
            Some(index) => drop(self.stairs.remove(index)),
            None => self.stairs.push(at),
        }
    }

    /// Stairs cannot be walked across, so two of them together could bar a way.
    pub fn is_beside_stairs(&self, at: Pos) -> bool {
        self.stairs.iter().any(|&stairs| Rect::new(stairs, 1, 1).expanded(1).contains(at))
    }

    /// Adds a piece that fits, or removes one that was added.
    pub fn toggle_piece(&mut self, piece: &Piece<'_>) {
        for (y, &row) in (0..).zip(&piece.variant.inside) {
            self.flip_bits(piece.origin + Pos::new(0, y), row);
        }
    }

    pub fn toggle_pieces(&mut self, pieces: &[Piece<'_>]) {
        for piece in pieces {
            self.toggle_piece(piece);
        }
    }

    /// Whether the piece is in the window and would touch nothing. Walls may be shared.
    pub fn fits(&self, piece: &Piece<'_>) -> bool {
        let mut rows = (0..).zip(&piece.variant.claim);
        piece.bounds().is_within(self.window)
            && rows.all(|(y, row)| self.read_bits(piece.origin + Pos::new(0, y)) & row == 0)
    }

    /// Counts the taken tiles just beyond the piece's walls: the more, the snugger it sits.
    pub fn contact(&self, piece: &Piece<'_>) -> u32 {
        let claim = &piece.variant.claim;
        let row = |y: i32| claim.get(y as usize).copied().unwrap_or(0);
        let mut touching = 0;
        for y in -1..=claim.len() as i32 {
            // The board is read from one column further west, so a shift of 1 lines a row up with it,
            // and shifts of 0 and 2 move the row west and east.
            let neighbours = (row(y - 1) << 1) | (row(y + 1) << 1) | row(y) | (row(y) << 2);
            touching += (self.read_bits(piece.origin + Pos::new(-1, y)) & neighbours).count_ones();
        }
        touching
    }

    /// Whether no tile of `area` is taken or outside the window.
    pub fn is_clear(&self, area: Rect) -> bool {
        if area.width() <= 0 || area.height() <= 0 {
            return true;
        }
        if !area.is_within(self.window) {
            return false;
        }
        let left = area.min.x as usize;
        let right = area.max.x as usize - 1;
        let rows =
            &self.words[area.min.y as usize * self.words_per_row..area.max.y as usize * self.words_per_row];
        for word in left / WORD_BITS..right / WORD_BITS + 1 {
            let first_column = WORD_BITS * word;
            let last_column = first_column + WORD_BITS - 1;
            let from_left = u64::MAX << left.saturating_sub(first_column);
            let up_to_right = u64::MAX >> last_column.saturating_sub(right);
            let mask = from_left & up_to_right;
            if rows.chunks_exact(self.words_per_row).any(|row| row[word] & mask != 0) {
                return false;
            }
        }
        true
    }

    fn word_index(&self, at: Pos) -> usize {
        at.y as usize * self.words_per_row + at.x as usize / WORD_BITS
    }

    /// The 64 tiles from `at` eastward, which lie in two words. If `at` is off the board, all are taken.
    fn read_bits(&self, at: Pos) -> u64 {
        if !self.bounds().contains(at) {
            return u64::MAX;
        }
        let word = self.word_index(at);
        let both_words = (u128::from(self.words[word + 1]) << WORD_BITS) | u128::from(self.words[word]);
        (both_words >> (at.x as usize % WORD_BITS)) as u64
    }

    /// Toggles those of the 64 tiles from `at` eastward that are set in `bits`.
    fn flip_bits(&mut self, at: Pos, bits: u64) {
        let word = self.word_index(at);
        let both_words = u128::from(bits) << (at.x as usize % WORD_BITS);
        self.words[word] ^= both_words as u64;
        self.words[word + 1] ^= (both_words >> WORD_BITS) as u64;
    }
}
