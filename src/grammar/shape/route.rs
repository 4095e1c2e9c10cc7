//! Digs a corridor between two rooms that are already in place.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::board::Board;
use super::template::Connector;
use crate::base::geometry::{Dir, Pos, Rect};

const BEND: i32 = 2;

/// The cheapest corridor from one of `from` to one of `to` that touches nothing else, doorways
/// included, if there is one of at most `longest` tiles. A* over tiles and headings.
pub fn route(board: &Board, from: &[Connector], to: &[Connector], longest: i32) -> Option<Vec<Pos>> {
    let is_open = |door: &&Connector| {
        door.at.sides().into_iter().filter(|&side| board.taken(side)).count() == 1 && !board.taken(door.at)
    };
    let ends: Vec<&Connector> = to.iter().filter(is_open).collect();
    let target = Rect::around(ends.iter().map(|end| end.at))?;
    let estimate = |at: Pos| {
        (target.min.x - at.x).max(at.x - target.max.x + 1).max(0)
            + (target.min.y - at.y).max(at.y - target.max.y + 1).max(0)
    };
    let mut origins: FxHashMap<(Pos, Dir), Option<(Pos, Dir)>> = FxHashMap::default();
    let mut open = BinaryHeap::new();
    for start in from.iter().filter(|door| !board.taken(door.at)) {
        // Rooms that share a wall need only a doorway.
        let lone = start.facing.across().iter().all(|&side| !board.taken(start.at.step(side)));
        if lone && to.iter().any(|end| end.at == start.at && end.facing == start.facing.opposite()) {
            return Some(vec![start.at]);
        }
        if is_open(&start) {
            let cost = i32::from(!start.centred);
            open.push(Reverse((cost + estimate(start.at), cost, start.at, start.facing, None)));
        }
    }
    while let Some(Reverse((_, cost, at, heading, origin))) = open.pop() {
        if origins.contains_key(&(at, heading)) {
            continue;
        }
        origins.insert((at, heading), origin);
        for dir in Dir::ALL {
            // A doorway is left straight ahead.
            if dir == heading.opposite() || (origin.is_none() && dir != heading) {
                continue;
            }
            let next = at.step(dir);
            if estimate(next) == 0 && ends.iter().any(|end| end.at == next && end.facing == dir.opposite()) {
                let back =
                    std::iter::successors(Some((at, heading)), |state| origins.get(state).copied().flatten());
                let mut tiles: Vec<Pos> = [next].into_iter().chain(back.map(|(at, _)| at)).collect();
                tiles.reverse();
                return Some(tiles);
            }
            let cost = cost + 1 + if dir == heading { 0 } else { BEND };
            let around = Rect::new(next, 1, 1).grown(1);
            if cost + estimate(next) <= longest
                && board.bounds().contains(around.max)
                && board.is_clear(around)
            {
                open.push(Reverse((cost + estimate(next), cost, next, dir, Some((at, heading)))));
            }
        }
    }
    None
}
