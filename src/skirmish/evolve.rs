//! Searches for the strategy maps that no other beats on every objective.

use super::genome::MapGenome;
use super::objectives::Objective;
use super::plan::Plan;
use super::spec::{MapSettings, MapSpec};
use super::survey::Survey;
use super::walk::Walk;
use super::{BASES, Battlefield, Skirmish, sites, terrain};
use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::geometry::Pos;
use crate::base::observer::{Observer, Specimen};
use crate::base::random::Rng;
use crate::search::{GenomeKind, Method, Problem, Search};

const DEFAULT_SEARCH: Search =
    Search { method: Method::Pareto, budget: 1000, population: 24, enough: 0.0, patience: None };
/// An acceptable map costs at most 1, so this puts any other behind them all, however fine its scores.
const UNACCEPTABLE_COST: f64 = 1.0;
/// The further cost of each point of shortfall, which leads the search toward acceptable maps.
const SHORTFALL_WEIGHT: f64 = 3.0;
/// More than any map costs on which everything can be reached.
const UNPLAYABLE_COST: f64 = 50.0;
/// The most minerals, and the most gas, for each player.
const MOST_RESOURCES: usize = 24;

/// The settings and search of the `skirmish` step.
#[derive(Clone, Debug)]
pub struct SkirmishEvolver {
    settings: MapSettings,
    search: Search,
}

impl SkirmishEvolver {
    pub const KEYS: &[&str] = &[
        "players",
        "width",
        "height",
        "minerals",
        "gas",
        "mountains",
        "method",
        "budget",
        "population",
        "patience",
    ];

    pub fn read(step: &Node) -> Result<Self> {
        let integer = |key, range| step.optional(key, |node| node.integer(range));
        let width = integer("width", 24..=200)?.unwrap_or(54);
        let height = integer("height", 16..=200)?.unwrap_or(22);
        let settings = MapSettings {
            size: Pos::new(width as i32, height as i32),
            players: integer("players", 2..=BASES.len())?.unwrap_or(2),
            minerals: integer("minerals", 1..=MOST_RESOURCES)?.unwrap_or(3),
            gas: integer("gas", 1..=MOST_RESOURCES)?.unwrap_or(2),
            mountains: integer("mountains", 0..=100)?.unwrap_or(12),
        };
        Ok(Self { settings, search: DEFAULT_SEARCH.read(step, GenomeKind::Numbers)? })
    }

    pub fn run(&self, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<Skirmish> {
        let mut spec = MapSpec::new(self.settings, rng);
        let found = self.search.run(&mut spec, rng, observer)?;
        let maps = found.iter().filter_map(|candidate| develop(&candidate.genome, &spec));
        let front: Vec<Battlefield> = maps.map(|map| map.field).collect();
        if front.is_empty() {
            return Err(Error::unmet("on every map tried, a base or a resource was cut off or had no room"));
        }
        Ok(Skirmish::ranked(front))
    }
}

/// The finished map of a genome.
pub struct Developed {
    pub field: Battlefield,
    /// 0 if a player would accept it.
    pub shortfall: f64,
}

/// Draws a genome's map and scores it. `None` if a base or a resource is cut off, or has no room.
pub fn develop(genome: &MapGenome, spec: &MapSpec) -> Option<Developed> {
    let plan = Plan::new(genome, spec);
    let mut map = terrain::draw(&plan, spec);
    let sites = sites::place(&mut map, &plan, spec)?;
    let mut walks = vec![Walk::new(&map, sites.bases[0])];
    for (other, &base) in sites.bases[1..].iter().enumerate() {
        walks.push(
            spec.originals.get(other).map_or_else(|| Walk::new(&map, base), |tiles| walks[0].image(tiles)),
        );
    }
    let is_cut_off = |at: Pos| walks[0].distance(at).is_infinite();
    if sites.resources.iter().map(|resource| resource.at).chain(sites.bases.iter().copied()).any(is_cut_off) {
        return None;
    }
    walks[0].fill_pockets(&mut map);
    let survey = Survey::new(&map, &sites, &walks, spec);
    let scores = survey.scores();
    let shortfall = survey.shortfall(&scores);
    Some(Developed { field: Battlefield { map, bases: sites.bases, scores }, shortfall })
}

impl Problem for MapSpec {
    type Genome = MapGenome;

    fn random(&mut self, rng: &mut Rng) -> MapGenome {
        MapGenome::random(self, rng)
    }

    fn mutate(&self, genome: &MapGenome, rng: &mut Rng) -> MapGenome {
        genome.mutated(self, rng)
    }

    fn cross(&self, first: &MapGenome, second: &MapGenome, rng: &mut Rng) -> MapGenome {
        first.crossed(second, rng)
    }

    fn costs(&mut self, genome: &MapGenome) -> Result<Vec<f64>> {
        let Some(Developed { field, shortfall }) = develop(genome, self) else {
            return Ok(Objective::traded().map(|_| UNPLAYABLE_COST).collect());
        };
        let penalty = if shortfall > 0.0 { UNACCEPTABLE_COST + SHORTFALL_WEIGHT * shortfall } else { 0.0 };
        Ok(Objective::traded().map(|objective| 1.0 - field.score(objective) + penalty).collect())
    }

    fn specimen(&self, genome: &MapGenome) -> Option<Specimen> {
        Some(Box::new(Skirmish::ranked(vec![develop(genome, self)?.field])))
    }

    fn to_point(&self, genome: &MapGenome) -> Vec<f64> {
        genome.genes.clone()
    }

    fn moved_to(&self, _genome: &MapGenome, point: &[f64]) -> MapGenome {
        MapGenome { genes: point.to_vec() }
    }
}
