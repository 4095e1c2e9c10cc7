//! Gives each room a cell of a grid, by backtracking.
//!
//! The rooms are placed in build order, each in the best cell that leaves every room a free side for each
//! way that is still to come. At a dead end the latest are undone, twice as many each time.
//!
//! Not every mission fits with its rooms side by side. A loop of three never does:
//!
//! ```text
//!   A ─ B
//!   │   │      the way from B to C takes a corridor through a cell of its own
//!   C ──┘
//! ```
//!
//! So there are up to three rounds, each allowing a further [`Reach`].

use rustc_hash::FxHashMap;

use crate::base::flood::Flood;
use crate::base::geometry::{Pos, Rect};
use crate::base::random::Rng;
use crate::layout::placement::{BuildIndex, RoomRequest, SizeBounds};

/// The placements that one round may make.
const BASE_PLACEMENTS: usize = 200;
const PLACEMENTS_PER_ROOM: usize = 12;
/// The most cells that are tried for a room at the end of a corridor from its parent.
const MAX_CORRIDOR_ENDS: usize = 16;

// What a cell scores. A random number from 0 to 1 is added.
/// For each room beside it that a shortcut could join it to.
const PER_ZONE_NEIGHBOUR: f64 = 0.6;
const PER_STEP_FROM_MIDDLE: f64 = -0.3;
/// For a cell that makes the longer side of the level longer.
const LENGTHENS_LEVEL: f64 = -1.0;
/// The start is on the southern edge, where a player would come in.
const SOUTH_OF_START: f64 = -3.0;
const OFF_A_STAND_IN: f64 = -1.5;
const PER_MISSING_SIDE: f64 = -1.0;
const PER_CORRIDOR_CELL: f64 = -2.0;
const BY_STAIRS: f64 = -100.0;

/// How far apart two rooms with a way between them may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    SideBySide,
    Corridors,
    Stairs,
}

/// How a room is reached from an earlier one.
#[derive(Clone, Debug)]
pub struct Route {
    pub from: BuildIndex,
    /// The cells of its corridor, in order.
    pub via: Vec<Pos>,
    /// Whether the corridor is a dead end of one cell, with stairs in it.
    pub by_stairs: bool,
}

#[derive(Clone, Debug)]
pub struct GridRoom {
    pub cell: Pos,
    /// From its parent or a stand-in, and then from each of its joins.
    pub routes: Vec<Route>,
    /// The cells that it and the earlier rooms span, with their corridors.
    pub extent: Rect,
}

/// The rooms in build order, if they could be placed. `bounds` counts cells.
pub fn embed(
    requests: &[RoomRequest],
    bounds: SizeBounds,
    farthest: Reach,
    rng: &mut Rng,
) -> Option<Vec<GridRoom>> {
    let rounds = [Reach::SideBySide, Reach::Corridors, Reach::Stairs].into_iter();
    rounds
        .filter(|&reach| reach <= farthest)
        .find_map(|reach| Embedder::new(requests, bounds, reach).run(rng))
}

/// By room: how many ways from later rooms must end at it.
pub fn count_ways_to_come(requests: &[RoomRequest]) -> Vec<usize> {
    let mut counts = vec![0; requests.len()];
    for room in requests.iter().flat_map(required_neighbours) {
        counts[room.index()] += 1;
    }
    counts
}

/// The earlier rooms for which no other can stand in.
fn required_neighbours(request: &RoomRequest) -> impl Iterator<Item = BuildIndex> {
    let parent = request.parent.filter(|_| request.attach_zone.is_none());
    parent.into_iter().chain(request.joins.iter().map(|join| join.from))
}

#[derive(Clone, Copy)]
enum Occupant {
    Room(BuildIndex),
    Corridor,
}

struct Embedder<'a> {
    requests: &'a [RoomRequest],
    bounds: SizeBounds,
    reach: Reach,
    /// Those placed so far. The start is in the cell `[0, 0]`.
    rooms: Vec<GridRoom>,
    taken: FxHashMap<Pos, Occupant>,
    /// By room.
    ways_to_come: Vec<usize>,
}

impl<'a> Embedder<'a> {
    fn new(requests: &'a [RoomRequest], bounds: SizeBounds, reach: Reach) -> Self {
        let ways_to_come = count_ways_to_come(requests);
        Self { requests, bounds, reach, rooms: Vec::new(), taken: FxHashMap::default(), ways_to_come }
    }

    fn run(mut self, rng: &mut Rng) -> Option<Vec<GridRoom>> {
        self.add_room(Pos::default());
        let (mut furthest, mut undos) = (0, 1);
        for _ in 0..BASE_PLACEMENTS + PLACEMENTS_PER_ROOM * self.requests.len() {
            if self.rooms.len() == self.requests.len() {
                return Some(self.rooms);
            }
            if self.place_next(rng) {
                continue;
            }
            let placed = self.rooms.len();
            undos = if placed > furthest { 1 } else { 2 * undos };
            // Once all is undone, it starts afresh.
            furthest = if undos >= placed { 0 } else { furthest.max(placed) };
            for _ in 0..undos.min(placed - 1) {
                self.undo();
            }
        }
        None
    }

    fn place_next(&mut self, rng: &mut Rng) -> bool {
        let request = &self.requests[self.rooms.len()];
        let mut scored = Vec::new();
        for (cell, route) in self.candidates(request) {
            scored.push((self.score(request, cell, &route) + rng.unit(), cell, route));
        }
        scored.sort_by(|one, other| other.0.total_cmp(&one.0));
        for (_, cell, route) in scored {
            self.add_room(cell);
            self.add_route(route);
            if self.add_joins(request) && self.leaves_enough_sides() {
                return true;
            }
            self.undo();
        }
        false
    }

    /// The cells that a room could have, each with its way in.
    fn candidates(&self, request: &RoomRequest) -> Vec<(Pos, Route)> {
        let Some(parent) = request.parent else { return Vec::new() };
        let mut candidates = Vec::new();
        for (index, room) in self.rooms.iter().enumerate() {
            let from = BuildIndex::new(index);
            let can_stand_in =
                request.attach_zone.is_some() && self.requests[index].host_zone == request.attach_zone;
            if from == parent || can_stand_in {
                let route = Route { from, via: Vec::new(), by_stairs: false };
                candidates.extend(self.free_sides(room.cell).map(|cell| (cell, route.clone())));
            }
        }
        if self.reach == Reach::SideBySide {
            candidates.retain(|&(cell, _)| self.steps_too_far(request, cell) == 0);
            return candidates;
        }
        let corridors = self.corridors_from(parent);
        for end in
            corridors.ends().filter(|&end| end.distance(self.cell_of(parent)) > 1).take(MAX_CORRIDOR_ENDS)
        {
            let mut via = corridors.cells_to(end);
            via.pop();
            candidates.push((end, Route { from: parent, via, by_stairs: false }));
        }
        if let Some(stairs) = self.stairs_from(parent) {
            let round = self.extent().expanded(1).border();
            let cells = round.filter(|&cell| self.is_free(cell) && !stairs.via.contains(&cell));
            candidates.extend(cells.map(|cell| (cell, stairs.clone())));
        }
        candidates
    }

    /// By how many cells the loops through a room would miss the rooms that they must close at.
    fn steps_too_far(&self, request: &RoomRequest, cell: Pos) -> usize {
        let distance = |room| cell.distance(self.cell_of(room)) as usize;
        let later =
            request.loop_targets.iter().map(|target| distance(target.room).saturating_sub(target.hops));
        later.chain(request.joins.iter().map(|join| distance(join.from) - 1)).sum()
    }

    fn score(&self, request: &RoomRequest, cell: Pos, route: &Route) -> f64 {
        let is_of_zone = |side: &&Pos| {
            matches!(self.taken.get(side), Some(Occupant::Room(room))
                if request.host_zone.is_some() && self.requests[room.index()].host_zone == request.host_zone)
        };
        // That of a square of all the rooms, with the start in the middle of its southern edge.
        let middle = Pos::new(0, -(self.requests.len().isqrt() as i32) / 2);
        let longer_side = |cells: Rect| cells.width().max(cells.height());
        let lengthens = longer_side(self.extent().union(Rect::new(cell, 1, 1))) > longer_side(self.extent());
        let terms = [
            (LENGTHENS_LEVEL, usize::from(lengthens)),
            (PER_ZONE_NEIGHBOUR, cell.neighbours4().iter().filter(is_of_zone).count()),
            (PER_STEP_FROM_MIDDLE, cell.distance(middle) as usize),
            (SOUTH_OF_START, usize::from(cell.y > 0)),
            (OFF_A_STAND_IN, usize::from(Some(route.from) != request.parent)),
            (PER_MISSING_SIDE, request.later_neighbours.saturating_sub(self.free_sides(cell).count())),
            (PER_CORRIDOR_CELL, route.via.len() + self.steps_too_far(request, cell)),
            (BY_STAIRS, usize::from(route.by_stairs)),
        ];
        terms.into_iter().map(|(weight, count)| weight * count as f64).sum()
    }

    /// Finds a route for each join of the latest room. Returns whether all have one.
    fn add_joins(&mut self, request: &RoomRequest) -> bool {
        for join in &request.joins {
            let Some(route) = self.route_to_latest(join.from).or_else(|| self.stairs_from(join.from)) else {
                return false;
            };
            self.add_route(route);
        }
        true
    }

    fn route_to_latest(&self, from: BuildIndex) -> Option<Route> {
        let room = self.rooms.last()?;
        let is_wall_used = room.routes.iter().any(|route| route.from == from && route.via.is_empty());
        if room.cell.distance(self.cell_of(from)) == 1 && !is_wall_used {
            return Some(Route { from, via: Vec::new(), by_stairs: false });
        }
        if self.reach == Reach::SideBySide {
            return None;
        }
        let corridors = self.corridors_from(from);
        let end = corridors.ends().find(|end| end.distance(room.cell) == 1)?;
        Some(Route { from, via: corridors.cells_to(end), by_stairs: false })
    }

    fn stairs_from(&self, from: BuildIndex) -> Option<Route> {
        let dead_end = self.free_sides(self.cell_of(from)).next().filter(|_| self.reach == Reach::Stairs)?;
        Some(Route { from, via: vec![dead_end], by_stairs: true })
    }

    fn corridors_from(&self, room: BuildIndex) -> Corridors {
        let area = self.extent().expanded(2);
        let flood =
            Flood::fill(area.size(), [self.cell_of(room) - area.min], |at| self.is_free(at + area.min));
        Corridors { flood, corner: area.min }
    }

    fn leaves_enough_sides(&self) -> bool {
        let has_enough =
            |(room, &ways): (&GridRoom, &usize)| ways == 0 || self.free_sides(room.cell).count() >= ways;
        self.bounds.admits(self.extent().size()) && self.rooms.iter().zip(&self.ways_to_come).all(has_enough)
    }

    fn cell_of(&self, room: BuildIndex) -> Pos {
        self.rooms[room.index()].cell
    }

    fn extent(&self) -> Rect {
        self.rooms.last().map_or(Rect::new(Pos::default(), 1, 1), |room| room.extent)
    }

    fn is_free(&self, cell: Pos) -> bool {
        !self.taken.contains_key(&cell)
            && self.bounds.admits(self.extent().union(Rect::new(cell, 1, 1)).size())
    }

    fn free_sides(&self, cell: Pos) -> impl Iterator<Item = Pos> {
        cell.neighbours4().into_iter().filter(|&side| self.is_free(side))
    }

    fn add_room(&mut self, cell: Pos) {
        let index = self.rooms.len();
        for neighbour in required_neighbours(&self.requests[index]) {
            self.ways_to_come[neighbour.index()] -= 1;
        }
        self.taken.insert(cell, Occupant::Room(BuildIndex::new(index)));
        let extent = self.extent().union(Rect::new(cell, 1, 1));
        self.rooms.push(GridRoom { cell, routes: Vec::new(), extent });
    }

    /// Gives the latest room a route.
    fn add_route(&mut self, route: Route) {
        let Some(room) = self.rooms.last_mut() else { return };
        for &cell in &route.via {
            self.taken.insert(cell, Occupant::Corridor);
            room.extent = room.extent.union(Rect::new(cell, 1, 1));
        }
        room.routes.push(route);
    }

    /// Takes away the latest room, with its corridors.
    fn undo(&mut self) {
        let Some(room) = self.rooms.pop() else { return };
        for cell in room.routes.iter().flat_map(|route| &route.via).chain([&room.cell]) {
            self.taken.remove(cell);
        }
        for neighbour in required_neighbours(&self.requests[self.rooms.len()]) {
            self.ways_to_come[neighbour.index()] += 1;
        }
    }
}

/// The shortest corridors from a room to the free cells.
struct Corridors {
    flood: Flood,
    /// The cell at the flood's `[0, 0]`.
    corner: Pos,
}

impl Corridors {
    /// Nearest first.
    fn ends(&self) -> impl Iterator<Item = Pos> {
        self.flood.tiles().skip(1).map(|at| at + self.corner)
    }

    /// From the cell beside the room up to `end`.
    fn cells_to(&self, end: Pos) -> Vec<Pos> {
        let mut cells: Vec<Pos> =
            self.flood.path_back(end - self.corner).map(|at| at + self.corner).collect();
        cells.pop();
        cells.reverse();
        cells
    }
}
