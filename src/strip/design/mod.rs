//! Evolves a strip a section at a time (Shaker and others, 2012), and proves it.
//!
//! ```text
//! genome ──grammar──▶ sentence ─┬─ pieces, in a row ──┬─▶ section ──fitness, target──▶ costs
//!                               └─ chunks, scattered ─┘
//! ```

mod chunk;
mod fitness;
mod paint;
mod piece;
mod problem;
mod scatter;
mod section;
mod sentence;
mod target;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;

use self::chunk::GROUND_Y;
use self::piece::{FAMILIES, Role};
use self::problem::SectionProblem;
use self::section::{Section, Site, paint_ground, paste};
use self::target::Target;
use super::glyph;
use super::level::{ROWS, Strip};
use super::measure::hazards;
use super::physics::Course;
use super::solve::Skill;
use crate::base::document::{Node, Value};
use crate::base::error::{Error, Result, Source, Span};
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::observer::{Observer, Preview};
use crate::base::random::Rng;
use crate::grammar::bnf::{Bnf, Mapping};
use crate::search::curve::{Curve, CurveFit};
use crate::search::{GenomeKind, Method, Search};

const LENGTHS: RangeInclusive<usize> = 40..=2000;
const DEFAULT_LENGTH: usize = 150;
/// A warning suggests a length that is a multiple of this.
const LENGTH_STEP: usize = 50;
const DEFAULT_SEARCH: Search =
    Search { method: Method::Genetic, budget: 1200, population: 16, enough: 0.6, patience: None };
const MAX_TRIES: usize = 3;
/// Columns of plain ground at each end of the strip. A curve runs between them.
const END_COLUMNS: i32 = 6;
/// How many of those lie behind the start, and beyond the goal.
const MARKER_MARGIN: i32 = 2;
/// A long strip takes up a new motif after this many columns, if there is room to teach and vary it.
const MOTIF_COLUMNS: i32 = 130;
const MIN_MOTIF_COLUMNS: i32 = 70;

#[derive(Clone, Debug)]
pub struct StripEvolver {
    grammar: Bnf,
    mapping: Mapping,
    length: usize,
    target: Option<Target>,
    search: Search,
}

impl StripEvolver {
    pub const KEYS: &[&str] = &[
        "grammar",
        "wraps",
        "mapping",
        "length",
        "difficulty",
        "curve",
        "method",
        "budget",
        "population",
        "patience",
    ];

    pub fn read(step: &Node) -> Result<Self> {
        let difficulty = step.optional("difficulty", |node| node.number(0.0..=100.0))?;
        let flat_curve = difficulty.map(|difficulty| Curve([difficulty.max(1.0); _]));
        let length = step.optional("length", |node| node.integer(LENGTHS))?.unwrap_or(DEFAULT_LENGTH);
        Ok(Self {
            grammar: Bnf::read(step.get("grammar").unwrap_or(&default_grammar()))?,
            mapping: Mapping::read(step)?,
            length,
            target: read_curve(step)?.or(flat_curve).map(|curve| Target::new(curve, inner_columns(length))),
            search: DEFAULT_SEARCH.read(step, GenomeKind::Other)?,
        })
    }

    pub fn run(&self, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<Strip> {
        self.grammar.report_warnings(observer);
        if let Some(warning) = self.fine_curve_warning() {
            observer.emit(|listener| listener.on_notice(&warning));
        }
        let (map, fit) = self.evolve_map(rng, observer)?;
        observer.emit(|listener| listener.on_frame(&|| Preview::Grid(map.clone())));
        let course = Course::new(Strip { map, ..Strip::default() });
        let solution =
            course.solve(Skill::EASY).ok_or_else(|| Error::unmet("the strip cannot be won with a margin"))?;
        let notes = fit.map(|fit| fit.to_fields()).unwrap_or_default();
        Ok(Strip { solution: Some(solution), notes, ..course.strip })
    }

    /// The closest to the curve of a few tries. An early section can leave a later one no good choice.
    fn evolve_map(
        &self,
        rng: &mut Rng,
        observer: &mut Observer<'_>,
    ) -> Result<(Grid<char>, Option<CurveFit>)> {
        let mut best = self.join(self.evolve_sections(rng, observer)?.iter());
        let Some(target) = &self.target else { return Ok((best, None)) };
        let fit_of = |map: &Grid<char>| {
            target.fit(&hazards(map)[END_COLUMNS as usize..][..inner_columns(self.length)])
        };
        let mut best_fit = fit_of(&best);
        for _ in 1..MAX_TRIES {
            if !target.is_missed_by(&best_fit) || observer.is_stopped() {
                break;
            }
            let map = self.join(self.evolve_sections(rng, observer)?.iter());
            let fit = fit_of(&map);
            if fit.error < best_fit.error {
                (best, best_fit) = (map, fit);
            }
        }
        Ok((best, Some(best_fit)))
    }

    fn evolve_sections(&self, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<Vec<Section>> {
        let mut site = Site {
            left: END_COLUMNS,
            room: inner_columns(self.length) as i32,
            ground: GROUND_Y,
            motif: pick_motif(None, rng),
            motif_left: END_COLUMNS,
            earlier: Vec::new(),
        };
        let mut sections = Vec::new();
        let mut earlier_hazards = Vec::new();
        while site.room > 0 {
            let mut problem = SectionProblem::new(self, &site, &earlier_hazards);
            self.search.run(&mut problem, rng, observer)?;
            for section in &problem.improvements {
                let draw = || Preview::Grid(self.join(sections.iter().chain([section])));
                observer.emit(|listener| listener.on_frame(&draw));
            }
            let best =
                problem.improvements.pop().ok_or_else(|| Error::unmet("every genome ran out of codons"))?;
            earlier_hazards.extend(hazards(&best.map));
            move_past(&mut site, &best, rng);
            sections.push(best);
        }
        Ok(sections)
    }

    /// The whole map: the start, these sections, and level ground from there to the goal.
    fn join<'a>(&self, sections: impl Iterator<Item = &'a Section>) -> Grid<char> {
        let length = self.length as i32;
        let mut map = Grid::filled(length, ROWS, glyph::AIR);
        let (mut left, mut ground) = (END_COLUMNS, GROUND_Y);
        paint_ground(&mut map, 0..left, ground);
        map[Pos::new(MARKER_MARGIN, ROWS - 1 - ground)] = glyph::START;
        for section in sections {
            paste(&mut map, &section.map, left);
            left += section.map.width();
            ground = section.ground;
        }
        paint_ground(&mut map, left..length, ground);
        map[Pos::new(length - 1 - MARKER_MARGIN, ROWS - 1 - ground)] = glyph::GOAL;
        map
    }

    fn fine_curve_warning(&self) -> Option<String> {
        let target = self.target.as_ref()?;
        let fits = |length: &usize| target.fits_in(inner_columns(*length));
        if fits(&self.length) {
            return None;
        }
        let mut longer = (self.length.next_multiple_of(LENGTH_STEP)..=*LENGTHS.end()).step_by(LENGTH_STEP);
        let advice = longer.find(fits).map_or(String::new(), |length| format!(", or a length of {length}"));
        Some(format!("the curve is too fine to follow in {} columns: try fewer swings{advice}", self.length))
    }
}

fn inner_columns(length: usize) -> usize {
    length - 2 * END_COLUMNS as usize
}

/// Makes `site` that of the next section.
fn move_past(site: &mut Site, section: &Section, rng: &mut Rng) {
    site.left += section.map.width();
    site.room -= section.map.width();
    site.ground = section.ground;
    site.earlier.extend(section.pieces.iter().map(|placed| placed.id));
    if site.left - site.motif_left >= MOTIF_COLUMNS && site.room >= MIN_MOTIF_COLUMNS {
        site.motif = pick_motif(Some(site.motif), rng);
        site.motif_left = site.left;
        site.earlier.clear();
    }
}

fn pick_motif(last: Option<usize>, rng: &mut Rng) -> usize {
    let is_fresh_motif = |&index: &usize| FAMILIES[index].role == Role::Motif && Some(index) != last;
    let motifs: Vec<usize> = (0..FAMILIES.len()).filter(is_fresh_motif).collect();
    rng.pick(&motifs).copied().unwrap_or(0)
}

fn default_grammar() -> Node {
    let text = include_str!("../../../config/strip-pieces.bnf");
    Node {
        span: Span::new(&Source::new("strip-pieces.bnf", text), 0..text.len()),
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
