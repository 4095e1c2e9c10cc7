//! Pixels to draw blocks and letters on.

use font8x8::legacy::BASIC_LEGACY;

use crate::base::colour::Rgb;
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;

/// An image. Whatever is drawn past its edges is cut off.
pub struct Raster(pub Grid<Rgb>);

impl Raster {
    /// Pixels on a side of a letter at scale 1.
    pub const LETTER: i32 = 8;

    pub fn new(size: Pos, background: Rgb) -> Self {
        Self(Grid::filled(size.x, size.y, background))
    }

    pub fn fill(&mut self, area: Rect, colour: Rgb) {
        for at in area.intersection(self.0.bounds()).tiles() {
            self.0[at] = colour;
        }
    }

    /// Draws a picture, whose pixels end in their opacity, from its top left `corner`.
    pub fn overlay(&mut self, corner: Pos, picture: &Grid<[u8; 4]>) {
        for (at, &[red, green, blue, opacity]) in picture.iter() {
            let colour = Rgb([red, green, blue]);
            match (self.0.get_mut(corner + at), opacity) {
                (None, _) | (_, 0) => {}
                (Some(pixel), u8::MAX) => *pixel = colour,
                (Some(pixel), _) => *pixel = pixel.toward(colour, f64::from(opacity) / f64::from(u8::MAX)),
            }
        }
    }

    /// Draws a line of text from its top left `corner`. The font is ASCII, and has `?` for the rest.
    pub fn write(&mut self, corner: Pos, text: &str, scale: i32, colour: Rgb) {
        for (column, letter) in (0..).zip(text.chars()) {
            self.draw_letter(
                corner + Pos::new(column * Self::LETTER * scale, 0),
                letter,
                Pos::new(scale, scale),
                colour,
            );
        }
    }

    /// `scale` is the pixels across and down of each dot.
    pub fn draw_letter(&mut self, corner: Pos, letter: char, scale: Pos, colour: Rgb) {
        // A byte for each row, with the leftmost dot in its lowest bit.
        let rows = BASIC_LEGACY.get(letter as usize).unwrap_or(&BASIC_LEGACY[usize::from(b'?')]);
        for dot in Rect::new(Pos::default(), Self::LETTER, Self::LETTER).tiles() {
            if (rows[dot.y as usize] >> dot.x) & 1 == 1 {
                let at = corner + Pos::new(dot.x * scale.x, dot.y * scale.y);
                self.fill(Rect::new(at, scale.x, scale.y), colour);
            }
        }
    }
}
