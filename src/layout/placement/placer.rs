//! Places one room after another, each at the best of the places tried, and backtracks at dead ends.
//!
//! # How it backtracks
//!
//! The placed rooms form a stack. [`Placer::place`] pushes one, and [`Placer::undo`] pops one and
//! restores the board and the connectors exactly. No record is kept of what has been tried: shapes and
//! places are drawn at random, so a room that is placed again will most likely go somewhere else.
//!
//! When a room fits nowhere, the cause may be the room before it, or one much earlier that walled the
//! level in. So the placer undoes `depth` rooms, and doubles `depth` for next time. Each time it gets
//! further than ever before, it halves `depth`.
//!
//! ```text
//!   rooms on the stack     what happens                        depth afterwards
//!   A B C D E              F fits nowhere: undo 1              2
//!   A B C D e              F fits nowhere: undo 2              4
//!   A B C d e              F fits nowhere: undo 4              8
//!   A b c d e F            F fits, which is a new record       4
//!   A b c d e F G          so does G                           2
//!                          (lower case: placed again)
//! ```
//!
//! `depth` also measures how hard the going is. While it is high, places are scored more for open
//! ground and less for compactness, and loops may be closed by longer corridors.
//!
//! Two limits keep this short. Once `depth` has reached its maximum it starts again from 1. And each
//! dead end is paid for from a budget; when that is spent the attempt fails, and the recipe makes another.

use super::bounds::{SizeBounds, SpaceEstimate};
use super::candidate::{RoomCandidate, fit_behind_gates, fit_by_stairs, fit_shapes};
use super::connection::Connection;
use super::corridor::{CorridorLimits, find_corridor};
use super::fitness::{LoopPartner, PlaceScorer, best_lane};
use super::occupancy::Occupancy;
use super::request::{BuildIndex, FloorId, Join, LoopTarget, RequestIndex, RoomRequest};
use super::staircase::{StairRoom, find_staircase};
use crate::base::choices::WinningTry;
use crate::base::error::{Error, Result};
use crate::base::geometry::{Dir, Rect};
use crate::base::name::Symbol;
use crate::base::random::{Bookmark, Rng, hash};
use crate::grammar::shape::rules::{ShapeDerivation, ShapeGrammar, ShapeUses};
use crate::grammar::shape::template::{Connector, Piece};

/// The board's side is this, and so much more for each room across a square level. It is generous,
/// since the level grows from the middle in any direction.
const BASE_BOARD_SIDE: i32 = 200;
const BOARD_SIDE_PER_ROOM_ACROSS: f64 = 36.0;
const BOUNDED_BOARD_GROWTH: f64 = 3.0;

/// Derivations tried for one room before it counts as a dead end.
const DERIVATIONS_PER_ROOM: usize = 6;
/// Places tried for one derivation, and how many that fit are enough to choose from.
const PLACES_PER_DERIVATION: usize = 140;
const ENOUGH_PLACES: usize = 20;
/// The best of many is nearly always the same place, which is no use to a search that wants another.
const ENOUGH_PLACES_WHEN_REDRAWN: usize = 1;

/// In the first round, the parent is the host two times in three. Each later round adds one to the three.
const PARENT_ODDS: usize = 2;
const BASE_HOST_ODDS: usize = 3;
/// Other hosts are drawn from this many of the zone's latest rooms, doubled each round.
const RECENT_HOSTS: usize = 6;
/// A loop with no more doorways left than this may use the lane of the room that it is heading for.
const CLOSING_HOPS: usize = 2;

/// The longest corridor that is dug to close a loop, before the backtracking depth is added.
const LONGEST_JOIN: i32 = 32;
/// The search for that corridor may expand so many tiles, and more for each unit of depth.
const BASE_JOIN_STEPS: usize = 100;
const JOIN_STEPS_PER_DEPTH: usize = 40;

/// A loop that will not close is a local fault, but a walled-in line may have gone wrong far back.
const MAX_DEPTH_WITH_MANY_LOOPS: usize = 16;
const MAX_DEPTH_WITH_FEW_LOOPS: usize = 128;
/// Loops are many if there is more than one for this many rooms.
const ROOMS_PER_LOOP: usize = 10;

/// A way into a room.
#[derive(Clone, Debug)]
pub struct RoomPassage {
    pub from: BuildIndex,
    /// If it is a corridor, the last section is the room's doorway.
    pub connection: Connection,
}

/// A room on the board, with all that was dug for it.
#[derive(Clone, Debug)]
pub struct PlacedRoom<'a> {
    pub piece: Piece<'a>,
    pub floor: FloorId,
    /// The shapes between its host (the room that it opens off) and its doorway.
    pub approach: Vec<Piece<'a>>,
    /// First the way from its host, then one for each of its joins.
    pub passages: Vec<RoomPassage>,
    /// The entity types that its shape rule put in it.
    pub things: Vec<&'a Symbol>,
    /// The shape rules that were applied.
    pub rules: Vec<&'a Symbol>,
    /// The bounds of this room and all before it, on any floor.
    pub level_bounds: Rect,
    /// The part of the board that later rooms must keep to.
    allowed: Rect,
    /// Ground kept clear for its last branch while the others are built.
    lane: Option<Rect>,
    /// How many connectors its host had before, and how many limited shapes were used, for [`Placer::undo`].
    host_connector_count: usize,
    earlier_uses: usize,
}

/// Finds a place for every request, and returns the rooms in the same order.
///
/// Each dead end takes 1 from `undo_budget`, and 1 more for each room that is undone.
pub fn place_rooms<'a>(
    grammar: &'a ShapeGrammar,
    requests: &[RoomRequest],
    bounds: SizeBounds,
    mut undo_budget: usize,
    rng: &mut Rng,
) -> Result<Vec<PlacedRoom<'a>>> {
    let mut placer = Placer::new(grammar, requests, bounds);
    let space = SpaceEstimate::new(grammar, requests, bounds, placer.boards.len(), rng)?;
    placer.thrift = space.thrift();
    let max_depth = max_depth(requests);
    let mut most_placed = 0;

    while let Some(request) = requests.get(placer.rooms.len()) {
        rng.begin_choice("room", placer.rooms.len());
        if placer.try_room(request, rng)? {
            if placer.rooms.len() > most_placed {
                most_placed = placer.rooms.len();
                placer.depth = placer.depth.div_ceil(2);
            }
            continue;
        }

        let undo_count = placer.depth.min(placer.rooms.len());
        let cost = undo_count + 1;
        if cost > undo_budget {
            let error = no_place_error(placer.rooms.len(), request, bounds);
            return Err(if space.is_tight() { space.explain(Error::unmet) } else { error });
        }
        undo_budget -= cost;
        for _ in 0..undo_count {
            placer.undo();
        }
        placer.depth = if placer.depth >= max_depth { 1 } else { 2 * placer.depth };
    }
    Ok(placer.rooms)
}

fn max_depth(requests: &[RoomRequest]) -> usize {
    let loops: usize = requests.iter().map(RoomRequest::loop_count).sum();
    if ROOMS_PER_LOOP * loops > requests.len() { MAX_DEPTH_WITH_MANY_LOOPS } else { MAX_DEPTH_WITH_FEW_LOOPS }
}

fn no_place_error(index: usize, request: &RoomRequest, bounds: SizeBounds) -> Error {
    if bounds.is_bounded() {
        return Error::unmet(format!("found no place for room {index} (`{}`) in {bounds}", request.symbol))
            .hint("raise `width`, `height` or `floors`, make the mission smaller, or give the room before it more connectors");
    }
    Error::unmet(format!("found no place for room {index} (`{}`)", request.symbol))
        .hint("give its rule smaller shapes or longer passages, or the room before it more connectors")
}

/// The part of `area` that is not in front of the wall of `room` that has `doorway` in it.
fn behind(mut area: Rect, room: Rect, doorway: Rect) -> Rect {
    match Dir::ALL.into_iter().find(|&side| room.edge(side).overlaps(doorway)) {
        Some(Dir::North) => area.min.y = area.min.y.max(room.min.y),
        Some(Dir::East) => area.max.x = area.max.x.min(room.max.x),
        Some(Dir::South) => area.max.y = area.max.y.min(room.max.y),
        Some(Dir::West) => area.min.x = area.min.x.max(room.min.x),
        None => {}
    }
    area
}

/// A level as it grows.
struct Placer<'a> {
    grammar: &'a ShapeGrammar,
    index: RequestIndex,
    bounds: SizeBounds,
    /// By floor.
    boards: Vec<Occupancy>,
    uses: ShapeUses<'a>,
    /// How many shapes a room takes the smallest of, in its first round.
    thrift: usize,
    /// The stack of placed rooms.
    rooms: Vec<PlacedRoom<'a>>,
    /// By room: where later rooms may open off it. The spare connectors of an approach, such as a fork,
    /// belong to the room that it leads out of.
    connectors: Vec<Vec<Connector>>,
    /// How many rooms to undo at the next dead end.
    depth: usize,
}

impl<'a> Placer<'a> {
    fn new(grammar: &'a ShapeGrammar, requests: &[RoomRequest], bounds: SizeBounds) -> Self {
        let mut rooms_across = libm::sqrt(requests.len() as f64);
        if bounds.is_bounded() {
            // A level that is held in on one axis grows the further on the other.
            rooms_across *= BOUNDED_BOARD_GROWTH;
        }
        let board = Occupancy::new(BASE_BOARD_SIDE + (rooms_across * BOARD_SIDE_PER_ROOM_ACROSS) as i32);
        let floors = requests.iter().map(|request| request.floor.index() + 1).max().unwrap_or(1);
        Self {
            grammar,
            index: RequestIndex::new(requests),
            bounds,
            boards: vec![board; floors],
            uses: ShapeUses::default(),
            thrift: 1,
            rooms: Vec::new(),
            connectors: Vec::new(),
            depth: 1,
        }
    }

    /// Tries to add the next room. Returns false at a dead end, with nothing changed.
    fn try_room(&mut self, request: &RoomRequest, rng: &mut Rng) -> Result<bool> {
        let subject = || {
            hash(request.symbol.as_str().bytes()) ^ request.parent.map_or(0, |parent| parent.index() as u64)
        };
        if let Some(winner) = rng.choices().and_then(|choices| choices.recall(subject()))
            && self.try_again(request, winner)?
        {
            return Ok(true);
        }
        for round in 0..DERIVATIONS_PER_ROOM {
            let round_start = rng.bookmark();
            let derivation = self.derive(request, round, rng)?;
            let Some(&(template, stretch)) = derivation.shapes.last() else {
                return Err(Error::input(format!("the shape rule for `{}` gave no shape", request.symbol))
                    .hint("end each alternative with a room"));
            };
            let origin = self.boards[0].bounds().centre();
            let best = match request.parent {
                Some(parent) => self.best_candidate(request, parent, &derivation, round, rng),
                None => rng
                    .pick(template.variants(stretch))
                    .map(|variant| (RoomCandidate::first_room(Piece { variant, origin }), rng.bookmark())),
            };
            let Some((candidate, start)) = best else { continue };
            if self.place_and_join(request, candidate, derivation) {
                if let Some(choices) = rng.choices() {
                    choices.remember(WinningTry { subject: subject(), round, round_start, start });
                }
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Puts a room where it was in the level that this one is a neighbour of, if it still fits there.
    fn try_again(&mut self, request: &RoomRequest, winner: &WinningTry) -> Result<bool> {
        let Some(parent) = request.parent else { return Ok(false) };
        let derivation = self.derive(request, winner.round, &mut winner.round_start.reopen())?;
        let mut rng = winner.start.reopen();
        let host = self.pick_host(request, parent, winner.round, &mut rng);
        let mut candidate = RoomCandidate::default();
        candidate.reset(host);
        if derivation.shapes.is_empty() || !self.fit(request, host, &mut candidate, &derivation, &mut rng) {
            return Ok(false);
        }
        // Its corridors may have been dug when the going was hard.
        let depth = std::mem::replace(&mut self.depth, MAX_DEPTH_WITH_MANY_LOOPS);
        let is_placed = self.place_and_join(request, candidate, derivation);
        self.depth = depth;
        Ok(is_placed)
    }

    /// Returns false, with nothing changed, if the room's other ways cannot be dug.
    fn place_and_join(
        &mut self,
        request: &RoomRequest,
        candidate: RoomCandidate<'a>,
        derivation: ShapeDerivation<'a>,
    ) -> bool {
        self.place(request, candidate, derivation);
        // Each part lies in the window, but two of them may reach out on opposite sides.
        let is_joined = request.joins.iter().all(|join| self.dig_join(*join)) && self.is_within_bounds();
        if !is_joined {
            self.undo();
        }
        is_joined
    }

    /// Within bounds, it is the smallest of several derivations, and of more in each round.
    fn derive(&self, request: &RoomRequest, round: usize, rng: &mut Rng) -> Result<ShapeDerivation<'a>> {
        let mut derive = || self.grammar.derive(&request.symbol, request.context, &self.uses, rng);
        let mut smallest = derive()?;
        let choices = if self.bounds.is_bounded() { self.thrift + round } else { 1 };
        for _ in 1..choices {
            let other = derive()?;
            if self.bounds.footprint(&other) < self.bounds.footprint(&smallest) {
                smallest = other;
            }
        }
        Ok(smallest)
    }

    fn is_within_bounds(&self) -> bool {
        self.rooms.last().is_none_or(|room| self.bounds.admits(room.level_bounds.size()))
    }

    /// Must follow each change to the level's bounds.
    fn move_windows(&mut self) {
        for board in &mut self.boards {
            board.window = match self.rooms.last() {
                Some(room) if self.bounds.is_bounded() => self.bounds.window(room.level_bounds, room.allowed),
                Some(room) => room.allowed,
                None => board.bounds(),
            };
        }
    }

    /// Tries the derivation's shapes at random places, and returns the fittest found, with where its draws began.
    fn best_candidate(
        &mut self,
        request: &RoomRequest,
        parent: BuildIndex,
        derivation: &ShapeDerivation<'a>,
        round: usize,
        rng: &mut Rng,
    ) -> Option<(RoomCandidate<'a>, Bookmark)> {
        let scorer = self.scorer(request, parent);
        let mut best = RoomCandidate::default();
        let mut best_fitness = f64::MIN;
        let mut candidate = RoomCandidate::default();
        let mut best_start = None;
        let is_redrawn = rng.choices().is_some_and(|choices| choices.is_redrawn());
        let enough = if is_redrawn { ENOUGH_PLACES_WHEN_REDRAWN } else { ENOUGH_PLACES };
        let mut fitting = 0;
        for _ in 0..PLACES_PER_DERIVATION {
            let start = rng.bookmark();
            let host = self.pick_host(request, parent, round, rng);
            candidate.reset(host);
            if !self.fit(request, host, &mut candidate, derivation, rng) {
                continue;
            }
            let fitness = scorer.fitness(&self.boards[request.floor.index()], &candidate);
            if fitness > best_fitness {
                best_fitness = fitness;
                best_start = Some(start);
                // The loser's buffers serve the next try, so that this loop rarely allocates.
                std::mem::swap(&mut best, &mut candidate);
            }
            fitting += 1;
            if fitting == enough {
                break;
            }
        }
        best_start.map(|start| (best, start))
    }

    /// Tries one random place off `host`.
    fn fit(
        &mut self,
        request: &RoomRequest,
        host: BuildIndex,
        candidate: &mut RoomCandidate<'a>,
        derivation: &ShapeDerivation<'a>,
        rng: &mut Rng,
    ) -> bool {
        let floor = request.floor.index();
        if self.rooms[host.index()].floor != request.floor {
            let landing = self.stair_room(host.index()).random_landing(request.gates, rng);
            return landing.is_some_and(|landing| {
                fit_by_stairs(&self.boards[floor], candidate, landing, derivation, rng)
            });
        }
        let Some(&connector) = rng.pick(&self.connectors[host.index()]) else { return false };
        if request.gates > 1 {
            return fit_behind_gates(
                &self.boards[floor],
                candidate,
                connector,
                derivation,
                request.gates,
                rng,
            );
        }
        fit_shapes(&mut self.boards[floor], candidate, connector, derivation, rng)
    }

    fn stair_room(&self, index: usize) -> StairRoom<'_> {
        let room = &self.rooms[index];
        StairRoom {
            board: &self.boards[room.floor.index()],
            piece: room.piece,
            connectors: &self.connectors[index],
        }
    }

    /// Gathers what the places for the next room are scored against.
    fn scorer<'r>(&self, request: &'r RoomRequest, parent: BuildIndex) -> PlaceScorer<'r> {
        let current = self.rooms.len();
        let mut lanes = Vec::new();
        for room in self.index.unfinished_rooms(parent, current) {
            let closes_here =
                request.loop_targets.iter().any(|target| target.room == room && target.hops <= CLOSING_HOPS);
            let room = &self.rooms[room.index()];
            if !closes_here
                && room.floor == request.floor
                && let Some(lane) = room.lane
            {
                lanes.push(lane);
            }
        }

        let joins = request.joins.iter().map(|join| LoopTarget { room: join.from, hops: 1 });
        let partners = joins.chain(request.loop_targets.iter().copied()).map(|target| LoopPartner {
            bounds: self.rooms[target.room.index()].piece.bounds(),
            hops: target.hops,
        });
        PlaceScorer {
            request,
            level: self.rooms[current - 1].level_bounds,
            caution: libm::sqrt(self.depth as f64),
            lanes,
            partners: partners.collect(),
        }
    }

    /// The room to open off: the parent or, more often as the rounds go by, a recent room of its zone.
    fn pick_host(
        &self,
        request: &RoomRequest,
        parent: BuildIndex,
        round: usize,
        rng: &mut Rng,
    ) -> BuildIndex {
        if rng.below(BASE_HOST_ODDS + round) < PARENT_ODDS {
            return parent;
        }
        let hosts = match request.attach_zone {
            Some(zone) => self.index.built_hosts(zone, self.rooms.len()),
            None => &[],
        };
        let recent = &hosts[hosts.len().saturating_sub(RECENT_HOSTS << round)..];
        // This draws a number even if there are none to pick from. Seeds depend on that.
        let floor_of = |room: BuildIndex| self.rooms[room.index()].floor;
        rng.pick(recent).copied().filter(|&host| floor_of(host) == floor_of(parent)).unwrap_or(parent)
    }

    /// Puts a candidate on the board and on the stack. [`Self::undo`] reverses it.
    fn place(
        &mut self,
        request: &RoomRequest,
        mut candidate: RoomCandidate<'a>,
        derivation: ShapeDerivation<'a>,
    ) {
        let connection = candidate.take_connection();
        let RoomCandidate { host, pieces: mut approach, .. } = candidate;
        self.boards[request.floor.index()].toggle_pieces(&approach);
        let Some(piece) = approach.pop() else { return };
        let earlier_bounds = self.rooms.last().map(|previous| previous.level_bounds);
        let level_bounds =
            approach.iter().map(Piece::bounds).chain(earlier_bounds).fold(piece.bounds(), Rect::union);

        let mut allowed = self.rooms.last().map_or(self.boards[0].bounds(), |previous| previous.allowed);
        if let Some(&doorway) =
            connection.sections().last().filter(|_| request.is_front && connection.is_corridor())
        {
            allowed = behind(allowed, piece.bounds(), doorway);
        }

        let mut host_connector_count = 0;
        if let Some(host) = host {
            let host_connectors = &mut self.connectors[host.index()];
            host_connector_count = host_connectors.len();
            let is_spare = |connector: &Connector| {
                connection.sections().iter().all(|doorway| doorway.min != connector.at)
            };
            let spare = approach.iter().flat_map(Piece::connectors).filter(is_spare);
            host_connectors.extend(spare.map(|connector| Connector { is_drawn: false, ..connector }));
        }
        self.connectors.push(piece.connectors().collect());
        let earlier_uses = self.uses.count();
        self.uses.add(&derivation);
        self.rooms.push(PlacedRoom {
            piece,
            floor: request.floor,
            approach,
            passages: Vec::new(),
            things: derivation.things,
            rules: derivation.rules,
            level_bounds,
            allowed,
            lane: None,
            host_connector_count,
            earlier_uses,
        });
        match host {
            Some(from) => self.add_passage(RoomPassage { from, connection }),
            None => self.move_windows(),
        }

        if request.later_neighbours > 1
            && let Some(room) = self.rooms.last_mut()
        {
            room.lane = best_lane(
                &self.boards[room.floor.index()],
                piece.bounds(),
                level_bounds,
                request.descendants,
            );
        }
    }

    /// Digs a corridor or a staircase to the newest room, and returns whether it could.
    fn dig_join(&mut self, join: Join) -> bool {
        if join.is_view {
            self.add_passage(RoomPassage { from: join.from, connection: Connection::UNDUG });
            return true;
        }
        let mut limits = CorridorLimits {
            min_length: join.gates.max(1),
            max_length: LONGEST_JOIN + self.depth as i32,
            steps_left: BASE_JOIN_STEPS + JOIN_STEPS_PER_DEPTH * self.depth,
            guide: None,
        };
        let newest = self.rooms.len() - 1;
        let (from, to) = (self.stair_room(join.from.index()), self.stair_room(newest));
        let connection = if self.rooms[join.from.index()].floor == self.rooms[newest].floor {
            find_corridor(to.board, from.connectors, to.connectors, &mut limits).map(Connection::Corridor)
        } else {
            find_staircase(&from, &to, join.gates, &mut limits).map(Connection::Staircase)
        };
        let Some(connection) = connection else { return false };
        self.add_passage(RoomPassage { from: join.from, connection });
        true
    }

    /// Adds a way into the newest room. It is kept with the room, so [`Self::undo`] removes it too.
    fn add_passage(&mut self, passage: RoomPassage) {
        let newest = self.rooms.len() - 1;
        self.toggle_passage(&passage, self.rooms[newest].floor);
        let room = &mut self.rooms[newest];
        room.level_bounds = passage.connection.bounds().into_iter().fold(room.level_bounds, Rect::union);
        room.passages.push(passage);
        self.move_windows();
    }

    fn toggle_passage(&mut self, passage: &RoomPassage, to_floor: FloorId) {
        let from_board = &mut self.boards[self.rooms[passage.from.index()].floor.index()];
        let Connection::Staircase(staircase) = &passage.connection else {
            from_board.toggle_sections(passage.connection.sections());
            return;
        };
        from_board.toggle_stairs(staircase.at, &staircase.from_spur);
        self.boards[to_floor.index()].toggle_stairs(staircase.at, &staircase.to_spur);
    }

    /// Removes the newest room, its approach, its corridors and the connectors that it brought.
    fn undo(&mut self) {
        let Some(room) = self.rooms.pop() else { return };
        self.connectors.pop();
        self.uses.truncate(room.earlier_uses);
        let board = &mut self.boards[room.floor.index()];
        board.toggle_pieces(&room.approach);
        board.toggle_piece(&room.piece);
        for passage in &room.passages {
            self.toggle_passage(passage, room.floor);
        }
        if let Some(from_host) = room.passages.first() {
            self.connectors[from_host.from.index()].truncate(room.host_connector_count);
        }
        self.move_windows();
    }
}
