//! What the placer is asked to build: a list of rooms, each tied to earlier ones.

use crate::base::name::{Symbol, id_type};
use crate::grammar::shape::rules::ShapeContext;

id_type! {
    /// A room's place in the build order.
    BuildIndex
}

id_type! {
    /// A set of rooms that the player can move among freely, with no gate between them.
    LockZone
}

id_type! {
    /// A floor, counted from the top.
    FloorId
}

/// A room to place. The rooms that it refers to come earlier in the list.
#[derive(Clone, Debug)]
pub struct RoomRequest {
    /// The shape rule that gives its shapes.
    pub symbol: Symbol,
    pub context: ShapeContext,
    /// The room to open off. Only the first room has none.
    pub parent: Option<BuildIndex>,
    /// How many gates stand in the way from there.
    pub gates: usize,
    pub floor: FloorId,
    /// Whether no later room may lie in front of the wall that it is entered by.
    pub is_front: bool,
    /// If set, it may open off any room that hosts this zone, in place of its parent.
    pub attach_zone: Option<LockZone>,
    /// If set, rooms with this `attach_zone` may open off it.
    pub host_zone: Option<LockZone>,
    /// Further rooms to dig a corridor from. Each closes a loop.
    pub joins: Vec<Join>,
    /// Where loops through this room will close later.
    pub loop_targets: Vec<LoopTarget>,
    /// How many later rooms it must be joined to.
    pub later_neighbours: usize,
    /// How many rooms lie beyond it: its children, their children and so on.
    pub descendants: usize,
}

impl RoomRequest {
    /// How many loops it closes.
    pub fn loop_count(&self) -> usize {
        self.joins.iter().filter(|join| !join.is_view).count()
    }
}

/// A way from an earlier room that is dug once both are in place.
#[derive(Clone, Copy, Debug)]
pub struct Join {
    pub from: BuildIndex,
    pub gates: usize,
    /// Then nothing is dug, and the room is only drawn toward the other.
    pub is_view: bool,
}

/// A built room that a loop has to get back to.
#[derive(Clone, Copy, Debug)]
pub struct LoopTarget {
    pub room: BuildIndex,
    /// The doorways that are still to come on the way there.
    pub hops: usize,
}

/// Facts about a list of requests that are worked out once, and hold wherever the rooms go.
pub struct RequestIndex {
    /// By zone: the rooms that host it, in build order.
    hosts: Vec<Vec<BuildIndex>>,
    /// By room: the index of the last room that opens off it or joins it, or 0.
    last_neighbour: Vec<usize>,
    /// By room: its nearest ancestor that has a neighbour still to come after it.
    unfinished_ancestor: Vec<Option<BuildIndex>>,
}

impl RequestIndex {
    pub fn new(requests: &[RoomRequest]) -> Self {
        let last_zone = requests.iter().filter_map(|request| request.host_zone).max();
        let mut hosts = vec![Vec::new(); last_zone.map_or(0, |zone| zone.index() + 1)];
        let mut last_neighbour = vec![0; requests.len()];
        for (index, request) in requests.iter().enumerate() {
            if let Some(zone) = request.host_zone {
                hosts[zone.index()].push(BuildIndex::new(index));
            }
            for earlier in request.parent.into_iter().chain(request.joins.iter().map(|join| join.from)) {
                last_neighbour[earlier.index()] = index;
            }
        }

        let mut unfinished_ancestor = Vec::with_capacity(requests.len());
        for (index, request) in requests.iter().enumerate() {
            let ancestor = match request.parent {
                Some(parent) if last_neighbour[parent.index()] > index => Some(parent),
                Some(parent) => unfinished_ancestor[parent.index()],
                None => None,
            };
            unfinished_ancestor.push(ancestor);
        }
        Self { hosts, last_neighbour, unfinished_ancestor }
    }

    /// The hosts of `zone` among the first `built` rooms, in build order.
    pub fn built_hosts(&self, zone: LockZone, built: usize) -> &[BuildIndex] {
        let Some(hosts) = self.hosts.get(zone.index()) else { return &[] };
        &hosts[..hosts.partition_point(|room| room.index() < built)]
    }

    /// Those of `parent` and its ancestors that have a neighbour still to come after room `current`.
    pub fn unfinished_rooms(&self, parent: BuildIndex, current: usize) -> impl Iterator<Item = BuildIndex> {
        std::iter::successors(Some(parent), |room| self.unfinished_ancestor[room.index()])
            .filter(move |room| self.last_neighbour[room.index()] > current)
    }
}
