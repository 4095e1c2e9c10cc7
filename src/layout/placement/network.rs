//! Lays out any graph: draws it in the plane, puts a room on each node, digs each edge, and then
//! [compacts](super::compact) the result. An edge that cannot be dug is left for stairs.
//!
//! The drawing has no crossings, but rooms are not discs and corridors are not straight lines, so digging
//! can still fail. Then everything is placed and dug again, further apart. If no try digs every edge, the
//! best one is repeated with stairs for those that failed.

use std::cmp::Reverse;

use glam::DVec2;

use super::bounds::SizeBounds;
use super::connection::Connection;
use super::corridor::{CorridorLimits, GuideLine, find_corridor, straight_dead_end};
use super::occupancy::Occupancy;
use super::staircase::spur_length;
use crate::base::error::{Error, Result};
use crate::base::geometry::{Pos, Rect};
use crate::base::limits;
use crate::base::random::Rng;
use crate::grammar::shape::template::{Connector, Piece, Variant};
use crate::layout::planar::{self, NodePair, PlanarDrawing, PlanarEdge, node_pair};

/// The drawing is made with round rooms, and stretched across by this much.
const STRETCH: f64 = 1.8;
/// The most that it is stretched or squashed beyond that, to suit bounds.
const MAX_RESHAPE: f64 = 1.4;
/// Free tiles round the rooms, for corridors that go round the outside.
const BOARD_MARGIN: i32 = 24;
/// The scale is capped so that the rooms' centres stay this far inside the largest grid allowed.
const GRID_LIMIT_MARGIN: f64 = 100.0;
/// The drawing's scale on the first try, and how much roomier each try after a failure is.
const FIRST_SCALE: f64 = 1.15;
const SCALE_GROWTH: f64 = 1.25;
/// The tries at digging everything, and then again the tries with stairs.
const TRIES: usize = 7;

/// The cost of not digging a connection. Optional ones all but vanish beside the others.
const OPTIONAL_COST: usize = 1;
const REQUIRED_COST: usize = 1000;

/// Steps of corridor search for each room, shared by all the tries at digging everything.
const DIGGING_STEPS_PER_ROOM: usize = 12_000;
/// Budgets allow for this many more rooms than there are, so that a small graph has enough.
const BUDGET_EXTRA_ROOMS: usize = 20;
/// One search may take this many steps for each tile that its corridor may have.
const STEPS_PER_CORRIDOR_TILE: usize = 40;
/// What any search is charged for setting up, so that even those that end at once use up the budget.
const STEPS_PER_SEARCH: usize = 20;
/// A corridor may be this much longer than twice the distance between its rooms.
const DETOUR_TILES: i32 = 70;
/// What a room's disc grows by for each tile that its corridors are wider than one.
const RADIUS_PER_DOOR_WIDTH: f64 = 1.5;

/// An edge to dig, between two rooms given by their indices.
#[derive(Clone, Copy, Debug)]
pub struct ConnectionRequest {
    pub from: usize,
    pub to: usize,
    pub gates: usize,
    /// The least sections of its corridor.
    pub min_length: usize,
    /// Whether it may simply be left out.
    pub optional: bool,
}

impl ConnectionRequest {
    fn ends(&self) -> NodePair {
        node_pair(self.from, self.to)
    }

    fn failure_cost(&self) -> usize {
        if self.optional { OPTIONAL_COST } else { REQUIRED_COST }
    }
}

/// Rooms, and the connections between them.
pub struct Network<'a> {
    pub rooms: Vec<Piece<'a>>,
    /// By request.
    pub connections: Vec<Connection>,
    pub(super) requests: &'a [ConnectionRequest],
    pub(super) board: Occupancy,
}

/// How to go about one try at digging.
#[derive(Clone, Default)]
struct DigPlan {
    /// Tiles for each unit of the drawing.
    scale: f64,
    /// The indices of the requests, in the order to dig them.
    order: Vec<usize>,
    /// By request: whether it goes by stairs, with no search for a corridor.
    by_stairs: Vec<bool>,
}

impl DigPlan {
    /// Short edges go first. Those that the drawing left out go by stairs.
    fn first(requests: &[ConnectionRequest], drawing: &PlanarDrawing) -> Self {
        let tile_of = |room: usize| to_tile(drawing.points[room], 1.0);
        let mut order: Vec<usize> = (0..requests.len()).collect();
        order.sort_by_key(|&index| tile_of(requests[index].from).distance(tile_of(requests[index].to)));
        let by_stairs =
            requests.iter().map(|request| drawing.left_out.binary_search(&request.ends()).is_ok()).collect();
        Self { scale: FIRST_SCALE, order, by_stairs }
    }
}

/// A try that did not meet every request.
#[derive(Default)]
struct FailedDig {
    plan: DigPlan,
    /// The indices of the requests that it did not meet.
    failed: Vec<usize>,
    cost: usize,
}

impl<'a> Network<'a> {
    /// Lays out one room for each of `shapes`, in about the proportions of `bounds`.
    pub fn build(
        shapes: &'a [Variant],
        requests: &'a [ConnectionRequest],
        bounds: SizeBounds,
        rng: &mut Rng,
    ) -> Result<Self> {
        let mut drawing = draw_graph(shapes, requests, rng);
        if let Some(aspect) = bounds.aspect() {
            reshape(&mut drawing.points, aspect);
        }
        let mut plan = DigPlan::first(requests, &drawing);
        let mut steps_left = budget_for(shapes.len(), DIGGING_STEPS_PER_ROOM);
        let mut best: Option<FailedDig> = None;
        for _ in 0..TRIES {
            let mut network = Self::with_rooms(shapes, requests, &drawing.points, plan.scale)?;
            let failed = network.dig_all(&plan, &mut steps_left);
            if failed.is_empty() {
                return Ok(network.compacted());
            }
            let cost = failed.iter().map(|&index| requests[index].failure_cost()).sum();
            if best.as_ref().is_none_or(|best| cost < best.cost) {
                best = Some(FailedDig { plan: plan.clone(), failed: failed.clone(), cost });
            }
            if steps_left == 0 {
                break;
            }
            // Those that were shut out go first next time.
            plan.order.sort_by_key(|index| !failed.contains(index));
            plan.scale *= SCALE_GROWTH;
        }
        Self::build_with_stairs(shapes, requests, &drawing.points, best.unwrap_or_default())
    }

    /// Repeats the best try, with stairs in place of the corridors that failed.
    fn build_with_stairs(
        shapes: &'a [Variant],
        requests: &'a [ConnectionRequest],
        points: &[DVec2],
        best: FailedDig,
    ) -> Result<Self> {
        let FailedDig { mut plan, mut failed, .. } = best;
        for _ in 0..TRIES {
            // If even stairs failed, their dead end found no place, and needs more space.
            if failed.iter().any(|&index| plan.by_stairs[index]) {
                plan.scale *= SCALE_GROWTH;
            }
            for &index in &failed {
                plan.by_stairs[index] = true;
            }
            let mut network = Self::with_rooms(shapes, requests, points, plan.scale)?;
            let mut steps_left = budget_for(shapes.len(), DIGGING_STEPS_PER_ROOM);
            failed = network.dig_all(&plan, &mut steps_left);
            if network.replace_with_stairs(&failed, &plan) {
                return Ok(network.compacted());
            }
        }
        Err(Error::unmet("a room has more locked connections than its walls can hold"))
    }

    /// Puts each room at the free place nearest its point, the largest first. Nothing is dug yet.
    fn with_rooms(
        shapes: &'a [Variant],
        requests: &'a [ConnectionRequest],
        points: &[DVec2],
        scale: f64,
    ) -> Result<Self> {
        let scale = scale.min(max_scale(points));
        let centres: Vec<Pos> = points.iter().map(|&point| to_tile(point, scale)).collect();
        let longest_side = shapes.iter().map(|shape| shape.size.x.max(shape.size.y)).max().unwrap_or(0);
        let bounds = Rect::bounding(centres.iter().copied())
            .ok_or_else(|| Error::input("the graph is empty"))?
            .expanded(BOARD_MARGIN + longest_side);
        let side = bounds.width().max(bounds.height());
        limits::GRID_SIDE.check(side as usize)?;

        let mut board = Occupancy::new(side);
        let mut rooms: Vec<Piece<'a>> =
            shapes.iter().map(|variant| Piece { variant, origin: Pos::default() }).collect();
        let mut order: Vec<usize> = (0..shapes.len()).collect();
        order.sort_by_key(|&room| Reverse(shapes[room].tiles.len()));
        for room in order {
            rooms[room] = nearest_free_place(&board, &shapes[room], centres[room] - bounds.min)
                .ok_or_else(|| Error::unmet("found no place for a room"))?;
            board.toggle_piece(&rooms[room]);
        }
        Ok(Self { rooms, connections: vec![Connection::UNDUG; requests.len()], requests, board })
    }

    /// Digs the dead ends and then the corridors. Returns the indices of the requests that failed.
    fn dig_all(&mut self, plan: &DigPlan, steps_left: &mut usize) -> Vec<usize> {
        let mut failed = Vec::new();
        for &index in plan.order.iter().filter(|&&index| plan.by_stairs[index]) {
            if !self.dig_stairs(index) {
                failed.push(index);
            }
        }
        for &index in plan.order.iter().filter(|&&index| !plan.by_stairs[index]) {
            let request = self.requests[index];
            let guide = GuideLine { from: self.centre_of(request.from), to: self.centre_of(request.to) };
            let max_length = DETOUR_TILES + 2 * guide.from.distance(guide.to);
            match self.search_corridor(index, max_length, Some(guide), steps_left) {
                Some(sections) => self.set_connection(index, Connection::Corridor(sections)),
                None => failed.push(index),
            }
        }
        failed
    }

    /// Gives stairs to the requests that `failed`, and returns whether that met them all.
    fn replace_with_stairs(&mut self, failed: &[usize], plan: &DigPlan) -> bool {
        for &index in failed {
            if plan.by_stairs[index] || !self.dig_stairs(index) {
                return false;
            }
        }
        true
    }

    /// Leaves a request for stairs. Returns false if it has gates and there is no place for them.
    fn dig_stairs(&mut self, index: usize) -> bool {
        let request = self.requests[index];
        if request.gates == 0 || request.optional {
            self.set_connection(index, Connection::UNDUG);
            return true;
        }
        let dead_end_from =
            |start| straight_dead_end(&self.board, &start, spur_length(request.gates, &start));
        let Some(sections) = self.rooms[request.from].connectors().find_map(dead_end_from) else {
            return false;
        };
        self.set_connection(index, Connection::Stairs(sections));
        true
    }

    /// Looks for a request's corridor, and takes the work done off `steps_left`.
    pub(super) fn search_corridor(
        &self,
        index: usize,
        max_length: i32,
        guide: Option<GuideLine>,
        steps_left: &mut usize,
    ) -> Option<Vec<Rect>> {
        let request = self.requests[index];
        let allowed = (STEPS_PER_CORRIDOR_TILE * max_length.max(0) as usize).min(*steps_left);
        let mut limits =
            CorridorLimits { min_length: request.min_length, max_length, steps_left: allowed, guide };
        let starts = self.connectors_of(request.from);
        let ends = self.connectors_of(request.to);
        let corridor = find_corridor(&self.board, &starts, &ends, &mut limits);
        *steps_left = steps_left.saturating_sub(allowed - limits.steps_left + STEPS_PER_SEARCH);
        corridor
    }

    /// Replaces a connection, on the board too.
    pub(super) fn set_connection(&mut self, index: usize, connection: Connection) {
        self.board.toggle_sections(self.connections[index].sections());
        self.board.toggle_sections(connection.sections());
        self.connections[index] = connection;
    }

    pub(super) fn centre_of(&self, room: usize) -> Pos {
        self.rooms[room].bounds().centre()
    }

    pub(super) fn connectors_of(&self, room: usize) -> Vec<Connector> {
        self.rooms[room].connectors().collect()
    }
}

/// A budget that grows with the number of rooms.
pub(super) fn budget_for(room_count: usize, per_room: usize) -> usize {
    per_room * (room_count + BUDGET_EXTRA_ROOMS)
}

/// The indices of a few requests without which the graph is planar.
pub fn crossing_requests(room_count: usize, requests: &[ConnectionRequest], rng: &mut Rng) -> Vec<usize> {
    let left_out = planar::edges_to_leave_out(room_count, &planar_edges(requests), rng);
    (0..requests.len()).filter(|&index| left_out.binary_search(&requests[index].ends()).is_ok()).collect()
}

/// Draws the rooms as discs.
fn draw_graph(shapes: &[Variant], requests: &[ConnectionRequest], rng: &mut Rng) -> PlanarDrawing {
    let radii: Vec<f64> = shapes.iter().map(disc_radius).collect();
    planar::draw(&radii, &planar_edges(requests), rng)
}

/// The requests between each two rooms, as one edge.
fn planar_edges(requests: &[ConnectionRequest]) -> Vec<PlanarEdge> {
    let mut edges = Vec::new();
    for request in requests {
        // Stairs with gates need a dead end, so an edge with fewer gates is the better one to leave out.
        let cost = if request.optional { OPTIONAL_COST } else { REQUIRED_COST + request.gates };
        edges.push(PlanarEdge { ends: request.ends(), cost });
    }
    edges.sort_by_key(|edge| (edge.ends, Reverse(edge.cost)));
    edges.dedup_by_key(|edge| edge.ends);
    edges
}

/// Stretches a drawing toward an `aspect` in tiles, and keeps its area. That adds no crossing.
fn reshape(points: &mut [DVec2], aspect: f64) {
    let size = points.iter().fold(DVec2::MIN, |most, &point| most.max(point))
        - points.iter().fold(DVec2::MAX, |least, &point| least.min(point));
    let current = STRETCH * size.x.max(1.0) / size.y.max(1.0);
    let across = libm::sqrt(aspect / current).clamp(1.0 / MAX_RESHAPE, MAX_RESHAPE);
    for point in points {
        *point *= DVec2::new(across, 1.0 / across);
    }
}

/// Half the mean of a shape's sides, before the drawing is stretched.
fn disc_radius(shape: &Variant) -> f64 {
    let door_width = shape.connectors.iter().flatten().map(|connector| connector.width).max().unwrap_or(1);
    (f64::from(shape.size.x) / STRETCH + f64::from(shape.size.y)) / 4.0
        + RADIUS_PER_DOOR_WIDTH * f64::from(door_width - 1)
}

/// The largest scale at which the drawing fits in a grid of the largest size allowed.
fn max_scale(points: &[DVec2]) -> f64 {
    let furthest =
        points.iter().map(|point| (point.x * STRETCH).abs().max(point.y.abs())).fold(1.0, f64::max);
    (limits::GRID_SIDE.max as f64 / 2.0 - GRID_LIMIT_MARGIN) / furthest
}

fn to_tile(point: DVec2, scale: f64) -> Pos {
    Pos::new((point.x * scale * STRETCH) as i32, (point.y * scale) as i32)
}

/// Looks in ever larger square rings round the place that has the shape's middle at `centre`.
fn nearest_free_place<'a>(board: &Occupancy, variant: &'a Variant, centre: Pos) -> Option<Piece<'a>> {
    let ideal_origin = Rect::new(centre - Pos::new(variant.size.x / 2, variant.size.y / 2), 1, 1);
    let origins = (0..board.bounds().width()).flat_map(|distance| ideal_origin.expanded(distance).border());
    origins.map(|origin| Piece { variant, origin }).find(|piece| board.fits(piece))
}
