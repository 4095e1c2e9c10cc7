//! Where a landmark lies, and which rooms it reaches out to.

use petgraph::algo::astar;
use petgraph::graph::{NodeIndex, UnGraph};

use super::kind::{Centre, LandmarkKind};
use crate::base::geometry::{Pos, Rect};
use crate::base::name::Symbol;
use crate::base::random::Rng;
use crate::layout::blueprint::PlanId;
use crate::layout::draft::Draft;

/// Columns count for this much of a row, since screen cells are tall.
pub const COLUMN_SCALE: f64 = 0.6;
/// How far, in rows, a landmark reaches for a sight or an island. It is about two rooms.
const REACH: f64 = 18.0;
const MAX_SIGHTS: usize = 2;

// What a room on the route scores as an anchor, beside one for each tile of its floor.
const PER_SIGHT: f64 = 40.0;
const LUCK: f64 = 50.0;
const PER_ROW_FROM_LANDMARK: f64 = 8.0;
/// A landmark further than this from every other gains nothing more.
const FAR_ENOUGH: f64 = 25.0;

pub struct Anchor {
    pub room: PlanId,
    pub centre: Pos,
    /// Rooms that keep their floor, and lose the wall toward the landmark.
    pub sights: Vec<PlanId>,
    /// Rooms that keep their floor, and lose all their walls.
    pub islands: Vec<PlanId>,
    /// The gates out of its room that the landmark should take the place of.
    pub fords: Vec<Pos>,
}

pub fn screen_distance(one: Pos, other: Pos) -> f64 {
    let (across, down) = (COLUMN_SCALE * f64::from(one.x - other.x), f64::from(one.y - other.y));
    libm::sqrt(across * across + down * down)
}

pub fn anchor_at(draft: &Draft, room: PlanId, kind: &LandmarkKind, sights: &[Symbol]) -> Anchor {
    let way_in =
        draft.level.links.iter().filter(|link| link.to == *draft.room_id(room)).find_map(|link| link.at);
    let centre = match way_in {
        Some(doorway) if kind.centre == Centre::Doorway => doorway,
        _ => draft.centre_of(room),
    };
    let mut sights =
        if kind.centre == Centre::Room { rooms_in_reach(draft, centre, sights) } else { Vec::new() };
    sights.retain(|&sight| sight != room);
    sights.truncate(MAX_SIGHTS);
    Anchor { room, centre, sights, islands: rooms_in_reach(draft, centre, &kind.islands), fords: Vec::new() }
}

/// A large room on the way from the start to the goal, near some sights and far from the `taken` places.
pub fn anchor_on_route(
    draft: &Draft,
    kind: &LandmarkKind,
    sights: &[Symbol],
    taken: &[Pos],
    rng: &mut Rng,
) -> Option<Anchor> {
    let route = route(draft)?;
    // The first room and the last are left as they are, unless there are no others.
    let inner = if route.len() > 2 { &route[1..route.len() - 1] } else { &route[..] };
    let sight_rooms = draft.room_ids().filter(|&room| draft.is_named(room, sights));
    let sight_centres: Vec<Pos> = sight_rooms.map(|room| draft.centre_of(room)).collect();
    let mut best = None;
    for &room in inner.iter().filter(|&&room| !draft.is_named(room, sights)) {
        let centre = draft.centre_of(room);
        let bounds = draft.room_bounds[room.index()].unwrap_or_default();
        let area = bounds.tiles().filter(|&at| draft.level.is_walkable(at)).count() as f64;
        let space = taken.iter().map(|&other| screen_distance(centre, other)).fold(FAR_ENOUGH, f64::min);
        let sight_count = sight_centres
            .iter()
            .filter(|&&sight| screen_distance(centre, sight) <= REACH)
            .take(MAX_SIGHTS)
            .count();
        let score = area + PER_SIGHT * sight_count as f64 + PER_ROW_FROM_LANDMARK * space + LUCK * rng.unit();
        if best.is_none_or(|(_, best_score)| score > best_score) {
            best = Some((room, score));
        }
    }
    best.map(|(room, _)| anchor_at(draft, room, kind, sights))
}

/// The rooms with one of `names` that are near `centre` on its floor: in the order of the names, and
/// then the nearest first.
fn rooms_in_reach(draft: &Draft, centre: Pos, names: &[Symbol]) -> Vec<PlanId> {
    let floor: Rect = draft.level.floor_bounds_at(centre);
    let distance = |room: PlanId| screen_distance(centre, draft.centre_of(room));
    let mut rooms = Vec::new();
    for name in names.chunks(1) {
        let first = rooms.len();
        rooms.extend(draft.room_ids().filter(|&room| {
            draft.is_named(room, name) && floor.contains(draft.centre_of(room)) && distance(room) <= REACH
        }));
        rooms[first..].sort_by(|&one, &other| distance(one).total_cmp(&distance(other)));
    }
    rooms
}

/// The rooms and their links, with every gate open. Node n is room n.
pub fn room_graph(draft: &Draft) -> UnGraph<(), ()> {
    let mut graph = UnGraph::default();
    for _ in draft.room_ids() {
        graph.add_node(());
    }
    for [from, to] in draft.link_ends() {
        graph.add_edge(NodeIndex::new(from.index()), NodeIndex::new(to.index()), ());
    }
    graph
}

/// The fewest rooms that lead from the start to the goal, with every gate open.
fn route(draft: &Draft) -> Option<Vec<PlanId>> {
    let graph = room_graph(draft);
    let node = |at: Pos| Some(NodeIndex::new(draft.owner(at)?.index()));
    let (start, goal) = (node(draft.level.start)?, node(draft.level.goal)?);
    let (_, nodes) = astar(&graph, start, |node| node == goal, |_| 1, |_| 0)?;
    Some(nodes.into_iter().map(|node| PlanId::new(node.index())).collect())
}
