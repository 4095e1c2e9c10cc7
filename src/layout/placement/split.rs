//! Shares a network, which is laid out in one plane, among several floors.
//!
//! Every room keeps its place, so a corridor between two floors need only be cut in two, with stairs at
//! the cut. An edge that could not be dug in the plane has the space that the other floors have left.

use super::connection::{Connection, StairSide, Staircase, width_of};
use super::corridor::CorridorLimits;
use super::network::{ConnectionRequest, Network};
use super::occupancy::Occupancy;
use super::request::FloorId;
use super::staircase::{StairRoom, find_staircase};
use crate::base::error::{Error, Result};
use crate::base::geometry::Rect;

/// The search for a spur may expand this many tiles.
const SPUR_STEPS: usize = 20_000;

impl ConnectionRequest {
    /// Makes its corridor long enough to be cut: the gates, a body's length, the stairs and a doorway.
    pub fn leave_space_for_stairs(&mut self, door_width: i32) {
        self.min_length = self.gates.max(1) + door_width as usize + 2;
    }
}

impl Network<'_> {
    /// Turns each connection between two floors into a staircase. `floors` is by room.
    pub fn split(&mut self, floors: &[FloorId]) -> Result<()> {
        let floor_count = floors.iter().map(|floor| floor.index() + 1).max().unwrap_or(1);
        let mut boards = vec![Occupancy::new(self.board.bounds().width()); floor_count];
        for (piece, floor) in self.rooms.iter().zip(floors) {
            boards[floor.index()].toggle_piece(piece);
        }
        // The corridors come first, since a new staircase must keep clear of them all.
        let mut order: Vec<usize> = (0..self.requests.len()).collect();
        order.sort_by_key(|&index| !self.connections[index].is_corridor());
        for index in order {
            let request = self.requests[index];
            let (from, to) = (floors[request.from].index(), floors[request.to].index());
            let staircase = match &self.connections[index] {
                Connection::Corridor(sections) if from == to => {
                    boards[from].toggle_sections(sections);
                    continue;
                }
                Connection::Corridor(sections) => Some(cut(sections, request.gates)),
                _ if request.optional => continue,
                _ if from == to => None,
                _ => self.dig_staircase(request, &boards[from], &boards[to]),
            };
            let staircase = staircase.ok_or_else(|| {
                Error::unmet("found no place for stairs that line up").hint("try another number of `floors`")
            })?;
            boards[from].toggle_stairs(staircase.at, &staircase.from_spur);
            boards[to].toggle_stairs(staircase.at, &staircase.to_spur);
            self.connections[index] = Connection::Staircase(staircase);
        }
        Ok(())
    }

    fn dig_staircase(
        &self,
        request: ConnectionRequest,
        from: &Occupancy,
        to: &Occupancy,
    ) -> Option<Staircase> {
        let connectors = [request.from, request.to].map(|room| self.connectors_of(room));
        let from = StairRoom { board: from, piece: self.rooms[request.from], connectors: &connectors[0] };
        let to = StairRoom { board: to, piece: self.rooms[request.to], connectors: &connectors[1] };
        let mut limits =
            CorridorLimits { min_length: 1, max_length: i32::MAX, steps_left: SPUR_STEPS, guide: None };
        find_staircase(&from, &to, request.gates, &mut limits)
    }
}

/// Cuts a corridor just beyond its gates, which are at its end. The halves overlap by a body's length.
fn cut(sections: &[Rect], gates: usize) -> Staircase {
    let width = width_of(sections[0]) as usize;
    let stairs = sections.len().saturating_sub(gates.max(1) + width.max(2));
    let from_length = (stairs + width).min(sections.len());
    Staircase {
        at: sections[stairs].min,
        from_spur: sections[..from_length].to_vec(),
        to_spur: sections[stairs..].iter().rev().copied().collect(),
        gates_in: StairSide::To,
    }
}
