//! Digs a corridor between two rooms that are already in place.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::occupancy::Occupancy;
use crate::base::geometry::{Dir, Pos, Rect};
use crate::grammar::shape::template::Connector;

const BEND: i32 = 2;

pub struct Effort {
    /// In tiles, doorways included.
    pub shortest: usize,
    pub longest: i32,
    /// How many more tiles it may look at.
    pub steps: usize,
    /// A line to keep close to, so as to pass other rooms on the side that was planned.
    pub guide: Option<[Pos; 2]>,
}

struct Visit {
    at: Pos,
    heading: Dir,
    cost: i32,
    length: usize,
    origin: Option<usize>,
}

fn is_open(board: &Occupancy, door: &Connector) -> bool {
    !board.taken(door.at) && door.at.neighbours4().into_iter().filter(|&side| board.taken(side)).count() == 1
}

fn is_clear(board: &Occupancy, at: Pos) -> bool {
    let around = Rect::new(at, 1, 1).expanded(1);
    board.bounds().contains(around.max) && board.is_clear(around)
}

/// A short corridor from one of `from` to one of `to` that touches nothing else, doorways included.
/// It is A*, leaning toward the target, which finds a good way much sooner than the best.
pub fn route(
    board: &Occupancy,
    from: &[Connector],
    to: &[Connector],
    effort: &mut Effort,
) -> Option<Vec<Pos>> {
    // Rooms that share a wall need only a doorway.
    let is_lone = |door: &&Connector| {
        [door.at]
            .into_iter()
            .chain(door.facing.perpendicular().map(|side| door.at.step(side)))
            .all(|at| !board.taken(at))
    };
    let meets =
        |door: &&Connector| board.taken(door.at.step(door.facing)) && to.iter().any(|end| end.at == door.at);
    if let Some(door) = from
        .iter()
        .filter(meets)
        .filter(is_lone)
        .max_by_key(|door| door.centred)
        .filter(|_| effort.shortest <= 1)
    {
        return Some(vec![door.at]);
    }
    let ends: Vec<&Connector> = to.iter().filter(|door| is_open(board, door)).collect();
    let target = Rect::bounding(ends.iter().map(|end| end.at))?;
    let estimate = |at: Pos| {
        (target.min.x - at.x).max(at.x - target.max.x + 1).max(0)
            + (target.min.y - at.y).max(at.y - target.max.y + 1).max(0)
    };
    let guide = effort.guide;
    let stray = |at: Pos| {
        guide.map_or(0, |[from, to]| {
            let (along, off) = (to - from, at - from);
            let hugs = !board.is_clear(Rect::new(at, 1, 1).expanded(2));
            ((along.x * off.y - along.y * off.x).abs() / (2 * from.distance(to) + 1)).min(6) + i32::from(hugs)
        })
    };
    let starts = from.iter().filter(|door| is_open(board, door));
    let mut visits: Vec<Visit> = starts
        .map(|door| Visit {
            at: door.at,
            heading: door.facing,
            cost: i32::from(!door.centred),
            length: 1,
            origin: None,
        })
        .collect();
    let rank = |visit: &Visit| 2 * visit.cost + 3 * estimate(visit.at);
    let mut open: BinaryHeap<_> =
        visits.iter().enumerate().map(|(index, visit)| Reverse((rank(visit), index))).collect();
    let mut done = FxHashSet::default();
    while let Some(Reverse((_, index))) = open.pop() {
        let Visit { at, heading, cost, length, origin } = visits[index];
        if !done.insert(at) {
            continue;
        }
        effort.steps = effort.steps.checked_sub(1)?;
        // A doorway is left straight ahead.
        for dir in Dir::ALL
            .into_iter()
            .filter(|&dir| dir == heading || (origin.is_some() && dir != heading.opposite()))
        {
            let next = at.step(dir);
            if estimate(next) == 0
                && length + 1 >= effort.shortest
                && ends.iter().any(|end| end.at == next && end.facing == dir.opposite())
            {
                let back = std::iter::successors(Some(index), |&index| visits[index].origin)
                    .map(|index| visits[index].at);
                let mut tiles: Vec<Pos> = [next].into_iter().chain(back).collect();
                tiles.reverse();
                return Some(tiles);
            }
            let visit = Visit {
                at: next,
                heading: dir,
                cost: cost + 1 + stray(next) + if dir == heading { 0 } else { BEND },
                length: length + 1,
                origin: Some(index),
            };
            if visit.length as i32 + estimate(next) <= effort.longest
                && !done.contains(&next)
                && is_clear(board, next)
            {
                open.push(Reverse((rank(&visit), visits.len())));
                visits.push(visit);
            }
        }
    }
    None
}

/// A straight dead end of `length` tiles out of one of `from`.
pub fn stub(board: &Occupancy, from: &[Connector], length: usize) -> Option<Vec<Pos>> {
    let line = |door: &Connector| {
        std::iter::successors(Some(door.at), |at| Some(at.step(door.facing))).take(length).collect::<Vec<_>>()
    };
    from.iter()
        .filter(|door| is_open(board, door))
        .map(line)
        .find(|tiles| tiles[1..].iter().all(|&at| is_clear(board, at)))
}
