//! Which tiles are taken, one bit each, so that a whole row of a shape is tested at once.

use crate::base::geometry::{Pos, Rect};
use crate::grammar::shape::template::Piece;

#[derive(Clone, Debug)]
pub struct Occupancy {
    side: i32,
    /// Words in a row, with one to spare so that a window never reads past it.
    stride: usize,
    words: Vec<u64>,
}

impl Occupancy {
    pub fn new(side: i32) -> Self {
        let stride = side as usize / 64 + 2;
        Self { side, stride, words: vec![0; stride * side as usize] }
    }

    pub fn bounds(&self) -> Rect {
        Rect::new(Pos::default(), self.side, self.side)
    }

    /// The 64 tiles from `at` eastward. Off the board, all are taken.
    fn window(&self, at: Pos) -> u64 {
        if !self.bounds().contains(at) {
            return u64::MAX;
        }
        let word = at.y as usize * self.stride + at.x as usize / 64;
        ((u128::from(self.words[word + 1]) << 64 | u128::from(self.words[word])) >> (at.x % 64)) as u64
    }

    fn flip(&mut self, at: Pos, bits: u64) {
        let (word, bits) =
            (at.y as usize * self.stride + at.x as usize / 64, u128::from(bits) << (at.x % 64));
        self.words[word] ^= bits as u64;
        self.words[word + 1] ^= (bits >> 64) as u64;
    }

    pub fn taken(&self, at: Pos) -> bool {
        self.window(at) & 1 == 1
    }

    /// Takes a free tile on the board, or frees a taken one.
    pub fn toggle(&mut self, at: Pos) {
        self.flip(at, 1);
    }

    /// Puts down a piece that fits, or takes it up again.
    pub fn toggle_piece(&mut self, piece: &Piece<'_>) {
        for (y, &row) in (0..).zip(&piece.variant.inside) {
            self.flip(piece.origin + Pos::new(0, y), row);
        }
    }

    /// Whether the piece would touch nothing. Walls may be shared.
    pub fn fits(&self, piece: &Piece<'_>) -> bool {
        self.bounds().contains(piece.bounds().max)
            && (0..)
                .zip(&piece.variant.claim)
                .all(|(y, row)| self.window(piece.origin + Pos::new(0, y)) & row == 0)
    }

    /// Taken tiles just beyond the piece's walls: the more, the snugger it sits.
    pub fn contact(&self, piece: &Piece<'_>) -> u32 {
        let claim = &piece.variant.claim;
        let row = |y: i32| claim.get(y as usize).copied().unwrap_or(0);
        let touching = |y: i32| {
            let near = row(y - 1) << 1 | row(y + 1) << 1 | row(y) | row(y) << 2;
            (self.window(piece.origin + Pos::new(-1, y)) & near).count_ones()
        };
        (-1..=claim.len() as i32).map(touching).sum()
    }

    pub fn is_clear(&self, area: Rect) -> bool {
        if area.width() <= 0 || area.height() <= 0 {
            return true;
        }
        if area.intersection(self.bounds()) != area {
            return false;
        }
        let (left, right) = (area.min.x as usize, area.max.x as usize - 1);
        let rows = &self.words[area.min.y as usize * self.stride..area.max.y as usize * self.stride];
        (left / 64..right / 64 + 1).all(|word| {
            let mask = (u64::MAX << left.saturating_sub(64 * word))
                & (u64::MAX >> (64 * word + 63).saturating_sub(right));
            rows.chunks_exact(self.stride).all(|row| row[word] & mask == 0)
        })
    }
}
