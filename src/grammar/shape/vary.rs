//! What differs inside a shape from one use to the next, after the vaults of Dungeon Crawl Stone Soup.
//!
//! ```text
//!   vary.a = "XX."                       each `a` is drawn from these glyphs
//!   vary.b = { all = "0Y" }              one draw serves every `b`
//!   vary.c = { count = 2, of = "8" }     exactly two are `8`, and the others floor
//!   vary.d = { hold = "pond | tree" }    each rectangle of `d` holds one of the step's insets
//! ```

use std::ops::RangeInclusive;

use super::inset::{InsetRule, Insets};
use super::variant::{CONNECTOR, FLOOR, SPOT, WALL};
use crate::base::document::{Node, Value};
use crate::base::error::Result;
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;
use crate::base::limits;
use crate::base::random::Rng;

/// A shape's `vary` table.
#[derive(Clone, Debug, Default)]
pub struct Substitutions(Vec<(char, Substitution)>);

/// What becomes of the places of one glyph. In a list of glyphs, one that is given twice is twice as likely.
#[derive(Clone, Debug)]
enum Substitution {
    Each(Vec<char>),
    All(Vec<char>),
    Counted { count: RangeInclusive<usize>, of: Vec<char>, rest: Vec<char> },
    Hold(InsetRule),
}

impl Substitutions {
    /// `picture_glyphs` are the shape's, and `inset_names` are those of the step.
    pub fn read(shape: &Node, picture_glyphs: &[char], inset_names: &[&str]) -> Result<Self> {
        let mut substitutions = Vec::new();
        for entry in shape.table("vary")? {
            let glyph = entry.glyph()?;
            if [WALL, CONNECTOR, SPOT].contains(&glyph) {
                return Err(entry.key_span.error(format!("`{glyph}` has a meaning of its own in a shape")));
            }
            if !picture_glyphs.contains(&glyph) {
                return Err(entry.key_span.error(format!("the shape has no `{glyph}` to vary")));
            }
            substitutions.push((glyph, Substitution::read(&entry.node, inset_names)?));
        }
        Ok(Self(substitutions))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The glyphs that a picture of `glyphs` can end up with, apart from those of insets.
    pub fn outcomes(&self, glyphs: &[char]) -> Vec<char> {
        let mut outcomes = glyphs.to_vec();
        outcomes.retain(|glyph| self.0.iter().all(|(varied, _)| varied != glyph));
        for (_, substitution) in &self.0 {
            match substitution {
                Substitution::Each(choices) | Substitution::All(choices) => outcomes.extend(choices),
                Substitution::Counted { of, rest, .. } => outcomes.extend(of.iter().chain(rest)),
                Substitution::Hold(_) => {}
            }
        }
        outcomes
    }

    pub fn inset_rules(&self) -> impl Iterator<Item = &InsetRule> {
        self.0.iter().filter_map(|(_, substitution)| match substitution {
            Substitution::Hold(rule) => Some(rule),
            _ => None,
        })
    }

    /// One variation of `picture`. What one substitution writes, no other reads.
    pub fn apply(&self, picture: &Grid<char>, insets: &Insets, rng: &mut Rng) -> Grid<char> {
        let mut varied = picture.clone();
        for (glyph, substitution) in &self.0 {
            let mut places: Vec<Pos> = picture.bounds().tiles().filter(|&at| picture[at] == *glyph).collect();
            match substitution {
                Substitution::Each(choices) => scatter(&mut varied, &places, choices, rng),
                Substitution::All(choices) => scatter(&mut varied, &places, &[draw(choices, rng)], rng),
                Substitution::Counted { count, of, rest } => {
                    rng.shuffle(&mut places);
                    let (chosen, others) = places.split_at(rng.in_range(count).min(places.len()));
                    scatter(&mut varied, chosen, of, rng);
                    scatter(&mut varied, others, rest, rng);
                }
                Substitution::Hold(rule) => {
                    scatter(&mut varied, &places, &[FLOOR], rng);
                    for area in rectangles(picture, *glyph) {
                        insets.fill(&mut varied, area, rule, rng);
                    }
                }
            }
        }
        varied
    }
}

impl Substitution {
    fn read(node: &Node, inset_names: &[&str]) -> Result<Self> {
        if !matches!(node.value, Value::Table(_)) {
            return Ok(Self::Each(read_glyphs(node)?));
        }
        node.allow_keys(&["all", "hold", "count", "of", "rest"])?;
        if let Some(choices) = node.get("all") {
            node.allow_keys(&["all"])?;
            return Ok(Self::All(read_glyphs(choices)?));
        }
        if let Some(rule) = node.get("hold") {
            node.allow_keys(&["hold"])?;
            return Ok(Self::Hold(InsetRule::read(rule, inset_names)?));
        }
        Ok(Self::Counted {
            count: node.require("count")?.range(limits::SHAPE_SIDE.max * limits::SHAPE_SIDE.max)?,
            of: read_glyphs(node.require("of")?)?,
            rest: node.optional("rest", read_glyphs)?.unwrap_or_else(|| vec![FLOOR]),
        })
    }
}

/// A string of one glyph or more. Connectors are not among them, since rooms are chosen by theirs.
pub fn read_glyphs(node: &Node) -> Result<Vec<char>> {
    let glyphs: Vec<char> = node.text()?.chars().collect();
    if glyphs.is_empty() || glyphs.contains(&CONNECTOR) {
        return Err(node.expected("one glyph or more, other than `+`"));
    }
    Ok(glyphs)
}

fn draw(choices: &[char], rng: &mut Rng) -> char {
    rng.pick(choices).copied().unwrap_or(FLOOR)
}

fn scatter(picture: &mut Grid<char>, places: &[Pos], choices: &[char], rng: &mut Rng) {
    for &at in places {
        picture[at] = draw(choices, rng);
    }
}

/// The places of `glyph` as rectangles, each as wide and then as tall as it can be.
fn rectangles(picture: &Grid<char>, glyph: char) -> Vec<Rect> {
    let mut left = picture.map(|&own| own == glyph);
    let mut found = Vec::new();
    for corner in picture.bounds().tiles() {
        let fits =
            |width, height| Rect::new(corner, width, height).tiles().all(|at| left.get(at) == Some(&true));
        let Some(width) = (1..).take_while(|&width| fits(width, 1)).last() else { continue };
        let height = (1..).take_while(|&height| fits(width, height)).last().unwrap_or(1);
        let area = Rect::new(corner, width, height);
        for at in area.tiles() {
            left[at] = false;
        }
        found.push(area);
    }
    found
}
