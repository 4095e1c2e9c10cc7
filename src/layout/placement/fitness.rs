//! How good a place is for a room: snug and central, yet leaving space for the rooms to come.

use super::occupancy::Occupancy;
use super::placer::Request;
use crate::base::geometry::{Dir, Pos, Rect};
use crate::grammar::shape::template::Piece;

// What counts for a place and against it, set by measuring fill and dead ends over many seeds.
const PER_TILE_TOUCHED: f64 = 1.2;
const PER_CENTRED_DOOR: f64 = 1.5;
const BY_PARENT: f64 = 4.0;
const PER_CLEAR_SIDE: f64 = 4.0;
const WAY_OUT: f64 = 15.0;
const PER_TILE_FROM_CENTRE: f64 = 2.0;
const PER_TILE_OF_GROWTH: f64 = 3.5;
const PER_TILE_FROM_PARTNER: f64 = 7.0;
/// How much of the way back one more room can be trusted to cover.
const TILES_PER_HOP: f64 = 3.0;
const PER_LANE_BLOCKED: f64 = 25.0;

/// Screen cells are about twice as tall as wide, and screens are wide.
const ASPECT: f64 = 3.0;
/// A room with more than this beyond it needs a way out to open ground, not just a pocket.
const POCKET: usize = 4;

/// What the places for one room are judged against.
pub struct Judge<'a> {
    pub request: &'a Request,
    pub level: Rect,
    /// 1 as a rule. Higher after a dead end, when open ground matters more than a compact level.
    pub caution: f64,
    /// Ground that earlier rooms still need.
    pub lanes: Vec<Rect>,
    /// The rooms that a loop has to get back to, with the doorways left in which to do it.
    pub partners: Vec<(Rect, usize)>,
}

impl Judge<'_> {
    /// `pieces` end with the room. `centred` counts the doorways in the middle of a wall.
    pub fn fitness(&self, board: &Occupancy, pieces: &[Piece<'_>], centred: u32, by_parent: bool) -> f64 {
        let Some(piece) = pieces.last() else { return 0.0 };
        let (room, request) = (piece.bounds(), self.request);
        let grown = self.level.union(room);
        let mut fitness = PER_TILE_TOUCHED * f64::from(board.contact(piece))
            + PER_CENTRED_DOOR * f64::from(centred)
            + if by_parent { BY_PARENT } else { 0.0 };
        let sprawl = PER_TILE_FROM_CENTRE * apart(room.centre(), self.level.centre(), ASPECT)
            + PER_TILE_OF_GROWTH * (extent(grown) - extent(self.level));
        fitness -= sprawl / self.caution;
        for &(partner, hops) in &self.partners {
            let gap = |low: i32, high: i32| f64::from(low.max(high).max(0));
            let across = gap(partner.min.x - room.max.x, room.min.x - partner.max.x) / 1.5;
            let down = gap(partner.min.y - room.max.y, room.min.y - partner.max.y);
            fitness -= PER_TILE_FROM_PARTNER * (across + down - TILES_PER_HOP * (hops - 1) as f64).max(0.0);
        }
        let blocks = |lane: &&Rect| pieces.iter().any(|piece| piece.bounds().expanded(-1).overlaps(**lane));
        fitness -= PER_LANE_BLOCKED * self.lanes.iter().filter(blocks).count() as f64;
        if request.pending > 0 {
            let clear =
                |reach| Dir::ALL.into_iter().filter(|&dir| board.is_clear(lane(room, dir, reach))).count();
            fitness += PER_CLEAR_SIDE * clear(room.expanded(7)).min(request.pending) as f64;
            if request.beyond > POCKET && clear(grown.union(room.expanded(7))) > 0 {
                fitness += WAY_OUT * self.caution;
            }
        }
        fitness
    }
}

/// The clear lane out of `room` that leaves the level soonest.
pub fn best_lane(board: &Occupancy, room: Rect, level: Rect, beyond: usize) -> Option<Rect> {
    let reach =
        if beyond > 2 * POCKET { board.bounds() } else { room.expanded(6).intersection(board.bounds()) };
    let clear = Dir::ALL.into_iter().filter(|&dir| board.is_clear(lane(room, dir, reach)));
    let length = |&dir: &Dir| Some(lane(room, dir, level)).map(|lane| lane.width() * lane.height());
    clear.min_by_key(length).map(|dir| lane(room, dir, reach))
}

/// A strip about a room wide, from the side of `room` to the edge of `reach`.
fn lane(room: Rect, dir: Dir, reach: Rect) -> Rect {
    let (mut min, mut max) = (room.centre() - Pos::new(4, 2), room.centre() + Pos::new(5, 3));
    match dir {
        Dir::North => (min.y, max.y) = (reach.min.y, room.min.y),
        Dir::East => (min.x, max.x) = (room.max.x, reach.max.x),
        Dir::South => (min.y, max.y) = (room.max.y, reach.max.y),
        Dir::West => (min.x, max.x) = (reach.min.x, room.min.x),
    }
    Rect { min, max }
}

fn apart(a: Pos, b: Pos, aspect: f64) -> f64 {
    let (across, down) = (f64::from(a.x - b.x) / aspect, f64::from(a.y - b.y));
    libm::sqrt(across * across + down * down)
}

/// Grows with the level's size, and faster along the side that is already too long.
fn extent(level: Rect) -> f64 {
    let (across, down) = (f64::from(level.width()) / ASPECT, f64::from(level.height()));
    across.max(down) + across + down
}
