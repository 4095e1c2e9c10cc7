//! Searches for the rules that grow a rock of given proportions.

use glam::DVec3;

use super::voxels::{OCTANTS, RULES, RockGenome, Voxels};
use super::{Rock, skin};
use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::observer::Observer;
use crate::base::random::Rng;
use crate::nature::drawing::Page;
use crate::nature::mesh::Mesh;
use crate::search::{GenomeKind, Method, Problem, Search};

const DEFAULT_SEARCH: Search =
    Search { method: Method::Genetic, budget: 800, population: 20, enough: 0.015, patience: None };
const CHANGES_PER_MUTATION: usize = 2;
/// In the skin's units, in which the cube's edge is 2.
const CUBE_VOLUME: f64 = 8.0;
/// In those units. A smaller pebble has too few voxels to have a shape.
const MIN_LENGTH: f64 = 1.2;
/// The least share of its bounding box that a rock fills: a thin cross of slabs is no rock.
const MIN_FULLNESS: f64 = 0.4;

/// The settings and search of the `rock` step.
#[derive(Clone, Debug)]
pub struct RockEvolver {
    /// Scaled so that the largest is 1.
    proportions: DVec3,
    depth: usize,
    erosion_rounds: usize,
    sphere: Mesh,
    search: Search,
    page: Page,
}

impl RockEvolver {
    pub const KEYS: &[&str] =
        &["proportions", "depth", "erosion", "facets", "method", "budget", "population", "columns", "rows"];

    pub fn read(step: &Node) -> Result<Self> {
        let integer = |key, range| step.optional(key, |node| node.integer(range));
        let proportions = match step.list_of("proportions", |part| part.number(0.01..=100.0))?[..] {
            [] => DVec3::ONE,
            [x, y, z] => DVec3::new(x, y, z),
            _ => return Err(step.require("proportions")?.expected("`[width, height, length]`")),
        };
        Ok(Self {
            proportions: proportions / proportions.max_element(),
            depth: integer("depth", 3..=6)?.unwrap_or(4),
            erosion_rounds: integer("erosion", 0..=10)?.unwrap_or(2),
            sphere: skin::sphere(integer("facets", 2..=40)?.unwrap_or(7) as i32),
            search: DEFAULT_SEARCH.read(step, GenomeKind::Other)?,
            page: Page::read(step)?,
        })
    }

    pub fn run(&self, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<Rock> {
        let found = self.search.run(&mut &*self, rng, observer)?;
        let best = found.first().ok_or_else(|| Error::unmet("no rock was tried"))?;
        Ok(self.grow(&best.genome))
    }

    fn grow(&self, genome: &RockGenome) -> Rock {
        let mut voxels = Voxels::expand(genome, self.depth);
        voxels.implode();
        // The seed is fixed, so that a genome always gives the rock that it was scored on.
        let mut rng = Rng::new(0);
        for _ in 0..self.erosion_rounds {
            voxels.erode(&mut rng);
        }
        Rock { skin: skin::shrink_wrap(&voxels, &self.sphere), voxels, page: self.page }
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
        let Rock { voxels, skin, .. } = self.grow(genome);
        let extent = skin.extent();
        let length = extent.max_element();
        let volume = CUBE_VOLUME * voxels.solid_count() as f64 / voxels.solid.len() as f64;

        let wrong_shape = (extent / length - self.proportions).length();
        let too_small = (MIN_LENGTH - length).max(0.0);
        let too_thin = (MIN_FULLNESS - volume / extent.element_product()).max(0.0);
        Ok(vec![wrong_shape + too_small + too_thin])
    }
}
