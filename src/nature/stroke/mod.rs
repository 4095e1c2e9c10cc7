//! Draws a drawing: in characters chosen by slope, in braille dots, or in pixels.

use glam::DVec3;

use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;
use crate::nature::drawing::Drawing;
use crate::nature::picture::{Camera, PAPER, Picture, Rgb, cell, fit};

/// The bit of each dot in a braille character, by row and column.
const DOTS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];

/// The bit for the dot at `at`, within its character.
pub fn dot_bit(at: Pos) -> u8 {
    DOTS[at.y as usize % 4][at.x as usize % 2]
}

pub fn braille(bits: u8) -> char {
    char::from_u32(0x2800 + u32::from(bits)).unwrap_or(' ')
}

/// One point for each row or column crossed, whichever are more.
fn along(from: DVec3, to: DVec3) -> impl Iterator<Item = DVec3> {
    let steps = (to - from).truncate().abs().max_element().ceil().clamp(1.0, 20_000.0);
    (0..=steps as usize).map(move |step| from.lerp(to, step as f64 / steps))
}

fn by_slope(run: DVec3, at: DVec3) -> char {
    // A row is two columns tall.
    match (run.x.abs(), 2.0 * run.y.abs()) {
        (across, down) if down > 2.6 * across => '|',
        (across, down) if across > 2.2 * down => ['-', '_'][usize::from(at.y - f64::from(cell(at).y) > 0.1)],
        _ if run.x * run.y < 0.0 => '/',
        _ => '\\',
    }
}

impl Drawing {
    /// The first `grown` segments, placed as they will be in the whole.
    pub(crate) fn picture(&self, camera: Camera, size: Pos, in_braille: bool, grown: usize) -> Picture {
        if in_braille { self.dotted(camera, size, grown) } else { self.lettered(camera, size, grown) }
    }

    fn lettered(&self, camera: Camera, size: Pos, grown: usize) -> Picture {
        // Foliage spreads a little beyond the tips.
        let margin = DVec3::new(1.0, 0.0, 0.0) * f64::from(u8::from(!self.ornaments.is_empty()));
        let (place, scale) = fit(camera, self.points(), size - Pos::new(2 * margin.x as i32, 0), 2.0);
        let mut picture: Picture = Grid::filled(size.x, size.y, None);
        // The thickest thing in a cell is the one that shows.
        let mut ranks = picture.map(|_| -1.0);
        let mut put = |at: Pos, glyph, colour, rank: f64| {
            if ranks.get(at).is_some_and(|&known| rank >= known) {
                (ranks[at], picture[at]) = (rank, Some((glyph, colour)));
            }
        };
        for segment in self.segments.iter().take(grown) {
            let (from, to, width) =
                (place(segment.from) + margin, place(segment.to) + margin, f64::from(segment.width) * scale);
            for point in along(from, to) {
                let (glyph, thick) = (by_slope(to - from, point), ((width + 0.6) as i32).clamp(1, 9));
                (0..thick).for_each(|side| {
                    put(cell(point) + Pos::new(side - thick / 2, 0), glyph, segment.colour, width)
                });
            }
        }
        for ornament in self.ornaments.iter().filter(|ornament| ornament.after <= grown) {
            let at = cell(place(ornament.at) + margin);
            let whim = (at.x * 7 + at.y * 13).unsigned_abs() as usize;
            if ornament.blossom {
                put(at, ['*', '@', '*', 'o'][whim % 4], ornament.colour(), 1.5);
            } else {
                put(at, ['&', '&', '%', '&', '&'][whim % 5], ornament.colour(), 1.0);
                put(
                    at + Pos::new([-1, 1][ornament.after % 2], 0),
                    ['&', '"', '&', ','][whim % 4],
                    ornament.colour(),
                    0.3,
                );
            }
        }
        picture
    }

    fn dotted(&self, camera: Camera, size: Pos, grown: usize) -> Picture {
        let (place, scale) = fit(camera, self.points(), Pos::new(2 * size.x, 4 * size.y), 1.0);
        let mut cells = Grid::filled(size.x, size.y, (0, PAPER));
        let mut put = |at: Pos, colour| {
            if let Some(cell) = cells.get_mut(Pos::new(at.x.div_euclid(2), at.y.div_euclid(4))) {
                *cell = (cell.0 | dot_bit(at), colour);
            }
        };
        for segment in self.segments.iter().take(grown) {
            let thick = ((f64::from(segment.width) * scale + 0.5) as i32).clamp(1, 12);
            for point in along(place(segment.from), place(segment.to)) {
                (0..thick).for_each(|side| put(cell(point) + Pos::new(side - thick / 2, 0), segment.colour));
            }
        }
        for ornament in self.ornaments.iter().filter(|ornament| ornament.after <= grown) {
            [(0, 0), (1, 0), (0, 1)]
                .into_iter()
                .for_each(|(x, y)| put(cell(place(ornament.at)) + Pos::new(x, y), ornament.colour()));
        }
        cells.map(|&(bits, colour)| (bits != 0).then(|| (braille(bits), colour)))
    }

    /// The page for an image whose longer side is `side`, with where each point goes and the scale.
    pub(crate) fn sheet(&self, side: i32) -> (Pos, impl Fn(DVec3) -> DVec3, f64) {
        let (margin, camera) = (side / 25, self.camera());
        let (place, scale) = fit(camera, self.points(), Pos::new(side - 2 * margin, side - 2 * margin), 1.0);
        let inked = Rect::bounding(self.points().map(|point| cell(place(point))))
            .unwrap_or(Rect::new(Pos::default(), 1, 1))
            .expanded(margin);
        (
            inked.max - inked.min,
            move |point| place(point) - DVec3::new(inked.min.x.into(), inked.min.y.into(), 0.0),
            scale,
        )
    }

    pub(crate) fn pixels(&self, side: i32) -> Grid<Rgb> {
        let (size, place, scale) = self.sheet(side);
        let mut pixels = Grid::filled(size.x, size.y, PAPER);
        let mut dab = |at: DVec3, radius: f64, colour| {
            for pixel in
                Rect::new(cell(at), 1, 1).expanded(radius.ceil() as i32).intersection(pixels.bounds()).tiles()
            {
                let distance = (DVec3::new(pixel.x.into(), pixel.y.into(), at.z) - at).length();
                pixels[pixel] = pixels[pixel].toward(colour, radius + 0.5 - distance);
            }
        };
        for segment in &self.segments {
            let radius = (f64::from(segment.width) * scale / 2.0).clamp(0.5, 24.0);
            along(place(segment.from), place(segment.to))
                .for_each(|point| dab(point, radius, segment.colour));
        }
        self.ornaments
            .iter()
            .for_each(|ornament| dab(place(ornament.at), self.leaf_radius(side), ornament.colour()));
        pixels
    }

    /// In pixels: the more leaves, the smaller.
    pub(crate) fn leaf_radius(&self, side: i32) -> f64 {
        (f64::from(side) / 5.0 / (self.ornaments.len() as f64).sqrt()).clamp(1.5, 9.0)
    }
}
