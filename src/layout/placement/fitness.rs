//! How good a place is for a room: snug and central, yet leaving space for the rooms to come.
//!
//! That space is measured in *lanes*: strips about a room wide that lead straight out from a room.

use super::candidate::RoomCandidate;
use super::occupancy::Occupancy;
use super::request::RoomRequest;
use crate::base::geometry::{Dir, Pos, Rect};
use crate::grammar::shape::template::Piece;

// What counts for a place and against it, set by measuring fill and dead ends over many seeds.
const PER_TILE_TOUCHED: f64 = 1.2;
const PER_CENTRED_CONNECTOR: f64 = 1.5;
const BY_PARENT: f64 = 4.0;
const PER_CLEAR_SIDE: f64 = 4.0;
const WAY_OUT: f64 = 15.0;
const PER_TILE_FROM_CENTRE: f64 = 2.0;
const PER_TILE_OF_GROWTH: f64 = 3.5;
const PER_TILE_FROM_PARTNER: f64 = 7.0;
const PER_LANE_BLOCKED: f64 = 25.0;
/// How much of the way back one more room can be trusted to cover.
const TILES_PER_HOP: f64 = 3.0;

/// Screen cells are about twice as tall as wide, and screens are wide.
const ASPECT: f64 = 3.0;
/// Rooms are wider than tall, so a gap across is closed sooner than a gap down.
const ROOM_ASPECT: f64 = 1.5;
/// A room with more descendants than this needs a way out to open ground, not just a pocket.
const POCKET_ROOMS: usize = 4;
/// A side is clear if its lane is free for this far, which is about one room.
const CLEAR_SIDE_LENGTH: i32 = 7;
/// The length of the lane that is kept for a small branch.
const SHORT_LANE_LENGTH: i32 = 6;
/// The tiles on each side of a lane's middle line: columns if it runs down, rows if it runs across.
const LANE_HALF_WIDTH: Pos = Pos::new(4, 2);

/// A room that a loop has to get back to.
pub struct LoopPartner {
    pub bounds: Rect,
    /// The doorways left in which to get there.
    pub hops: usize,
}

/// What the places for one room are scored against.
pub struct PlaceScorer<'a> {
    pub request: &'a RoomRequest,
    /// The bounds of the rooms so far.
    pub level: Rect,
    /// 1 as a rule. Higher after a dead end, when open ground matters more than a compact level.
    pub caution: f64,
    /// Ground that earlier rooms still need.
    pub lanes: Vec<Rect>,
    pub partners: Vec<LoopPartner>,
}

impl PlaceScorer<'_> {
    /// Higher is better.
    pub fn fitness(&self, board: &Occupancy, candidate: &RoomCandidate<'_>) -> f64 {
        let Some(piece) = candidate.pieces.last() else { return 0.0 };
        let room = piece.bounds();
        let grown_level = self.level.union(room);

        let mut fitness = PER_TILE_TOUCHED * f64::from(board.contact(piece))
            + PER_CENTRED_CONNECTOR * f64::from(candidate.centred_connectors);
        if candidate.host == self.request.parent {
            fitness += BY_PARENT;
        }

        let sprawl = PER_TILE_FROM_CENTRE * screen_distance(room.centre(), self.level.centre())
            + PER_TILE_OF_GROWTH * (extent(grown_level) - extent(self.level));
        fitness -= sprawl / self.caution;
        for partner in &self.partners {
            fitness -= PER_TILE_FROM_PARTNER * partner.excess_distance(room);
        }
        fitness -= PER_LANE_BLOCKED * self.count_blocked_lanes(&candidate.pieces) as f64;

        if self.request.later_neighbours > 0 {
            let nearby = room.expanded(CLEAR_SIDE_LENGTH);
            let useful_sides = clear_sides(board, room, nearby).count().min(self.request.later_neighbours);
            fitness += PER_CLEAR_SIDE * useful_sides as f64;
            if self.request.descendants > POCKET_ROOMS
                && clear_sides(board, room, grown_level.union(nearby)).next().is_some()
            {
                fitness += WAY_OUT * self.caution;
            }
        }
        fitness
    }

    /// A piece's walls may stand in a lane; only its inside blocks one.
    fn count_blocked_lanes(&self, pieces: &[Piece<'_>]) -> usize {
        let is_blocked = |lane: Rect| pieces.iter().any(|piece| piece.bounds().expanded(-1).overlaps(lane));
        self.lanes.iter().filter(|&&lane| is_blocked(lane)).count()
    }
}

impl LoopPartner {
    /// How much further `room` is from it than the rooms still to come can be trusted to cover.
    fn excess_distance(&self, room: Rect) -> f64 {
        let partner = self.bounds;
        let across = (partner.min.x - room.max.x).max(room.min.x - partner.max.x).max(0);
        let down = (partner.min.y - room.max.y).max(room.min.y - partner.max.y).max(0);
        let distance = f64::from(across) / ROOM_ASPECT + f64::from(down);
        (distance - TILES_PER_HOP * (self.hops - 1) as f64).max(0.0)
    }
}

/// The clear lane out of `room` that leaves the level soonest. For a large branch it must be clear all
/// the way to the edge of the board's window.
pub fn best_lane(board: &Occupancy, room: Rect, level: Rect, descendants: usize) -> Option<Rect> {
    let reach = if descendants > 2 * POCKET_ROOMS {
        board.window
    } else {
        room.expanded(SHORT_LANE_LENGTH).intersection(board.window)
    };
    let best_side = clear_sides(board, room, reach).min_by_key(|&dir| {
        let within_level = lane(room, dir, level);
        within_level.width() * within_level.height()
    })?;
    Some(lane(room, best_side, reach))
}

/// The sides of `room` whose lanes are free as far as the edge of `reach`.
fn clear_sides(board: &Occupancy, room: Rect, reach: Rect) -> impl Iterator<Item = Dir> {
    Dir::ALL.into_iter().filter(move |&dir| board.is_clear(lane(room, dir, reach)))
}

/// The lane from one side of `room` to the edge of `reach`.
fn lane(room: Rect, dir: Dir, reach: Rect) -> Rect {
    let min = room.centre() - LANE_HALF_WIDTH;
    let max = room.centre() + LANE_HALF_WIDTH + Pos::new(1, 1);
    match dir {
        Dir::North => Rect { min: Pos::new(min.x, reach.min.y), max: Pos::new(max.x, room.min.y) },
        Dir::East => Rect { min: Pos::new(room.max.x, min.y), max: Pos::new(reach.max.x, max.y) },
        Dir::South => Rect { min: Pos::new(min.x, room.max.y), max: Pos::new(max.x, reach.max.y) },
        Dir::West => Rect { min: Pos::new(reach.min.x, min.y), max: Pos::new(room.min.x, max.y) },
    }
}

/// The straight distance, with columns counting for less than rows.
fn screen_distance(a: Pos, b: Pos) -> f64 {
    let across = f64::from(a.x - b.x) / ASPECT;
    let down = f64::from(a.y - b.y);
    libm::sqrt(across * across + down * down)
}

/// Grows with the level's size, and faster along the side that is already too long.
fn extent(level: Rect) -> f64 {
    let across = f64::from(level.width()) / ASPECT;
    let down = f64::from(level.height());
    across.max(down) + across + down
}
