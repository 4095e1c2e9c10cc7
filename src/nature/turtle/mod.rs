//! The `turtle` step: reads an L-system's string as commands to draw.

use glam::DVec3;

use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::random::Rng;
use crate::grammar::lsystem::LString;
use crate::nature::drawing::{Drawing, Ornament, Page, Segment};
use crate::nature::picture::Rgb;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Order {
    Draw,
    Move,
    /// Turns one axis of the turtle's frame toward another.
    Turn(usize, usize),
    About,
    Level,
    Push,
    Pop,
    Thin,
    Recolour,
    Leaf,
    Blossom,
    /// Begins and ends an outline, which is drawn as one leaf.
    Outline(bool),
    Nothing,
}

const HEADING: usize = 0;
const LEFT: usize = 1;
const UP: usize = 2;

/// Its name, its usual symbols, and the order.
const ORDERS: [(&str, &str, Order); 19] = [
    ("draw", "FG", Order::Draw),
    ("move", "f", Order::Move),
    ("left", "+", Order::Turn(HEADING, LEFT)),
    ("right", "-", Order::Turn(LEFT, HEADING)),
    ("down", "&", Order::Turn(UP, HEADING)),
    ("up", "^", Order::Turn(HEADING, UP)),
    ("roll-left", "\\", Order::Turn(UP, LEFT)),
    ("roll-right", "/", Order::Turn(LEFT, UP)),
    ("about", "|", Order::About),
    ("level", "$", Order::Level),
    ("push", "[", Order::Push),
    ("pop", "]", Order::Pop),
    ("thin", "!", Order::Thin),
    ("colour", "'", Order::Recolour),
    ("leaf", "~", Order::Leaf),
    ("blossom", "@", Order::Blossom),
    ("begin-leaf", "{", Order::Outline(true)),
    ("end-leaf", "}", Order::Outline(false)),
    ("nothing", "", Order::Nothing),
];

#[derive(Clone, Debug)]
pub struct Turtle {
    pub angle: f64,
    heading: f64,
    width: f64,
    thinning: f64,
    /// The most that a turn may be off, in degrees.
    jitter: f64,
    /// The pull on each segment; its length is the strength.
    tropism: DVec3,
    colours: Vec<Rgb>,
    commands: Vec<(char, Order)>,
    pub foliage: bool,
    pub page: Page,
}

#[derive(Clone, Copy)]
struct State {
    at: DVec3,
    frame: [DVec3; 3],
    width: f64,
    colour: usize,
    parent: Option<u32>,
    in_outline: bool,
}

impl Default for Turtle {
    fn default() -> Self {
        let (tropism, commands, page) = Default::default();
        Self {
            angle: 90.0,
            heading: 90.0,
            width: 0.0,
            thinning: 0.7,
            jitter: 0.0,
            tropism,
            colours: vec![Rgb([60, 140, 50])],
            commands,
            foliage: false,
            page,
        }
    }
}

impl Turtle {
    pub const KEYS: &[&str] = &[
        "angle", "heading", "width", "thinning", "jitter", "tropism", "colours", "commands", "foliage",
        "columns", "rows", "style",
    ];

    pub fn read(step: &Node) -> Result<Self> {
        let usual = Self::default();
        let real = |key, range, default| {
            step.optional(key, |node| node.number(range)).map(|value| value.unwrap_or(default))
        };
        let tropism = match step.list_of("tropism", |part| part.number(-10.0..=10.0))?[..] {
            [] => DVec3::ZERO,
            [x, y] => DVec3::new(x, y, 0.0),
            [x, y, z] => DVec3::new(x, y, z),
            _ => return Err(step.require("tropism")?.expected("`[x, y]` or `[x, y, z]`")),
        };
        let commands = step
            .table("commands")?
            .iter()
            .map(|entry| Ok((entry.glyph()?, entry.node.choice("command", &ORDERS.map(|it| (it.0, it.2)))?)));
        Ok(Self {
            angle: real("angle", -3600.0..=3600.0, usual.angle)?,
            heading: real("heading", -360.0..=360.0, usual.heading)?,
            width: real("width", 0.0..=1e6, usual.width)?,
            thinning: real("thinning", 0.0..=10.0, usual.thinning)?,
            jitter: real("jitter", 0.0..=180.0, usual.jitter)?,
            tropism,
            colours: Some(step.list_of("colours", Rgb::read)?)
                .filter(|colours| !colours.is_empty())
                .unwrap_or(usual.colours),
            commands: commands.collect::<Result<_>>()?,
            foliage: step.optional("foliage", Node::boolean)?.unwrap_or(false),
            page: Page::read(step)?,
        })
    }

    pub fn run(&self, word: &LString, rng: &mut Rng) -> Result<Drawing> {
        let orders: [Order; 256] = std::array::from_fn(|symbol| {
            let letter = word.letter(symbol as u8);
            let own = self.commands.iter().find(|(known, _)| *known == letter).map(|it| it.1);
            own.or(ORDERS.iter().find(|it| it.1.contains(letter)).map(|it| it.2)).unwrap_or(Order::Nothing)
        });
        let (usual_turn, (sin, cos)) =
            (libm::sincos(self.angle.to_radians()), libm::sincos(self.heading.to_radians()));
        let frame = [DVec3::new(cos, sin, 0.0), DVec3::new(-sin, cos, 0.0), DVec3::Z];
        let mut state =
            State { at: DVec3::ZERO, frame, width: self.width, colour: 0, parent: None, in_outline: false };
        let (mut drawing, mut stack) = (Drawing { page: self.page, ..Drawing::default() }, Vec::new());
        for (index, &symbol) in word.symbols.iter().enumerate() {
            let (order, number) = (orders[usize::from(symbol)], word.numbers(index).first().copied());
            if number.is_some_and(|number| number.is_nan() || number.abs() > 1e12) && order != Order::Nothing
            {
                return Err(Error::input(format!(
                    "symbol {}, `{}`, has a number that is too large or is no number",
                    index + 1,
                    word.letter(symbol)
                )));
            }
            match order {
                Order::Draw | Order::Move => {
                    let (from, to) = (state.at, state.at + state.frame[HEADING] * number.unwrap_or(1.0));
                    state.at = to;
                    if order == Order::Draw && !state.in_outline {
                        let parent = state.parent.replace(drawing.segments.len() as u32);
                        drawing.segments.push(Segment {
                            from,
                            to,
                            width: state.width as f32,
                            colour: self.colours[state.colour % self.colours.len()],
                            parent,
                        });
                        state.bend(self.tropism);
                    }
                }
                Order::Turn(axis, toward) => {
                    let off = if self.jitter > 0.0 { self.jitter * (2.0 * rng.unit() - 1.0) } else { 0.0 };
                    let (sin, cos) = if number.is_none() && off == 0.0 {
                        usual_turn
                    } else {
                        libm::sincos((number.unwrap_or(self.angle) + off).to_radians())
                    };
                    let (first, second) = (state.frame[axis], state.frame[toward]);
                    (state.frame[axis], state.frame[toward]) =
                        (first * cos + second * sin, second * cos - first * sin);
                }
                Order::About => state.frame = [-state.frame[HEADING], -state.frame[LEFT], state.frame[UP]],
                Order::Level => {
                    let left = DVec3::Y.cross(state.frame[HEADING]).normalize_or(state.frame[LEFT]);
                    state.frame = [state.frame[HEADING], left, state.frame[HEADING].cross(left)];
                }
                Order::Push => stack.push(state),
                Order::Pop => {
                    state = stack.pop().ok_or_else(|| {
                        Error::input(format!("symbol {} ends a branch that was never begun", index + 1))
                    })?
                }
                Order::Thin => state.width = number.unwrap_or(state.width * self.thinning).clamp(0.0, 1e6),
                Order::Recolour => {
                    state.colour = number.map_or(state.colour + 1, |number| number as u16 as usize)
                }
                Order::Leaf | Order::Blossom | Order::Outline(true) => {
                    drawing.ornaments.push(Ornament {
                        at: state.at,
                        blossom: order == Order::Blossom,
                        after: drawing.segments.len(),
                    });
                    state.in_outline |= order == Order::Outline(true);
                }
                Order::Outline(false) => state.in_outline = false,
                Order::Nothing => continue,
            }
            limits::SEGMENTS
                .check(drawing.segments.len() + drawing.ornaments.len() + stack.len())
                .map_err(|error| error.hint("use a smaller depth"))?;
        }
        if self.foliage {
            drawing.flesh_out();
        }
        Ok(drawing)
    }
}

impl State {
    /// Turns toward `pull` by an angle of |heading × pull|, as the book has it.
    fn bend(&mut self, pull: DVec3) {
        let torque = self.frame[HEADING].cross(pull);
        if let Some(axis) = torque.try_normalize() {
            let (sin, cos) = libm::sincos(torque.length());
            self.frame = self.frame.map(|vector| {
                vector * cos + axis.cross(vector) * sin + axis * axis.dot(vector) * (1.0 - cos)
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::document::toml;

    fn end(word: &str, step: &str) -> [i32; 3] {
        let drawing = Turtle::read(&toml(step))
            .unwrap()
            .run(&LString::plain(word.into(), Vec::new()), &mut Rng::new(0))
            .unwrap();
        drawing.segments.last().unwrap().to.to_array().map(|part| (part * 10.0).round() as i32)
    }

    #[test]
    fn each_command_moves_the_turtle_as_in_the_book() {
        for (word, at) in [
            ("F+F", [-10, 10, 0]),
            ("f-F", [10, 10, 0]),
            ("F|FF", [0, -10, 0]),
            ("F[+F]F", [0, 20, 0]),
            ("&F", [0, 0, -10]),
            ("^F", [0, 0, 10]),
            ("\\+F", [0, 0, -10]),
            ("/+F", [0, 0, 10]),
        ] {
            assert_eq!(end(word, ""), at, "{word}");
        }
        assert_eq!(
            end("abaF", "heading = 0\ncommands = { a = 'draw', b = 'left', F = 'nothing' }"),
            [10, 10, 0]
        );
        assert_eq!(end("FF", "heading = 0\ntropism = [0, -0.5]"), [19, -5, 0]);
    }
}
