//! Makes one great hall, courtyard or cavern of several rooms, by taking down the walls between them.
//!
//! Only rooms that are joined with no gate between them are merged, so nothing is bypassed.

use super::kind::LandmarkKind;
use crate::base::body::Body;
use crate::base::geometry::{Dir, Pos, Rect};
use crate::base::name::Symbol;
use crate::base::random::Rng;
use crate::layout::blueprint::PlanId;
use crate::layout::decorate::{Protection, protections};
use crate::layout::draft::{Draft, TileUse};
use crate::level::Link;
use crate::level::entity::ONE_TILE;
use crate::level::terrain::{FLOOR, WALL};

/// The thickest wall that is taken down: across, and down.
const MAX_THICKNESS: Pos = Pos::new(5, 3);
/// Pillars stand on a lattice with this many tiles from one to the next.
const PILLAR_SPACING: Pos = Pos::new(4, 3);

/// Returns the tiles changed.
pub fn open_hall(
    draft: &mut Draft,
    kind: &LandmarkKind,
    anchor: PlanId,
    sights: &[Symbol],
    rng: &mut Rng,
) -> Vec<Pos> {
    let rooms = gather_rooms(draft, kind, anchor, sights, rng);
    remove_doorways(draft, &rooms);
    let owned = draft.owners.iter().filter(|(_, owner)| owner.is_some_and(|room| rooms.contains(&room)));
    let Some(bounds) = Rect::bounding(owned.map(|(at, _)| at)) else { return Vec::new() };
    let mut changed = take_down_walls(draft, &rooms, bounds);
    link_touching_rooms(draft, &changed);

    let protections = protections(draft);
    let is_in_hall = |draft: &Draft, at: Pos| draft.owner(at).is_some_and(|room| rooms.contains(&room));
    for at in bounds.tiles() {
        if !is_in_hall(draft, at) || draft.level.map[at] != FLOOR {
            continue;
        }
        let offset = at - bounds.centre();
        let is_on_lattice = offset.x % PILLAR_SPACING.x == 0 && offset.y % PILLAR_SPACING.y == 0;
        let is_in_the_open = || {
            let mut round = Rect::new(at, 1, 1).expanded(draft.door_width).tiles();
            protections[at] == Protection::Nothing
                && round.all(|near| draft.level.is_walkable(near) && is_in_hall(draft, near))
        };
        let pillar = kind.walls.filter(|_| is_on_lattice && is_in_the_open());
        if let Some(glyph) = pillar.or(kind.terrain) {
            draft.level.map[at] = glyph;
            changed.push(at);
        }
    }
    changed
}

/// The anchor and its neighbours, nearest first, until their floor is large enough. If the kind is for a
/// region, they are all of that region.
fn gather_rooms(
    draft: &Draft,
    kind: &LandmarkKind,
    anchor: PlanId,
    sights: &[Symbol],
    rng: &mut Rng,
) -> Vec<PlanId> {
    let size = rng.in_range(&kind.size);
    let region = draft.level.rooms[anchor.index()].region.as_ref().filter(|region| kind.at.contains(region));
    let secret_rooms: Vec<PlanId> = draft.secret_rooms().collect();
    let may_join = |room: PlanId| {
        !secret_rooms.contains(&room)
            && !draft.is_named(room, sights)
            && region.is_none_or(|region| draft.level.rooms[room.index()].region.as_ref() == Some(region))
    };
    let area = |room: &PlanId| {
        draft.room_bounds[room.index()].map_or(0, |bounds| (bounds.width() * bounds.height()) as usize)
    };
    let open_links = draft
        .level
        .links
        .iter()
        .zip(draft.link_ends())
        .filter(|(link, _)| !link.stairs && !is_gated(draft, link));
    let open_links: Vec<[PlanId; 2]> = open_links.map(|(_, ends)| ends).collect();

    let mut rooms = vec![anchor];
    let mut next = 0;
    while let Some(&room) = rooms.get(next).filter(|_| may_join(anchor)) {
        for &[from, to] in open_links.iter().filter(|ends| ends.contains(&room)) {
            let other = if from == room { to } else { from };
            if !rooms.contains(&other) && may_join(other) && rooms.iter().map(area).sum::<usize>() < size {
                rooms.push(other);
            }
        }
        next += 1;
    }
    rooms
}

/// Whether the link is marked as gated, or a gate stands in its doorway.
fn is_gated(draft: &Draft, link: &Link) -> bool {
    let in_doorway = link.at.and_then(|at| draft.level.entity_at(at));
    link.gated || in_doorway.is_some_and(|gate| gate.between.is_some())
}

/// The open links among `rooms` become links with no doorway, and lose their doors.
fn remove_doorways(draft: &mut Draft, rooms: &[PlanId]) {
    for (index, ends) in draft.link_ends().into_iter().enumerate() {
        let link = &draft.level.links[index];
        let Some(doorway) = link.at.filter(|_| ends.iter().all(|room| rooms.contains(room))) else {
            continue;
        };
        if is_gated(draft, link) {
            continue;
        }
        draft.level.entities.retain(|door| door.at != doorway);
        let link = &mut draft.level.links[index];
        (link.at, link.facing, link.size) = (None, None, ONE_TILE);
    }
}

/// Digs each thin stretch of wall that has one of `rooms` on one side and another of them on the other.
fn take_down_walls(draft: &mut Draft, rooms: &[PlanId], bounds: Rect) -> Vec<Pos> {
    let protections = protections(draft);
    let can_dig = |at: Pos| {
        draft.level.map.get(at) == Some(&WALL)
            && protections[at] == Protection::Nothing
            && at
                .neighbours8()
                .into_iter()
                .all(|near| draft.owner(near).is_none_or(|room| rooms.contains(&room)))
    };
    let floor_of =
        |at: Pos| draft.owner(at).filter(|_| draft.level.is_walkable(at) && draft.uses[at] != TileUse::Spur);
    let mut dug = Vec::new();
    for at in bounds.tiles() {
        let Some(room) = floor_of(at).filter(|room| rooms.contains(room)) else { continue };
        for (dir, thickest) in [(Dir::East, MAX_THICKNESS.x), (Dir::South, MAX_THICKNESS.y)] {
            let line = std::iter::successors(Some(at.step(dir)), |wall| Some(wall.step(dir)));
            let wall: Vec<Pos> = line.take(thickest as usize).take_while(|&wall| can_dig(wall)).collect();
            if wall.last().and_then(|last| floor_of(last.step(dir))).is_some_and(|other| other != room) {
                dug.extend(wall.into_iter().map(|at| (at, room)));
            }
        }
    }
    for &(at, room) in &dug {
        // Where two stretches cross, the first keeps the tile, so that each room's tiles hang together.
        if draft.owner(at).is_none() {
            draft.dig(at, FLOOR, room);
        }
    }

    let mut dug: Vec<Pos> = dug.into_iter().map(|(at, _)| at).collect();
    let body = Body { side: draft.door_width, is_open: |at| draft.level.is_walkable(at) };
    let too_narrow: Vec<Pos> = dug.extract_if(.., |at| !body.can_cover(*at)).collect();
    for at in too_narrow {
        draft.fill(at);
    }
    dug
}

fn link_touching_rooms(draft: &mut Draft, dug: &[Pos]) {
    let mut linked: Vec<[PlanId; 2]> = draft
        .level
        .links
        .iter()
        .zip(draft.link_ends())
        .filter(|(link, _)| link.at.is_none() && !link.stairs)
        .map(|(_, ends)| ends)
        .collect();
    for &at in dug {
        for side in at.neighbours4() {
            let (Some(room), Some(other)) = (draft.owner(at), draft.owner(side)) else { continue };
            let is_new =
                room != other && !linked.contains(&[room, other]) && !linked.contains(&[other, room]);
            if is_new && draft.level.is_walkable(side) {
                draft.add_open_link(room, other);
                linked.push([room, other]);
            }
        }
    }
}
