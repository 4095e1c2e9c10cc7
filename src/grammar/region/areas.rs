//! Splits regions into areas of about one size, with their borders in the narrow places.
//!
//! There are three stages: measure how open each tile is, place the cores of the areas on the most open
//! ground, and grow the cores until they meet. Growth is a watershed: all areas fill open ground before
//! any enters a narrower place, so that is where they meet.
//!
//! ```text
//! clearance       cores           areas
//! 00000###00000   .....###.....   aaaaa###bbbbb
//! 01110###01110   .aaa.###.bbb.   aaaaa###bbbbb
//! 0121000001210   .aaa.....bbb.   aaaaaaabbbbbb
//! 01110###01110   .aaa.###.bbb.   aaaaa###bbbbb
//! 00000###00000   .....###.....   aaaaa###bbbbb
//! ```

use std::cmp::Reverse;

use super::label::{Labels, RegionId};
use crate::base::flood::Flood;
use crate::base::frontier::Frontier;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;

/// Clearance is measured no further than this, which counts as open ground.
const MAX_CLEARANCE: u8 = 3;

/// Splits the grid into areas of about `area_size` tiles. Every area is connected, and of one class.
pub fn split<Class: Copy + Eq>(classes: &Grid<Class>, area_size: usize) -> Labels {
    let clearance = measure_clearance(classes);
    let cores = place_cores(classes, &clearance, area_size);
    grow_cores(classes, &clearance, &cores)
}

/// How many rings of its own class each tile has round it.
fn measure_clearance<Class: Copy + Eq>(classes: &Grid<Class>) -> Grid<u8> {
    let mut clearance = Grid::from_fn(classes.width(), classes.height(), |at| {
        let class = Some(&classes[at]);
        let is_surrounded = at.neighbours8().iter().all(|&next| classes.get(next) == class);
        if is_surrounded { 1 } else { 0 }
    });
    for rings in 1..MAX_CLEARANCE {
        for at in classes.bounds().expanded(-1).tiles() {
            if clearance[at] == rings && at.neighbours4().iter().all(|&next| clearance[next] >= rings) {
                clearance[at] += 1;
            }
        }
    }
    clearance
}

/// The tiles that each area starts with.
///
/// Each seed claims the nearest free tiles, as many as an area should have, so that the next seed is far
/// enough off. Only the nearer half of the claim becomes the core, which leaves the border to the watershed.
fn place_cores<Class: Copy + Eq>(
    classes: &Grid<Class>,
    clearance: &Grid<u8>,
    area_size: usize,
) -> Vec<Vec<Pos>> {
    let regions = Labels::new(&classes.map(|&class| Some(class)));
    let mut region_has_core = vec![false; regions.sizes.len()];
    let mut claimed = classes.map(|_| false);
    let mut claim = Flood::new(classes.size());
    let mut cores = Vec::new();
    for seed in most_open_first(clearance) {
        if claimed[seed] {
            continue;
        }
        let Some(region) = regions.grid[seed] else { continue };
        claim.clear();
        claim.start_at(seed);
        claimed[seed] = true;
        spread_claim(&mut claim, &mut claimed, classes, area_size);

        // A scrap left between claims gets no core, unless it is a region by itself.
        let claim_size = claim.tiles().len();
        if 2 * claim_size >= area_size || !region_has_core[region.index()] {
            region_has_core[region.index()] = true;
            cores.push(claim.tiles().take(claim_size.div_ceil(2)).collect());
        }
    }
    cores
}

/// Every tile, by falling clearance and then in reading order.
fn most_open_first(clearance: &Grid<u8>) -> impl Iterator<Item = Pos> {
    let mut by_clearance: [Vec<Pos>; MAX_CLEARANCE as usize + 1] = Default::default();
    for (at, &rings) in clearance.iter() {
        by_clearance[usize::from(rings)].push(at);
    }
    by_clearance.into_iter().rev().flatten()
}

/// Spreads over unclaimed tiles of one class, until the claim has `area_size` tiles or no room.
fn spread_claim<Class: Copy + Eq>(
    claim: &mut Flood,
    claimed: &mut Grid<bool>,
    classes: &Grid<Class>,
    area_size: usize,
) {
    while claim.tiles().len() < area_size
        && let Some(at) = claim.next_tile()
    {
        for next in neighbours_in_class(classes, at) {
            if !claimed[next] {
                claimed[next] = true;
                claim.reach(at, next);
            }
        }
    }
}

/// The watershed: always grows from the most open tile that any area has.
fn grow_cores<Class: Copy + Eq>(classes: &Grid<Class>, clearance: &Grid<u8>, cores: &[Vec<Pos>]) -> Labels {
    let mut areas = Labels { grid: classes.map(|_| None), sizes: cores.iter().map(Vec::len).collect() };
    for (index, core) in cores.iter().enumerate() {
        for &at in core {
            areas.grid[at] = Some(RegionId::new(index));
        }
    }

    // A tile with no free neighbour cannot grow, and leaving it out keeps the queue short.
    let mut frontier = Frontier::new();
    for &at in cores.iter().flatten() {
        if has_free_neighbour(&areas, at) {
            frontier.push(at, Reverse(clearance[at]), None);
        }
    }
    while let Some(id) = frontier.pop() {
        let at = *frontier.state(id);
        let Some(area) = areas.grid[at] else { continue };
        for next in neighbours_in_class(classes, at) {
            if areas.grid[next].is_some() {
                continue;
            }
            areas.grid[next] = Some(area);
            areas.sizes[area.index()] += 1;
            if has_free_neighbour(&areas, next) {
                frontier.push(next, Reverse(clearance[next]), Some(id));
            }
        }
    }
    areas
}

fn has_free_neighbour(areas: &Labels, at: Pos) -> bool {
    at.neighbours4().into_iter().any(|next| areas.grid.get(next) == Some(&None))
}

/// The tiles beside `at` that have its class.
fn neighbours_in_class<Class: Copy + Eq>(classes: &Grid<Class>, at: Pos) -> impl Iterator<Item = Pos> {
    let class = classes[at];
    at.neighbours4().into_iter().filter(move |&next| classes.get(next) == Some(&class))
}
