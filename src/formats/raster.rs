//! Pixels to draw blocks and letters on.

use font8x8::legacy::BASIC_LEGACY;

use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;
use crate::nature::picture::Rgb;

pub struct Raster(pub Grid<Rgb>);

impl Raster {
    /// Pixels on a side of a letter at scale 1.
    pub const LETTER: i32 = 8;

    pub fn new(size: Pos, paper: Rgb) -> Self {
        Self(Grid::filled(size.x, size.y, paper))
    }

    pub fn fill(&mut self, area: Rect, colour: Rgb) {
        area.intersection(self.0.bounds()).tiles().for_each(|at| self.0[at] = colour);
    }

    pub fn write(&mut self, corner: Pos, text: &str, scale: i32, colour: Rgb) {
        for (column, letter) in (0..).zip(text.chars()) {
            let rows = BASIC_LEGACY.get(letter as usize).unwrap_or(&BASIC_LEGACY[usize::from(b'?')]);
            let dots = Rect::new(Pos::default(), Self::LETTER, Self::LETTER).tiles();
            for dot in dots.filter(|dot| rows[dot.y as usize] >> dot.x & 1 == 1) {
                let at = corner + Pos::new((column * Self::LETTER + dot.x) * scale, dot.y * scale);
                self.fill(Rect::new(at, scale, scale), colour);
            }
        }
    }
}
