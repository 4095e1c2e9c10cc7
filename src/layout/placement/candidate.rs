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

use super::connection::{Connection, StairSide, Staircase};
use super::corridor::{can_dig, straight_dead_end};
use super::occupancy::Occupancy;
use super::request::BuildIndex;
use super::staircase::{Landing, spur_length};
use crate::base::geometry::{Pos, Rect};
use crate::base::random::Rng;
use crate::grammar::shape::rules::ShapeDerivation;
use crate::grammar::shape::template::{Connector, Piece, Template, Variant};

/// A possible place for a room.
#[derive(Default)]
pub struct RoomCandidate<'a> {
    /// The room that it opens off. The first room has none.
    pub host: Option<BuildIndex>,
    /// The approach, and then the room.
    pub pieces: Vec<Piece<'a>>,
    /// The way into each piece, after any sections that hold further gates.
    pub doorways: Vec<Rect>,
    /// In place of doorways, if its host is on another floor.
    pub staircase: Option<Staircase>,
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
        self.staircase = None;
        self.centred_connectors = 0;
    }

    /// Takes out the way from its host.
    pub fn take_connection(&mut self) -> Connection {
        match self.staircase.take() {
            Some(staircase) => Connection::Staircase(staircase),
            None => Connection::Corridor(std::mem::take(&mut self.doorways)),
        }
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
    let Some(&(room, _)) = derivation.shapes.last() else { return false };
    let Some(width) = doorway_width(&connector, room) else { return false };
    let mut all_fit = false;
    let mut on_board = 0;
    for &(template, stretch) in &derivation.shapes {
        if board.is_taken(connector.at.step(connector.facing)) {
            break;
        }
        let is_room = candidate.pieces.len() + 1 == derivation.shapes.len();
        let variants =
            if is_room { template.variants(stretch) } else { template.variants_for_doors(stretch, width) };
        let Some((variant, entry)) = pick_entry(variants, connector, rng) else { break };
        let piece = Piece { variant, origin: connector.at - entry.at };
        if !suits(entry, template, width) || !board.fits(&piece) || !board.has_wall_beside(&connector, width)
        {
            break;
        }
        let doorway = connector.doorway(width);
        candidate.pieces.push(piece);
        candidate.doorways.push(doorway);
        candidate.centred_connectors += u32::from(connector.centred) + u32::from(entry.centred);
        if is_room {
            all_fit = true;
            break;
        }

        // The shapes that follow must fit round this one, so it goes on the board for now.
        board.toggle_piece(&piece);
        board.toggle_area(doorway);
        on_board += 1;
        let Some(exit) = pick_exit(&piece, connector.at, rng) else { break };
        connector = exit;
    }
    board.toggle_pieces(&candidate.pieces[..on_board]);
    board.toggle_sections(&candidate.doorways[..on_board]);
    all_fit
}

/// The same for a way with several gates. The room is then at the end of a straight corridor with a
/// section for each, in place of its approach.
pub fn fit_behind_gates<'a>(
    board: &Occupancy,
    candidate: &mut RoomCandidate<'a>,
    connector: Connector,
    derivation: &ShapeDerivation<'a>,
    gates: usize,
    rng: &mut Rng,
) -> bool {
    let Some(&(template, stretch)) = derivation.shapes.last() else { return false };
    let Some((variant, entry)) = pick_entry(template.variants(stretch), connector, rng) else { return false };
    let Some(width) = doorway_width(&connector, template) else { return false };
    let Some(sections) = straight_dead_end(board, &Connector { width, ..connector }, gates) else {
        return false;
    };
    let piece = Piece { variant, origin: sections[gates - 1].min - entry.at };
    // In a shape with a recess, the corridor could run along the room's own floor.
    let is_outside = sections[..gates - 1].iter().all(|section| !section.overlaps(piece.bounds()));
    candidate.pieces.push(piece);
    candidate.doorways = sections;
    is_outside && suits(entry, template, width) && board.fits(&piece)
}

/// The same for a room on another floor than its host. It lies so that stairs in it, or in a spur out of
/// it, are over or under the host's `landing`.
pub fn fit_by_stairs<'a>(
    board: &Occupancy,
    candidate: &mut RoomCandidate<'a>,
    landing: Landing,
    derivation: &ShapeDerivation<'a>,
    rng: &mut Rng,
) -> bool {
    let Some(&(template, stretch)) = derivation.shapes.last() else { return false };
    let Some(variant) = rng.pick(template.variants(stretch)) else { return false };
    let mut spur = Vec::new();
    let stairs_in_shape = match rng.pick(&variant.stair_tiles) {
        Some(&at) => at,
        None => {
            let Some(exit) = pick_exit(&Piece { variant, origin: Pos::default() }, Pos::default(), rng)
            else {
                return false;
            };
            spur = exit.straight_corridor(exit.width, spur_length(1, &exit));
            spur[spur.len() - 1].min
        }
    };
    let piece = Piece { variant, origin: landing.at - stairs_in_shape };
    let to_spur: Vec<Rect> = spur.iter().map(|section| section.shifted(piece.origin)).collect();
    let is_diggable = |section: &Rect| can_dig(board, *section) && !section.overlaps(piece.bounds());
    let fits = board.fits(&piece) && to_spur.iter().skip(1).all(is_diggable);
    candidate.pieces.push(piece);
    candidate.staircase =
        Some(Staircase { at: landing.at, from_spur: landing.spur, to_spur, gates_in: StairSide::From });
    fits
}

/// As wide as either side asks, if the other allows it.
fn doorway_width(connector: &Connector, room: &Template) -> Option<i32> {
    let Some(drawn) = &room.drawn_widths else { return Some(connector.width) };
    let width = connector.max_width.min(*drawn.end());
    (connector.is_drawn || width >= *drawn.start()).then_some(width)
}

/// A wide connector takes a narrow doorway only if its shape has no narrow one.
fn suits(entry: &Connector, template: &Template, width: i32) -> bool {
    let only_wider = template.drawn_widths.as_ref().is_some_and(|drawn| *drawn.start() > width);
    width <= entry.max_width && (entry.width <= width || only_wider)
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
