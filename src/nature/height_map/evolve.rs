//! Makes a height map from given or random rules, and evolves them if it has a target.

use glam::DVec2;

use super::Relief;
use super::midpoint::{MAX_SYMBOLS, MidpointRule, MidpointSystem};
use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::grid::Grid;
use crate::base::observer::Observer;
use crate::base::random::Rng;
use crate::nature::drawing::Page;
use crate::search::{GenomeKind, Method, Problem, Search};

const DEFAULT_SEARCH: Search =
    Search { method: Method::Anneal, budget: 12_000, population: 30, enough: 0.0, patience: None };
const DEFAULT_DETAIL: usize = 6;
const DEFAULT_SYMBOLS: usize = 16;
/// Random heights must shrink fast to look like land. Evolved ones need the later steps to fit a curve.
const RANDOM_DECAY: f64 = 0.6;
const EVOLVED_DECAY: f64 = 0.9;
/// Candidates are scored at this detail, whatever the result's, to keep the search quick.
const SCORED_DETAIL: usize = 6;
/// In thousandths. More of them rise than sink, which makes an island.
const RANDOM_HEIGHTS: std::ops::Range<i32> = -500..800;
/// In thousandths, the most that a mutation changes a height.
const MAX_HEIGHT_CHANGE: i32 = 200;
/// A change is halved up to this many times, so that there are fine adjustments as well as coarse.
const MAX_HALVINGS: usize = 3;

/// The targets are bell curves. Distances are in half sides of the map.
const HILL_STEEPNESS: f64 = 3.0;
const RIM_RADIUS: f64 = 0.55;
const RIM_HEIGHT: f64 = 0.5;
const RIM_SPREAD: f64 = 0.06;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Landform {
    Hill,
    Crater,
}

impl Landform {
    const NAMES: &[(&str, Option<Self>)] =
        &[("none", None), ("hill", Some(Self::Hill)), ("crater", Some(Self::Crater))];

    fn heights(self, detail: usize) -> Grid<f64> {
        let side = 1 << detail;
        let half_side = f64::from(side) / 2.0;
        Grid::from_fn(side + 1, side + 1, |at| {
            let from_centre = DVec2::new(at.x.into(), at.y.into()) / half_side - 1.0;
            self.height_at(from_centre.length())
        })
    }

    fn height_at(self, radius: f64) -> f64 {
        match self {
            Self::Hill => libm::exp(-HILL_STEEPNESS * radius * radius),
            Self::Crater => {
                let from_rim = radius - RIM_RADIUS;
                RIM_HEIGHT * libm::exp(-from_rim * from_rim / RIM_SPREAD)
            }
        }
    }
}

fn root_mean_square_error(heights: &Grid<f64>, target: &Grid<f64>) -> f64 {
    let squares = heights.cells().iter().zip(target.cells()).map(|(a, b)| (a - b) * (a - b));
    (squares.sum::<f64>() / target.cells().len() as f64).sqrt()
}

/// The settings and search of the `terrain` step.
#[derive(Clone, Debug)]
pub struct HeightMapEvolver {
    given_system: Option<MidpointSystem>,
    symbols: usize,
    detail: usize,
    decay: f64,
    target: Option<Landform>,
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
        let given_system = MidpointSystem::read(step)?;
        let detail = step.optional("detail", |node| node.integer(1..=11))?.unwrap_or(DEFAULT_DETAIL);
        let target = step.optional("target", |node| node.choice("target", Landform::NAMES))?.flatten();
        let asked_symbols = step.optional("symbols", |node| node.integer(1..=MAX_SYMBOLS))?;
        let symbols = match &given_system {
            Some(system) => system.rules.len(),
            None => asked_symbols.unwrap_or(DEFAULT_SYMBOLS),
        };
        // A decay of 0 asks for the default.
        let decay = match step.optional("decay", |node| node.number(0.0..=2.0))? {
            Some(decay) if decay > 0.0 => decay,
            _ if target.is_some() => EVOLVED_DECAY,
            _ => RANDOM_DECAY,
        };
        let search = DEFAULT_SEARCH.read(step, GenomeKind::Other)?;
        Ok(Self { given_system, symbols, detail, decay, target, search, page: Page::read(step)? })
    }

    pub fn run(&self, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<Relief> {
        let Some(target) = self.target else {
            let heights = self.starting_system(rng).expand(self.detail, self.decay);
            return Ok(Relief { heights, error: None, page: self.page });
        };
        let mut problem = LandformFit { evolver: self, target: target.heights(SCORED_DETAIL) };
        let mut found = self.search.run(&mut problem, rng, observer)?;
        let chosen = found.pop().ok_or_else(|| Error::unmet("no height map was tried"))?;
        let heights = chosen.genome.expand(self.detail, self.decay);
        let error = root_mean_square_error(&heights, &target.heights(self.detail));
        Ok(Relief { heights, error: Some(error), page: self.page })
    }

    fn starting_system(&self, rng: &mut Rng) -> MidpointSystem {
        if let Some(system) = &self.given_system {
            return system.clone();
        }
        MidpointSystem { rules: (0..self.symbols).map(|_| self.random_rule(rng)).collect() }
    }

    fn random_rule(&self, rng: &mut Rng) -> MidpointRule {
        let quarters = std::array::from_fn(|_| rng.below(self.symbols) as u8);
        let random_height = RANDOM_HEIGHTS.start + rng.below(RANDOM_HEIGHTS.len()) as i32;
        // With a target, level ground is the better start.
        let height = if self.target.is_some() { 0 } else { random_height };
        MidpointRule { quarters, height }
    }
}

/// The search for rules whose heights are close to `target`.
struct LandformFit<'a> {
    evolver: &'a HeightMapEvolver,
    target: Grid<f64>,
}

impl Problem for LandformFit<'_> {
    type Genome = MidpointSystem;

    fn random(&mut self, rng: &mut Rng) -> MidpointSystem {
        self.evolver.starting_system(rng)
    }

    /// Changes one quarter of one rule, or its height.
    fn mutate(&self, system: &MidpointSystem, rng: &mut Rng) -> MidpointSystem {
        let symbols = system.rules.len();
        let mut child = system.clone();
        let rule = &mut child.rules[rng.below(symbols)];
        if rng.chance(0.5) {
            let symbol = rng.below(symbols) as u8;
            let quarter = rng.below(rule.quarters.len());
            rule.quarters[quarter] = symbol;
        } else {
            let change = rng.below(2 * MAX_HEIGHT_CHANGE as usize + 1) as i32 - MAX_HEIGHT_CHANGE;
            let halvings = rng.below(MAX_HALVINGS + 1);
            rule.height += change >> halvings;
        }
        child
    }

    fn cross(&self, first: &MidpointSystem, second: &MidpointSystem, rng: &mut Rng) -> MidpointSystem {
        let cut = rng.below(first.rules.len());
        MidpointSystem { rules: [&first.rules[..cut], &second.rules[cut..]].concat() }
    }

    fn costs(&mut self, system: &MidpointSystem) -> Result<Vec<f64>> {
        let heights = system.expand(SCORED_DETAIL, self.evolver.decay);
        Ok(vec![root_mean_square_error(&heights, &self.target)])
    }
}
