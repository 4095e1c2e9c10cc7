//! Measures a finished map: its scores, and how far it is from one that a player would accept.

use std::f64::consts::{PI, SQRT_2};

use super::objectives::Objective;
use super::routes::{self, Route};
use super::sites::{Field, Sites};
use super::spec::MapSpec;
use super::walk::Walk;
use super::{GAS, MINERALS, is_walkable};
use crate::base::geometry::Pos;
use crate::base::grid::Grid;

/// A base builds within this walk, in units of the spacing of clearings. Half of that disc scores 1, since
/// a base has the edge at its back.
const BUILDING_REACH: f64 = 1.4;
/// The march that scores 1, in sides of the map, for 2, 3 and 4 players.
const LONG_MARCH: [f64; 3] = [1.8, 1.3, 1.3];
/// Added to the walk to a resource, so that one next to a base does not outweigh all the others.
const ACCESS_STEPS: f64 = 8.0;
/// In tiles: a pass as tight as any should be, and ground too wide to hold.
const TIGHT_PASS: f64 = 3.0;
const OPEN_GROUND: f64 = 10.0;
/// A route narrower than this is a crack, which no army fits through.
const CRACK: f64 = 2.0;
/// The summed width of the routes between two neighbours that scores 1, for 2, 3 and 4 players.
const BROAD_FRONT: [f64; 3] = [40.0, 28.0, 28.0];

/// What a player would accept. The fewest routes between neighbours are for 2, 3 and 4 players.
const FEWEST_ROUTES: [f64; 3] = [3.0, 2.0, 2.0];
const LEAST_SCORES: [(Objective, f64); 4] = [
    (Objective::BaseSpace, 0.3),
    (Objective::BaseDistance, 0.45),
    (Objective::ResourceBalance, 0.9),
    (Objective::Chokepoints, 0.25),
];
/// The middle of the map, as a share of the way to the edge.
const MIDDLE: f64 = 0.4;
/// The owner's walk over a rival's: the most for a natural expansion, and the least for the middle field.
const SAFE_NATURAL: f64 = 0.5;
const CONTESTED_MIDDLE: f64 = 0.75;
/// Of the land.
const LEAST_OPEN_SHARE: f64 = 0.48;

pub struct Survey<'a> {
    spec: &'a MapSpec,
    sites: &'a Sites,
    /// By player.
    walks: &'a [Walk],
    /// By pair of neighbours.
    routes: Vec<Vec<Route>>,
    /// For each of those routes, its narrowest place outside the mains.
    widths: Vec<Vec<f64>>,
}

impl<'a> Survey<'a> {
    /// Every site must be reachable.
    pub fn new(map: &Grid<char>, sites: &'a Sites, walks: &'a [Walk], spec: &'a MapSpec) -> Self {
        let routes = routes::between_neighbours(map.size(), walks);
        // Every main has a narrow way out, which says nothing about the rest of the map.
        let is_abroad = |at: &&Pos| walks.iter().all(|walk| walk.distance(**at) > spec.spacing);
        let narrowest = |route: &Route| {
            route.tiles.iter().filter(is_abroad).fold(OPEN_GROUND, |least, &at| width_at(map, at, least))
        };
        let widths = routes.iter().map(|pair| pair.iter().map(narrowest).collect()).collect();
        Self { spec, sites, walks, routes, widths }
    }

    /// In the order of [`Objective::ALL`].
    pub fn scores(&self) -> Vec<f64> {
        Objective::ALL.into_iter().map(|objective| self.score(objective).clamp(0.0, 1.0)).collect()
    }

    /// 0 for a map that a player would accept, and otherwise the sum of how far it misses each requirement.
    pub fn shortfall(&self, scores: &[f64]) -> f64 {
        let short_of = |least: f64, value: f64| (1.0 - value / least).max(0.0);
        let mut shortfall = 0.0;
        for (objective, least) in LEAST_SCORES {
            shortfall += short_of(least, scores[objective as usize]);
        }
        let route_counts = self.routes.iter().map(|pair| pair.len() as f64);
        shortfall += short_of(self.for_players(FEWEST_ROUTES), least(route_counts));
        shortfall += short_of(CRACK, least(self.widths.iter().flatten().copied()));
        let symmetry = &self.spec.symmetry;
        let outwardness = |route: &Route| symmetry.outwardness(symmetry.point(route.crossing), 0.0);
        for pair in &self.routes {
            shortfall += (least(pair.iter().map(outwardness)).min(1.0) - MIDDLE).max(0.0);
        }
        shortfall += (self.contest(&[Field::Natural]).unwrap_or(0.0) - SAFE_NATURAL).max(0.0);
        shortfall += short_of(CONTESTED_MIDDLE, self.contest(&[Field::Middle]).unwrap_or(1.0));
        let open_tiles = self.walks[0].tiles_within(symmetry.land_area()) as f64;
        shortfall + short_of(LEAST_OPEN_SHARE, open_tiles / symmetry.land_area())
    }

    fn score(&self, objective: Objective) -> f64 {
        let routes = self.routes.iter().flatten();
        match objective {
            Objective::BaseSpace => {
                let reach = BUILDING_REACH * self.spec.spacing;
                least(self.walks.iter().map(|walk| walk.tiles_within(reach) as f64))
                    / (PI * reach * reach / 2.0)
            }
            Objective::BaseDistance => {
                least(routes.map(|route| route.length)) / (self.for_players(LONG_MARCH) * self.spec.side())
            }
            Objective::ResourceBalance => self.balance(MINERALS).min(self.balance(GAS)),
            Objective::Chokepoints => {
                let width = mean(self.widths.iter().flatten().map(|width| width.max(TIGHT_PASS)));
                (OPEN_GROUND - width.unwrap_or(OPEN_GROUND)) / (OPEN_GROUND - TIGHT_PASS)
            }
            Objective::PathOverlap => {
                let detours = self.routes.iter().flat_map(|pair| pair.iter().skip(1));
                mean(detours.map(|route| route.shared)).unwrap_or(1.0)
            }
            Objective::Flanking => {
                least(self.widths.iter().map(|pair| pair.iter().sum())) / self.for_players(BROAD_FRONT)
            }
            Objective::ContestedFields => self.contest(&[Field::Middle, Field::Outpost]).unwrap_or(0.0),
        }
    }

    fn for_players(&self, values: [f64; 3]) -> f64 {
        values[self.walks.len() - 2]
    }

    /// The worst-off player's access to a resource, over the best-off's. Nearer tiles count for more.
    fn balance(&self, glyph: char) -> f64 {
        let access = self.walks.iter().map(|walk| {
            let tiles = self.sites.resources.iter().filter(|resource| resource.glyph == glyph);
            tiles.map(|resource| 1.0 / (walk.distance(resource.at) + ACCESS_STEPS)).sum::<f64>()
        });
        least(access.clone()) / access.fold(f64::MIN_POSITIVE, f64::max)
    }

    /// The nearest player's walk to the resources of some fields, over the next nearest's. `None` if the
    /// fields are empty.
    fn contest(&self, fields: &[Field]) -> Option<f64> {
        let resources = self.sites.resources.iter().filter(|resource| fields.contains(&resource.field));
        mean(resources.map(|resource| {
            let mut distances: Vec<f64> = self.walks.iter().map(|walk| walk.distance(resource.at)).collect();
            distances.sort_by(f64::total_cmp);
            distances[0] / distances[1]
        }))
    }
}

fn least(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::INFINITY, f64::min)
}

fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    (count > 0.0).then(|| sum / count)
}

/// The shortest line of open ground through a tile, straight or diagonal, or `limit` if that is less.
fn width_at(map: &Grid<char>, at: Pos, limit: f64) -> f64 {
    let axes =
        [(Pos::new(1, 0), 1.0), (Pos::new(0, 1), 1.0), (Pos::new(1, 1), SQRT_2), (Pos::new(1, -1), SQRT_2)];
    let mut narrowest = limit;
    for (axis, step_length) in axes {
        let mut width = step_length;
        for step in [axis, Pos::default() - axis] {
            let mut next = at + step;
            while width < narrowest && is_walkable(map, next) {
                width += step_length;
                next = next + step;
            }
        }
        narrowest = narrowest.min(width);
    }
    narrowest
}
