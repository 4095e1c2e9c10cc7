//! Fractint's turtle. It is flat, and has two headings that turn independently.

use glam::DVec3;

use super::commands::take_argument;
use crate::base::colour::Rgb;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::nature::drawing::Segment;

/// The first sixteen of the VGA palette, with black and white made to show on paper and screen alike.
const PALETTE: [[u8; 3]; 16] = [
    [90, 90, 90],
    [0, 0, 170],
    [0, 170, 0],
    [0, 170, 170],
    [170, 0, 0],
    [170, 0, 170],
    [170, 85, 0],
    [140, 140, 140],
    [85, 85, 85],
    [85, 85, 255],
    [60, 200, 60],
    [40, 200, 200],
    [255, 85, 85],
    [255, 85, 255],
    [210, 180, 30],
    [70, 70, 70],
];
const STARTING_COLOUR: i64 = 15;
/// Fractint's own palette has this many colours.
const COLOUR_NUMBERS: i64 = 256;

/// What `[` saves and `]` restores.
#[derive(Clone, Copy)]
struct FractintState {
    at: DVec3,
    /// The heading of `F` and `G`.
    turns: i64,
    /// The heading of `D` and `M`.
    degrees: f64,
    step: f64,
    /// 1, or -1 while `!` has swapped left and right.
    turn_sign: i64,
    colour: i64,
}

struct FractintPen {
    turns_per_circle: i64,
    state: FractintState,
    stack: Vec<FractintState>,
    segments: Vec<Segment>,
}

pub fn draw(mut symbols: &[u8], turns_per_circle: i64) -> Result<Vec<Segment>> {
    let state = FractintState {
        at: DVec3::ZERO,
        turns: 0,
        degrees: 0.0,
        step: 1.0,
        turn_sign: 1,
        colour: STARTING_COLOUR,
    };
    let mut pen = FractintPen { turns_per_circle, state, stack: Vec::new(), segments: Vec::new() };
    while let Some((&symbol, rest)) = symbols.split_first() {
        symbols = rest;
        pen.obey(symbol, &mut symbols);
        pen.check_size().map_err(|error| error.hint("use a smaller depth"))?;
    }
    Ok(pen.segments)
}

impl FractintPen {
    /// Carries out one command, taking its number, if it has one, from the `rest` of the string.
    fn obey(&mut self, symbol: u8, rest: &mut &[u8]) {
        let state = &mut self.state;
        match symbol {
            b'F' => self.draw_line(self.turns_in_degrees()),
            b'G' => self.advance(self.turns_in_degrees()),
            b'D' => self.draw_line(self.state.degrees),
            b'M' => self.advance(self.state.degrees),
            b'+' => state.turns += state.turn_sign,
            b'-' => state.turns -= state.turn_sign,
            // With an odd count this falls short of half a circle. It turns right, even after `!`.
            b'|' => state.turns -= self.turns_per_circle / 2,
            b'!' => state.turn_sign = -state.turn_sign,
            b'\\' => state.degrees += take_argument(rest) * state.turn_sign as f64,
            b'/' => state.degrees -= take_argument(rest) * state.turn_sign as f64,
            b'@' => state.step *= take_argument(rest),
            b'C' => state.colour = take_colour(rest),
            b'<' => state.colour = wrap_colour(state.colour + take_colour(rest), 1),
            b'>' => state.colour = wrap_colour(state.colour - take_colour(rest), COLOUR_NUMBERS - 1),
            b'[' => self.stack.push(*state),
            b']' => *state = self.stack.pop().unwrap_or(*state),
            _ => {}
        }
    }

    fn check_size(&self) -> Result<()> {
        if !self.state.at.is_finite() {
            return Err(Error::input("the entry's step grows too large to draw"));
        }
        limits::SEGMENTS.check(self.segments.len() + self.stack.len())?;
        Ok(())
    }

    fn turns_in_degrees(&self) -> f64 {
        self.state.turns.rem_euclid(self.turns_per_circle) as f64 * 360.0 / self.turns_per_circle as f64
    }

    fn advance(&mut self, degrees: f64) {
        let (sin, cos) = libm::sincos(degrees.to_radians());
        self.state.at += DVec3::new(cos, sin, 0.0) * self.state.step;
    }

    fn draw_line(&mut self, degrees: f64) {
        let from = self.state.at;
        self.advance(degrees);
        let colour = Rgb(PALETTE[self.state.colour.rem_euclid(PALETTE.len() as i64) as usize]);
        self.segments.push(Segment { from, to: self.state.at, width: 0.0, colour, parent: None });
    }
}

fn take_colour(rest: &mut &[u8]) -> i64 {
    take_argument(rest) as i64 % COLOUR_NUMBERS
}

/// Colour 0 is the background, so a step that lands on it gives `instead_of_zero`.
fn wrap_colour(colour: i64, instead_of_zero: i64) -> i64 {
    match colour.rem_euclid(COLOUR_NUMBERS) {
        0 => instead_of_zero,
        wrapped => wrapped,
    }
}
