//! The order in which a blueprint's rooms are built, and where each may go.

use std::collections::VecDeque;

use super::blueprint::{Blueprint, PlanId, Way};
use super::placement::{Request, RoomIndex, Ward};
use crate::base::error::{Error, Result};
use crate::grammar::shape::ShapeContext;

/// How far ahead to look for the room at which a loop closes.
const FORESIGHT: usize = 10;
/// A loop this short is closed before any side room is built.
const SHORT_LOOP: usize = 5;

pub struct Order {
    pub requests: Vec<Request>,
    /// The rest are by request too.
    pub plans: Vec<PlanId>,
    /// The ways to earlier rooms, by their place in the blueprint: the parent's, then the joins'.
    pub ways: Vec<Vec<usize>>,
    pub wards: Vec<Ward>,
}

/// By room: each way that touches it, with the room at the other end.
type Touching = Vec<Vec<(usize, PlanId)>>;

impl Order {
    /// Depth first, so that a loop or a branch is built in one piece. If `loose`, a room may open off
    /// any in its parent's ward, unless its edge is tight or on a loop.
    pub fn new(blueprint: &Blueprint, loose: bool) -> Result<Self> {
        let count = blueprint.rooms.len();
        let mut touching: Touching = vec![Vec::new(); count];
        for (index, way) in blueprint.ways.iter().enumerate() {
            touching[way.from.index()].push((index, way.to));
            touching[way.to.index()].push((index, way.from));
        }
        let (sizes, depths) = survey(blueprint, &touching)?;
        let deepest = depths.iter().copied().fold(1, u32::max);
        let has_loops = blueprint.ways.len() >= count;
        let mut order = Self { requests: Vec::new(), plans: Vec::new(), ways: Vec::new(), wards: Vec::new() };
        let mut built: Vec<Option<RoomIndex>> = vec![None; count];
        let mut open = vec![(blueprint.start, None)];
        while let Some((plan, entry)) = open.pop() {
            if built[plan.index()].is_some() {
                continue;
            }
            let (index, room) = (order.plans.len(), &blueprint.rooms[plan.index()]);
            let mut earlier: Vec<_> = touching[plan.index()]
                .iter()
                .filter_map(|&(way, other)| Some((way, built[other.index()]?)))
                .collect();
            earlier.sort_by_key(|&(way, _)| Some(way) != entry);
            let targets = if has_loops { closings(plan, &touching, &built) } else { Vec::new() };
            let entry = earlier.first().map(|&(way, parent)| (&blueprint.ways[way], parent.index()));

            // A gate starts a ward, and so does each room for the tight edges out of it.
            let ward = match entry {
                Some((way, parent)) if way.is_open() && way.tight => Ward::new(count + parent),
                Some((way, parent)) if way.is_open() => order.wards[parent],
                _ => Ward::new(index),
            };
            let is_free = loose && earlier.len() == 1 && targets.is_empty();
            let is_loose = |&(way, parent): &(&Way, usize)| {
                is_free && !way.tight && !way.window && order.requests[parent].hosts.is_some()
            };
            let (exits, progress) = (
                touching[plan.index()].len() - earlier.len().min(1),
                f64::from(depths[plan.index()]) / f64::from(deepest),
            );
            order.requests.push(Request {
                symbol: room.symbol.clone(),
                context: ShapeContext { progress, difficulty: room.difficulty, exits },
                parent: earlier.first().map(|&(_, parent)| parent),
                loose_in: entry.filter(is_loose).map(|(_, parent)| order.wards[parent]),
                hosts: (!room.private).then_some(ward),
                joins: earlier.iter().skip(1).map(|&(_, other)| other).collect(),
                targets,
                pending: touching[plan.index()].len() - earlier.len(),
                beyond: 0,
            });
            order.ways.push(earlier.iter().map(|&(way, _)| way).collect());
            order.wards.push(ward);
            order.plans.push(plan);
            built[plan.index()] = Some(RoomIndex::new(index));

            // Short loops, then side branches from small to large, so that the main line goes on last
            // and into open ground.
            let mut next: Vec<_> =
                touching[plan.index()].iter().filter(|(_, other)| built[other.index()].is_none()).collect();
            next.sort_by_cached_key(|&&(way, other)| {
                let closes =
                    touching[other.index()].iter().filter(|(_, back)| built[back.index()].is_some()).count()
                        > 1;
                let hops = if closes {
                    Some(0)
                } else {
                    has_loops.then(|| closings(other, &touching, &built).first().map(|it| it.1)).flatten()
                };
                std::cmp::Reverse((
                    blueprint.ways[way].window,
                    hops.unwrap_or(SHORT_LOOP).min(SHORT_LOOP),
                    sizes[other.index()],
                ))
            });
            open.extend(next.into_iter().map(|&(way, other)| (other, Some(way))));
        }
        for index in (0..count).rev() {
            if let Request { parent: Some(parent), beyond, .. } = order.requests[index] {
                order.requests[parent.index()].beyond += beyond + 1;
            }
        }
        Ok(order)
    }
}

/// The nearest built rooms that the rooms beyond `from` lead back to, with the doorways on the way.
fn closings(from: PlanId, touching: &Touching, built: &[Option<RoomIndex>]) -> Vec<(RoomIndex, usize)> {
    let (mut seen, mut open, mut found) = (vec![from], VecDeque::from([(from, 1)]), Vec::new());
    while let Some((room, hops)) =
        open.pop_front().filter(|(_, hops)| *hops <= FORESIGHT && found.len() < 2 && seen.len() < 60)
    {
        for &(_, other) in &touching[room.index()] {
            match built[other.index()] {
                Some(target) if room != from && found.iter().all(|&(known, _)| known != target) => {
                    found.push((target, hops))
                }
                None if !seen.contains(&other) => {
                    seen.push(other);
                    open.push_back((other, hops + 1));
                }
                _ => {}
            }
        }
    }
    found
}

/// By room, in a breadth-first tree from the start: the size of its branch, and its depth.
fn survey(blueprint: &Blueprint, touching: &Touching) -> Result<(Vec<usize>, Vec<u32>)> {
    let count = blueprint.rooms.len();
    let (mut spread, mut parents, mut depths) = (vec![blueprint.start], vec![None; count], vec![0; count]);
    parents[blueprint.start.index()] = Some(blueprint.start);
    let mut next = 0;
    while let Some(&room) = spread.get(next) {
        for &(_, other) in &touching[room.index()] {
            if parents[other.index()].is_none() {
                (parents[other.index()], depths[other.index()]) = (Some(room), depths[room.index()] + 1);
                spread.push(other);
            }
        }
        next += 1;
    }
    if spread.len() < count {
        let apart = blueprint.rooms.iter().zip(&parents).filter(|(_, parent)| parent.is_none());
        let mut names: Vec<String> =
            apart.take(20).map(|(room, _)| format!("{} (`{}`)", room.id, room.symbol)).collect();
        names.extend((count - spread.len()).checked_sub(21).map(|more| format!("and {} more", more + 1)));
        return Err(Error::input(format!(
            "no way leads from the start to these rooms: {}",
            names.join(", ")
        ))
        .hint("join each to the rest with an edge"));
    }
    let mut sizes = vec![1; count];
    for room in spread.iter().skip(1).rev() {
        parents[room.index()].into_iter().for_each(|parent| sizes[parent.index()] += sizes[room.index()]);
    }
    Ok((sizes, depths))
}
