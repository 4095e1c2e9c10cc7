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

use super::candidate::{RoomCandidate, fit_shapes};
use super::corridor::{CorridorLimits, find_corridor};
use super::fitness::{LoopPartner, PlaceScorer, best_lane};
use super::occupancy::Occupancy;
use super::request::{BuildIndex, LoopTarget, RequestIndex, RoomRequest};
use crate::base::error::{Error, Result};
use crate::base::geometry::{Pos, Rect};
use crate::base::name::Symbol;
use crate::base::random::Rng;
use crate::grammar::shape::rules::{ShapeDerivation, ShapeGrammar};
use crate::grammar::shape::template::{Connector, Piece};

/// The board's side is this, and so much more for each room across a square level. It is generous,
/// since the level grows from the middle in any direction.
const BASE_BOARD_SIDE: i32 = 200;
const BOARD_SIDE_PER_ROOM_ACROSS: f64 = 36.0;

/// Derivations tried for one room before it counts as a dead end.
const DERIVATIONS_PER_ROOM: usize = 6;
/// Places tried for one derivation, and how many that fit are enough to choose from.
const PLACES_PER_DERIVATION: usize = 140;
const ENOUGH_PLACES: usize = 20;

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
    /// The last is the room's doorway.
    pub tiles: Vec<Pos>,
}

/// A room on the board, with all that was dug for it.
#[derive(Clone, Debug)]
pub struct PlacedRoom<'a> {
    pub piece: Piece<'a>,
    /// The shapes between its host (the room that it opens off) and its doorway.
    pub approach: Vec<Piece<'a>>,
    /// First the way from its host, then one for each of its joins.
    pub passages: Vec<RoomPassage>,
    /// The entity types that its shape rule put in it.
    pub things: Vec<&'a Symbol>,
    /// The shape rules that were applied.
    pub rules: Vec<&'a Symbol>,
    /// The bounds of this room and all before it.
    level_bounds: Rect,
    /// Ground kept clear for its last branch while the others are built.
    lane: Option<Rect>,
    /// How many connectors its host had before, for [`Placer::undo`].
    host_connector_count: usize,
}

/// Finds a place for every request, and returns the rooms in the same order.
///
/// Each dead end takes 1 from `undo_budget`, and 1 more for each room that is undone.
pub fn place_rooms<'a>(
    grammar: &'a ShapeGrammar,
    requests: &[RoomRequest],
    mut undo_budget: usize,
    rng: &mut Rng,
) -> Result<Vec<PlacedRoom<'a>>> {
    let mut placer = Placer::new(grammar, requests);
    let max_depth = max_depth(requests);
    let mut most_placed = 0;

    while let Some(request) = requests.get(placer.rooms.len()) {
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
            return Err(no_place_error(placer.rooms.len(), request));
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
    let loops: usize = requests.iter().map(|request| request.joins.len()).sum();
    if ROOMS_PER_LOOP * loops > requests.len() { MAX_DEPTH_WITH_MANY_LOOPS } else { MAX_DEPTH_WITH_FEW_LOOPS }
}

fn no_place_error(index: usize, request: &RoomRequest) -> Error {
    Error::unmet(format!("found no place for room {index} (`{}`)", request.symbol))
        .hint("give its rule smaller shapes or longer passages, or the room before it more connectors")
}

/// A level as it grows.
struct Placer<'a> {
    grammar: &'a ShapeGrammar,
    index: RequestIndex,
    board: Occupancy,
    /// The stack of placed rooms.
    rooms: Vec<PlacedRoom<'a>>,
    /// By room: where later rooms may open off it. The spare connectors of an approach, such as a fork,
    /// belong to the room that it leads out of.
    connectors: Vec<Vec<Connector>>,
    /// How many rooms to undo at the next dead end.
    depth: usize,
}

impl<'a> Placer<'a> {
    fn new(grammar: &'a ShapeGrammar, requests: &[RoomRequest]) -> Self {
        let rooms_across = libm::sqrt(requests.len() as f64);
        Self {
            grammar,
            index: RequestIndex::new(requests),
            board: Occupancy::new(BASE_BOARD_SIDE + (rooms_across * BOARD_SIDE_PER_ROOM_ACROSS) as i32),
            rooms: Vec::new(),
            connectors: Vec::new(),
            depth: 1,
        }
    }

    /// Tries to add the next room. Returns false at a dead end, with nothing changed.
    fn try_room(&mut self, request: &RoomRequest, rng: &mut Rng) -> Result<bool> {
        for round in 0..DERIVATIONS_PER_ROOM {
            let derivation = self.grammar.derive(&request.symbol, request.context, rng)?;
            let Some(&(template, stretch)) = derivation.shapes.last() else {
                return Err(Error::input(format!("the shape rule for `{}` gave no shape", request.symbol))
                    .hint("end each alternative with a room"));
            };
            let candidate = match request.parent {
                Some(parent) => self.best_candidate(request, parent, &derivation, round, rng),
                None => rng.pick(template.variants(stretch)).map(|variant| {
                    RoomCandidate::first_room(Piece { variant, origin: self.board.bounds().centre() })
                }),
            };
            let Some(candidate) = candidate else { continue };

            self.place(request, candidate, derivation);
            if self.dig_joins(request) {
                return Ok(true);
            }
            self.undo();
        }
        Ok(false)
    }

    /// Tries the derivation's shapes at random connectors, and returns the fittest place found.
    fn best_candidate(
        &mut self,
        request: &RoomRequest,
        parent: BuildIndex,
        derivation: &ShapeDerivation<'a>,
        round: usize,
        rng: &mut Rng,
    ) -> Option<RoomCandidate<'a>> {
        let scorer = self.scorer(request, parent);
        let mut best = RoomCandidate::default();
        let mut best_fitness = f64::MIN;
        let mut candidate = RoomCandidate::default();
        let mut fitting = 0;
        for _ in 0..PLACES_PER_DERIVATION {
            let host = self.pick_host(request, parent, round, rng);
            let Some(&connector) = rng.pick(&self.connectors[host.index()]) else { continue };
            candidate.reset(host);
            if !fit_shapes(&mut self.board, &mut candidate, connector, derivation, rng) {
                continue;
            }
            let fitness = scorer.fitness(&self.board, &candidate);
            if fitness > best_fitness {
                best_fitness = fitness;
                // The loser's buffers serve the next try, so that this loop rarely allocates.
                std::mem::swap(&mut best, &mut candidate);
            }
            fitting += 1;
            if fitting == ENOUGH_PLACES {
                break;
            }
        }
        if best.pieces.is_empty() { None } else { Some(best) }
    }

    /// Gathers what the places for the next room are scored against.
    fn scorer<'r>(&self, request: &'r RoomRequest, parent: BuildIndex) -> PlaceScorer<'r> {
        let current = self.rooms.len();
        let mut lanes = Vec::new();
        for room in self.index.unfinished_rooms(parent, current) {
            let closes_here =
                request.loop_targets.iter().any(|target| target.room == room && target.hops <= CLOSING_HOPS);
            if !closes_here && let Some(lane) = self.rooms[room.index()].lane {
                lanes.push(lane);
            }
        }

        let joins = request.joins.iter().map(|&room| LoopTarget { room, hops: 1 });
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
        rng.pick(recent).copied().unwrap_or(parent)
    }

    /// Puts a candidate on the board and on the stack. [`Self::undo`] reverses it.
    fn place(
        &mut self,
        request: &RoomRequest,
        candidate: RoomCandidate<'a>,
        derivation: ShapeDerivation<'a>,
    ) {
        let RoomCandidate { host, pieces: mut approach, doorways, .. } = candidate;
        self.board.toggle_pieces(&approach);
        self.board.toggle_tiles(&doorways);
        let Some(piece) = approach.pop() else { return };

        let mut level_bounds = approach.iter().map(Piece::bounds).fold(piece.bounds(), Rect::union);
        if let Some(previous) = self.rooms.last() {
            level_bounds = level_bounds.union(previous.level_bounds);
        }
        let lane = if request.later_neighbours > 1 {
            best_lane(&self.board, piece.bounds(), level_bounds, request.descendants)
        } else {
            None
        };

        let mut host_connector_count = 0;
        let mut passages = Vec::new();
        if let Some(host) = host {
            let host_connectors = &mut self.connectors[host.index()];
            host_connector_count = host_connectors.len();
            let approach_connectors = approach.iter().flat_map(Piece::connectors);
            host_connectors.extend(approach_connectors.filter(|connector| !doorways.contains(&connector.at)));
            passages = vec![RoomPassage { from: host, tiles: doorways }];
        }

        self.connectors.push(piece.connectors().collect());
        self.rooms.push(PlacedRoom {
            piece,
            approach,
            passages,
            things: derivation.things,
            rules: derivation.rules,
            level_bounds,
            lane,
            host_connector_count,
        });
    }

    /// Digs a corridor to the newest room from each room that it joins. Returns false if one cannot be
    /// dug. The corridors are kept with the room, so [`Self::undo`] removes them too.
    fn dig_joins(&mut self, request: &RoomRequest) -> bool {
        let newest = self.rooms.len() - 1;
        for &from in &request.joins {
            let mut limits = CorridorLimits {
                min_length: 1,
                max_length: LONGEST_JOIN + self.depth as i32,
                steps_left: BASE_JOIN_STEPS + JOIN_STEPS_PER_DEPTH * self.depth,
                guide: None,
            };
            let starts = &self.connectors[from.index()];
            let Some(tiles) = find_corridor(&self.board, starts, &self.connectors[newest], &mut limits)
            else {
                return false;
            };
            self.board.toggle_tiles(&tiles);
            let room = &mut self.rooms[newest];
            if let Some(dug) = Rect::bounding(tiles.iter().copied()) {
                room.level_bounds = room.level_bounds.union(dug.expanded(1));
            }
            room.passages.push(RoomPassage { from, tiles });
        }
        true
    }

    /// Removes the newest room, its approach, its corridors and the connectors that it brought.
    fn undo(&mut self) {
        let Some(room) = self.rooms.pop() else { return };
        self.connectors.pop();
        self.board.toggle_pieces(&room.approach);
        self.board.toggle_piece(&room.piece);
        for passage in &room.passages {
            self.board.toggle_tiles(&passage.tiles);
        }
        if let Some(from_host) = room.passages.first() {
            self.connectors[from_host.from.index()].truncate(room.host_connector_count);
        }
    }
}
