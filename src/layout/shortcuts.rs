//! Breaks through thin walls to close loops. Only rooms of one lock zone are joined, so no gate is bypassed.

use rustc_hash::FxHashSet;

use super::blueprint::{PlanId, Way, WayKind};
use super::draft::{DoorwayStyle, Draft, WayPath};
use super::placement::LockZone;
use crate::base::geometry::{Dir, Pos};
use crate::base::random::Rng;
use crate::level::terrain::{FLOOR, WALL};

/// The thickest wall that is dug through.
const MAX_TUNNEL_LENGTH: usize = 7;

/// Which rooms are joined already.
pub struct RoomNeighbours {
    by_room: Vec<Vec<PlanId>>,
}

impl RoomNeighbours {
    pub fn new(room_count: usize) -> Self {
        Self { by_room: vec![Vec::new(); room_count] }
    }

    pub fn join(&mut self, a: PlanId, b: PlanId) {
        self.by_room[a.index()].push(b);
        self.by_room[b.index()].push(a);
    }

    fn are_joined(&self, a: PlanId, b: PlanId) -> bool {
        self.by_room[a.index()].contains(&b)
    }

    fn share_a_neighbour(&self, a: PlanId, b: PlanId) -> bool {
        self.by_room[a.index()].iter().any(|&between| self.are_joined(between, b))
    }
}

/// A straight run of wall between the floors of two rooms.
struct Tunnel {
    from: PlanId,
    to: PlanId,
    /// There is at least one.
    tiles: Vec<Pos>,
}

/// Gives each pair of rooms that could be joined one `chance` of it, by the shortest tunnel.
///
/// `zones` is by room, and `None` for a room that must keep its one way in.
pub fn add_shortcuts(
    draft: &mut Draft,
    zones: &[Option<LockZone>],
    mut neighbours: RoomNeighbours,
    chance: f64,
    rng: &mut Rng,
) {
    let mut tunnels = find_tunnels(draft, zones);
    rng.shuffle(&mut tunnels);
    tunnels.sort_by_key(|tunnel| tunnel.tiles.len());

    let mut tried_pairs = FxHashSet::default();
    for tunnel in tunnels {
        let Tunnel { from, to, .. } = tunnel;
        let pair = (from.min(to), from.max(to));
        if neighbours.are_joined(from, to) || tried_pairs.contains(&pair) || !can_still_dig(draft, &tunnel) {
            continue;
        }
        tried_pairs.insert(pair);
        // A loop of three rooms saves little walking, so it is less likely.
        let pair_chance = if neighbours.share_a_neighbour(from, to) { chance * chance } else { chance };
        if rng.chance(pair_chance) {
            let way = Way { from, to, kind: WayKind::Loose, gates: Vec::new() };
            draft.connect(&way, &WayPath { from, to, tiles: &tunnel.tiles }, DoorwayStyle::Door);
            neighbours.join(from, to);
        }
    }
}

/// Every tunnel between two rooms of one zone. Looking only east and south finds each once.
fn find_tunnels(draft: &Draft, zones: &[Option<LockZone>]) -> Vec<Tunnel> {
    let mut tunnels = Vec::new();
    for (at, &owner) in draft.owners.iter() {
        let Some(room) = owner else { continue };
        let Some(zone) = zones[room.index()] else { continue };
        for dir in [Dir::East, Dir::South] {
            if draft.owner(at.step(dir)).is_none()
                && let Some(tunnel) = tunnel_from(draft, at, dir)
                && tunnel.to != room
                && zones[tunnel.to.index()] == Some(zone)
            {
                tunnels.push(tunnel);
            }
        }
    }
    tunnels
}

/// An earlier shortcut may have been dug across a tunnel, or beside it.
fn can_still_dig(draft: &Draft, tunnel: &Tunnel) -> bool {
    let behind = |dir: Dir| tunnel.tiles[0].step(dir.opposite());
    let Some(dir) = Dir::ALL.into_iter().find(|&dir| draft.owner(behind(dir)) == Some(tunnel.from)) else {
        return false;
    };
    tunnel_from(draft, behind(dir), dir).is_some_and(|current| current.tiles == tunnel.tiles)
}

/// The wall from the floor at `start` to the next floor, if digging it would open nothing else.
fn tunnel_from(draft: &Draft, start: Pos, dir: Dir) -> Option<Tunnel> {
    let mut end = start.step(dir);
    let mut length = 0;
    while length < MAX_TUNNEL_LENGTH && is_solid_across(draft, end, dir) {
        end = end.step(dir);
        length += 1;
    }
    if length == 0 {
        return None;
    }
    let to = room_for_tunnel_end(draft, end)?;
    let from = room_for_tunnel_end(draft, start)?;
    let line = std::iter::successors(Some(start.step(dir)), |at| Some(at.step(dir)));
    Some(Tunnel { from, to, tiles: line.take(length).collect() })
}

/// Whether a tile is wall, with wall to the left and right of `dir`.
fn is_solid_across(draft: &Draft, at: Pos, dir: Dir) -> bool {
    let is_wall = |at: Pos| draft.level.map.get(at) == Some(&WALL);
    is_wall(at) && dir.perpendicular().iter().all(|&side| is_wall(at.step(side)))
}

/// The room of a tile, if a tunnel may end there. It must be plain floor, and not next to another room's
/// tile, since then it is in a doorway or just outside one.
fn room_for_tunnel_end(draft: &Draft, at: Pos) -> Option<PlanId> {
    let room = draft.owner(at)?;
    let is_suitable = draft.level.map[at] == FLOOR
        && at.neighbours4().iter().all(|&side| draft.owner(side).is_none_or(|other| other == room));
    is_suitable.then_some(room)
}
