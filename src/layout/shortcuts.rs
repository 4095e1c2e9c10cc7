//! Closes loops, by breaking through thin walls and by stairs between rooms that lie one over another.
//! Only rooms of one lock zone are joined, so no gate is bypassed.

use rustc_hash::FxHashSet;

use super::blueprint::{PlanId, Way};
use super::draft::{DoorwayStyle, Draft, StairEnd, TileUse, WayPath};
use super::placement::LockZone;
use crate::base::geometry::{Dir, Pos, Rect};
use crate::base::grid::Grid;
use crate::base::random::Rng;
use crate::grammar::shape::{Connector, Piece};
use crate::level::terrain::{FLOOR, WALL};

/// The thickest wall that is dug through.
const MAX_TUNNEL_LENGTH: usize = 7;

/// A straight run of wall between the floors of two rooms.
#[derive(PartialEq)]
struct Tunnel {
    from: PlanId,
    to: PlanId,
    heading: Dir,
    /// There is at least one.
    sections: Vec<Rect>,
}

/// Adds shortcuts to a draft, once it has been told how the rooms are joined and what shapes they have.
pub struct ShortcutDigger {
    /// The chance of a shortcut between two rooms that could have one.
    chance: f64,
    /// By room, and `None` for a room that must keep its one way in.
    zones: Vec<Option<LockZone>>,
    /// By room: those that it is joined to.
    neighbours: Vec<Vec<PlanId>>,
    /// The tiles of the shapes whose doors must be on their drawn connectors.
    has_drawn_doors: Grid<bool>,
    drawn_connectors: Vec<Connector>,
    drawn_doorways: FxHashSet<(Rect, Dir)>,
}

impl ShortcutDigger {
    pub fn new(draft: &Draft, zones: Vec<Option<LockZone>>, chance: f64) -> Self {
        Self {
            chance,
            neighbours: vec![Vec::new(); zones.len()],
            zones,
            has_drawn_doors: draft.owners.map(|_| false),
            drawn_connectors: Vec::new(),
            drawn_doorways: FxHashSet::default(),
        }
    }

    pub fn note_joined(&mut self, one: PlanId, other: PlanId) {
        self.neighbours[one.index()].push(other);
        self.neighbours[other.index()].push(one);
    }

    /// `piece` is in the map's coordinates.
    pub fn note_piece(&mut self, piece: &Piece<'_>) {
        if !piece.variant.has_drawn_connectors {
            return;
        }
        for (at, _) in piece.tiles() {
            self.has_drawn_doors[at] = true;
        }
        for connector in piece.connectors() {
            self.drawn_connectors.push(connector);
            self.drawn_doorways.insert((connector.doorway(connector.width), connector.facing));
        }
    }

    /// Gives each pair of rooms that a tunnel could join one chance of it, by the shortest.
    pub fn add_tunnels(&mut self, draft: &mut Draft, is_doorless: impl Fn(PlanId) -> bool, rng: &mut Rng) {
        let mut tunnels = self.find_tunnels(draft);
        rng.shuffle(&mut tunnels);
        tunnels.sort_by_key(|tunnel| tunnel.sections.len());

        let mut tried_pairs = FxHashSet::default();
        for tunnel in tunnels {
            let Tunnel { from, to, heading, ref sections } = tunnel;
            let pair = (from.min(to), from.max(to));
            // An earlier shortcut may have been dug across this one, or beside it.
            if self.are_joined(from, to)
                || tried_pairs.contains(&pair)
                || self.tunnel_from(draft, sections[0], heading).as_ref() != Some(&tunnel)
            {
                continue;
            }
            tried_pairs.insert(pair);
            if self.is_lucky(from, to, rng) {
                let style = if is_doorless(to) { DoorwayStyle::Bare } else { DoorwayStyle::Door };
                draft.connect(&Way::open(from, to), &WayPath { from, to, sections }, style);
                self.note_joined(from, to);
            }
        }
    }

    /// The same for stairs between neighbouring floors. `rooms` has their shapes, in the map's coordinates.
    pub fn add_stairs(&mut self, draft: &mut Draft, rooms: &[(PlanId, Piece<'_>)], rng: &mut Rng) {
        let [top, second, ..] = &draft.level.floors[..] else { return };
        let down = second.bounds.min - top.bounds.min;
        let all_stair_tiles: FxHashSet<Pos> =
            rooms.iter().flat_map(|(_, piece)| piece.stair_tiles()).collect();

        let mut tried_pairs = FxHashSet::default();
        for (upper, piece) in rooms {
            for at in piece.stair_tiles().filter(|&at| all_stair_tiles.contains(&(at + down))) {
                let Some(lower) = draft.owner(at + down) else { continue };
                let is_possible = self.share_a_zone(*upper, lower)
                    && !self.are_joined(*upper, lower)
                    && [at, at + down].into_iter().all(|tile| !draft.is_beside_stairs(tile));
                if is_possible && tried_pairs.insert((*upper, lower)) && self.is_lucky(*upper, lower, rng) {
                    let end = |room, at| StairEnd { room, at, spur: Vec::new() };
                    draft.connect_by_stairs(
                        &Way::open(*upper, lower),
                        &end(*upper, at),
                        &end(lower, at + down),
                        true,
                    );
                    self.note_joined(*upper, lower);
                }
            }
        }
    }

    /// Takes the chance of a shortcut between two rooms, for a caller that digs it itself.
    pub fn grants_shortcut(&self, one: PlanId, other: PlanId, rng: &mut Rng) -> bool {
        self.share_a_zone(one, other) && !self.are_joined(one, other) && self.is_lucky(one, other, rng)
    }

    fn are_joined(&self, one: PlanId, other: PlanId) -> bool {
        self.neighbours[one.index()].contains(&other)
    }

    fn share_a_zone(&self, one: PlanId, other: PlanId) -> bool {
        one != other
            && self.zones[one.index()].is_some()
            && self.zones[one.index()] == self.zones[other.index()]
    }

    /// A loop of three rooms saves little walking, so it is less likely.
    fn is_lucky(&self, one: PlanId, other: PlanId, rng: &mut Rng) -> bool {
        rng.begin_choice("shortcut", one.index() * self.neighbours.len() + other.index());
        let share_a_neighbour =
            self.neighbours[one.index()].iter().any(|&between| self.are_joined(between, other));
        let drawn = rng.chance(if share_a_neighbour { self.chance * self.chance } else { self.chance });
        let is_certain = self.chance <= 0.0 || self.chance >= 1.0;
        rng.choices().filter(|_| !is_certain).map_or(drawn, |choices| choices.answer(drawn))
    }

    /// Every tunnel between two rooms of one zone. From plain walls, looking east and south finds each once.
    fn find_tunnels(&self, draft: &Draft) -> Vec<Tunnel> {
        let mut starts = self.drawn_connectors.clone();
        for (at, owner) in draft.owners.iter() {
            if owner.is_none_or(|room| self.zones[room.index()].is_none()) || self.has_drawn_doors[at] {
                continue;
            }
            for facing in
                [Dir::East, Dir::South].into_iter().filter(|&dir| draft.owner(at.step(dir)).is_none())
            {
                let width = draft.door_width;
                starts.push(Connector {
                    at: at.step(facing),
                    facing,
                    centred: false,
                    width,
                    max_width: width,
                    is_drawn: false,
                });
            }
        }
        let tunnels = starts
            .iter()
            .filter_map(|start| self.tunnel_from(draft, start.doorway(start.width), start.facing));
        tunnels.filter(|tunnel| self.share_a_zone(tunnel.from, tunnel.to)).collect()
    }

    /// The wall from `first` to the next floor, if digging it would open nothing else.
    fn tunnel_from(&self, draft: &Draft, first: Rect, heading: Dir) -> Option<Tunnel> {
        let line = std::iter::successors(Some(first), |section| Some(section.shifted(heading.offset())));
        let solid =
            line.take(MAX_TUNNEL_LENGTH).take_while(|&section| is_solid_across(draft, section, heading));
        let last = solid.clone().last()?;
        let to = self.room_beyond(draft, last, heading)?;
        let from = self.room_beyond(draft, first, heading.opposite())?;
        let is_on_one_floor = draft.level.floor_at(first.min) == draft.level.floor_at(last.min);
        is_on_one_floor.then(|| Tunnel { from, to, heading, sections: solid.collect() })
    }

    /// The room that `doorway` would open into, if a tunnel may end there.
    fn room_beyond(&self, draft: &Draft, doorway: Rect, inward: Dir) -> Option<PlanId> {
        let inside = doorway.shifted(inward.offset());
        let room = draft.owner(inside.min)?;
        // A tile next to another room's is in a doorway, or just outside one.
        let is_suitable = |at: Pos| {
            draft.owner(at) == Some(room)
                && draft.level.map[at] == FLOOR
                && draft.uses[at] == TileUse::Free
                && at.neighbours4().iter().all(|&side| draft.owner(side).is_none_or(|other| other == room))
        };
        let may_open = || {
            !self.has_drawn_doors[inside.min] || self.drawn_doorways.contains(&(doorway, inward.opposite()))
        };
        (inside.tiles().all(is_suitable) && may_open()).then_some(room)
    }
}

/// Whether a section is wall, with wall to the left and right of `heading`.
fn is_solid_across(draft: &Draft, section: Rect, heading: Dir) -> bool {
    let [right, left] = heading.perpendicular().map(|side| section.shifted(side.offset()));
    right.union(left).tiles().all(|at| draft.level.map.get(at) == Some(&WALL))
}
