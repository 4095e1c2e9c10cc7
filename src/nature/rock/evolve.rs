//! Grows a rock from given rules, or searches for rules that grow a sound one of given proportions.

use glam::DVec3;

use super::growth::{Growth, Stage};
use super::rules::{self, OCTANTS, RULES, RockGenome};
use super::{Rock, skin};
use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::observer::{Observer, Specimen};
use crate::base::random::Rng;
use crate::nature::drawing::Page;
use crate::search::{GenomeKind, Method, Problem, Search};

const DEFAULT_SEARCH: Search =
    Search { method: Method::Genetic, budget: 400, population: 20, enough: 0.05, patience: None };
const CHANGES_PER_MUTATION: usize = 2;
/// In the skin's units, in which the cube's edge is 2.
const CUBE_VOLUME: f64 = 8.0;
/// In those units. A smaller pebble has too few voxels to have a shape.
const MIN_LENGTH: f64 = 1.2;
/// The share of its bounding box that a rock fills. A thin cross of slabs is no rock, and nor is a brick.
const MIN_FULLNESS: f64 = 0.4;
const MAX_FULLNESS: f64 = 0.6;
/// The deepest hollow that does not look pinched, as [`skin::deepest_hollow`] measures it.
const MAX_HOLLOW: f64 = 0.25;
/// The search aims for no side shorter than this share of the longest, and squeezing does the rest. Rules
/// can make a thinner heap only by leaving nearly all of the cube empty.
const MIN_EVOLVED_PROPORTION: f64 = 0.6;
/// The user is told if one side is this much further from what was asked than another.
const PROPORTION_TOLERANCE: f64 = 1.15;

/// The settings and search of the `rock` step.
#[derive(Clone, Debug)]
pub struct RockEvolver {
    given_rules: Option<RockGenome>,
    growth: Growth,
    stage: Stage,
    search: Search,
}

impl RockEvolver {
    pub const KEYS: &[&str] = &[
        "proportions",
        "rules",
        "depth",
        "erosion",
        "facets",
        "method",
        "budget",
        "population",
        "patience",
        "show",
        "columns",
        "rows",
    ];

    pub fn read(step: &Node) -> Result<Self> {
        let integer = |key, range| step.optional(key, |node| node.integer(range));
        let given_rules = step.optional("rules", rules::read)?.flatten();
        let proportions = match step.list_of("proportions", |part| part.number(0.01..=100.0))?[..] {
            [] if given_rules.is_some() => None,
            [] => Some(DVec3::ONE),
            [x, y, z] => Some(DVec3::new(x, y, z) / x.max(y).max(z)),
            _ => return Err(step.require("proportions")?.expected("`[width, height, length]`")),
        };
        let growth = Growth {
            proportions,
            depth: integer("depth", 3..=6)?.unwrap_or(4),
            erosion_rounds: integer("erosion", 0..=10)?.unwrap_or(2),
            sphere: skin::sphere(integer("facets", 2..=40)?.unwrap_or(7) as i32),
            page: Page::read(step)?,
        };
        let stage = step.optional("show", |node| node.choice("stage", Stage::NAMES))?.unwrap_or(Stage::Rock);
        Ok(Self { given_rules, growth, stage, search: DEFAULT_SEARCH.read(step, GenomeKind::Other)? })
    }

    pub fn run(&self, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<Rock> {
        let genome = match self.given_rules {
            Some(genome) => genome,
            None => {
                let found = self.search.run(&mut &*self, rng, observer)?;
                found.first().ok_or_else(|| Error::unmet("no rock was tried"))?.genome
            }
        };
        let rock = self.growth.grow(&genome, self.stage);
        if self.given_rules.is_some() && rock.voxels.solid_count() == 0 {
            return Err(Error::input("these rules leave no rock").hint("use fewer `.`, or less `erosion`"));
        }
        if let Some(notice) = self.missed_proportions(&rock) {
            observer.emit(|listener| listener.on_notice(&notice));
        }
        Ok(rock)
    }

    fn missed_proportions(&self, rock: &Rock) -> Option<String> {
        let asked = self.growth.proportions.filter(|_| self.stage == Stage::Rock)?;
        let size = rock.skin.extent();
        let scales = size / asked;
        let ratio = |sides: DVec3| {
            let [x, y, z] = (sides / sides.min_element()).to_array();
            format!("{x:.1} : {y:.1} : {z:.1}")
        };
        (scales.max_element() > PROPORTION_TOLERANCE * scales.min_element()).then(|| {
            format!("the rock is {}, not {}: it cannot be squeezed any thinner", ratio(size), ratio(asked))
        })
    }
}

impl Problem for &RockEvolver {
    type Genome = RockGenome;

    fn random(&mut self, rng: &mut Rng) -> RockGenome {
        let mut genome = RockGenome::default();
        for symbol in genome.as_flattened_mut() {
            *symbol = rng.below(RULES + 1) as u8;
        }
        genome
    }

    fn mutate(&self, genome: &RockGenome, rng: &mut Rng) -> RockGenome {
        let mut child = *genome;
        for _ in 0..CHANGES_PER_MUTATION {
            // Empty is twice as likely as any one rule.
            let symbol = rng.below(RULES + 2).saturating_sub(1) as u8;
            let rule = rng.below(child.len());
            let octant = rng.below(OCTANTS);
            child[rule][octant] = symbol;
        }
        child
    }

    fn cross(&self, first: &RockGenome, second: &RockGenome, rng: &mut Rng) -> RockGenome {
        let parents = [first, second];
        std::array::from_fn(|rule| parents[rng.below(parents.len())][rule])
    }

    fn costs(&mut self, genome: &RockGenome) -> Result<Vec<f64>> {
        let (voxels, skin) = self.growth.skinned_heap(genome);
        let extent = skin.extent();
        let length = extent.max_element();
        let volume = CUBE_VOLUME * voxels.solid_count() as f64 / voxels.solid.len() as f64;
        let fullness = volume / extent.element_product();
        let aim = self.growth.proportions.unwrap_or(DVec3::ONE).max(DVec3::splat(MIN_EVOLVED_PROPORTION));

        let wrong_shape = (extent / length - aim).length();
        let too_small = (MIN_LENGTH - length).max(0.0);
        let wrong_fullness = (fullness - fullness.clamp(MIN_FULLNESS, MAX_FULLNESS)).abs();
        let pinched = (skin::deepest_hollow(&skin) - MAX_HOLLOW).max(0.0);
        Ok(vec![wrong_shape + too_small + 2.0 * (wrong_fullness + pinched)])
    }

    fn specimen(&self, genome: &RockGenome) -> Option<Specimen> {
        Some(Box::new(self.growth.grow(genome, self.stage)))
    }
}
