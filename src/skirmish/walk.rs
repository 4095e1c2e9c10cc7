//! How far a unit walks from a base to every tile.
//!
//! It moves in eight directions and cuts no corners. `Flood` counts a diagonal as two steps, which would
//! favour one of three players for the way that their part of the map is turned.

use super::{MOUNTAIN, is_walkable};
use crate::base::geometry::Pos;
use crate::base::grid::Grid;

/// The cost of a straight step and of a diagonal one: near 1 to √2, in whole numbers.
const STRAIGHT: u32 = 5;
const DIAGONAL: u32 = 7;
/// No cost is lower than a mountain's, so the search never enters one.
const BLOCKED: u32 = 0;
const AT_BASE: u32 = 1;
const UNREACHED: u32 = u32::MAX;
const BORDER: Pos = Pos::new(1, 1);

pub struct Walk {
    /// It has a blocked border, so that the search needs no check of bounds.
    costs: Grid<u32>,
}

impl Walk {
    /// Nothing is reached from a base that is off the map or on a mountain.
    pub fn new(map: &Grid<char>, base: Pos) -> Self {
        let mut costs = Grid::filled(map.width() + 2, map.height() + 2, BLOCKED);
        let row = costs.width() as usize;
        for (costs, glyphs) in costs.cells_mut().chunks_mut(row).skip(1).zip(map.rows()) {
            for (cost, &glyph) in costs[1..].iter_mut().zip(glyphs) {
                *cost = if glyph == MOUNTAIN { BLOCKED } else { UNREACHED };
            }
        }
        if is_walkable(map, base) {
            let start = costs.offset(base + BORDER);
            spread(costs.cells_mut(), row, start);
        }
        Self { costs }
    }

    /// The same walk for another player of a symmetric map, which is far quicker than searching again.
    /// `originals` has, for each tile, the tile that is to this walk's player as it is to the other.
    pub fn image(&self, originals: &Grid<Pos>) -> Self {
        let mut costs = self.costs.clone();
        let row = costs.width() as usize;
        for (costs, originals) in costs.cells_mut().chunks_mut(row).skip(1).zip(originals.rows()) {
            for (cost, &original) in costs[1..].iter_mut().zip(originals) {
                *cost = self.costs[original + BORDER];
            }
        }
        Self { costs }
    }

    /// In tiles. It is infinite where there is no way.
    pub fn distance(&self, to: Pos) -> f64 {
        self.cost(to).map_or(f64::INFINITY, |cost| f64::from(cost - AT_BASE) / f64::from(STRAIGHT))
    }

    /// Turns the ground that cannot be reached into mountain.
    pub fn fill_pockets(&self, map: &mut Grid<char>) {
        let row = map.width() as usize;
        for (glyphs, costs) in map.cells_mut().chunks_mut(row).zip(self.costs.rows().skip(1)) {
            for (glyph, &cost) in glyphs.iter_mut().zip(&costs[1..]) {
                *glyph = if cost == UNREACHED { MOUNTAIN } else { *glyph };
            }
        }
    }

    /// How many tiles are no further than `distance`.
    pub fn tiles_within(&self, distance: f64) -> usize {
        let near = AT_BASE..=AT_BASE + (distance * f64::from(STRAIGHT)) as u32;
        self.costs.cells().iter().filter(|cost| near.contains(cost)).count()
    }

    /// The tiles where this walk and another on the same map are within a step of being equally long.
    pub fn level_with(&self, other: &Self) -> Vec<Pos> {
        let row = self.costs.width() as usize;
        let mut tiles = Vec::new();
        for (index, (&own, &other)) in self.costs.cells().iter().zip(other.costs.cells()).enumerate() {
            if own.abs_diff(other) <= DIAGONAL && own != BLOCKED && own != UNREACHED {
                tiles.push(Pos::new((index % row) as i32, (index / row) as i32) - BORDER);
            }
        }
        tiles
    }

    /// A shortest path from a reached tile to the base, with both ends.
    pub fn path_from(&self, start: Pos) -> impl Iterator<Item = Pos> {
        std::iter::successors(Some(start), |&at| {
            let cost = self.cost(at)?;
            at.neighbours8().into_iter().find(|&next| {
                let step = if at.x == next.x || at.y == next.y { STRAIGHT } else { DIAGONAL };
                let corners = [Pos::new(at.x, next.y), Pos::new(next.x, at.y)];
                self.cost(next).is_some_and(|before| before + step == cost)
                    && corners.into_iter().all(|corner| self.cost(corner).is_some())
            })
        })
    }

    fn cost(&self, at: Pos) -> Option<u32> {
        self.costs.get(at + BORDER).copied().filter(|&cost| cost != BLOCKED && cost != UNREACHED)
    }
}

/// Dijkstra's algorithm with a bucket for each cost (Dial's). No step is dearer than a diagonal, so a ring
/// of one more bucket than that is enough.
fn spread(costs: &mut [u32], row: usize, start: usize) {
    const RING: u32 = DIAGONAL + 1;
    let mut buckets: [Vec<usize>; RING as usize] = Default::default();
    costs[start] = AT_BASE;
    buckets[AT_BASE as usize].push(start);
    let mut cost = AT_BASE;
    while buckets.iter().any(|bucket| !bucket.is_empty()) {
        while let Some(at) = buckets[(cost % RING) as usize].pop() {
            if costs[at] != cost {
                continue;
            }
            // Gives whether the tile is open.
            let mut offer = |to: usize, step: u32| {
                if cost + step < costs[to] {
                    costs[to] = cost + step;
                    buckets[((cost + step) % RING) as usize].push(to);
                }
                costs[to] != BLOCKED
            };
            let (is_west_open, is_east_open) = (offer(at - 1, STRAIGHT), offer(at + 1, STRAIGHT));
            for upright in [at - row, at + row] {
                let is_open = offer(upright, STRAIGHT);
                if is_open && is_west_open {
                    offer(upright - 1, DIAGONAL);
                }
                if is_open && is_east_open {
                    offer(upright + 1, DIAGONAL);
                }
            }
        }
        cost += 1;
    }
}
