//! Finds a corridor between two rooms that are already in place.
//!
//! A corridor must touch nothing but its two rooms, or it would open a way round a lock. So each of its
//! tiles needs all eight neighbours free, and it leaves and enters the rooms at right angles.
//!
//! ```text
//!   #####
//!   #...+>>>v           + the doorways, which are connectors of the two rooms
//!   #####   v  #####
//!           >>>+...#
//!              #####
//! ```
//!
//! The search is weighted A*, from all of one room's connectors at once toward the box round the other's.
//! It expands a tile only once, whichever way it was entered. Neither choice finds the best corridor for
//! certain, but they find a good one much sooner.

use rustc_hash::FxHashSet;

use super::occupancy::Occupancy;
use crate::base::frontier::Frontier;
use crate::base::geometry::{Dir, Pos, Rect};
use crate::grammar::shape::template::Connector;

// A step costs 1. These are added to it.
const BEND_COST: i32 = 2;
const OFF_CENTRE_START_COST: i32 = 1;
/// For a guided corridor that passes close to something, where it may shut later corridors out.
const CROWDING_COST: i32 = 1;
const CROWDING_DISTANCE: i32 = 2;
/// The most that a step pays for being far from the guide line, so that a detour stays possible.
const MAX_STRAY_COST: i32 = 6;

/// The distance still to go counts for more than the cost so far, which leans the search to the target.
const COST_WEIGHT: i32 = 2;
const ESTIMATE_WEIGHT: i32 = 3;

/// What a corridor must be like, and how long to look for one.
pub struct CorridorLimits {
    /// In tiles, doorways included.
    pub min_length: usize,
    pub max_length: i32,
    /// How many more tiles the search may expand. It counts this down.
    pub steps_left: usize,
    pub guide: Option<GuideLine>,
}

/// A line to keep close to, so as to pass other rooms on the side that was planned.
#[derive(Clone, Copy)]
pub struct GuideLine {
    pub from: Pos,
    pub to: Pos,
}

impl GuideLine {
    /// What a step onto `at` costs extra.
    fn cost(self, board: &Occupancy, at: Pos) -> i32 {
        let along = self.to - self.from;
        let offset = at - self.from;
        // A cross product over a length: about half the distance from the line.
        let stray = (along.x * offset.y - along.y * offset.x).abs() / (2 * self.from.distance(self.to) + 1);
        let is_crowded = !board.is_clear(Rect::new(at, 1, 1).expanded(CROWDING_DISTANCE));
        let crowding = if is_crowded { CROWDING_COST } else { 0 };
        stray.min(MAX_STRAY_COST) + crowding
    }
}

/// The end of a corridor that the search is extending.
#[derive(Clone, Copy)]
struct CorridorHead {
    at: Pos,
    heading: Dir,
    cost: i32,
    /// The tiles so far, with the doorway and this one.
    length: usize,
}

impl CorridorHead {
    fn in_doorway(connector: &Connector) -> Self {
        let cost = if connector.centred { 0 } else { OFF_CENTRE_START_COST };
        Self { at: connector.at, heading: connector.facing, cost, length: 1 }
    }

    /// A doorway is left straight ahead. After that a corridor may turn, but not back.
    fn can_go(&self, dir: Dir) -> bool {
        dir == self.heading || (self.length > 1 && dir != self.heading.opposite())
    }

    fn stepped(&self, dir: Dir, board: &Occupancy, guide: Option<GuideLine>) -> Self {
        let at = self.at.step(dir);
        let mut cost = self.cost + 1;
        if dir != self.heading {
            cost += BEND_COST;
        }
        if let Some(guide) = guide {
            cost += guide.cost(board, at);
        }
        Self { at, heading: dir, cost, length: self.length + 1 }
    }

    fn rank(&self, target: Rect) -> i32 {
        COST_WEIGHT * self.cost + ESTIMATE_WEIGHT * distance_to(target, self.at)
    }
}

/// The tiles of a short corridor from one of `starts` to one of `ends`, with both doorways.
pub fn find_corridor(
    board: &Occupancy,
    starts: &[Connector],
    ends: &[Connector],
    limits: &mut CorridorLimits,
) -> Option<Vec<Pos>> {
    if limits.min_length <= 1
        && let Some(doorway) = find_shared_doorway(board, starts, ends)
    {
        return Some(vec![doorway]);
    }

    let ends: Vec<&Connector> = ends.iter().filter(|end| is_usable(board, end)).collect();
    let target = Rect::bounding(ends.iter().map(|end| end.at))?;
    let mut frontier = Frontier::new();
    for start in starts.iter().filter(|start| is_usable(board, start)) {
        let head = CorridorHead::in_doorway(start);
        frontier.push(head, head.rank(target), None);
    }

    let mut expanded = FxHashSet::default();
    while let Some(id) = frontier.pop() {
        let head = *frontier.state(id);
        if !expanded.insert(head.at) {
            continue;
        }
        limits.steps_left = limits.steps_left.checked_sub(1)?;
        for dir in Dir::ALL.into_iter().filter(|&dir| head.can_go(dir)) {
            let next = head.at.step(dir);
            let length = head.length + 1;
            let distance_left = distance_to(target, next);
            let arrives = distance_left == 0
                && length >= limits.min_length
                && ends.iter().any(|end| end.at == next && end.facing == dir.opposite());
            if arrives {
                let mut tiles = vec![next];
                tiles.extend(frontier.path_back(id).map(|earlier| earlier.at));
                tiles.reverse();
                return Some(tiles);
            }
            let is_short_enough = length as i32 + distance_left <= limits.max_length;
            if is_short_enough && !expanded.contains(&next) && can_dig(board, next) {
                let next_head = head.stepped(dir, board, limits.guide);
                frontier.push(next_head, next_head.rank(target), Some(id));
            }
        }
    }
    None
}

/// A straight dead end of `length` tiles out of one of `starts`, doorway included.
pub fn find_dead_end(board: &Occupancy, starts: &[Connector], length: usize) -> Option<Vec<Pos>> {
    for start in starts.iter().filter(|start| is_usable(board, start)) {
        let line = std::iter::successors(Some(start.at), |at| Some(at.step(start.facing)));
        let tiles: Vec<Pos> = line.take(length).collect();
        if tiles[1..].iter().all(|&at| can_dig(board, at)) {
            return Some(tiles);
        }
    }
    None
}

/// Rooms that share a wall need only a doorway: a tile that is a connector of both. A centred one is best.
fn find_shared_doorway(board: &Occupancy, starts: &[Connector], ends: &[Connector]) -> Option<Pos> {
    let shared = starts.iter().filter(|start| {
        board.is_taken(start.at.step(start.facing))
            && ends.iter().any(|end| end.at == start.at)
            && !board.is_taken(start.at)
            && board.has_wall_beside(start)
    });
    shared.max_by_key(|start| start.centred).map(|start| start.at)
}

/// Whether a connector is still wall, and touches nothing but its own room.
fn is_usable(board: &Occupancy, connector: &Connector) -> bool {
    !board.is_taken(connector.at)
        && connector.at.neighbours4().into_iter().filter(|&side| board.is_taken(side)).count() == 1
}

/// Whether a tile and its eight neighbours are free.
fn can_dig(board: &Occupancy, at: Pos) -> bool {
    let around = Rect::new(at, 1, 1).expanded(1);
    board.bounds().contains(around.max) && board.is_clear(around)
}

/// The straight steps from `at` to the nearest tile of `target`.
fn distance_to(target: Rect, at: Pos) -> i32 {
    let across = (target.min.x - at.x).max(at.x - target.max.x + 1).max(0);
    let down = (target.min.y - at.y).max(at.y - target.max.y + 1).max(0);
    across + down
}
