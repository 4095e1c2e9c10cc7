//! The L-systems of Fractint's `.l` files, and the turtle that draws them.

use glam::DVec3;

use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::grammar::lsystem::Table;
use crate::nature::drawing::{Drawing, Page, Segment};
use crate::nature::picture::Rgb;

/// With no depth given, the deepest with at most this many symbols is drawn.
const COMFORTABLE: usize = 12_000;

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

/// The name and the body of each entry. Blocks with no name are prose.
pub fn entries(text: &str) -> Vec<(String, Vec<&str>)> {
    let (mut entries, mut open): (Vec<(String, Vec<&str>)>, _) = (Vec::new(), None::<(&str, Vec<&str>)>);
    let mut close = |block: Option<(&str, _)>| {
        if let Some((name, body)) =
            block.filter(|(name, _)| !name.is_empty() && !name.eq_ignore_ascii_case("comment"))
        {
            let twins = entries
                .iter()
                .filter(|(known, _)| {
                    known.split('#').next().is_some_and(|known| known.eq_ignore_ascii_case(name))
                })
                .count();
            entries.push((if twins == 0 { name.to_owned() } else { format!("{name}#{}", twins + 1) }, body));
        }
    };
    for mut line in text.lines().map(|line| line.split(';').next().unwrap_or_default()).take(200_000) {
        // A new entry also ends one that was never closed, so that a broken one spoils no other.
        if let Some((name, rest)) = line.split_once('{').filter(|(name, _)| {
            !name.contains('=') && (open.is_none() || name.split_whitespace().count() == 1)
        }) {
            close(open.replace((name.split_whitespace().next().unwrap_or_default(), Vec::new())));
            line = rest;
        }
        let (inside, ends) = line.split_once('}').map_or((line, false), |(inside, _)| (inside, true));
        open.iter_mut().for_each(|(_, body)| body.push(inside.trim()));
        close(open.take_if(|_| ends));
    }
    close(open);
    entries
}

/// The `fractint` step: one entry of a file.
#[derive(Clone, Debug)]
pub struct Fractint {
    /// A broken entry is reported when it is run, so that its file can still be opened.
    system: Result<System>,
    depth: Option<usize>,
    page: Page,
}

#[derive(Clone, Debug, Default)]
struct System {
    /// Turns in a circle.
    angle: i64,
    axiom: Vec<u8>,
    table: Table,
}

impl System {
    fn read(body: &[&str]) -> Result<Self> {
        let mut system = Self::default();
        for line in body.iter().map(|line| line.to_ascii_uppercase()) {
            let first = |text: &str| text.split_whitespace().next().unwrap_or_default().as_bytes().to_vec();
            let keyword = |word| {
                line.strip_prefix(word).map(|rest| {
                    rest.trim_start_matches(|letter: char| letter == '=' || letter.is_whitespace())
                })
            };
            match (
                keyword("ANGLE"),
                keyword("AXIOM"),
                line.split_once('=').map(|(left, right)| (left.trim().as_bytes(), right)),
            ) {
                (Some(turns), ..) => system.angle = (number(&mut turns.as_bytes()) as i64).min(1_000_000),
                (_, Some(axiom), _) => system.axiom = first(axiom),
                (.., Some((&[symbol], successor))) => {
                    system.table.successor(symbol).get_or_insert_default().extend(first(successor))
                }
                _ if !line.contains(char::is_alphanumeric) => {}
                _ => {
                    return Err(Error::input(format!(
                        "`{line}` is not an angle, an axiom or a rule for one symbol"
                    )));
                }
            }
        }
        if system.axiom.is_empty() || system.angle < 1 {
            return Err(Error::input("it needs an `Angle` and an `Axiom`"));
        }
        Ok(system)
    }
}

/// Takes the digits at the start. A missing number is 0.
fn number(rest: &mut &[u8]) -> f64 {
    let (digits, after) = rest
        .split_at(rest.iter().position(|byte| !byte.is_ascii_digit() && *byte != b'.').unwrap_or(rest.len()));
    *rest = after;
    let digits = str::from_utf8(digits).unwrap_or_default();
    digits[..digits.match_indices('.').nth(1).map_or(digits.len(), |(at, _)| at)].parse().unwrap_or(0.0)
}

#[derive(Clone, Copy)]
struct State {
    at: DVec3,
    /// The heading of `F` and `G` in turns, and that of `D` and `M` in degrees.
    turns: i64,
    degrees: f64,
    step: f64,
    sign: i64,
    colour: i64,
}

impl Fractint {
    pub const KEYS: &[&str] = &["text", "entry", "depth", "columns", "rows", "style"];

    pub fn read(step: &Node) -> Result<Self> {
        let (entries, wanted) = (entries(step.require("text")?.text()?), step.require("entry")?.text()?);
        let found = entries.iter().find(|(name, _)| name.eq_ignore_ascii_case(wanted));
        let (name, body) = found
            .ok_or_else(|| Error::unknown("entry", wanted, entries.iter().map(|(name, _)| name.as_str())))?;
        let depth = step
            .optional("depth", |depth| depth.number(-1.0..=1e9))?
            .filter(|depth| *depth >= 0.0)
            .map(|depth| depth as usize);
        Ok(Self {
            system: System::read(body).map_err(|error| error.context(format_args!("entry `{name}`"))),
            depth,
            page: Page::read(step)?,
        })
    }

    pub fn run(&self) -> Result<Drawing> {
        let System { angle, axiom, table } = self.system.as_ref().map_err(Error::clone)?;
        let depth = self.depth.unwrap_or_else(|| {
            table.lengths(axiom).take(13).take_while(|&length| length <= COMFORTABLE).count().max(2) - 1
        });
        let symbols = table.expand(axiom, depth, limits::L_SYMBOLS.max)?;
        let mut state = State { at: DVec3::ZERO, turns: 0, degrees: 0.0, step: 1.0, sign: 1, colour: 15 };
        let (mut drawing, mut stack, mut rest) =
            (Drawing { page: self.page, ..Drawing::default() }, Vec::new(), &symbols[..]);
        while let Some((&symbol, after)) = rest.split_first() {
            rest = after;
            match symbol {
                b'F' | b'G' | b'D' | b'M' => {
                    let degrees = if b"FG".contains(&symbol) {
                        state.turns.rem_euclid(*angle) as f64 * 360.0 / *angle as f64
                    } else {
                        state.degrees
                    };
                    let ((sin, cos), from) = (libm::sincos(degrees.to_radians()), state.at);
                    state.at += DVec3::new(cos, sin, 0.0) * state.step;
                    let segment = Segment {
                        from,
                        to: state.at,
                        width: 0.0,
                        colour: Rgb(PALETTE[state.colour.rem_euclid(16) as usize]),
                        parent: None,
                    };
                    drawing.segments.extend(b"FD".contains(&symbol).then_some(segment));
                }
                b'+' => state.turns += state.sign,
                b'-' => state.turns -= state.sign,
                b'|' => state.turns += angle / 2,
                b'!' => state.sign = -state.sign,
                b'\\' => state.degrees += number(&mut rest) * state.sign as f64,
                b'/' => state.degrees -= number(&mut rest) * state.sign as f64,
                b'@' => {
                    let (marks, after) =
                        rest.split_at(rest.iter().take(2).take_while(|mark| b"IQ".contains(mark)).count());
                    rest = after;
                    let factor =
                        if marks.contains(&b'Q') { number(&mut rest).sqrt() } else { number(&mut rest) };
                    state.step *= if marks.contains(&b'I') && factor > 0.0 { 1.0 / factor } else { factor };
                }
                b'C' => state.colour = number(&mut rest) as i64 % 256,
                b'<' => state.colour += number(&mut rest) as i64 % 256,
                b'>' => state.colour -= number(&mut rest) as i64 % 256,
                b'[' => stack.push(state),
                b']' => {
                    state = stack
                        .pop()
                        .ok_or_else(|| Error::input("the entry has a `]` with no `[` before it"))?
                }
                _ => continue,
            }
            if !state.at.is_finite() {
                return Err(
                    Error::input("the entry's step grows too large to draw").hint("use a smaller depth")
                );
            }
            limits::SEGMENTS
                .check(drawing.segments.len() + stack.len())
                .map_err(|error| error.hint("use a smaller depth"))?;
        }
        Ok(Drawing { depth: Some(depth), ..drawing })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::document::toml;

    const FILE: &str = r#"{ Some prose, with no name. }
Broken { ; never closed
  Axiom F
Turns {
  angle=5;
  axiom g
  AXIOM f|F!+F[@iq4F]G
  }
Rules { Angle 4
  Axiom x"
  x=F+
  X=Dy ; joined end to end
  "=\90C12@2D
  y=
}"#;

    fn ends(entry: &str) -> Result<Vec<[i32; 2]>> {
        let drawing =
            Fractint::read(&toml(&format!("text = '''{FILE}'''\nentry = '{entry}'\ndepth = 2")))?.run()?;
        Ok(drawing
            .segments
            .iter()
            .map(|it| [it.to.x, it.to.y].map(|part| (part * 10.0).round() as i32))
            .collect())
    }

    #[test]
    fn entries_run_by_fractints_rules_and_a_broken_one_spoils_no_other() {
        assert_eq!(
            entries(FILE).iter().map(|(name, _)| name.as_str()).collect::<Vec<_>>(),
            ["Broken", "Turns", "Rules"]
        );
        assert_eq!(ends("turns").unwrap(), [[10, 0], [2, 6], [5, 15], [7, 20]]);
        assert_eq!(ends("Rules").unwrap(), [[10, 0], [20, 0], [20, 20]]);
        assert_eq!(
            ends("Broken").unwrap_err().message(),
            "entry `Broken`: it needs an `Angle` and an `Axiom`"
        );
    }
}
