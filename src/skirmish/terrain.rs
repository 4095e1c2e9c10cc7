//! From a plan to tiles. Each clearing is a Voronoi cell, ridges run along the cells' borders, and passes
//! cut through the ridges.

use glam::DVec2;

use super::plan::{Clearing, MAIN, NARROWEST_PASS, Plan};
use super::spec::{MapSpec, Samples};
use super::{MOUNTAIN, OPEN};
use crate::base::flood::Flood;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;

/// In tiles. It is thin, to leave the main its room.
const WALL_OF_MAIN: f64 = 3.0;
/// A main's cell is enlarged by taking this off squared distances to it (a *power diagram*). It is in units
/// of the squared spacing of clearings.
const MAIN_POWER: f64 = 0.2;
/// A mountain of fewer tiles is levelled, in the same units. The search would otherwise scatter boulders
/// on a plain, and count the gaps between them as passes.
const SMALLEST_MOUNTAIN: f64 = 0.11;

/// The low bits of a distance that hold a clearing's index. There are never more clearings than that.
const INDEX_BITS: u32 = 0x7f;

pub fn draw(plan: &Plan, spec: &MapSpec) -> Grid<char> {
    let size = spec.settings.size;
    if spec.settings.mountains == 0 {
        return Grid::filled(size.x, size.y, OPEN);
    }
    let cell_area = spec.spacing * spec.spacing;
    let mut map = Grid::filled(size.x, size.y, MOUNTAIN);
    let [nearest, second] = two_nearest(&spec.samples, plan, MAIN_POWER * cell_area);
    for (index, &tile) in spec.samples.tiles.iter().enumerate() {
        if is_open(spec.warped[tile], [nearest[index], second[index]], plan) {
            map[tile] = OPEN;
        }
    }
    for &(tile, twin) in &spec.samples.copies {
        map[tile] = map[twin];
    }
    level_boulders(&mut map, (SMALLEST_MOUNTAIN * cell_area) as usize);
    map
}

fn is_open(point: DVec2, nearest: [f32; 2], plan: &Plan) -> bool {
    let [(to_own, own), (to_next, next_index)] =
        nearest.map(|distance| (f64::from(distance), (distance.to_bits() & INDEX_BITS) as usize));
    let (own, next) = (&plan.clearings[own], &plan.clearings[next_index]);
    let thickness = if own.kind == MAIN || next.kind == MAIN { WALL_OF_MAIN } else { plan.ridge_thickness };
    // The border is `(to_next - to_own) / (2 * distance between the centres)` away.
    let lead = to_next - to_own;
    let is_on_ridge = lead * lead < thickness * thickness * own.centre.distance_squared(next.centre);
    if !is_on_ridge && to_own < own.radius * own.radius {
        return true;
    }
    own.passes.iter().any(|pass| {
        // A pass is at its full width only through its own ridge, and never breaks into a main on its way.
        let width = match (is_on_ridge && pass.to != next_index, next.kind) {
            (false, _) => pass.width,
            (true, MAIN) => return false,
            (true, _) => NARROWEST_PASS,
        };
        is_in_pass(point, own, &plan.clearings[pass.to], width)
    })
}

/// For each sample, the squared distance to the nearest clearing, and to the next, less their powers.
///
/// This is the search's hottest loop. Each distance carries its clearing's index in its lowest bits, so that
/// the loop has no branch and the compiler can do several samples at once.
fn two_nearest(samples: &Samples, plan: &Plan, power_of_main: f64) -> [Vec<f32>; 2] {
    let mut nearest = vec![f32::MAX; samples.tiles.len()];
    let mut second = nearest.clone();
    let lesser = |one: f32, other: f32| if one < other { one } else { other };
    for (clearing, index) in plan.clearings.iter().zip(0..=INDEX_BITS) {
        let (centre_x, centre_y) = (clearing.centre.x as f32, clearing.centre.y as f32);
        let power = if clearing.kind == MAIN { power_of_main as f32 } else { 0.0 };
        let points = samples.xs.iter().zip(&samples.ys);
        for ((x, y), (nearest, second)) in points.zip(nearest.iter_mut().zip(&mut second)) {
            let distance = (x - centre_x) * (x - centre_x) + (y - centre_y) * (y - centre_y) - power;
            let distance = f32::from_bits(distance.to_bits() & !INDEX_BITS | index);
            *second = lesser(*second, if distance > *nearest { distance } else { *nearest });
            *nearest = lesser(*nearest, distance);
        }
    }
    [nearest, second]
}

fn level_boulders(map: &mut Grid<char>, smallest: usize) {
    let mut mountain = Flood::new(map.size());
    // Every boulder has a north-west corner, so only those need a look.
    let mut corners = Vec::new();
    for ((above, row), y) in map.rows().zip(map.rows().skip(1)).zip(1..) {
        for x in (1..row.len()).filter(|&x| row[x] == MOUNTAIN && row[x - 1] == OPEN && above[x] == OPEN) {
            corners.push(Pos::new(x as i32, y));
        }
    }
    for tile in corners {
        if map[tile] != MOUNTAIN {
            continue;
        }
        mountain.clear();
        mountain.start_at(tile);
        while mountain.tiles().len() < smallest
            && let Some(at) = mountain.next_tile()
        {
            // Diagonals count, since a thin wall may hang together by its corners.
            for next in at.neighbours8().into_iter().filter(|&next| map.get(next) == Some(&MOUNTAIN)) {
                mountain.reach(at, next);
            }
        }
        if mountain.tiles().len() < smallest {
            for at in mountain.tiles() {
                map[at] = OPEN;
            }
        }
    }
}

fn is_in_pass(point: DVec2, start: &Clearing, end: &Clearing, width: f64) -> bool {
    let (along, offset) = (end.centre - start.centre, point - start.centre);
    let share = (offset.dot(along) / along.length_squared()).clamp(0.0, 1.0);
    offset.distance_squared(along * share) < width * width / 4.0
}
