//! The order in which a blueprint's rooms are built, and where each may go.
//!
//! # The order
//!
//! It is depth first from the start, so that a loop or a branch is built in one piece. The way by which
//! a room is first reached makes the room at its other end the *parent*. Any other way to an earlier room
//! is a *join*, which closes a loop. Of a room's exits, short loops are built first, while there is still
//! space to close them. Side branches follow from small to large, so that the main line goes on last and
//! into open ground.
//!
//! # Lock zones
//!
//! A lock zone is a set of rooms with no gate between them. Within one, rooms can be joined in any way
//! without letting the player past a lock. So a room that finds no place by its parent may open off
//! another room of the parent's zone, and [shortcuts](super::shortcuts) may be dug inside a zone.
//!
//! ```text
//!   start ── hall ──[lock]── crypt ══ guard ── chest       ══ a tight edge
//!             │
//!            key
//!   └── zone 1 ──┘         └ zone 2 ┘ └── zone 3 ───┘
//! ```
//!
//! A gate or a window starts a zone. So do the tight edges out of a room, one zone for them all, since
//! what lies behind them must be reached through that room.

use std::cmp::Reverse;
use std::collections::VecDeque;

use super::blueprint::{Blueprint, PlanId, WayKind};
use super::placement::{BuildIndex, FloorId, Join, LockZone, LoopTarget, RoomRequest};
use super::regions::RegionId;
use crate::base::error::{Error, Result};
use crate::grammar::shape::ShapeContext;

// These bound the look ahead for the rooms at which a loop closes, which is made for every room.
const MAX_LOOP_HOPS: usize = 10;
const ENOUGH_LOOP_TARGETS: usize = 2;
const MAX_LOOKAHEAD_ROOMS: usize = 60;
/// A loop with fewer hops left than this is closed before any side room is built.
const SHORT_LOOP: usize = 5;
/// The most rooms that an error names.
const MAX_ROOMS_NAMED: usize = 20;

/// Which rooms a room may open off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attachment {
    ParentOnly,
    /// Any in its parent's zone, unless its way in is tight, a window or on a loop.
    WithinZone,
}

/// A blueprint's rooms in the order of building. Both lists are by [`BuildIndex`].
pub struct BuildOrder {
    pub requests: Vec<RoomRequest>,
    pub rooms: Vec<OrderedRoom>,
}

/// What ties a request back to the blueprint.
pub struct OrderedRoom {
    pub plan: PlanId,
    /// Its ways to earlier rooms, as indices into the blueprint's: the parent's, and then the joins'.
    pub ways: Vec<usize>,
    /// A zone that starts at a gate is numbered by its first room, so a lower one is entered earlier.
    /// Zones behind tight edges are numbered after all of those.
    pub zone: LockZone,
}

impl BuildOrder {
    /// Fails if a room is not connected to the start.
    pub fn new(blueprint: &Blueprint, attachment: Attachment) -> Result<Self> {
        let exits = exits_by_room(blueprint);
        let mut builder = OrderBuilder {
            blueprint,
            attachment,
            tree: RoomTree::new(blueprint, &exits)?,
            exits,
            index_of: vec![None; blueprint.rooms.len()],
            order: Self { requests: Vec::new(), rooms: Vec::new() },
        };
        builder.add_room(blueprint.start, None);
        let mut stack = builder.unbuilt_exits(blueprint.start);
        while let Some(exit) = stack.pop() {
            if !builder.is_built(exit.to) {
                builder.add_room(exit.to, Some(exit.way));
                stack.extend(builder.unbuilt_exits(exit.to));
            }
        }
        let mut order = builder.order;
        order.count_descendants();
        Ok(order)
    }

    pub fn plan_of(&self, index: BuildIndex) -> PlanId {
        self.rooms[index.index()].plan
    }

    /// Both lists are by [`PlanId`].
    pub fn set_floors_and_regions(&mut self, floors: &[FloorId], regions: &[Option<RegionId>]) {
        for (request, room) in self.requests.iter_mut().zip(&self.rooms) {
            request.floor = floors[room.plan.index()];
            request.context.region = regions[room.plan.index()].map(RegionId::index);
        }
    }

    /// Each room's zone, by [`PlanId`].
    pub fn zones_by_plan(&self) -> Vec<LockZone> {
        let mut zones = vec![LockZone::new(0); self.rooms.len()];
        for room in &self.rooms {
            zones[room.plan.index()] = room.zone;
        }
        zones
    }

    fn count_descendants(&mut self) {
        for index in (0..self.requests.len()).rev() {
            if let Some(parent) = self.requests[index].parent {
                self.requests[parent.index()].descendants += self.requests[index].descendants + 1;
            }
        }
    }
}

/// A way, seen from either of its ends.
#[derive(Clone, Copy)]
struct RoomExit {
    /// Its index in the blueprint.
    way: usize,
    /// The room at the other end.
    to: PlanId,
    /// A view steers a room, but no room is reached by one.
    is_view: bool,
}

/// A way from the room that is being added to one that is built.
#[derive(Clone, Copy)]
struct WayBack {
    way: usize,
    room: BuildIndex,
}

fn exits_by_room(blueprint: &Blueprint) -> Vec<Vec<RoomExit>> {
    let mut exits = vec![Vec::new(); blueprint.rooms.len()];
    for (index, way) in blueprint.ways.iter().enumerate() {
        let is_view = way.kind == WayKind::View;
        exits[way.from.index()].push(RoomExit { way: index, to: way.to, is_view });
        exits[way.to.index()].push(RoomExit { way: index, to: way.from, is_view });
    }
    exits
}

/// The state of the depth-first walk. A room counts as built once it is in the order.
struct OrderBuilder<'a> {
    blueprint: &'a Blueprint,
    attachment: Attachment,
    tree: RoomTree,
    /// By [`PlanId`].
    exits: Vec<Vec<RoomExit>>,
    /// By [`PlanId`]: its place in the order, once it is built.
    index_of: Vec<Option<BuildIndex>>,
    order: BuildOrder,
}

impl OrderBuilder<'_> {
    fn is_built(&self, plan: PlanId) -> bool {
        self.index_of[plan.index()].is_some()
    }

    /// Appends a room that was reached by the way with index `way_in`.
    fn add_room(&mut self, plan: PlanId, way_in: Option<usize>) {
        let index = BuildIndex::new(self.order.rooms.len());
        let room = self.blueprint.room(plan);
        let ways_back = self.ways_back(plan, way_in);
        let to_parent = ways_back.first().copied();
        let loop_targets = self.loop_targets(plan);
        let zone = self.zone_of(index, to_parent);
        let attach_zone = match ways_back[..] {
            [only] if loop_targets.is_empty() => self.attach_zone(only),
            _ => None,
        };
        let gates = |back: WayBack| self.blueprint.ways[back.way].gates.len();
        let way_count = self.exits[plan.index()].len();
        let door_count = self.exits[plan.index()].iter().filter(|exit| !exit.is_view).count();
        let is_view = |back: WayBack| self.blueprint.ways[back.way].kind == WayKind::View;

        self.order.requests.push(RoomRequest {
            symbol: room.symbol.clone(),
            context: ShapeContext {
                progress: self.tree.progress(plan),
                difficulty: room.difficulty,
                exits: if to_parent.is_some() { door_count - 1 } else { door_count },
                region: None,
            },
            parent: to_parent.map(|back| back.room),
            gates: to_parent.map_or(0, gates),
            floor: FloorId::new(0),
            is_front: room.is_front,
            attach_zone,
            host_zone: if room.private { None } else { Some(zone) },
            joins: ways_back
                .iter()
                .skip(1)
                .map(|&back| Join { from: back.room, gates: gates(back), is_view: is_view(back) })
                .collect(),
            loop_targets,
            later_neighbours: way_count - ways_back.len(),
            descendants: 0,
        });
        self.order.rooms.push(OrderedRoom {
            plan,
            ways: ways_back.iter().map(|back| back.way).collect(),
            zone,
        });
        self.index_of[plan.index()] = Some(index);
    }

    /// A room's ways to built rooms, with `way_in` first.
    fn ways_back(&self, plan: PlanId, way_in: Option<usize>) -> Vec<WayBack> {
        let mut ways = Vec::new();
        for exit in &self.exits[plan.index()] {
            if let Some(room) = self.index_of[exit.to.index()] {
                ways.push(WayBack { way: exit.way, room });
            }
        }
        ways.sort_by_key(|back| Some(back.way) != way_in);
        ways
    }

    fn zone_of(&self, index: BuildIndex, to_parent: Option<WayBack>) -> LockZone {
        let new_zone = LockZone::new(index.index());
        let Some(WayBack { way, room: parent }) = to_parent else { return new_zone };
        let way = &self.blueprint.ways[way];
        if !way.is_open() {
            new_zone
        } else if way.kind == WayKind::Tight {
            LockZone::new(self.blueprint.rooms.len() + parent.index())
        } else {
            self.order.rooms[parent.index()].zone
        }
    }

    /// For a room that is on no loop: the zone whose rooms may stand in for its parent. Nothing stands in
    /// for a private parent, which hosts no zone.
    fn attach_zone(&self, to_parent: WayBack) -> Option<LockZone> {
        let is_loose = self.blueprint.ways[to_parent.way].kind == WayKind::Loose;
        if self.attachment == Attachment::WithinZone && is_loose {
            self.order.requests[to_parent.room.index()].host_zone
        } else {
            None
        }
    }

    /// The exits of `plan` that lead to unbuilt rooms. They go on a stack, so the first to build is last.
    fn unbuilt_exits(&self, plan: PlanId) -> Vec<RoomExit> {
        let mut exits: Vec<RoomExit> = self.exits[plan.index()]
            .iter()
            .copied()
            .filter(|exit| !exit.is_view && !self.is_built(exit.to))
            .collect();
        exits.sort_by_cached_key(|exit| {
            // A room is not reached through a window while there is another way to it.
            let is_window = self.blueprint.ways[exit.way].is_window();
            Reverse((is_window, self.hops_to_close_loop(exit.to), self.tree.branch_sizes[exit.to.index()]))
        });
        exits
    }

    /// How soon a loop through the unbuilt room `plan` closes, up to [`SHORT_LOOP`].
    fn hops_to_close_loop(&self, plan: PlanId) -> usize {
        let ways_back = self.exits[plan.index()].iter().filter(|exit| self.is_built(exit.to)).count();
        if ways_back > 1 {
            return 0;
        }
        self.loop_targets(plan).first().map_or(SHORT_LOOP, |target| target.hops.min(SHORT_LOOP))
    }

    /// The built rooms that the unbuilt rooms beyond `start` lead back to, nearest first.
    fn loop_targets(&self, start: PlanId) -> Vec<LoopTarget> {
        let mut targets: Vec<LoopTarget> = Vec::new();
        let is_tree = self.blueprint.ways.len() < self.blueprint.rooms.len();
        if is_tree {
            return targets;
        }
        let mut seen = vec![start];
        let mut queue = VecDeque::from([(start, 1)]);
        while let Some((plan, hops)) = queue.pop_front() {
            if hops > MAX_LOOP_HOPS
                || targets.len() >= ENOUGH_LOOP_TARGETS
                || seen.len() >= MAX_LOOKAHEAD_ROOMS
            {
                break;
            }
            for exit in &self.exits[plan.index()] {
                if let Some(room) = self.index_of[exit.to.index()] {
                    // The built neighbours of `start` itself are its parent and its joins.
                    if plan != start && targets.iter().all(|target| target.room != room) {
                        targets.push(LoopTarget { room, hops });
                    }
                } else if !seen.contains(&exit.to) {
                    seen.push(exit.to);
                    queue.push_back((exit.to, hops + 1));
                }
            }
        }
        targets
    }
}

/// Measures of a breadth-first tree from the start. The lists are by [`PlanId`].
struct RoomTree {
    /// The rooms in a room's branch, with itself.
    branch_sizes: Vec<usize>,
    depths: Vec<u32>,
    /// At least 1.
    max_depth: u32,
}

impl RoomTree {
    fn new(blueprint: &Blueprint, exits: &[Vec<RoomExit>]) -> Result<Self> {
        let room_count = blueprint.rooms.len();
        let mut depths = vec![0; room_count];
        // The start is its own parent, so that only rooms that are not reached have none.
        let mut parents = vec![None; room_count];
        parents[blueprint.start.index()] = Some(blueprint.start);
        let mut reached = vec![blueprint.start];
        let mut expanded = 0;
        while let Some(&room) = reached.get(expanded) {
            expanded += 1;
            for exit in &exits[room.index()] {
                if !exit.is_view && parents[exit.to.index()].is_none() {
                    parents[exit.to.index()] = Some(room);
                    depths[exit.to.index()] = depths[room.index()] + 1;
                    reached.push(exit.to);
                }
            }
        }
        if reached.len() < room_count {
            return Err(unreached_rooms_error(blueprint, &parents));
        }

        let mut branch_sizes = vec![1; room_count];
        for room in reached.iter().skip(1).rev() {
            if let Some(parent) = parents[room.index()] {
                branch_sizes[parent.index()] += branch_sizes[room.index()];
            }
        }
        let max_depth = depths.iter().copied().fold(1, u32::max);
        Ok(Self { branch_sizes, depths, max_depth })
    }

    /// From 0 at the start to 1 at the deepest room.
    fn progress(&self, plan: PlanId) -> f64 {
        f64::from(self.depths[plan.index()]) / f64::from(self.max_depth)
    }
}

fn unreached_rooms_error(blueprint: &Blueprint, parents: &[Option<PlanId>]) -> Error {
    let unreached = blueprint.rooms.iter().zip(parents).filter(|(_, parent)| parent.is_none());
    let mut names: Vec<String> =
        unreached.map(|(room, _)| format!("{} (`{}`)", room.id, room.symbol)).collect();
    if names.len() > MAX_ROOMS_NAMED {
        let more = names.len() - MAX_ROOMS_NAMED;
        names.truncate(MAX_ROOMS_NAMED);
        names.push(format!("and {more} more"));
    }
    Error::input(format!("no way leads from the start to these rooms: {}", names.join(", ")))
        .hint("join each to the rest with an edge")
}
