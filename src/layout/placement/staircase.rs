//! Finds a tile on which stairs can stand on two floors at once.
//!
//! ```text
//!   upper floor   #######                 lower floor         #########
//!                 #.....#####                             #####.......#
//!                 #.....R..<#                             #...<.......#
//!                 ###########                             #############
//! ```
//!
//! On each floor the stairs stand in the room, or at the end of a spur: a dead end out of it. Gates need a
//! spur, since stairs in a room could be reached without passing them.

use super::connection::{StairSide, Staircase};
use super::corridor::{CorridorLimits, find_dead_end_to, straight_dead_end};
use super::occupancy::Occupancy;
use crate::base::geometry::{Pos, Rect};
use crate::base::random::Rng;
use crate::grammar::shape::{Connector, Piece};

/// After its gates, a spur has a section to step off the stairs onto, and the stairs.
const SPUR_EXTRA_SECTIONS: usize = 2;
/// How often stairs that could stand in a room are tried at the end of a spur instead.
const SPUR_CHANCE: f64 = 0.15;

/// A room on its floor.
#[derive(Clone, Copy)]
pub struct StairRoom<'a> {
    pub board: &'a Occupancy,
    pub piece: Piece<'a>,
    pub connectors: &'a [Connector],
}

/// Where stairs stand on one floor.
pub struct Landing {
    pub at: Pos,
    /// Empty if they are in the room.
    pub spur: Vec<Rect>,
}

impl Landing {
    fn in_room(at: Pos) -> Self {
        Self { at, spur: Vec::new() }
    }

    fn at_end_of(spur: Vec<Rect>) -> Option<Self> {
        Some(Self { at: spur.last()?.min, spur })
    }
}

/// The sections in a straight spur with `gates`. A wide body needs its own length to stand in.
pub fn spur_length(gates: usize, connector: &Connector) -> usize {
    gates + SPUR_EXTRA_SECTIONS.max(connector.width as usize)
}

impl StairRoom<'_> {
    pub fn random_landing(&self, gates: usize, rng: &mut Rng) -> Option<Landing> {
        let in_room: Vec<Pos> = if gates == 0 { self.free_stair_tiles().collect() } else { Vec::new() };
        if !in_room.is_empty() && !rng.chance(SPUR_CHANCE) {
            return rng.pick(&in_room).copied().map(Landing::in_room);
        }
        self.straight_spur(rng.pick(self.connectors)?, gates)
    }

    fn straight_spur(&self, connector: &Connector, gates: usize) -> Option<Landing> {
        Landing::at_end_of(straight_dead_end(self.board, connector, spur_length(gates.max(1), connector))?)
    }

    fn free_stair_tiles(&self) -> impl Iterator<Item = Pos> {
        self.piece.stair_tiles().filter(|&at| !self.board.is_beside_stairs(at))
    }

    /// Digs a spur from this room to where `other` can have the stairs, in it or just outside.
    fn dig_toward(&self, other: &Self, gates: usize, limits: &mut CorridorLimits) -> Option<[Landing; 2]> {
        let mut landings: Vec<Landing> = other.free_stair_tiles().map(Landing::in_room).collect();
        landings.extend(other.connectors.iter().filter_map(|connector| other.straight_spur(connector, 0)));
        let tiles: Vec<Pos> = landings.iter().map(|landing| landing.at).collect();
        limits.min_length = spur_length(gates.max(1), self.connectors.first()?);
        let own = Landing::at_end_of(find_dead_end_to(self.board, self.connectors, &tiles, gates, limits)?)?;
        let others = landings.into_iter().find(|landing| landing.at == own.at)?;
        Some([own, others])
    }
}

/// A staircase between two rooms that are already in place.
pub fn find_staircase(
    from: &StairRoom<'_>,
    to: &StairRoom<'_>,
    gates: usize,
    limits: &mut CorridorLimits,
) -> Option<Staircase> {
    let staircase = |from: Landing, to: Landing, gates_in| Staircase {
        at: from.at,
        from_spur: from.spur,
        to_spur: to.spur,
        gates_in,
    };
    if gates == 0
        && let Some(at) = shared_stair_tile(from, to)
    {
        return Some(staircase(Landing::in_room(at), Landing::in_room(at), StairSide::From));
    }
    // Either room may be shut in on its own floor, so the second gets as long a search as the first.
    let steps = limits.steps_left;
    if let Some([own, other]) = from.dig_toward(to, gates, limits) {
        return Some(staircase(own, other, StairSide::From));
    }
    limits.steps_left = steps;
    let [own, other] = to.dig_toward(from, gates, limits)?;
    Some(staircase(other, own, StairSide::To))
}

fn shared_stair_tile(one: &StairRoom<'_>, other: &StairRoom<'_>) -> Option<Pos> {
    one.free_stair_tiles().find(|&at| other.free_stair_tiles().any(|own| own == at))
}
