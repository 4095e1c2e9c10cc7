//! The turtle, which reads an L-system's string as commands to draw.

mod command;
mod pen;

use glam::DVec3;

use self::command::TurtleCommand;
use self::pen::TurtlePen;
use super::drawing::{Drawing, Page};
use crate::base::colour::Rgb;
use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::random::Rng;
use crate::grammar::lsystem::LString;

const GREEN: Rgb = Rgb([60, 140, 50]);
/// These keep every coordinate and width finite, however many commands add up.
const MAX_PARAMETER: f64 = 1e12;
const MAX_WIDTH: f64 = 1e6;

/// The settings of the `turtle` step. Angles are in degrees.
#[derive(Clone, Debug)]
pub struct Turtle {
    angle: f64,
    /// At the start, anticlockwise from the right.
    heading: f64,
    width: f64,
    /// What `!` multiplies the width by.
    thinning: f64,
    /// The most that a turn may be off.
    jitter: f64,
    /// The pull on each segment; its length is the strength.
    tropism: DVec3,
    /// Never empty.
    colours: Vec<Rgb>,
    /// The symbols that the recipe gives a meaning of its own.
    commands: Vec<(char, TurtleCommand)>,
    foliage: bool,
    page: Page,
}

impl Default for Turtle {
    fn default() -> Self {
        Self {
            angle: 90.0,
            heading: 90.0,
            width: 0.0,
            thinning: 0.7,
            jitter: 0.0,
            tropism: DVec3::ZERO,
            colours: vec![GREEN],
            commands: Vec::new(),
            foliage: false,
            page: Page::default(),
        }
    }
}

impl Turtle {
    pub const KEYS: &[&str] = &[
        "angle", "heading", "width", "thinning", "jitter", "tropism", "colours", "commands", "foliage",
        "columns", "rows", "style",
    ];

    pub fn with_foliage(angle: f64, page: Page) -> Self {
        Self { angle, page, foliage: true, ..Self::default() }
    }

    pub fn read(step: &Node) -> Result<Self> {
        let default = Self::default();
        let number = |key, range| step.optional(key, |node| node.number(range));
        Ok(Self {
            tropism: read_tropism(step)?,
            angle: number("angle", -3600.0..=3600.0)?.unwrap_or(default.angle),
            heading: number("heading", -360.0..=360.0)?.unwrap_or(default.heading),
            width: number("width", 0.0..=MAX_WIDTH)?.unwrap_or(default.width),
            thinning: number("thinning", 0.0..=10.0)?.unwrap_or(default.thinning),
            jitter: number("jitter", 0.0..=180.0)?.unwrap_or(default.jitter),
            colours: read_colours(step)?,
            commands: read_commands(step)?,
            foliage: step.optional("foliage", Node::boolean)?.unwrap_or(default.foliage),
            page: Page::read(step)?,
        })
    }

    pub fn run(&self, word: &LString, rng: &mut Rng) -> Result<Drawing> {
        let mut drawing = self.trace(word, rng, |_index, _drawing| ())?;
        if self.foliage {
            drawing.add_foliage();
        }
        Ok(drawing)
    }

    /// Draws without foliage. After each command, `note` is given its symbol's index and the drawing so far.
    pub fn trace(
        &self,
        word: &LString,
        rng: &mut Rng,
        mut note: impl FnMut(usize, &Drawing),
    ) -> Result<Drawing> {
        let commands: Vec<_> = (0..=u8::MAX).map(|symbol| self.command_for(word.letter(symbol))).collect();
        let mut pen = TurtlePen::new(self);
        for (index, &symbol) in word.symbols.iter().enumerate() {
            let command = commands[usize::from(symbol)];
            if command == TurtleCommand::Nothing {
                continue;
            }
            let number = word.numbers(index).first().copied();
            if number.is_some_and(|number| number.is_nan() || number.abs() > MAX_PARAMETER) {
                return Err(Error::input(format!(
                    "symbol {}, `{}`, has a number that is too large or is no number",
                    index + 1,
                    word.letter(symbol)
                )));
            }
            pen.obey(command, number, index, rng)?;
            note(index, &pen.drawing);
        }
        Ok(pen.drawing)
    }

    fn command_for(&self, letter: char) -> TurtleCommand {
        match self.commands.iter().find(|&&(known, _)| known == letter) {
            Some(&(_, command)) => command,
            None => TurtleCommand::default_for(letter),
        }
    }
}

fn read_tropism(step: &Node) -> Result<DVec3> {
    match step.list_of("tropism", |part| part.number(-10.0..=10.0))?[..] {
        [] => Ok(DVec3::ZERO),
        [x, y] => Ok(DVec3::new(x, y, 0.0)),
        [x, y, z] => Ok(DVec3::new(x, y, z)),
        _ => Err(step.require("tropism")?.expected("`[x, y]` or `[x, y, z]`")),
    }
}

fn read_colours(step: &Node) -> Result<Vec<Rgb>> {
    let colours = step.list_of("colours", Rgb::read)?;
    Ok(if colours.is_empty() { vec![GREEN] } else { colours })
}

fn read_commands(step: &Node) -> Result<Vec<(char, TurtleCommand)>> {
    let mut commands = Vec::new();
    for entry in step.table("commands")? {
        commands.push((entry.glyph()?, TurtleCommand::read(&entry.node)?));
    }
    Ok(commands)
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
