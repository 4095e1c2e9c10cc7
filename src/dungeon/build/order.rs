//! The order in which a blueprint's rooms are built, and where each may go.

use super::blueprint::{Blueprint, PlanId};
use crate::base::error::{Error, Result};
use crate::grammar::shape::{Context, Request, RoomIndex, Ward};

pub struct Order {
    pub requests: Vec<Request>,
    /// The rest are by request too.
    pub plans: Vec<PlanId>,
    /// The ways to earlier rooms, by their place in the blueprint: the parent's, then the joins'.
    pub ways: Vec<Vec<usize>>,
    pub wards: Vec<Ward>,
}

impl Order {
    pub fn new(blueprint: &Blueprint) -> Result<Self> {
        let count = blueprint.rooms.len();
        let mut touching = vec![Vec::new(); count];
        for (index, way) in blueprint.ways.iter().enumerate() {
            touching[way.from.index()].push((index, way.to));
            touching[way.to.index()].push((index, way.from));
        }
        let plans = sequence(blueprint, &touching)?;
        let mut order = Self { requests: Vec::new(), plans, ways: Vec::new(), wards: Vec::new() };
        let mut built: Vec<Option<RoomIndex>> = vec![None; count];
        let mut depths: Vec<u32> = Vec::new();
        for (index, &plan) in order.plans.iter().enumerate() {
            let mut earlier: Vec<_> = touching[plan.index()]
                .iter()
                .filter_map(|&(way, other)| Some((way, built[other.index()]?)))
                .collect();
            earlier.sort_by_key(|&(_, other)| std::cmp::Reverse(other));
            let entry = earlier.first().map(|&(way, parent)| (&blueprint.ways[way], parent.index()));

            // A door starts a ward, and so does each room for the tight edges out of it.
            let ward = match entry {
                Some((way, parent)) if way.door.is_none() && way.tight => Ward::new(count + parent),
                Some((way, parent)) if way.door.is_none() => order.wards[parent],
                _ => Ward::new(index),
            };
            let room = &blueprint.rooms[plan.index()];
            let is_loose = |&(way, parent): &(&super::blueprint::Way, usize)| {
                !way.tight && earlier.len() == 1 && order.requests[parent].hosts.is_some()
            };
            let loose_in = entry.filter(is_loose).map(|(_, parent)| order.wards[parent]);
            order.requests.push(Request {
                symbol: room.symbol.clone(),
                context: Context {
                    progress: 0.0,
                    difficulty: room.difficulty,
                    exits: touching[plan.index()].len() - earlier.len(),
                },
                parent: earlier.first().map(|&(_, parent)| parent),
                loose_in,
                hosts: (!room.private).then_some(ward),
                joins: earlier.iter().skip(1).map(|&(_, other)| other).collect(),
                near: None,
                beyond: 0,
            });
            if let [(_, parent), (_, other), ..] = earlier[..] {
                order.requests[parent.index()].near = Some(other).filter(|other| *other < parent);
            }
            depths.push(entry.map_or(0, |(_, parent)| depths[parent] + 1));
            order.ways.push(earlier.iter().map(|&(way, _)| way).collect());
            order.wards.push(ward);
            built[plan.index()] = Some(RoomIndex::new(index));
        }
        let deepest = depths.iter().copied().fold(1, u32::max);
        for index in (0..count).rev() {
            let request = &mut order.requests[index];
            request.context.progress = f64::from(depths[index]) / f64::from(deepest);
            if let (Some(parent), beyond) = (request.parent, request.beyond) {
                order.requests[parent.index()].beyond += beyond + 1;
            }
        }
        Ok(order)
    }
}

/// Depth first, so that a branch is built in one piece, and small branches first, so that the main
/// line goes on last and into open ground. A room where paths meet waits for all of them.
fn sequence(blueprint: &Blueprint, touching: &[Vec<(usize, PlanId)>]) -> Result<Vec<PlanId>> {
    let count = blueprint.rooms.len();
    let (mut spread, mut parents) = (vec![blueprint.start], vec![None; count]);
    parents[blueprint.start.index()] = Some(blueprint.start);
    let mut next = 0;
    while let Some(&room) = spread.get(next) {
        for &(_, other) in &touching[room.index()] {
            if parents[other.index()].is_none() {
                parents[other.index()] = Some(room);
                spread.push(other);
            }
        }
        next += 1;
    }
    if let Some(apart) = parents.iter().position(Option::is_none) {
        return Err(Error::input(format!(
            "no way leads to the mission's `{}`",
            blueprint.rooms[apart].symbol
        ))
        .hint("join it with `->` or `->>`, or put it inside another task with `+>`"));
    }
    let mut sizes = vec![1; count];
    for room in spread.iter().skip(1).rev() {
        parents[room.index()].into_iter().for_each(|parent| sizes[parent.index()] += sizes[room.index()]);
    }

    let mut waiting = vec![0; count];
    blueprint.ways.iter().for_each(|way| waiting[way.to.index()] += 1);
    let (mut done, mut plans) = (vec![false; count], Vec::new());
    let (mut ready, mut deferred) = (vec![blueprint.start], Vec::new());
    while let Some(room) = ready.pop().or_else(|| deferred.pop()) {
        if std::mem::replace(&mut done[room.index()], true) {
            continue;
        }
        plans.push(room);
        let first = ready.len();
        for &(way, other) in &touching[room.index()] {
            waiting[other.index()] -= usize::from(blueprint.ways[way].to == other);
            if waiting[other.index()] == 0 { &mut ready } else { &mut deferred }.push(other);
        }
        ready[first..].sort_by_key(|other| std::cmp::Reverse(sizes[other.index()]));
    }
    Ok(plans)
}
