//! Takes the slack out of a network's corridors, by two means in turn.
//!
//! [Squeezing](super::squeeze) moves whole parts of the map at once, but needs a gap right across it.
//! Nudging moves a single room and digs its corridors again, which opens such gaps.

use super::connection::Connection;
use super::network::{Network, budget_for};
use super::squeeze::squeeze;
use crate::base::geometry::{Pos, Rect};
use crate::grammar::shape::template::Piece;

/// Each pass nudges every room once.
const PASSES: usize = 25;
/// Passes come in groups of this many. The first of a group begins with a squeeze, and the last nudges
/// rooms toward the middle of the level.
const PASSES_PER_GROUP: usize = 3;
/// The furthest that one nudge moves a room toward the middle.
const MAX_INWARD_SHIFT: Pos = Pos::new(3, 2);

/// Steps of corridor search for each room, in all nudges together.
const NUDGING_STEPS_PER_ROOM: usize = 800;
/// Tiles looked at in the search for seams, for each room. A large level has both more seams and more
/// tiles to look at for each, so it gets an allowance by the square of its rooms if that is more.
const SEAM_TILES_PER_ROOM: usize = 100_000;
const SEAM_TILES_PER_ROOM_SQUARED: usize = 300;

impl<'a> Network<'a> {
    /// The same rooms and connections, closer together.
    pub(super) fn compacted(mut self) -> Self {
        let room_count = self.rooms.len();
        let dug_by_room = self.dug_connections_by_room();
        let mut steps_left = budget_for(room_count, NUDGING_STEPS_PER_ROOM);
        let mut seam_budget = budget_for(room_count, SEAM_TILES_PER_ROOM)
            .max(room_count * room_count * SEAM_TILES_PER_ROOM_SQUARED);
        // A corridor keeps a section for each gate, and at least its doorway.
        let min_lengths: Vec<usize> = self.requests.iter().map(|request| request.min_length.max(1)).collect();

        for pass in 0..PASSES {
            if pass % PASSES_PER_GROUP == 0 && seam_budget > 0 {
                self.toggle_everything();
                squeeze(&mut self.rooms, &mut self.connections, &min_lengths, &mut seam_budget);
                self.toggle_everything();
            }
            let centres = (0..room_count).map(|room| self.centre_of(room));
            let middle = Rect::bounding(centres).map_or(Pos::default(), Rect::centre);
            for (room, dug) in dug_by_room.iter().enumerate() {
                // Only corridors are dug again, so a room with a dead end stays where it is.
                let can_move = dug.iter().all(|&index| self.connections[index].is_corridor());
                if can_move && steps_left > 0 {
                    let shift = self.wanted_shift(room, dug, middle, pass);
                    self.nudge(room, dug, shift, middle, &mut steps_left);
                }
            }
        }
        self
    }

    /// By room: the indices of its connections that have tiles.
    fn dug_connections_by_room(&self) -> Vec<Vec<usize>> {
        let mut by_room = vec![Vec::new(); self.rooms.len()];
        for (index, request) in self.requests.iter().enumerate() {
            if !self.connections[index].sections().is_empty() {
                by_room[request.from].push(index);
                by_room[request.to].push(index);
            }
        }
        by_room
    }

    /// Takes all rooms and connections off the board, or puts them back.
    fn toggle_everything(&mut self) {
        self.board.toggle_pieces(&self.rooms);
        for connection in &self.connections {
            self.board.toggle_sections(connection.sections());
        }
    }

    /// Where to move a room: along one of its corridors to take up the slack, or toward the middle.
    fn wanted_shift(&self, room: usize, corridors: &[usize], middle: Pos, pass: usize) -> Pos {
        let is_inward_pass = pass % PASSES_PER_GROUP == PASSES_PER_GROUP - 1;
        // The corridors that are more than a doorway take turns.
        let with_slack = corridors.iter().filter(|&&index| self.connections[index].sections().len() > 1);
        if !is_inward_pass
            && let Some(&index) = with_slack.cycle().nth(pass)
            && let &[first, .., last] = self.connections[index].sections()
        {
            return if self.requests[index].from == room {
                last.min - first.min
            } else {
                first.min - last.min
            };
        }
        let inward = middle - self.centre_of(room);
        Pos::new(
            inward.x.clamp(-MAX_INWARD_SHIFT.x, MAX_INWARD_SHIFT.x),
            inward.y.clamp(-MAX_INWARD_SHIFT.y, MAX_INWARD_SHIFT.y),
        )
    }

    /// Moves a room by `shift`, or by part of it, and digs its corridors again. If that fails or makes
    /// the level worse, everything is put back.
    fn nudge(&mut self, room: usize, corridors: &[usize], shift: Pos, middle: Pos, steps_left: &mut usize) {
        let old_place = self.rooms[room];
        let old_corridors: Vec<Connection> =
            corridors.iter().map(|&index| self.connections[index].clone()).collect();
        self.remove_room(room, corridors);

        if let Some(new_place) = self.find_shifted_place(old_place, shift) {
            self.add_room(room, new_place);
            // The corridors may grow by half of what the room gains in nearness to the middle.
            let old_length: i32 = old_corridors.iter().map(|corridor| corridor.sections().len() as i32).sum();
            let gain = distance_from_middle(old_place, middle) - distance_from_middle(new_place, middle);
            if self.dig_again(corridors, old_length + gain.div_euclid(2), steps_left) {
                return;
            }
            self.remove_room(room, corridors);
        }

        self.add_room(room, old_place);
        for (&index, corridor) in corridors.iter().zip(old_corridors) {
            self.set_connection(index, corridor);
        }
    }

    fn add_room(&mut self, room: usize, place: Piece<'a>) {
        self.rooms[room] = place;
        self.board.toggle_piece(&place);
    }

    /// Takes a room and its corridors off the board.
    fn remove_room(&mut self, room: usize, corridors: &[usize]) {
        for &index in corridors {
            self.set_connection(index, Connection::UNDUG);
        }
        self.board.toggle_piece(&self.rooms[room]);
    }

    /// Digs corridors with at most `tiles_left` tiles between them, and returns whether it could.
    fn dig_again(&mut self, corridors: &[usize], mut tiles_left: i32, steps_left: &mut usize) -> bool {
        for &index in corridors {
            let Some(sections) = self.search_corridor(index, tiles_left, None, steps_left) else {
                return false;
            };
            tiles_left -= sections.len() as i32;
            self.set_connection(index, Connection::Corridor(sections));
            if tiles_left < 0 {
                return false;
            }
        }
        true
    }

    /// The first place that fits, from the whole of `shift` down to a single step of it.
    fn find_shifted_place(&self, piece: Piece<'a>, shift: Pos) -> Option<Piece<'a>> {
        let shifts = [
            shift,
            Pos::new(shift.x, 0),
            Pos::new(0, shift.y),
            Pos::new(shift.x / 2, shift.y / 2),
            Pos::new(shift.x.signum(), 0),
            Pos::new(0, shift.y.signum()),
        ];
        shifts
            .into_iter()
            .filter(|&shift| shift != Pos::default())
            .map(|shift| Piece { origin: piece.origin + shift, ..piece })
            .find(|moved| self.board.fits(moved))
    }
}

/// Rows count double, since screen cells are about twice as tall as wide.
fn distance_from_middle(room: Piece<'_>, middle: Pos) -> i32 {
    let offset = room.bounds().centre() - middle;
    offset.x.abs() + 2 * offset.y.abs()
}
