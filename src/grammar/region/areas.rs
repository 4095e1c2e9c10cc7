//! Splits regions into areas of about one size, with their borders in the narrow places.

use std::collections::VecDeque;

use super::label::{Labels, RegionId};
use crate::base::geometry::Pos;
use crate::base::grid::Grid;

/// More clearance than this counts as open ground.
const OPEN: u8 = 3;

/// Every area is connected, and of one class.
pub fn split<C: Copy + Eq>(classes: &Grid<C>, size: usize) -> Labels {
    let clearance = clearance(classes);
    let mut by_clearance: [Vec<Pos>; OPEN as usize + 1] = Default::default();
    clearance.iter().for_each(|(at, &clear)| by_clearance[usize::from(clear)].push(at));
    let alike =
        |at: Pos| at.neighbours4().into_iter().filter(move |&next| classes.get(next) == Some(&classes[at]));

    // Each seed claims the nearest free tiles, so that the next is far enough off. A scrap left
    // between claims gets no seed, unless it is a region by itself.
    let regions = Labels::new(&classes.map(|&class| Some(class)));
    let mut seeded = vec![false; regions.sizes.len()];
    let (mut claimed, mut cores) = (classes.map(|_| false), Vec::new());
    for &seed in by_clearance.iter().rev().flatten() {
        if std::mem::replace(&mut claimed[seed], true) {
            continue;
        }
        let (mut claim, mut next) = (vec![seed], 0);
        while next < claim.len() && claim.len() < size {
            claim.extend(alike(claim[next]).filter(|&near| !std::mem::replace(&mut claimed[near], true)));
            next += 1;
        }
        let is_first =
            regions.grid[seed].is_some_and(|region| !std::mem::replace(&mut seeded[region.index()], true));
        if is_first || 2 * claim.len() >= size {
            claim.truncate(claim.len().div_ceil(2));
            cores.push(claim);
        }
    }

    // A watershed: all areas fill open ground before any enters a narrower place.
    let mut areas = Labels { grid: classes.map(|_| None), sizes: cores.iter().map(Vec::len).collect() };
    let mut open: [VecDeque<(Pos, RegionId)>; OPEN as usize + 1] = Default::default();
    for (index, core) in cores.iter().enumerate() {
        for &at in core {
            areas.grid[at] = Some(RegionId::new(index));
            open[usize::from(clearance[at])].push_back((at, RegionId::new(index)));
        }
    }
    while let Some((at, area)) = open.iter_mut().rev().find_map(VecDeque::pop_front) {
        for next in alike(at) {
            if areas.grid[next].is_none() {
                areas.grid[next] = Some(area);
                areas.sizes[area.index()] += 1;
                open[usize::from(clearance[next])].push_back((next, area));
            }
        }
    }
    areas
}

/// How many rings of its own class a tile has round it.
fn clearance<C: Copy + Eq>(classes: &Grid<C>) -> Grid<u8> {
    let (width, height) = (classes.width(), classes.height());
    let mut clearance = Grid::from_fn(width, height, |at| {
        u8::from(at.neighbours8().iter().all(|&near| classes.get(near) == Some(&classes[at])))
    });
    for depth in 1..OPEN {
        for at in classes.bounds().expanded(-1).tiles() {
            if clearance[at] == depth && at.neighbours4().iter().all(|&near| clearance[near] >= depth) {
                clearance[at] += 1;
            }
        }
    }
    clearance
}
