//! Walls the lock zones of an open map off from each other.
//!
//! A lock must be the only way into what it guards. So wherever two zones meet, the deeper one's edge
//! is walled, but for one doorway.
//!
//! ```text
//!   aaaabbbbb        aaaa#bbbb
//!   aaaabbbbb   ─►   aaaa+bbbb      a is entered before b
//!   aaaaabbbb        aaaa##bbb      + the gate's site
//! ```

use super::blueprint::{PlanId, Way};
use super::draft::Draft;
use super::placement::LockZone;
use crate::base::error::{Error, Result};
use crate::base::flood::Flood;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::grammar::region::Labels;

/// Where a way's gate will stand.
pub struct GateSite<'a> {
    pub way: &'a Way,
    pub at: Pos,
    /// The tile that it is entered from.
    pub before: Pos,
    /// The tile that it is left by.
    pub after: Pos,
}

/// Builds the walls, and returns the gaps left for the gates. Those belong to no room as yet.
///
/// `zones` is by room.
pub fn build_zone_walls<'a>(
    draft: &mut Draft,
    ways: &'a [Way],
    zones: &[LockZone],
) -> Result<Vec<GateSite<'a>>> {
    let mut sites = Vec::new();
    for way in ways.iter().filter(|way| !way.is_open()) {
        sites.push(choose_gate_site(draft, way, zones)?);
    }
    wall_zone_edges(draft, &sites, zones);
    for site in &sites {
        draft.owners[site.at] = None;
    }
    reassign_cut_off_tiles(draft);
    Ok(sites)
}

/// Whether any of `neighbours` is in a zone that is entered earlier than that of `at`.
fn touches_earlier_zone(draft: &Draft, zones: &[LockZone], at: Pos, neighbours: &[Pos]) -> bool {
    let zone_at = |at: Pos| draft.owner(at).map(|room| zones[room.index()]);
    let Some(zone) = zone_at(at) else { return false };
    neighbours.iter().filter_map(|&near| zone_at(near)).any(|other| other < zone)
}

/// The tiles beside `at` that belong to `room`.
fn sides_in_room(draft: &Draft, at: Pos, room: PlanId) -> impl Iterator<Item = Pos> {
    at.neighbours4().into_iter().filter(move |&side| draft.owner(side) == Some(room))
}

/// The tile on the border of a way's rooms that is most like a doorway already, and nearest its middle.
fn choose_gate_site<'a>(draft: &Draft, way: &'a Way, zones: &[LockZone]) -> Result<GateSite<'a>> {
    // A tile is in `border` once for each side on which it meets the earlier room.
    let mut border = Vec::new();
    let mut sites = Vec::new();
    for (at, _) in draft.owners.iter().filter(|(_, owner)| **owner == Some(way.to)) {
        for before in sides_in_room(draft, at, way.from) {
            border.push(at);
            sites.extend(sides_in_room(draft, at, way.to).map(|after| GateSite { way, at, before, after }));
        }
    }
    sites.retain(|site| {
        // `after` stays open, so it must not be a second way in. And `before` must not become wall.
        !touches_earlier_zone(draft, zones, site.after, &site.after.neighbours4())
            && !touches_earlier_zone(draft, zones, site.before, &site.before.neighbours8())
    });

    let best = sites.into_iter().min_by_key(|site| {
        let is_bent = site.after - site.at != site.at - site.before;
        let is_wide = site.at.neighbours4().iter().filter(|&&side| draft.owner(side).is_some()).count() > 2;
        let off_centre: i32 = border.iter().map(|&other| site.at.distance(other).pow(2)).sum();
        // Such a corner has to be filled later, or a diagonal step would get round the gate.
        let has_open_corner = touches_earlier_zone(draft, zones, site.after, &site.after.neighbours8());
        (is_bent, has_open_corner, is_wide, off_centre)
    });
    best.ok_or_else(|| Error::unmet("a lock has no place for its door"))
}

fn wall_zone_edges(draft: &mut Draft, sites: &[GateSite<'_>], zones: &[LockZone]) {
    // They are all found before any is walled, since a wall is in no zone.
    let tiles = draft.owners.bounds().tiles();
    let edge: Vec<Pos> =
        tiles.filter(|&at| touches_earlier_zone(draft, zones, at, &at.neighbours8())).collect();
    for at in edge {
        if !sites.iter().any(|site| site.at == at || site.after == at) {
            draft.fill(at);
        }
    }
}

/// Walls cut pieces off rooms. Such a tile goes to the nearest room that can walk to it, which is in its
/// own zone, or else is filled.
fn reassign_cut_off_tiles(draft: &mut Draft) {
    let cut_off = find_cut_off_tiles(draft);
    let intact = draft.owners.iter().filter(|&(at, owner)| owner.is_some() && !cut_off[at]);
    let flood = Flood::fill(cut_off.size(), intact.map(|(at, _)| at), |at| cut_off[at]);
    for at in flood.tiles() {
        if let Some(previous) = flood.came_from(at) {
            draft.owners[at] = draft.owners[previous];
        }
    }
    for at in cut_off.bounds().tiles() {
        if cut_off[at] && flood.is_unreached(at) {
            draft.fill(at);
        }
    }
}

/// The tiles that are not in the largest connected piece of their room.
fn find_cut_off_tiles(draft: &Draft) -> Grid<bool> {
    let pieces = Labels::new(&draft.owners);
    // By room: the size of its largest piece, and that piece.
    let mut largest = vec![None; draft.level.rooms.len()];
    for (&owner, &piece) in draft.owners.cells().iter().zip(pieces.grid.cells()) {
        if let (Some(room), Some(piece)) = (owner, piece) {
            largest[room.index()] = largest[room.index()].max(Some((pieces.sizes[piece.index()], piece)));
        }
    }
    Grid::from_fn(draft.owners.width(), draft.owners.height(), |at| {
        let Some(room) = draft.owners[at] else { return false };
        largest[room.index()].map(|(_, piece)| piece) != pieces.grid[at]
    })
}
