//! Decides what stays dry under a landmark, so that every link still leads where it did.
//!
//! ```text
//!   #########~~~~~~~~~~#######       Each room keeps some land, with a *home* on it. For each link, the
//!   #.......~~~~~~~~~~~~.....#       cheapest way from one home to the other stays dry. Land that is
//!   #...h...[[[[[[[[[[[[..h..#       then still cut off is given a way too, or else goes under.
//!   #.....~~~~~~~~~~~~~~~....#
//! ```
//!
//! A way runs only over tiles that were walkable and in its own rooms, so none is opened that was not there.

use rustc_hash::FxHashSet;

use super::limits::{Limit, Limits};
use super::shores::OpenedTerrain;
use crate::base::body::Body;
use crate::base::flood::Flood;
use crate::base::frontier::Frontier;
use crate::base::geometry::{Dir, Pos, Rect};
use crate::base::grid::Grid;
use crate::layout::blueprint::PlanId;
use crate::layout::draft::{Draft, TileUse};
use crate::level::entity::EntityKind;
use crate::level::terrain::WALL;

// What a step costs. A bridge is built where the way round is about three times as long.
const DRY_STEP: u32 = 2;
const LEDGE_STEP: u32 = 5;
const BRIDGE_STEP: u32 = 6;
/// Bridges are straight.
const WET_BEND: u32 = 9;

/// A room keeps this much land, and more for each thing in it.
const MIN_LAND: usize = 5;
const LAND_PER_ENTITY: usize = 2;
/// Land that is cut off gets a way to it only if it is this large.
const MIN_LAND_WORTH_A_WAY: usize = 10;
/// A wide body can leave slivers beside each new way, so cut-off land is looked for more than once.
const TIDYING_ROUNDS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ground {
    Untouched,
    Wet,
    /// In the outline, but kept dry as a way across.
    Crossing,
}

pub struct FloodPlan {
    pub ground: Grid<Ground>,
    /// The rooms that lose some of their floor.
    pub rooms: Vec<PlanId>,
    /// By entity: the gates that the terrain takes the place of.
    pub replaced_gates: Vec<usize>,
}

/// `None` if some way cannot be kept open.
pub fn plan_crossings(
    draft: &Draft,
    outline: &[Pos],
    limits: &Limits,
    opened: Option<&OpenedTerrain>,
) -> Option<FloodPlan> {
    let mut planner = CrossingPlanner::new(draft, limits);
    let mut rooms = Vec::new();
    for &at in outline {
        planner.ground[at] = Ground::Wet;
        rooms.extend(draft.owner(at));
    }
    rooms.sort_unstable();
    rooms.dedup();
    for &room in &rooms {
        planner.keep_land(room);
    }

    let mut replaced_gates = Vec::new();
    for (link, ends) in draft.level.links.iter().zip(draft.link_ends()) {
        if link.stairs || ends.iter().all(|room| !rooms.contains(room)) {
            continue;
        }
        let gates = || {
            draft.level.entities.iter().enumerate().filter(|(_, gate)| {
                gate.between.as_ref().is_some_and(|[from, to]| *from == link.from && *to == link.to)
            })
        };
        let own_tiles: Vec<Pos> =
            gates().map(|(_, gate)| gate.area()).chain(link.doorway()).flat_map(Rect::tiles).collect();
        let is_under = |area: Rect| area.tiles().all(|at| planner.ground[at] == Ground::Wet);
        let ford = gates()
            .find(|(_, gate)| opened.is_some_and(|opened| opened.replaces(gate)) && is_under(gate.area()));
        // A swimmer needs no bridge: whatever of the old way is not land is the lake.
        match ford {
            Some((index, _)) => replaced_gates.push(index),
            None => planner.keep_link(ends, &own_tiles, link.doorway())?,
        }
    }
    for &room in &rooms {
        planner.tidy(room)?;
    }
    rooms.iter().all(|&room| planner.land_of(room).count() > planner.entity_count(room)).then_some(())?;
    Some(FloodPlan { ground: planner.ground, rooms, replaced_gates })
}

/// A place that a way has got to.
#[derive(Clone, Copy)]
struct WayHead {
    /// The body's top left tile.
    at: Pos,
    heading: Option<Dir>,
    cost: u32,
}

struct CrossingPlanner<'a> {
    draft: &'a Draft,
    limits: &'a Limits,
    ground: Grid<Ground>,
    /// The tiles of gates and of what cannot be walked through.
    is_blocked: Grid<bool>,
    /// By room.
    tiles: Vec<Vec<Pos>>,
    homes: Vec<Option<Pos>>,
}

impl<'a> CrossingPlanner<'a> {
    fn new(draft: &'a Draft, limits: &'a Limits) -> Self {
        let level = &draft.level;
        let mut is_blocked = level.map.map(|_| false);
        is_blocked[level.goal] = true;
        for entity in &level.entities {
            let is_obstacle = matches!(entity.kind, EntityKind::Switch { .. } | EntityKind::Stairs { .. });
            if is_obstacle || (entity.between.is_some() && draft.uses[entity.at] != TileUse::Spur) {
                for at in entity.area().tiles() {
                    is_blocked[at] = true;
                }
            }
        }
        let mut tiles = vec![Vec::new(); level.rooms.len()];
        for (at, owner) in draft.owners.iter() {
            if let Some(room) = owner.filter(|_| level.is_walkable(at) && !is_blocked[at]) {
                tiles[room.index()].push(at);
            }
        }
        let ground = level.map.map(|_| Ground::Untouched);
        Self { draft, limits, ground, is_blocked, homes: vec![None; tiles.len()], tiles }
    }

    fn body_at(&self, at: Pos) -> Rect {
        Rect::new(at, self.draft.door_width, self.draft.door_width)
    }

    fn was_open(&self, at: Pos, room: PlanId) -> bool {
        self.draft.owner(at) == Some(room) && self.draft.level.is_walkable(at) && !self.is_blocked[at]
    }

    fn is_land(&self, at: Pos, room: PlanId) -> bool {
        self.was_open(at, room) && self.ground[at] != Ground::Wet
    }

    fn land_of(&self, room: PlanId) -> impl Iterator<Item = Pos> {
        self.tiles[room.index()].iter().copied().filter(|&at| self.ground[at] != Ground::Wet)
    }

    /// With the room's own `at`, which needs a tile too.
    fn entity_count(&self, room: PlanId) -> usize {
        let id = self.draft.room_id(room);
        1 + self.draft.level.entities.iter().filter(|entity| entity.room.as_ref() == Some(id)).count()
    }

    /// Where the body stands on a room's largest piece of land or, if there is none, in its middle.
    fn home(&mut self, room: PlanId) -> Option<Pos> {
        if self.homes[room.index()].is_none() {
            let middle = self.draft.centre_of(room);
            let side = self.draft.door_width;
            let before = Body { side, is_open: |at| self.was_open(at, room) };
            let land_round = |at: Pos| {
                self.body_at(at).expanded(1).tiles().filter(|&near| self.is_land(near, room)).count()
            };
            let standing = self.tiles[room.index()].iter().copied().filter(|&at| before.fits(at));
            self.homes[room.index()] = standing.max_by_key(|&at| (land_round(at), -at.distance(middle)));
        }
        self.homes[room.index()]
    }

    /// Takes tiles round the room's home out of the outline, until there is land for all that is in it.
    fn keep_land(&mut self, room: PlanId) {
        let Some(home) = self.home(room) else { return };
        let needed = MIN_LAND + LAND_PER_ENTITY * self.entity_count(room);
        let mut positions = Flood::new(self.ground.size());
        positions.start_at(home);
        let mut land = FxHashSet::default();
        while let Some(position) = positions.next_tile().filter(|_| land.len() < needed) {
            for at in self.body_at(position).tiles() {
                self.ground[at] = Ground::Untouched;
                land.insert(at);
            }
            let before = Body { side: self.draft.door_width, is_open: |at| self.was_open(at, room) };
            for next in position.neighbours4().into_iter().filter(|&next| before.fits(next)) {
                positions.reach(position, next);
            }
        }
    }

    /// `own_tiles` are those of the link's doorway and gates.
    fn keep_link(&mut self, ends: [PlanId; 2], own_tiles: &[Pos], doorway: Option<Rect>) -> Option<()> {
        let (from, to) = (self.home(ends[0])?, self.home(ends[1])?);
        let level = &self.draft.level;
        // A ford that an earlier landmark made is swum as before.
        let is_ford = doorway.is_some_and(|doorway| !level.is_walkable(doorway.min));
        let is_open = |at: Pos| {
            own_tiles.contains(&at)
                || ends.iter().any(|&room| self.was_open(at, room))
                || (is_ford
                    && level.can_be_entered(at)
                    && self.draft.owner(at).is_some_and(|room| ends.contains(&room)))
        };
        let way = self.cheapest_way([from], to, is_open)?;
        self.keep_dry(&way);
        // The way may have gone by another link between the same two rooms.
        let is_passed =
            doorway.is_none_or(|doorway| doorway.tiles().all(|at| self.ground[at] != Ground::Wet));
        is_passed.then_some(())
    }

    /// Gives each piece of a room's land a way to its home, or else floods it.
    fn tidy(&mut self, room: PlanId) -> Option<()> {
        let home = self.home(room)?;
        for _ in 0..TIDYING_ROUNDS {
            let pieces = self.cut_off_land(room, home);
            if pieces.is_empty() {
                return Some(());
            }
            for piece in pieces {
                let must_stay = piece
                    .iter()
                    .find(|&&at| self.limits.at(at) != Limit::None || self.ground[at] == Ground::Crossing);
                if must_stay.is_none() && piece.len() < MIN_LAND_WORTH_A_WAY {
                    for &at in &piece {
                        self.ground[at] = Ground::Wet;
                    }
                    continue;
                }
                let before = Body { side: self.draft.door_width, is_open: |at| self.was_open(at, room) };
                let starts =
                    before.positions_over(*must_stay.unwrap_or(&piece[0])).filter(|&at| before.fits(at));
                let way = self.cheapest_way(starts, home, |at| self.was_open(at, room))?;
                self.keep_dry(&way);
            }
        }
        None
    }

    /// The pieces of a room's land that the body cannot get to from `home`.
    fn cut_off_land(&self, room: PlanId, home: Pos) -> Vec<Vec<Pos>> {
        let body = Body { side: self.draft.door_width, is_open: |at| self.is_land(at, room) };
        let mut flood = Flood::fill(self.ground.size(), [home], |at| body.fits(at));
        let is_reached = |at: Pos| body.positions_over(at).any(|position| flood.steps(position).is_some());
        let cut_off: Vec<Pos> = self.land_of(room).filter(|&at| !is_reached(at)).collect();

        flood.clear();
        let mut pieces = Vec::new();
        for &first in &cut_off {
            let earlier = flood.tiles().len();
            if flood.start_at(first) {
                flood.spread(|at| cut_off.contains(&at));
                pieces.push(flood.tiles().skip(earlier).collect());
            }
        }
        pieces
    }

    /// The body's positions on the cheapest way, by A* over positions and headings.
    fn cheapest_way(
        &self,
        starts: impl IntoIterator<Item = Pos>,
        end: Pos,
        is_open: impl Fn(Pos) -> bool,
    ) -> Option<Vec<Pos>> {
        let rank = |head: &WayHead| head.cost + DRY_STEP * head.at.distance(end) as u32;
        let mut frontier = Frontier::new();
        for at in starts {
            let head = WayHead { at, heading: None, cost: 0 };
            frontier.push(head, rank(&head), None);
        }
        let mut expanded = FxHashSet::default();
        while let Some(id) = frontier.pop() {
            let head = *frontier.state(id);
            if head.at == end {
                return Some(frontier.path_back(id).map(|head| head.at).collect());
            }
            let is_wet = self.body_at(head.at).tiles().any(|at| self.ground[at] == Ground::Wet);
            // On land a bend is free, so the heading is no matter.
            if !expanded.insert((head.at, head.heading.filter(|_| is_wet))) {
                continue;
            }
            for dir in Dir::ALL {
                let at = head.at.step(dir);
                let section = self.body_at(at).edge(dir);
                if section.tiles().all(&is_open) {
                    let bend = if is_wet && head.heading.is_some_and(|heading| heading != dir) {
                        WET_BEND
                    } else {
                        0
                    };
                    let step = section.tiles().map(|tile| self.step_cost(tile)).max().unwrap_or(DRY_STEP);
                    let next = WayHead { at, heading: Some(dir), cost: head.cost + step + bend };
                    frontier.push(next, rank(&next), Some(id));
                }
            }
        }
        None
    }

    fn step_cost(&self, at: Pos) -> u32 {
        match self.ground[at] {
            Ground::Wet if is_beside_wall(self.draft, &self.ground, at) => LEDGE_STEP,
            Ground::Wet => BRIDGE_STEP,
            Ground::Untouched | Ground::Crossing => DRY_STEP,
        }
    }

    fn keep_dry(&mut self, way: &[Pos]) {
        for &position in way {
            for at in self.body_at(position).tiles() {
                if self.ground[at] == Ground::Wet && self.draft.level.is_walkable(at) {
                    self.ground[at] = Ground::Crossing;
                }
            }
        }
    }
}

/// Whether a tile is next to a wall that will still stand.
pub fn is_beside_wall(draft: &Draft, ground: &Grid<Ground>, at: Pos) -> bool {
    at.neighbours4()
        .into_iter()
        .any(|side| draft.level.map.get(side) == Some(&WALL) && ground[side] == Ground::Untouched)
}
