//! Evolves a strip a section at a time (Shaker and others, 2012), and proves it.
//!
//! ```text
//! genome ──grammar──▶ sentence ──chunk──▶ chunks ──section, paint──▶ tiles ──fitness──▶ costs
//! ```

mod chunk;
mod fitness;
mod paint;
mod problem;
pub(super) mod section;

use self::problem::SectionProblem;
use self::section::{GROUND_ROW, flat_ground};
use super::glyph;
use super::level::Strip;
use super::measure::difficulty;
use super::physics::Course;
use super::solve::Skill;
use crate::base::document::{Node, Value};
use crate::base::error::{Error, Result, Source, Span};
use crate::base::geometry::Pos;
use crate::base::observer::{Observer, Preview};
use crate::base::random::Rng;
use crate::grammar::bnf::{Bnf, Mapping};
use crate::search::curve::{Curve, Fitness};
use crate::search::{GenomeKind, Method, Search};

const DEFAULT_LENGTH: usize = 150;
const DEFAULT_SEARCH: Search =
    Search { method: Method::Genetic, budget: 1200, population: 16, enough: 0.3, patience: None };
/// Columns of plain ground at each end of the strip.
const END_COLUMNS: i32 = 6;
/// How many of those lie behind the start, and beyond the goal.
const MARKER_MARGIN: i32 = 2;
/// Columns with no enemy at the start of a section. The first has more, for the player to find the keys.
const SAFE_COLUMNS: i32 = 3;
const FIRST_SAFE_COLUMNS: i32 = 12;
/// About how wide a section is. A curve is followed one section at a time.
const SECTION_COLUMNS: usize = 46;

#[derive(Clone, Debug)]
pub struct StripEvolver {
    grammar: Bnf,
    mapping: Mapping,
    length: usize,
    target: Option<Curve>,
    search: Search,
}

impl StripEvolver {
    pub const KEYS: &[&str] =
        &["grammar", "wraps", "mapping", "length", "difficulty", "curve", "method", "budget", "population"];

    pub fn read(step: &Node) -> Result<Self> {
        let difficulty = step.optional("difficulty", |node| node.number(0.0..=100.0))?;
        let flat_curve = difficulty.map(|difficulty| Curve([difficulty.max(1.0); _]));
        Ok(Self {
            grammar: Bnf::read(step.get("grammar").unwrap_or(&default_grammar()))?,
            mapping: Mapping::read(step)?,
            length: step.optional("length", |node| node.integer(40..=2000))?.unwrap_or(DEFAULT_LENGTH),
            target: read_curve(step)?.or(flat_curve),
            search: DEFAULT_SEARCH.read(step, GenomeKind::Other)?,
        })
    }

    pub fn run(&self, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<Strip> {
        let length = self.length as i32;
        let mut map = flat_ground(length);
        map[Pos::new(MARKER_MARGIN, GROUND_ROW - 1)] = glyph::START;
        map[Pos::new(length - 1 - MARKER_MARGIN, GROUND_ROW - 1)] = glyph::GOAL;

        let columns = self.length - 2 * END_COLUMNS as usize;
        let section_count = ((columns + SECTION_COLUMNS / 2) / SECTION_COLUMNS).max(1);
        let first_column_of = |section: usize| END_COLUMNS + (section * columns / section_count) as i32;
        let mut difficulties = Vec::new();
        for index in 0..section_count {
            let left = first_column_of(index);
            let width = first_column_of(index + 1) - left;
            let safe_columns = if index == 0 { FIRST_SAFE_COLUMNS } else { SAFE_COLUMNS };
            let target = self.target.as_ref().map(|curve| curve.for_task(index, section_count));
            let mut problem = SectionProblem::new(self, width, safe_columns, target);
            self.search.run(&mut problem, rng, observer)?;

            // Each is drawn over the last, so an observer sees the evolution and the best one stays.
            for section in &problem.improvements {
                for (at, &glyph) in section.iter() {
                    map[at + Pos::new(left, 0)] = glyph;
                }
                observer.emit(|listener| listener.on_frame(&|| Preview::Grid(map.clone())));
            }
            let best =
                problem.improvements.last().ok_or_else(|| Error::unmet("every genome ran out of codons"))?;
            difficulties.push(difficulty(best).round());
        }

        let course = Course::new(Strip { map, ..Strip::default() });
        let solution =
            course.solve(Skill::EASY).ok_or_else(|| Error::unmet("the strip cannot be won with a margin"))?;
        let mut strip = Strip { solution: Some(solution), ..course.strip };
        if let Some(curve) = &self.target {
            strip.notes = curve.fit(&difficulties, Fitness::Rms).to_fields();
        }
        Ok(strip)
    }
}

fn default_grammar() -> Node {
    let text = include_str!("../../../config/strip.bnf");
    Node {
        span: Span::new(&Source::new("strip.bnf", text), 0..text.len()),
        value: Value::Text(text.to_owned()),
    }
}

/// An empty name means no curve, so that a recipe's parameter can default to none.
fn read_curve(step: &Node) -> Result<Option<Curve>> {
    match step.get("curve") {
        Some(node) if !node.text().is_ok_and(str::is_empty) => Curve::read(node).map(Some),
        _ => Ok(None),
    }
}
