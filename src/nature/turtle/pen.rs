//! A turtle at work: where it is, and what it has drawn.

use glam::DVec3;

use super::command::{TurtleAxis, TurtleCommand};
use super::{MAX_WIDTH, Turtle};
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::random::Rng;
use crate::nature::drawing::{Drawing, Ornament, OrnamentKind, Segment};

/// Three unit vectors at right angles.
#[derive(Clone, Copy)]
struct Orientation {
    heading: DVec3,
    left: DVec3,
    up: DVec3,
}

impl Orientation {
    /// In the plane of the page, `degrees` anticlockwise from the right.
    fn facing(degrees: f64) -> Self {
        let (sin, cos) = libm::sincos(degrees.to_radians());
        Self { heading: DVec3::new(cos, sin, 0.0), left: DVec3::new(-sin, cos, 0.0), up: DVec3::Z }
    }

    fn axis(&mut self, axis: TurtleAxis) -> &mut DVec3 {
        match axis {
            TurtleAxis::Heading => &mut self.heading,
            TurtleAxis::Left => &mut self.left,
            TurtleAxis::Up => &mut self.up,
        }
    }

    fn turn(&mut self, axis: TurtleAxis, toward: TurtleAxis, (sin, cos): (f64, f64)) {
        let first = *self.axis(axis);
        let second = *self.axis(toward);
        *self.axis(axis) = first * cos + second * sin;
        *self.axis(toward) = second * cos - first * sin;
    }

    fn turn_around(&mut self) {
        self.heading = -self.heading;
        self.left = -self.left;
    }

    fn level(&mut self) {
        self.left = DVec3::Y.cross(self.heading).normalize_or(self.left);
        self.up = self.heading.cross(self.left);
    }

    /// Turns toward `pull` by an angle of |heading × pull|, as in The Algorithmic Beauty of Plants.
    fn bend(&mut self, pull: DVec3) {
        let torque = self.heading.cross(pull);
        let Some(axis) = torque.try_normalize() else { return };
        let (sin, cos) = libm::sincos(torque.length());
        for vector in [&mut self.heading, &mut self.left, &mut self.up] {
            // Rodrigues' formula for a rotation about an axis.
            *vector = *vector * cos + axis.cross(*vector) * sin + axis * axis.dot(*vector) * (1.0 - cos);
        }
    }
}

/// What `[` saves and `]` restores.
#[derive(Clone, Copy)]
struct TurtleState {
    at: DVec3,
    orientation: Orientation,
    width: f64,
    /// An index into the turtle's colours, which wraps round.
    colour: usize,
    last_segment: Option<u32>,
    in_outline: bool,
}

pub struct TurtlePen<'a> {
    turtle: &'a Turtle,
    /// The sine and cosine of the turtle's angle, which most turns use.
    default_turn: (f64, f64),
    state: TurtleState,
    stack: Vec<TurtleState>,
    pub drawing: Drawing,
}

impl<'a> TurtlePen<'a> {
    pub fn new(turtle: &'a Turtle) -> Self {
        let state = TurtleState {
            at: DVec3::ZERO,
            orientation: Orientation::facing(turtle.heading),
            width: turtle.width,
            colour: 0,
            last_segment: None,
            in_outline: false,
        };
        let drawing = Drawing { page: turtle.page, ..Drawing::default() };
        let default_turn = libm::sincos(turtle.angle.to_radians());
        Self { turtle, default_turn, state, stack: Vec::new(), drawing }
    }

    /// Carries out the command of the symbol at `index`, whose first parameter is `number`.
    pub fn obey(
        &mut self,
        command: TurtleCommand,
        number: Option<f64>,
        index: usize,
        rng: &mut Rng,
    ) -> Result<()> {
        let state = &mut self.state;
        match command {
            TurtleCommand::Draw if !state.in_outline => self.draw(number.unwrap_or(1.0)),
            TurtleCommand::Draw | TurtleCommand::Move => self.advance(number.unwrap_or(1.0)),
            TurtleCommand::Turn(axis, toward) => {
                let turn = self.sine_and_cosine(number, rng);
                self.state.orientation.turn(axis, toward, turn);
            }
            TurtleCommand::TurnAround => state.orientation.turn_around(),
            TurtleCommand::Level => state.orientation.level(),
            TurtleCommand::Push => self.stack.push(*state),
            TurtleCommand::Pop => {
                *state = self.stack.pop().ok_or_else(|| {
                    Error::input(format!("symbol {} ends a branch that was never begun", index + 1))
                })?;
            }
            TurtleCommand::Thin => {
                state.width = number.unwrap_or(state.width * self.turtle.thinning).clamp(0.0, MAX_WIDTH);
            }
            TurtleCommand::Recolour => {
                state.colour = number.map_or(state.colour + 1, |number| usize::from(number as u16));
            }
            TurtleCommand::Leaf => self.add_ornament(OrnamentKind::Leaf),
            TurtleCommand::Blossom => self.add_ornament(OrnamentKind::Blossom),
            TurtleCommand::BeginOutline => {
                state.in_outline = true;
                self.add_ornament(OrnamentKind::Leaf);
            }
            TurtleCommand::EndOutline => state.in_outline = false,
            TurtleCommand::Nothing => {}
        }
        let stored = self.drawing.segments.len() + self.drawing.ornaments.len() + self.stack.len();
        limits::SEGMENTS.check(stored).map_err(|error| error.hint("use a smaller depth"))?;
        Ok(())
    }

    fn advance(&mut self, length: f64) {
        self.state.at += self.state.orientation.heading * length;
    }

    fn draw(&mut self, length: f64) {
        let from = self.state.at;
        self.advance(length);
        let index = self.drawing.segments.len() as u32;
        self.drawing.segments.push(Segment {
            from,
            to: self.state.at,
            width: self.state.width as f32,
            colour: self.turtle.colours[self.state.colour % self.turtle.colours.len()],
            parent: self.state.last_segment,
        });
        self.state.last_segment = Some(index);
        self.state.orientation.bend(self.turtle.tropism);
    }

    /// Of a turn by `degrees`, or else by the turtle's angle, with its jitter.
    fn sine_and_cosine(&self, degrees: Option<f64>, rng: &mut Rng) -> (f64, f64) {
        let max_jitter = self.turtle.jitter;
        let jitter = if max_jitter > 0.0 { max_jitter * (2.0 * rng.unit() - 1.0) } else { 0.0 };
        if degrees.is_none() && jitter == 0.0 {
            return self.default_turn;
        }
        libm::sincos((degrees.unwrap_or(self.turtle.angle) + jitter).to_radians())
    }

    fn add_ornament(&mut self, kind: OrnamentKind) {
        let segments_before = self.drawing.segments.len();
        self.drawing.ornaments.push(Ornament { at: self.state.at, kind, segments_before });
    }
}
