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
//! The search moves a square body as wide as the corridor, and digs the section that each step enters.
//!
//! It is weighted A*, from all of one room's connectors at once toward the box round the other's. It
//! expands a tile only once, whichever way it was entered. Neither choice finds the best corridor for
//! certain, but they find a good one much sooner.

use rustc_hash::FxHashSet;

use super::occupancy::Occupancy;
use crate::base::frontier::Frontier;
use crate::base::geometry::{Dir, Pos, Rect};
use crate::grammar::shape::Connector;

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
    /// In sections, doorways included.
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
    body: Rect,
    heading: Dir,
    cost: i32,
    /// The sections so far, with the doorway and this one.
    length: usize,
}

impl CorridorHead {
    /// The body has its front in the doorway, and any more of it in the room.
    fn in_doorway(connector: &Connector, width: i32) -> Self {
        let cost = if connector.centred { 0 } else { OFF_CENTRE_START_COST };
        let mut body = connector.doorway(width);
        for _ in 1..width {
            body = body.union(body.shifted(connector.facing.opposite().offset()));
        }
        Self { body, heading: connector.facing, cost, length: 1 }
    }

    fn section(&self) -> Rect {
        self.body.edge(self.heading)
    }

    fn stepped(&self, dir: Dir) -> Self {
        let bend = if dir == self.heading { 0 } else { BEND_COST };
        Self {
            body: self.body.shifted(dir.offset()),
            heading: dir,
            cost: self.cost + 1 + bend,
            length: self.length + 1,
        }
    }

    fn rank(&self, target: Rect) -> i32 {
        COST_WEIGHT * self.cost + ESTIMATE_WEIGHT * distance_to(target, self.section().min)
    }
}

/// One search, for a corridor of one width.
struct CorridorSearch<'a> {
    board: &'a Occupancy,
    width: i32,
    /// The sections at the start that must be in a straight line, since gates will stand in them.
    gate_sections: usize,
    /// The box round the top left tiles of the sections that would end it.
    target: Rect,
}

impl CorridorSearch<'_> {
    fn run(
        &self,
        starts: &[Connector],
        is_end: impl Fn(&CorridorHead) -> bool,
        limits: &mut CorridorLimits,
    ) -> Option<Vec<Rect>> {
        let mut frontier = Frontier::new();
        for start in starts.iter().filter(|start| is_usable(self.board, start, self.width)) {
            let head = CorridorHead::in_doorway(start, self.width);
            frontier.push(head, head.rank(self.target), None);
        }

        let mut expanded = FxHashSet::default();
        while let Some(id) = frontier.pop() {
            let head = *frontier.state(id);
            if !expanded.insert(head.body.min) {
                continue;
            }
            limits.steps_left = limits.steps_left.checked_sub(1)?;
            for dir in Dir::ALL.into_iter().filter(|&dir| self.can_go(&head, dir)) {
                let mut next = head.stepped(dir);
                let section = next.section();
                let distance_left = distance_to(self.target, section.min);
                if distance_left == 0 && next.length >= limits.min_length && is_end(&next) {
                    let mut sections = vec![section];
                    sections.extend(frontier.path_back(id).map(CorridorHead::section));
                    sections.reverse();
                    return self.keeps_clear_of_gates(&sections).then_some(sections);
                }
                let is_short_enough = next.length as i32 + distance_left <= limits.max_length;
                if is_short_enough && !expanded.contains(&next.body.min) && can_dig(self.board, section) {
                    next.cost += limits.guide.map_or(0, |guide| guide.cost(self.board, section.min));
                    frontier.push(next, next.rank(self.target), Some(id));
                }
            }
        }
        None
    }

    /// A corridor may turn once the whole body is past the doorway and the gates, but never back.
    fn can_go(&self, head: &CorridorHead, dir: Dir) -> bool {
        dir == head.heading || (head.length >= self.first_turn() && dir != head.heading.opposite())
    }

    fn first_turn(&self) -> usize {
        self.gate_sections.max(1) + self.width as usize
    }

    /// A corridor that doubles back beside its own gates would lead round them.
    fn keeps_clear_of_gates(&self, sections: &[Rect]) -> bool {
        let Some(&last_gate) = sections.get(1..self.gate_sections).and_then(<[Rect]>::last) else {
            return true;
        };
        let near_gates = sections[0].union(last_gate).expanded(1);
        let beside_gates = near_gates.intersection(near_gates.shifted(sections[0].min - sections[1].min));
        sections.iter().skip(self.first_turn()).all(|section| !section.overlaps(beside_gates))
    }
}

/// The sections of a short corridor from one of `starts` to one of `ends`, with both doorways. Its last
/// `min_length` sections can hold gates.
///
/// It is as wide as a connector of either room asks, if both allow that and there is space.
pub fn find_corridor(
    board: &Occupancy,
    starts: &[Connector],
    ends: &[Connector],
    limits: &mut CorridorLimits,
) -> Option<Vec<Rect>> {
    let widths = || starts.iter().chain(ends).map(|connector| connector.width);
    let (narrowest, widest) = (widths().min()?, widths().max()?);
    if widest == 1 {
        return find_between(board, starts, ends, 1, limits);
    }
    let allowed = |connectors: &[Connector]| connectors.iter().map(|connector| connector.max_width).max();
    let widest = widest.min(allowed(starts)?).min(allowed(ends)?);
    // A room whose connectors are all wide gets nothing narrower, unless the other room allows no more.
    let least = |connectors: &[Connector]| connectors.iter().map(|connector| connector.width).min();
    let narrowest = least(starts)?.max(least(ends)?).clamp(narrowest.min(widest), widest);
    (narrowest..=widest).rev().find_map(|width| {
        // The search keeps its start straight, and it is the end that holds the gates.
        let mut sections =
            find_between(board, &for_width(ends, width), &for_width(starts, width), width, limits)?;
        sections.reverse();
        Some(sections)
    })
}

/// The connectors that suit a doorway of `width`. Wider ones serve only if there are no others.
fn for_width(connectors: &[Connector], width: i32) -> Vec<Connector> {
    let only_wider = connectors.iter().all(|connector| connector.width > width);
    let suits =
        |connector: &&Connector| width <= connector.max_width && (only_wider || connector.width <= width);
    connectors.iter().filter(suits).copied().collect()
}

fn find_between(
    board: &Occupancy,
    starts: &[Connector],
    ends: &[Connector],
    width: i32,
    limits: &mut CorridorLimits,
) -> Option<Vec<Rect>> {
    if limits.min_length <= 1
        && let Some(doorway) = find_shared_doorway(board, starts, ends, width)
    {
        return Some(vec![doorway]);
    }
    let ends: Vec<&Connector> = ends.iter().filter(|end| is_usable(board, end, width)).collect();
    let search = CorridorSearch {
        board,
        width,
        // A gate of one tile bars a narrow corridor even at a bend.
        gate_sections: if width == 1 { 0 } else { limits.min_length },
        target: Rect::bounding(ends.iter().map(|end| end.at))?,
    };
    let is_end = |head: &CorridorHead| {
        ends.iter().any(|end| end.at == head.section().min && end.facing == head.heading.opposite())
    };
    search.run(starts, is_end, limits)
}

/// A dead end from one of `starts` whose last section begins at one of `tiles`. Its first `gates`
/// sections can hold gates.
pub fn find_dead_end_to(
    board: &Occupancy,
    starts: &[Connector],
    tiles: &[Pos],
    gates: usize,
    limits: &mut CorridorLimits,
) -> Option<Vec<Rect>> {
    let width = starts.iter().map(|start| start.width).min()?;
    let search =
        CorridorSearch { board, width, gate_sections: gates, target: Rect::bounding(tiles.iter().copied())? };
    let is_end = |head: &CorridorHead| tiles.contains(&head.section().min) && can_dig(board, head.section());
    search.run(&for_width(starts, width), is_end, limits)
}

/// A straight dead end of `length` sections out of `start`, doorway included, if it can be dug.
pub fn straight_dead_end(board: &Occupancy, start: &Connector, length: usize) -> Option<Vec<Rect>> {
    let sections = start.straight_corridor(start.width, length);
    let can_be_dug =
        is_usable(board, start, start.width) && sections[1..].iter().all(|&section| can_dig(board, section));
    can_be_dug.then_some(sections)
}

/// Rooms that share a wall need only a doorway that is a connector of both. A centred one is best.
fn find_shared_doorway(
    board: &Occupancy,
    starts: &[Connector],
    ends: &[Connector],
    width: i32,
) -> Option<Rect> {
    let shared = starts.iter().filter(|start| {
        board.is_taken(start.at.step(start.facing))
            && ends.iter().any(|end| end.at == start.at)
            && board.is_clear(start.doorway(width))
            && board.has_wall_beside(start, width)
    });
    shared.max_by_key(|start| start.centred).map(|start| start.doorway(width))
}

/// Whether a connector is still wall, and touches nothing but its own room.
fn is_usable(board: &Occupancy, connector: &Connector, width: i32) -> bool {
    let doorway = connector.doorway(width);
    board.is_clear(doorway.union(doorway.shifted(connector.facing.offset())))
        && board.has_wall_beside(connector, width)
}

/// Whether a section and the tiles round it are free.
pub fn can_dig(board: &Occupancy, section: Rect) -> bool {
    board.is_clear(section.expanded(1))
}

/// The straight steps from `at` to the nearest tile of `target`.
fn distance_to(target: Rect, at: Pos) -> i32 {
    let across = (target.min.x - at.x).max(at.x - target.max.x + 1).max(0);
    let down = (target.min.y - at.y).max(at.y - target.max.y + 1).max(0);
    across + down
}
