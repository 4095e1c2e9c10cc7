//! Tries one place for a room: chains its shapes out from a connector of the room that it opens off.
//!
//! ```text
//!   ######       #######
//!   #....#########.....#
//!   #....+.......+.....#      + the doorways, each a connector of the shapes on both sides
//!   #....#########.....#
//!   ######       #######
//!    host  approach room
//! ```
//!
//! This is the innermost loop of the `shape` step, and most tries fail, so it avoids allocating.

use super::occupancy::Occupancy;
use super::request::BuildIndex;
use crate::base::geometry::Pos;
use crate::base::random::Rng;
use crate::grammar::shape::rules::ShapeDerivation;
use crate::grammar::shape::template::{Connector, Piece, Variant};

/// A possible place for a room.
#[derive(Default)]
pub struct RoomCandidate<'a> {
    /// The room that it opens off. The first room has none.
    pub host: Option<BuildIndex>,
    /// The approach, and then the room.
    pub pieces: Vec<Piece<'a>>,
    /// The way into each piece.
    pub doorways: Vec<Pos>,
    /// How many of the connectors used are in the middle of a wall. A doorway uses two.
    pub centred_connectors: u32,
}

impl<'a> RoomCandidate<'a> {
    pub fn first_room(piece: Piece<'a>) -> Self {
        Self { pieces: vec![piece], ..Self::default() }
    }

    /// Empties it for a new try, keeping its buffers.
    pub fn reset(&mut self, host: BuildIndex) {
        self.host = Some(host);
        self.pieces.clear();
        self.doorways.clear();
        self.centred_connectors = 0;
    }
}

/// Fills an empty `candidate` with the derivation's shapes, one after another from `connector`, and
/// returns whether they all fit. The board is left as it was.
pub fn fit_shapes<'a>(
    board: &mut Occupancy,
    candidate: &mut RoomCandidate<'a>,
    mut connector: Connector,
    derivation: &ShapeDerivation<'a>,
    rng: &mut Rng,
) -> bool {
    let mut all_fit = false;
    let mut on_board = 0;
    for &(template, stretch) in &derivation.shapes {
        if board.is_taken(connector.at.step(connector.facing)) {
            break;
        }
        let Some((variant, entry)) = pick_entry(template.variants(stretch), connector, rng) else { break };
        let piece = Piece { variant, origin: connector.at - entry.at };
        if !board.fits(&piece) || !board.has_wall_beside(&connector) {
            break;
        }
        candidate.pieces.push(piece);
        candidate.doorways.push(connector.at);
        candidate.centred_connectors += u32::from(connector.centred) + u32::from(entry.centred);
        if candidate.pieces.len() == derivation.shapes.len() {
            all_fit = true;
            break;
        }

        // The shapes that follow must fit round this one, so it goes on the board for now.
        board.toggle_piece(&piece);
        board.toggle_tile(connector.at);
        on_board += 1;
        let Some(exit) = pick_exit(&piece, connector.at, rng) else { break };
        connector = exit;
    }
    board.toggle_pieces(&candidate.pieces[..on_board]);
    board.toggle_tiles(&candidate.doorways[..on_board]);
    all_fit
}

/// A random variant, with one of its connectors that faces `connector`.
fn pick_entry<'a>(
    variants: &'a [Variant],
    connector: Connector,
    rng: &mut Rng,
) -> Option<(&'a Variant, &'a Connector)> {
    let side = connector.facing.opposite() as usize;
    let first = rng.below(variants.len());
    let mut wrapping_round = variants[first..].iter().chain(variants);
    let variant = wrapping_round.find(|variant| !variant.connectors[side].is_empty())?;
    Some((variant, rng.pick(&variant.connectors[side])?))
}

/// A random connector of `piece`, other than the one that it is entered by.
fn pick_exit(piece: &Piece<'_>, entry: Pos, rng: &mut Rng) -> Option<Connector> {
    let exits = || piece.connectors().filter(|exit| exit.at != entry);
    let chosen = rng.below(exits().count());
    exits().nth(chosen)
}
