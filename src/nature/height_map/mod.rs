//! Height maps from midpoint L-systems (Ashlock, Gent and Bryden, 2005).
//!
//! Each symbol stands for a square. A step raises the square's centre by the symbol's height, and
//! rewrites it into four. Heights shrink by a factor ω at each step.

use glam::DVec3;

use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::observer::Observer;
use crate::base::random::Rng;
use crate::nature::drawing::Page;
use crate::nature::mesh::Mesh;
use crate::nature::picture::{Picture, Rgb, shade};
use crate::search::{Method, Problem, Search};

/// Evolution judges a landscape at no more detail than this.
const JUDGED: usize = 6;

/// Heights on a square grid.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Relief {
    pub(crate) heights: Grid<f64>,
    /// The root mean square distance from the target, if it was evolved toward one.
    pub(crate) error: Option<f64>,
    pub(crate) page: Page,
}

/// By symbol: the four that it becomes, and its height in thousandths. The first is the axiom.
#[derive(Clone, Debug, Hash)]
pub struct System(Vec<([u8; 4], i32)>);

impl System {
    fn expand(&self, detail: usize, decay: f64) -> Grid<f64> {
        let side = 1 << detail;
        let (mut heights, mut symbols, mut scale) =
            (Grid::filled(side + 1, side + 1, 0.0), Grid::filled(1, 1, 0u8), 0.001);
        for step in (1..=detail).rev().map(|level| 1 << level) {
            for (square, &symbol) in symbols.iter() {
                let at = |x, y| Pos::new(square.x * step + x * step / 2, square.y * step + y * step / 2);
                let [a, b, c, d] = [at(0, 0), at(2, 0), at(0, 2), at(2, 2)].map(|corner| heights[corner]);
                let lift = scale * f64::from(self.0[usize::from(symbol)].1);
                for (x, y, height) in [
                    (1, 0, a + b),
                    (0, 1, a + c),
                    (2, 1, b + d),
                    (1, 2, c + d),
                    (1, 1, (a + b + c + d) / 2.0 + 2.0 * lift),
                ] {
                    heights[at(x, y)] = height / 2.0;
                }
            }
            if step > 2 {
                let quarter = |at: Pos| {
                    self.0[usize::from(symbols[Pos::new(at.x / 2, at.y / 2)])].0
                        [(at.y % 2 * 2 + at.x % 2) as usize]
                };
                symbols = Grid::from_fn(2 * symbols.width(), 2 * symbols.width(), quarter);
            }
            scale *= decay;
        }
        heights
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Target {
    Hill,
    Crater,
}

impl Target {
    fn heights(self, detail: usize) -> Grid<f64> {
        let half = f64::from(1 << detail) / 2.0;
        Grid::from_fn((1 << detail) + 1, (1 << detail) + 1, |at| {
            let radius = DVec3::new(f64::from(at.x) / half - 1.0, f64::from(at.y) / half - 1.0, 0.0).length();
            match self {
                Self::Hill => libm::exp(-3.0 * radius * radius),
                Self::Crater => 0.5 * libm::exp(-(radius - 0.55) * (radius - 0.55) / 0.06),
            }
        })
    }
}

fn distance(heights: &Grid<f64>, target: &Grid<f64>) -> f64 {
    (heights.cells().iter().zip(target.cells()).map(|(a, b)| (a - b) * (a - b)).sum::<f64>()
        / target.cells().len() as f64)
        .sqrt()
}

/// The `terrain` step.
#[derive(Clone, Debug)]
pub struct HeightMapEvolver {
    given: Option<System>,
    symbols: usize,
    detail: usize,
    decay: f64,
    target: Option<(Target, Grid<f64>)>,
    search: Search,
    page: Page,
}

impl HeightMapEvolver {
    pub const KEYS: &[&str] = &[
        "rules",
        "heights",
        "symbols",
        "detail",
        "decay",
        "target",
        "method",
        "budget",
        "population",
        "columns",
        "rows",
    ];

    pub fn read(step: &Node) -> Result<Self> {
        let rules = step.table("rules")?;
        let letters = rules.iter().take(255).map(|rule| rule.glyph()).collect::<Result<Vec<_>>>()?;
        let rule = |entry: &crate::base::document::Entry| {
            let quarters: Option<Vec<u8>> = entry
                .node
                .text()?
                .chars()
                .filter(|letter| !" /".contains(*letter))
                .map(|letter| Some(letters.iter().position(|known| *known == letter)? as u8))
                .collect();
            let quarters = quarters
                .and_then(|quarters| quarters.try_into().ok())
                .ok_or_else(|| entry.node.expected("four symbols that have rules, as in \"AB/BA\""))?;
            Ok((
                quarters,
                (1000.0 * step.require("heights")?.require(&entry.key)?.number(-1000.0..=1000.0)?) as i32,
            ))
        };
        let given = Some(System(rules.iter().map(rule).collect::<Result<_>>()?))
            .filter(|system| !system.0.is_empty());
        let detail = step.optional("detail", |detail| detail.integer(1..=11))?.unwrap_or(6);
        let target = step
            .optional("target", |it| {
                it.choice(
                    "target",
                    &[("none", None), ("hill", Some(Target::Hill)), ("crater", Some(Target::Crater))],
                )
            })?
            .flatten();
        Ok(Self {
            symbols: given
                .as_ref()
                .map(|system| system.0.len())
                .or(step.optional("symbols", |count| count.integer(1..=255))?)
                .unwrap_or(16),
            given,
            detail,
            decay: step
                .optional("decay", |decay| decay.number(0.0..=2.0))?
                .filter(|&decay| decay > 0.0)
                .unwrap_or(if target.is_some() { 0.9 } else { 0.6 }),
            target: target.map(|target| (target, target.heights(JUDGED))),
            search: Search { method: Method::Anneal, budget: 12_000, population: 30, enough: 0.0 }
                .read(step, false)?,
            page: Page::read(step)?,
        })
    }

    pub fn run(&self, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<Relief> {
        let system = match self.target {
            Some(_) => {
                self.search
                    .run(&mut &*self, rng, observer)?
                    .pop()
                    .ok_or_else(|| Error::unmet("no landscape was tried"))?
                    .genome
            }
            None => (&mut &*self).random(rng),
        };
        let heights = system.expand(self.detail, self.decay);
        Ok(Relief {
            error: self.target.as_ref().map(|(target, _)| distance(&heights, &target.heights(self.detail))),
            heights,
            page: self.page,
        })
    }
}

impl Problem for &HeightMapEvolver {
    type Genome = System;

    fn random(&mut self, rng: &mut Rng) -> System {
        // With a target, level ground is the better start.
        let spread = if self.target.is_some() { 0 } else { 1 };
        let symbol =
            |_| ([(); 4].map(|()| rng.below(self.symbols) as u8), spread * (rng.below(1300) as i32 - 500));
        self.given.clone().unwrap_or_else(|| System((0..self.symbols).map(symbol).collect()))
    }

    fn mutate(&self, system: &System, rng: &mut Rng) -> System {
        let mut next = system.clone();
        let (quarters, height) = &mut next.0[rng.below(self.symbols)];
        if rng.chance(0.5) {
            quarters[rng.below(4)] = rng.below(self.symbols) as u8;
        } else {
            *height += (rng.below(401) as i32 - 200) >> rng.below(4);
        }
        next
    }

    fn cross(&self, first: &System, second: &System, rng: &mut Rng) -> System {
        let cut = rng.below(self.symbols);
        System([&first.0[..cut], &second.0[cut..]].concat())
    }

    fn costs(&mut self, system: &System) -> Result<Vec<f64>> {
        Ok(Vec::from_iter(
            self.target.iter().map(|(_, target)| distance(&system.expand(JUDGED, self.decay), target)),
        ))
    }
}

impl Relief {
    /// A list of heights for each row.
    pub fn rows(&self) -> impl Iterator<Item = &[f64]> {
        self.heights.rows()
    }

    /// From 0 at the lowest point to 1 at the highest.
    pub(crate) fn normalised(&self) -> Grid<f64> {
        let (low, high) = self
            .heights
            .cells()
            .iter()
            .fold((f64::MAX, f64::MIN), |(low, high), &height| (low.min(height), high.max(height)));
        self.heights.map(|height| (height - low) / (high - low).max(1e-12))
    }

    /// Seen from above, coloured by height and lit from the north-west.
    pub(crate) fn picture(&self, size: Pos) -> Picture {
        if self.heights.cells().is_empty() {
            return Picture::default();
        }
        let (heights, rows) = (self.normalised(), size.y.min(size.x / 2).max(1));
        let (last, corner) =
            (f64::from(heights.width() - 1), Pos::new((size.x - 2 * rows) / 2, (size.y - rows) / 2));
        let height = |x: f64, y: f64| {
            heights[Pos::new(
                (x.clamp(0.0, 1.0) * last).round() as i32,
                (y.clamp(0.0, 1.0) * last).round() as i32,
            )]
        };
        let reach = (1.0 / f64::from(rows)).max(1.0 / last);
        Grid::from_fn(size.x, size.y, |at| {
            let (x, y) = (
                (f64::from(at.x - corner.x) + 0.5) / f64::from(2 * rows),
                (f64::from(at.y - corner.y) + 0.5) / f64::from(rows),
            );
            let slope = (height(x + reach, y + reach) - height(x - reach, y - reach)) / reach;
            let bands = [
                (0.22, [60, 110, 220]),
                (0.5, [70, 160, 60]),
                (0.78, [190, 150, 60]),
                (2.0, [225, 225, 225]),
            ];
            let band = bands.iter().position(|band| height(x, y) < band.0).unwrap_or(0);
            let glyph = if band == 0 { '~' } else { shade(0.15 + 0.55 * height(x, y) + 0.06 * slope) };
            ((0.0..1.0).contains(&x) && (0.0..1.0).contains(&y)).then_some((glyph, Rgb(bands[band].1)))
        })
    }

    /// Four units square, with y up.
    pub(crate) fn mesh(&self) -> Mesh {
        let (side, unit) = (self.heights.width() as usize, 4.0 / f64::from(self.heights.width() - 1));
        let vertices = self
            .heights
            .iter()
            .map(|(at, &height)| DVec3::new(f64::from(at.x) * unit, height, f64::from(at.y) * unit))
            .collect();
        let corners =
            (0..side.saturating_sub(1)).flat_map(|y| (0..side.saturating_sub(1)).map(move |x| y * side + x));
        Mesh {
            vertices,
            triangles: corners
                .flat_map(|at| [[at, at + side, at + 1], [at + 1, at + side, at + side + 1]])
                .collect(),
        }
    }

    /// A glyph for each height: each of `bands` gets its share of the land, from the lowest up.
    pub(crate) fn banded(&self, bands: &[(char, f64)]) -> Grid<char> {
        let mut sorted = self.heights.cells().to_vec();
        sorted.sort_by(f64::total_cmp);
        let (total, mut sum) = (bands.iter().map(|band| band.1).sum::<f64>(), 0.0);
        let tops: Vec<f64> = bands
            .iter()
            .map(|band| {
                (sum += band.1, sorted[((sum / total * sorted.len() as f64) as usize).min(sorted.len() - 1)])
                    .1
            })
            .collect();
        self.heights.map(|height| bands[tops.partition_point(|top| top < height).min(bands.len() - 1)].0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn centres_rise_by_their_symbols_decayed_height_and_more_detail_only_adds() {
        let system = System(vec![([0, 1, 1, 0], 800), ([1, 1, 1, 1], 200)]);
        let (coarse, fine) = (system.expand(2, 0.5), system.expand(5, 0.5));
        let thousandths = |x, y| (coarse[Pos::new(x, y)] * 1000.0).round();
        assert_eq!(
            [thousandths(2, 2), thousandths(2, 1), thousandths(1, 1), thousandths(3, 1)],
            [800.0, 400.0, 600.0, 300.0]
        );
        assert!(coarse.iter().all(|(at, height)| fine[Pos::new(8 * at.x, 8 * at.y)] == *height));
    }
}
