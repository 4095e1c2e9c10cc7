//! Opens a line of sight from a landmark's shore to what should be seen across it.

use std::collections::BTreeSet;

use petgraph::algo::dijkstra;
use petgraph::graph::NodeIndex;

use super::anchor::{Anchor, room_graph};
use crate::base::geometry::Pos;
use crate::layout::blueprint::PlanId;
use crate::layout::draft::{Draft, WINDOW};
use crate::level::terrain::WALL;

/// The most walls that are pierced for one view.
const MAX_WINDOWS: usize = 4;
/// Lines are tried from one in so many tiles, to keep this quick.
const VIEWPOINT_STRIDE: usize = 2;
/// A view from fewer links away than this comes too late to be worth a window.
const MIN_LINKS_AHEAD: usize = 3;

/// Puts windows in the fewest walls that hide each sight from the anchor's room, or from the shore of
/// `landmark` where that is well before the sight. Returns their tiles.
pub fn open_sightlines(draft: &mut Draft, anchor: &Anchor, landmark: &[Pos]) -> Vec<Pos> {
    if anchor.sights.is_empty() {
        return Vec::new();
    }
    let bounds = draft.room_bounds[anchor.room.index()].unwrap_or_default();
    let own_floor = bounds.tiles().filter(|&at| draft.owner(at) == Some(anchor.room));
    let shore = landmark.iter().flat_map(|at| at.neighbours4());
    let standing: BTreeSet<Pos> = own_floor.chain(shore).filter(|&at| draft.level.is_walkable(at)).collect();
    let rooms = room_graph(draft);
    let secret_rooms: Vec<PlanId> = draft.secret_rooms().collect();
    let mut windows = Vec::new();
    for &sight in &anchor.sights {
        let links_away = dijkstra(&rooms, NodeIndex::new(sight.index()), None, |_| 1);
        let is_early = |room: PlanId| {
            let links = links_away.get(&NodeIndex::new(room.index()));
            room == anchor.room || links.is_some_and(|&links| links >= MIN_LINKS_AHEAD)
        };
        let viewpoints = standing.iter().filter(|&&at| draft.owner(at).is_some_and(is_early));
        let prize = prize_of(draft, sight);
        let lines = viewpoints
            .step_by(VIEWPOINT_STRIDE)
            .filter_map(|&from| walls_between(draft, from, prize, &secret_rooms));
        for at in lines.min_by_key(Vec::len).unwrap_or_default() {
            draft.level.map[at] = WINDOW;
            windows.push(at);
        }
    }
    windows
}

/// The goal, if it is in the room, or else the first thing there.
fn prize_of(draft: &Draft, room: PlanId) -> Pos {
    let things =
        draft.level.entities.iter().filter(|entity| entity.room.as_ref() == Some(draft.room_id(room)));
    let mut places = [draft.level.goal].into_iter().chain(things.map(|entity| entity.at));
    places.find(|&at| draft.owner(at) == Some(room)).unwrap_or_else(|| draft.centre_of(room))
}

/// `None` if something is in the way that cannot be made a window, or there is too much of it.
fn walls_between(draft: &Draft, from: Pos, to: Pos, secret_rooms: &[PlanId]) -> Option<Vec<Pos>> {
    let offset = to - from;
    let steps = offset.x.abs().max(offset.y.abs());
    let along = |length: i32, step: i32| (2 * length * step + steps).div_euclid(2 * steps);
    let line: Vec<Pos> =
        (1..steps).map(|step| from + Pos::new(along(offset.x, step), along(offset.y, step))).collect();
    let mut walls = Vec::new();
    for &at in &line {
        if !draft.level.terrain(at).opaque {
            continue;
        }
        let hides_secret = at
            .neighbours8()
            .iter()
            .any(|&near| draft.owner(near).is_some_and(|room| secret_rooms.contains(&room)));
        if draft.level.map[at] != WALL || hides_secret || walls.len() == MAX_WINDOWS {
            return None;
        }
        walls.push(at);
    }
    let mut doors = draft.level.entities.iter().filter(|entity| entity.kind.fills_doorway());
    doors.all(|door| line.iter().all(|&at| !door.area().contains(at))).then_some(walls)
}
