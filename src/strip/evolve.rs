//! The `strip` step: evolves a level a section at a time, and proves it.

use super::chunks::{GROUND, Section, build};
use super::level::{AIR, ROWS, Strip};
use super::measure::difficulty;
use super::physics::Course;
use super::solve::EASY;
use crate::base::document::{Node, Value};
use crate::base::error::{Error, Result, Source, Span};
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::observer::{Event, Observer, Preview};
use crate::base::random::Rng;
use crate::grammar::bnf::{Bnf, Mapping};
use crate::search::curve::{Curve, Fitness};
use crate::search::{Method, Problem, Search};

/// Plain ground at the start and at the end.
const APRON: i32 = 6;
/// Columns with no enemy at the start of the first section, where the player finds the keys, and of the rest.
const CALM: [i32; 2] = [12, 3];
/// About how wide a section is. A curve is followed one section at a time.
const SECTION: usize = 46;
const COLUMNS_PER_CHUNK: f64 = 7.0;
/// More plain ground in a row than this is dull.
const LONGEST_FLAT: usize = 6;
/// The cost of a genome whose codons run out.
const INVALID: f64 = 1000.0;
const LONGEST_GENOME: usize = 400;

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
        let text = include_str!("../../config/strip.bnf");
        let usual = Node {
            span: Span::new(&Source::new("strip.bnf", text), 0..text.len()),
            value: Value::Text(text.to_owned()),
        };
        let curve = step
            .get("curve")
            .filter(|curve| curve.text().is_ok_and(|text| !text.is_empty()) || curve.text().is_err());
        let level = step
            .optional("difficulty", |level| level.number(0.0..=100.0))?
            .map(|level| Curve([level.max(1.0); _]));
        Ok(Self {
            grammar: Bnf::read(step.get("grammar").unwrap_or(&usual))?,
            mapping: Mapping::read(step)?,
            length: step.optional("length", |length| length.integer(40..=2000))?.unwrap_or(150),
            target: curve.map(Curve::read).transpose()?.or(level),
            search: Search { method: Method::Genetic, budget: 1200, population: 16, enough: 0.3 }
                .read(step, false)?,
        })
    }

    pub fn run(&self, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<Strip> {
        let (length, inner) = (self.length as i32, self.length - 2 * APRON as usize);
        let mut map = Grid::from_fn(length, ROWS, |at| if at.y >= GROUND { 'X' } else { AIR });
        (map[Pos::new(2, GROUND - 1)], map[Pos::new(length - 3, GROUND - 1)]) = ('M', 'F');
        let (count, mut difficulties) = (((inner + SECTION / 2) / SECTION).max(1), Vec::new());
        for index in 0..count {
            let [start, end] = [index, index + 1].map(|index| APRON + (index * inner / count) as i32);
            let target = self.target.as_ref().map(|curve| curve.for_task(index, count));
            let mut brief = Brief {
                designer: self,
                width: end - start,
                calm: CALM[usize::from(index > 0)],
                target,
                best: f64::MAX,
                history: Vec::new(),
            };
            self.search.run(&mut brief, rng, observer)?;
            for section in &brief.history {
                section.iter().for_each(|(at, &glyph)| map[at + Pos::new(start, 0)] = glyph);
                observer.emit(Event::Frame(&|| Preview::Grid(map.clone())));
            }
            difficulties.push(
                difficulty(
                    brief.history.last().ok_or_else(|| Error::unmet("every genome ran out of codons"))?,
                )
                .round(),
            );
        }
        let course = Course::new(Strip { map, ..Strip::default() });
        let solution =
            course.solve(EASY).ok_or_else(|| Error::unmet("the strip cannot be won with a margin"))?;
        let notes = self
            .target
            .as_ref()
            .map(|curve| curve.fit(&difficulties, Fitness::Rms).to_fields())
            .unwrap_or_default();
        Ok(Strip { solution: Some(solution), notes, ..course.strip })
    }
}

struct Brief<'a> {
    designer: &'a StripEvolver,
    width: i32,
    calm: i32,
    target: Option<f64>,
    best: f64,
    /// Each section that was the best so far.
    history: Vec<Grid<char>>,
}

fn codons(count: usize, rng: &mut Rng) -> Vec<u32> {
    (0..count).map(|_| (rng.bits() >> 44) as u32).collect()
}

impl Brief<'_> {
    /// The chapter's two terms, the distance from the difficulty wanted, and dullness.
    fn judge(&self, section: &Section) -> Vec<f64> {
        let is_plain = |x| {
            (0..ROWS).all(|y| {
                (section.map[Pos::new(x, y)] == 'X') == (y >= GROUND)
                    && "X-gr".contains(section.map[Pos::new(x, y)])
            })
        };
        let plain: Vec<bool> = (0..self.width).map(is_plain).collect();
        // Half as long at either end, where the next section's flat is added.
        let runs: Vec<&[bool]> = plain.chunk_by(bool::eq).collect();
        let excess = |(index, run): (usize, &&[bool])| {
            usize::from(run[0])
                * run.len().saturating_sub(LONGEST_FLAT >> usize::from(index == 0 || index + 1 == runs.len()))
        };
        let has_reward = section.map.cells().iter().any(|&glyph| "oQ@C".contains(glyph));
        let dullness = 0.3 * runs.iter().enumerate().map(excess).sum::<usize>() as f64
            + 0.5 * 4usize.saturating_sub(section.variety) as f64
            + 2.0 * f64::from(!has_reward);
        let miss = self.target.map_or(0.0, |target| (difficulty(&section.map) - target).abs() / 5.0);
        vec![
            0.4 * (section.placed as f64 - (f64::from(self.width) / COLUMNS_PER_CHUNK).round()).abs(),
            0.25 * section.conflicts as f64,
            miss,
            dullness,
        ]
    }
}

impl Problem for Brief<'_> {
    type Genome = Vec<u32>;

    fn random(&mut self, rng: &mut Rng) -> Vec<u32> {
        codons(40 + rng.below(60), rng)
    }

    /// Mostly a change of a codon; at times a few more, or a few fewer.
    fn mutate(&self, genome: &Vec<u32>, rng: &mut Rng) -> Vec<u32> {
        let (mut next, at) = (genome.clone(), rng.below(genome.len()));
        match rng.below(8) {
            0 if next.len() < LONGEST_GENOME => _ = next.splice(at..at, codons(1 + rng.below(6), rng)),
            1 if next.len() > 20 => _ = next.drain(at..(at + 1 + rng.below(6)).min(genome.len())),
            2 | 3 => next[at] = (next[at] + rng.below(13) as u32).saturating_sub(6),
            _ => (0..=rng.below(2)).for_each(|_| next[rng.below(genome.len())] = codons(1, rng)[0]),
        }
        next
    }

    fn cross(&self, first: &Vec<u32>, second: &Vec<u32>, rng: &mut Rng) -> Vec<u32> {
        let cut = rng.below(first.len().min(second.len()));
        [&first[..cut], &second[cut..]].concat()
    }

    fn costs(&mut self, genome: &Vec<u32>) -> Result<Vec<f64>> {
        let Some(sentence) = self.designer.grammar.map(genome, self.designer.mapping)? else {
            return Ok(vec![INVALID; 4]);
        };
        let section = build(&sentence, self.width, self.calm)?;
        let costs = self.judge(&section);
        if costs.iter().sum::<f64>() < self.best {
            self.best = costs.iter().sum();
            self.history.push(section.map);
        }
        Ok(costs)
    }
}
