//! Measures a finished map: its scores, and how far it is from one that a player would accept.

use std::f64::consts::PI;

use super::objectives::Objective;
use super::passes::{OPEN_GROUND, Widths};
use super::routes::{self, Route};
use super::sites::{Field, Sites};
use super::spec::MapSpec;
use super::walk::Walk;
use super::{GAS, MINERALS};
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;

/// A base builds within this walk, in units of the spacing of clearings. Half of that disc scores 1, since
/// a base has the edge at its back.
const BUILDING_REACH: f64 = 1.4;
/// The march that scores 1, in sides of the map, for 2, 3 and 4 players.
const LONG_MARCH: [f64; 3] = [1.8, 1.3, 1.3];
/// Added to the walk to a resource, so that one next to a base does not outweigh all the others.
const ACCESS_STEPS: f64 = 8.0;
/// In tiles, a pass as tight as any should be, and the widest way into a main.
const TIGHT_PASS: f64 = 3.0;
const WIDEST_RAMP: f64 = 4.5;
/// A route narrower than this is a crack, which no army fits through.
const CRACK: f64 = 2.0;
/// The summed width of the routes between two neighbours that scores 1, for 2, 3 and 4 players.
const BROAD_FRONT: [f64; 3] = [50.0, 28.0, 28.0];

/// What a player would accept. The fewest routes between neighbours are for 2, 3 and 4 players.
const FEWEST_ROUTES: [f64; 3] = [3.0, 2.0, 2.0];
const LEAST_SCORES: [(Objective, f64); 4] = [
    (Objective::BaseSpace, 0.3),
    (Objective::BaseDistance, 0.45),
    (Objective::ResourceBalance, 0.9),
    (Objective::Chokepoints, 0.25),
];
/// A main has this share of open ground within this walk, which is in units of the spacing of clearings.
const ROOMY_MAIN: f64 = 0.6;
const MAIN_REACH: f64 = 0.5;
/// Every field has this share of open ground in a square round it, whose half side is in the same units.
const ROOMY_FIELD: f64 = 0.85;
const FIELD_REACH: f64 = 0.27;
/// The narrowest front between two neighbours, over the broadest. Only three players' fronts can be unfair.
const EVEN_FRONTS: f64 = 0.75;
/// The middle of the map, as a share of the way to the edge.
const MIDDLE: f64 = 0.4;
/// The owner's walk over a rival's: the most for a natural expansion, and the least for the middle field.
const SAFE_NATURAL: f64 = 0.5;
const CONTESTED_MIDDLE: f64 = 0.75;
/// Of the land.
const LEAST_OPEN_SHARE: f64 = 0.45;

pub struct Survey<'a> {
    spec: &'a MapSpec,
    sites: &'a Sites,
    /// By player.
    walks: &'a [Walk],
    /// By pair of neighbours, without the pairs that are exact images of these.
    routes: Vec<Vec<Route>>,
    /// For each of those routes.
    widths: Vec<Vec<Widths>>,
}

impl<'a> Survey<'a> {
    /// Every site must be reachable.
    pub fn new(map: &Grid<char>, sites: &'a Sites, walks: &'a [Walk], spec: &'a MapSpec) -> Self {
        let routes: Vec<Vec<Route>> =
            routes::between_neighbours(map.size(), walks).take(spec.symmetry.distinct_pairs()).collect();
        let is_near_base = |at: Pos| walks.iter().any(|walk| walk.distance(at) <= spec.spacing);
        let widths_of = |route| Widths::of(route, map, is_near_base);
        let widths = routes.iter().map(|pair| pair.iter().map(widths_of).collect()).collect();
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
        shortfall += short_of(ROOMY_MAIN, self.room_within(MAIN_REACH));
        shortfall +=
            short_of(ROOMY_FIELD, least(self.sites.field_centres.iter().map(|&at| self.room_round(at))));
        if !self.spec.symmetry.is_exact() {
            shortfall += short_of(EVEN_FRONTS, evenness(self.fronts()));
        }
        let route_counts = self.routes.iter().map(|pair| pair.len() as f64);
        shortfall += short_of(self.for_players(FEWEST_ROUTES), least(route_counts));
        let widths = self.widths.iter().flatten();
        shortfall += short_of(CRACK, least(widths.clone().map(|widths| widths.least)));
        shortfall += short_of(1.0, least(widths.map(|widths| WIDEST_RAMP / widths.ramp)));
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
            Objective::BaseSpace => 2.0 * self.room_within(BUILDING_REACH),
            Objective::BaseDistance => {
                least(routes.map(|route| route.length)) / (self.for_players(LONG_MARCH) * self.spec.side())
            }
            Objective::ResourceBalance => self.balance(MINERALS).min(self.balance(GAS)),
            Objective::Chokepoints => {
                let width = mean(self.widths.iter().flatten().map(|widths| widths.pass.max(TIGHT_PASS)));
                (OPEN_GROUND - width.unwrap_or(OPEN_GROUND)) / (OPEN_GROUND - TIGHT_PASS)
            }
            Objective::PathOverlap => {
                let detours = self.routes.iter().flat_map(|pair| pair.iter().skip(1));
                mean(detours.map(|route| route.shared)).unwrap_or(1.0)
            }
            Objective::Flanking => least(self.fronts()) / self.for_players(BROAD_FRONT),
            Objective::ContestedFields => self.contest(&[Field::Middle, Field::Outpost]).unwrap_or(0.0),
        }
    }

    /// The share of a disc round the most cramped base that is within a walk of its radius.
    fn room_within(&self, spacings: f64) -> f64 {
        let reach = spacings * self.spec.spacing;
        least(self.distinct_walks().iter().map(|walk| walk.tiles_within(reach) as f64)) / (PI * reach * reach)
    }

    fn room_round(&self, centre: Pos) -> f64 {
        let square = Rect::new(centre, 1, 1).expanded((FIELD_REACH * self.spec.spacing) as i32);
        let open = square.tiles().filter(|&at| self.walks[0].distance(at).is_finite()).count();
        open as f64 / f64::from(square.width() * square.height())
    }

    /// For each pair of neighbours, the summed width of the passes between them.
    fn fronts(&self) -> impl Iterator<Item = f64> + Clone {
        self.widths.iter().map(|pair| pair.iter().map(|widths| widths.pass).sum())
    }

    fn distinct_walks(&self) -> &[Walk] {
        if self.spec.symmetry.is_exact() { &self.walks[..1] } else { self.walks }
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
        evenness(access)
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

/// The least over the greatest.
fn evenness(values: impl Iterator<Item = f64> + Clone) -> f64 {
    least(values.clone()) / values.fold(f64::MIN_POSITIVE, f64::max)
}

fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    (count > 0.0).then(|| sum / count)
}
