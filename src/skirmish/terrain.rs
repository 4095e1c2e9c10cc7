//! From a plan to tiles. Each clearing is a Voronoi cell, ridges run along the cells' borders, and passes
//! cut through the ridges.

use glam::DVec2;

use super::plan::{Clearing, MAIN, NATURAL, Plan};
use super::spec::MapSpec;
use super::{MOUNTAIN, OPEN};
use crate::base::grid::Grid;

/// In tiles, the mountains round the map on average. They are never less than one, so no way skirts the map.
const RIM: f64 = 1.2;

pub fn draw(plan: &Plan, spec: &MapSpec) -> Grid<char> {
    let size = spec.settings.size;
    if spec.settings.mountains == 0 {
        return Grid::filled(size.x, size.y, OPEN);
    }
    let centres: Vec<DVec2> = plan.clearings.iter().map(|clearing| clearing.centre).collect();
    let mut map = Grid::filled(size.x, size.y, MOUNTAIN);
    for tile in map.bounds().expanded(-1).tiles() {
        let (twin, point) = (spec.twins[tile], spec.warped[tile]);
        if twin != tile {
            map[tile] = map[twin];
        } else if spec.symmetry.outwardness(point, RIM) < 1.0 && is_open(point, &centres, plan) {
            map[tile] = OPEN;
        }
    }
    map
}

fn is_open(point: DVec2, centres: &[DVec2], plan: &Plan) -> bool {
    let [own, next] = two_nearest(point, centres).map(|index| &plan.clearings[index]);
    let to_own = point.distance_squared(own.centre);
    let to_border = (point.distance_squared(next.centre) - to_own) / (2.0 * own.centre.distance(next.centre));
    let is_on_ridge = to_border < plan.ridge_thickness / 2.0;
    if !is_on_ridge && to_own < own.radius * own.radius {
        return true;
    }
    // However wide, a pass that goes by a main leaves its wall standing.
    let is_wall_of_main = is_on_ridge && next.kind == MAIN;
    own.passes.iter().any(|pass| {
        let end = &plan.clearings[pass.to];
        let is_ramp = (own.kind, end.kind) == (MAIN, NATURAL) || end.kind == MAIN;
        (is_ramp || !is_wall_of_main) && is_in_pass(point, own, end, pass.width)
    })
}

fn two_nearest(point: DVec2, centres: &[DVec2]) -> [usize; 2] {
    let (mut nearest, mut second) = ((f64::MAX, 0), (f64::MAX, 0));
    for (index, centre) in centres.iter().enumerate() {
        let distance = centre.distance_squared(point);
        if distance < nearest.0 {
            (nearest, second) = ((distance, index), nearest);
        } else if distance < second.0 {
            second = (distance, index);
        }
    }
    [nearest.1, second.1]
}

fn is_in_pass(point: DVec2, start: &Clearing, end: &Clearing, width: f64) -> bool {
    let (along, offset) = (end.centre - start.centre, point - start.centre);
    let share = (offset.dot(along) / along.length_squared()).clamp(0.0, 1.0);
    offset.distance_squared(along * share) < width * width / 4.0
}
