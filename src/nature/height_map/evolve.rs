//! Makes a height map from given or random rules, and evolves them if it has a target.

use super::Relief;
use super::landform::{Landform, LandformKind};
use super::reading::{Raised, Reading};
use super::system::{MAX_SYMBOLS, SquareRule, SquareSystem, alphabet};
use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::grid::Grid;
use crate::base::observer::{Observer, Specimen};
use crate::base::random::Rng;
use crate::nature::drawing::Page;
use crate::search::{GenomeKind, Method, Problem, Search};

const DEFAULT_SEARCH: Search =
    Search { method: Method::Anneal, budget: 12_000, population: 30, enough: 0.0, patience: None };
const DEFAULT_DETAIL: usize = 6;
const DEFAULT_SYMBOLS: usize = 128;
const DEFAULT_DECAY: f64 = 0.6;
/// Candidates are scored after this many steps. That keeps the search quick, and leaves the later steps to
/// roughen the land.
const SCORED_STEPS: usize = 5;
/// In thousandths, the most that a random height is from 0. Near level ground is the better start for a search.
const RANDOM_HEIGHT: i32 = 700;
const STARTING_HEIGHT: i32 = 250;
/// In thousandths. The axiom of random land rises, which makes an island.
const ISLAND_HEIGHT: i32 = 800;
/// In thousandths, the most that a mutation changes a height.
const MAX_HEIGHT_CHANGE: i32 = 800;
/// A change is halved up to this many times, so that there are fine adjustments as well as coarse.
const MAX_HALVINGS: usize = 3;
/// In thousandths, from the lowest height that a swarm can reach to the highest.
const SWARM_HEIGHT_RANGE: f64 = 3000.0;

fn root_mean_square_error(heights: &Grid<f64>, target: &Grid<f64>) -> f64 {
    let squares = heights.cells().iter().zip(target.cells()).map(|(a, b)| (a - b) * (a - b));
    (squares.sum::<f64>() / target.cells().len() as f64).sqrt()
}

/// From `-most` to `most`.
fn random_offset(most: i32, rng: &mut Rng) -> i32 {
    rng.below(2 * most as usize + 1) as i32 - most
}

/// The settings and search of the `terrain` step.
#[derive(Clone, Debug)]
pub struct HeightMapEvolver {
    given_system: Option<SquareSystem>,
    symbols: usize,
    detail: usize,
    reading: Reading,
    target: Option<LandformKind>,
    search: Search,
    shows_letters: bool,
    page: Page,
}

impl HeightMapEvolver {
    pub const KEYS: &[&str] = &[
        "rules",
        "heights",
        "symbols",
        "detail",
        "decay",
        "raise",
        "smooth",
        "target",
        "method",
        "budget",
        "population",
        "patience",
        "show",
        "columns",
        "rows",
    ];

    pub fn read(step: &Node) -> Result<Self> {
        let given_system = SquareSystem::read(step)?;
        let asked_symbols = step.optional("symbols", |node| node.integer(1..=MAX_SYMBOLS))?;
        let symbols = match &given_system {
            Some(system) => system.rules.len(),
            None => asked_symbols.unwrap_or(DEFAULT_SYMBOLS),
        };
        let raised = [("midpoint", Raised::Midpoint), ("corners", Raised::Corners)];
        let decay = step.optional("decay", |node| node.number(0.0..=2.0))?;
        let target = step.optional("target", |node| node.choice("target", LandformKind::NAMES))?.flatten();
        let reading = Reading {
            raised: step
                .optional("raise", |node| node.choice("reading", &raised))?
                .unwrap_or(Raised::Midpoint),
            // Rules that are written out give the heights that one would work out by hand.
            is_smooth: step.optional("smooth", Node::boolean)?.unwrap_or(given_system.is_none()),
            // A decay of 0 asks for the default.
            decay: decay.filter(|&decay| decay > 0.0).unwrap_or(DEFAULT_DECAY),
            // The search does not see the later steps, and at full strength they cover its work in stubble.
            damped_after: target.map(|_| SCORED_STEPS),
        };
        let views = [("land", false), ("letters", true)];
        Ok(Self {
            given_system,
            symbols,
            detail: step.optional("detail", |node| node.integer(1..=11))?.unwrap_or(DEFAULT_DETAIL),
            reading,
            target,
            search: DEFAULT_SEARCH.read(step, GenomeKind::Numbers)?,
            shows_letters: step.optional("show", |node| node.choice("view", &views))?.unwrap_or(false),
            page: Page::read(step)?,
        })
    }

    pub fn run(&self, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<Relief> {
        let Some(kind) = self.target else { return Ok(self.grow(&self.starting_system(rng), None)) };
        let landform = Landform::random(kind, rng);
        let mut problem = LandformFit { evolver: self, target: landform.heights(SCORED_STEPS) };
        let mut found = self.search.run(&mut problem, rng, observer)?;
        let chosen = found.pop().ok_or_else(|| Error::unmet("no height map was tried"))?;
        Ok(self.grow(&chosen.genome, Some(&landform)))
    }

    fn grow(&self, system: &SquareSystem, target: Option<&Landform>) -> Relief {
        let heights = self.reading.heights(system, self.detail);
        let error = target.map(|target| root_mean_square_error(&heights, &target.heights(self.detail)));
        let letters = system.letters(self.detail);
        Relief { heights, error, letters, shows_letters: self.shows_letters, page: self.page }
    }

    /// How many symbols stand for one square each: 1, 5, 21 or 85, for all squares of the first steps.
    /// They shape the land. The rest are shared by the smaller squares, and give it its texture.
    ///
    /// If all were shared, no part of a crater's rim could rise without a bump rising somewhere else.
    fn placed_symbols(&self) -> usize {
        let mut placed = 0;
        while self.given_system.is_none() && 4 * placed + 1 < self.symbols {
            placed = 4 * placed + 1;
        }
        placed
    }

    fn random_shared_symbol(&self, rng: &mut Rng) -> u8 {
        let placed = self.placed_symbols();
        (placed + rng.below(self.symbols - placed)) as u8
    }

    fn starting_system(&self, rng: &mut Rng) -> SquareSystem {
        if let Some(system) = &self.given_system {
            return system.clone();
        }
        let placed = self.placed_symbols();
        let mut rules = Vec::new();
        for (symbol, letter) in alphabet().take(self.symbols).enumerate() {
            let quarters = [1, 2, 3, 4].map(|quarter| match 4 * symbol + quarter {
                own if own < placed => own as u8,
                _ => self.random_shared_symbol(rng),
            });
            let height = match self.target {
                Some(_) => random_offset(STARTING_HEIGHT, rng),
                None if symbol == 0 => ISLAND_HEIGHT,
                None => random_offset(RANDOM_HEIGHT, rng),
            };
            rules.push(SquareRule { letter, quarters, height });
        }
        SquareSystem { rules }
    }
}

/// The search for rules whose heights are close to `target`.
struct LandformFit<'a> {
    evolver: &'a HeightMapEvolver,
    target: Grid<f64>,
}

impl Problem for LandformFit<'_> {
    type Genome = SquareSystem;

    fn random(&mut self, rng: &mut Rng) -> SquareSystem {
        self.evolver.starting_system(rng)
    }

    /// Changes one shared symbol in one rule, or that rule's height.
    fn mutate(&self, system: &SquareSystem, rng: &mut Rng) -> SquareSystem {
        let mut child = system.clone();
        let rule = &mut child.rules[rng.below(system.rules.len())];
        let quarter = &mut rule.quarters[rng.below(4)];
        if usize::from(*quarter) >= self.evolver.placed_symbols() && rng.chance(0.5) {
            *quarter = self.evolver.random_shared_symbol(rng);
        } else {
            let change = random_offset(MAX_HEIGHT_CHANGE, rng) >> rng.below(MAX_HALVINGS + 1);
            rule.height = rule.height.saturating_add(change);
        }
        child
    }

    fn cross(&self, first: &SquareSystem, second: &SquareSystem, rng: &mut Rng) -> SquareSystem {
        let cut = rng.below(first.rules.len());
        SquareSystem { rules: [&first.rules[..cut], &second.rules[cut..]].concat() }
    }

    fn costs(&mut self, system: &SquareSystem) -> Result<Vec<f64>> {
        let heights = self.evolver.reading.after_steps(system, SCORED_STEPS);
        Ok(vec![root_mean_square_error(&heights, &self.target)])
    }

    fn specimen(&self, system: &SquareSystem) -> Option<Specimen> {
        Some(Box::new(self.evolver.grow(system, None)))
    }

    /// A swarm moves the heights, and leaves the symbols as they were drawn.
    fn to_point(&self, system: &SquareSystem) -> Vec<f64> {
        system
            .rules
            .iter()
            .map(|rule| (0.5 + f64::from(rule.height) / SWARM_HEIGHT_RANGE).clamp(0.0, 1.0))
            .collect()
    }

    fn moved_to(&self, system: &SquareSystem, point: &[f64]) -> SquareSystem {
        let mut moved = system.clone();
        for (rule, coordinate) in moved.rules.iter_mut().zip(point) {
            rule.height = ((coordinate - 0.5) * SWARM_HEIGHT_RANGE) as i32;
        }
        moved
    }
}
