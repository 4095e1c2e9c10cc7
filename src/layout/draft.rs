//! A level under construction, which still knows the room that each tile belongs to.

use super::blueprint::{Blueprint, PlanId, RoomPlan, Way};
use crate::base::geometry::{Dir, Pos, Rect};
use crate::base::grid::Grid;
use crate::base::name::Symbol;
use crate::base::observer::{Observer, Preview};
use crate::base::random::Rng;
use crate::grammar::shape::Piece;
use crate::level::entity::{Entity, EntityKind};
use crate::level::terrain::{FLOOR, Legend, WALL};
use crate::level::{Level, Link, Room, RoomId, Window};

// Both glyphs are in the built-in legend.
pub const WINDOW: char = '|';
const SHALLOWS: char = '`';
/// The shore round an obstacle is a square that reaches this far, without its corners.
const SHORE_REACH: i32 = 2;

/// What a doorway gets if its way has no gate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum DoorwayStyle {
    Bare,
    Door,
}

impl DoorwayStyle {
    pub fn random(door_chance: f64, rng: &mut Rng) -> Self {
        if rng.chance(door_chance) { Self::Door } else { Self::Bare }
    }
}

/// The tiles that a way takes from one room to another, the last being the doorway.
///
/// It may run the other way round from the way itself, or start at a room that stands in for one end.
pub(super) struct WayPath<'a> {
    pub from: PlanId,
    pub to: PlanId,
    pub tiles: &'a [Pos],
}

/// A level that is not yet proven.
#[derive(Clone, Debug, Default)]
pub struct Draft {
    pub level: Level,
    /// A corridor belongs to the room that it leads out of, and a doorway to the one it leads into.
    pub(super) owners: Grid<Option<PlanId>>,
    /// By room, once it is furnished: the bounds of its floor.
    pub(super) room_bounds: Vec<Option<Rect>>,
}

impl Draft {
    /// Solid rock, with the blueprint's rooms still to be given their tiles.
    pub(super) fn new(blueprint: &Blueprint, legend: &Legend, width: i32, height: i32) -> Self {
        let level = Level {
            map: Grid::filled(width, height, WALL),
            legend: legend.clone(),
            rooms: blueprint.rooms.iter().map(unplaced_room).collect(),
            mission: Some(blueprint.mission.clone()),
            ..Level::default()
        };
        Self {
            level,
            owners: Grid::filled(width, height, None),
            room_bounds: vec![None; blueprint.rooms.len()],
        }
    }

    /// The room that a tile belongs to. There is none off the map.
    pub(super) fn owner(&self, at: Pos) -> Option<PlanId> {
        self.owners.get(at).copied().flatten()
    }

    pub(super) fn room_id(&self, room: PlanId) -> &RoomId {
        &self.level.rooms[room.index()].id
    }

    /// Sets a tile, and gives it to a room.
    pub(super) fn dig(&mut self, at: Pos, glyph: char, owner: PlanId) {
        self.level.map[at] = glyph;
        self.owners[at] = Some(owner);
    }

    /// Digs a shape. `map_origin` is where the map begins on the piece's board.
    pub(super) fn dig_piece(&mut self, piece: &Piece<'_>, map_origin: Pos, owner: PlanId) {
        for (at, glyph) in piece.tiles() {
            self.dig(at - map_origin, glyph, owner);
        }
    }

    /// Makes a tile wall, which belongs to no room.
    pub(super) fn fill(&mut self, at: Pos) {
        self.level.map[at] = WALL;
        self.owners[at] = None;
    }

    pub(super) fn add_entity(&mut self, entity: Entity, room: PlanId) {
        let room = Some(self.room_id(room).clone());
        self.level.entities.push(Entity { room, ..entity });
    }

    /// Tells the observer that `rules` have made `room` within `area`.
    pub(super) fn report_room(
        &self,
        room: PlanId,
        rules: &[&Symbol],
        area: Rect,
        observer: &mut Observer<'_>,
    ) {
        for rule in rules {
            observer.emit(|listener| listener.on_rule(rule.as_str()));
        }
        observer.emit(|listener| listener.on_site(area, &|at| self.owner(at) == Some(room)));
        observer.emit(|listener| listener.on_frame(&|| Preview::Grid(self.level.map.clone())));
    }

    /// Records that two rooms run into each other, with no doorway.
    pub(super) fn add_open_link(&mut self, from: PlanId, to: PlanId) {
        let link = self.new_link(from, to);
        self.level.links.push(link);
    }

    /// Digs `path` for a way, puts the way's gates at its doorway's end, and records the link or window.
    pub(super) fn connect(&mut self, way: &Way, path: &WayPath<'_>, style: DoorwayStyle) {
        let Some((&doorway, corridor)) = path.tiles.split_last() else { return };
        for &at in corridor {
            self.dig(at, FLOOR, path.from);
        }
        if way.is_window() {
            self.add_window(way, doorway);
            return;
        }
        self.dig(doorway, FLOOR, path.to);

        let leads_inside = |dir: &Dir| self.owner(doorway.step(*dir)) == Some(path.to);
        let inward = Dir::ALL.into_iter().find(leads_inside).unwrap_or(Dir::North);
        // The link and its valves face as the way does, whichever of its rooms was built first.
        let is_forward = path.to == way.to;
        let heading = if is_forward { inward } else { inward.opposite() };
        let mut link =
            if is_forward { self.new_link(path.from, path.to) } else { self.new_link(path.to, path.from) };
        link.at = Some(doorway);
        link.facing = Some(heading);
        let gate_tiles = &path.tiles[path.tiles.len().saturating_sub(way.gates.len())..];
        self.add_link_with_gates(link, way, gate_tiles, heading);

        if style == DoorwayStyle::Door && way.gates.is_empty() {
            self.level.entities.push(Entity::new(doorway, EntityKind::door(false)));
        }
    }

    /// Records a way that goes by stairs. Its gates stand at the start of `dead_end`, which is dug.
    pub(super) fn connect_by_stairs(&mut self, way: &Way, dead_end: &[Pos]) {
        for &at in dead_end {
            self.dig(at, FLOOR, way.from);
        }
        let heading = match *dead_end {
            [first, second, ..] => Dir::ALL.into_iter().find(|&dir| first.step(dir) == second),
            _ => None,
        };
        let mut link = self.new_link(way.from, way.to);
        link.stairs = true;
        self.add_link_with_gates(link, way, dead_end, heading.unwrap_or(Dir::North));
    }

    fn new_link(&self, from: PlanId, to: PlanId) -> Link {
        Link::new(self.room_id(from).clone(), self.room_id(to).clone())
    }

    fn add_window(&mut self, way: &Way, at: Pos) {
        self.level.map[at] = WINDOW;
        let window = Window { from: self.room_id(way.from).clone(), to: self.room_id(way.to).clone(), at };
        self.level.windows.push(window);
    }

    /// Records a way's link, and puts its gates on `tiles`. A valve lets the player through by `heading`.
    fn add_link_with_gates(&mut self, mut link: Link, way: &Way, tiles: &[Pos], heading: Dir) {
        link.gated = way.gates.iter().any(|gate| gate.kind.is_gate());
        for (gate, &at) in way.gates.iter().zip(tiles) {
            let mut gate = Entity { at, between: Some([link.from.clone(), link.to.clone()]), ..gate.clone() };
            if let EntityKind::Valve { dir } = &mut gate.kind {
                *dir = heading;
            }
            if gate.crosses.is_some() {
                self.add_shore(at);
            }
            self.level.entities.push(gate);
        }
        self.level.links.push(link);
    }

    /// Turns the floor round an obstacle, such as deep water, into shallows.
    fn add_shore(&mut self, obstacle: Pos) {
        let map = &mut self.level.map;
        for at in Rect::new(obstacle, 1, 1).expanded(SHORE_REACH).intersection(map.bounds()).tiles() {
            let is_corner = at.distance(obstacle) == 2 * SHORE_REACH;
            if !is_corner && map[at] == FLOOR {
                map[at] = SHALLOWS;
            }
        }
    }
}

fn unplaced_room(plan: &RoomPlan) -> Room {
    Room { task: Some(plan.symbol.clone()), ..Room::new(plan.id.clone(), Pos::default()) }
}

/// The smallest map that holds some pieces and corridor tiles with their walls, in board coordinates.
pub(super) fn map_bounds<'a, 'v: 'a>(
    pieces: impl Iterator<Item = &'a Piece<'v>>,
    corridor_tiles: impl Iterator<Item = &'a Pos>,
) -> Option<Rect> {
    let corridors = corridor_tiles.map(|&at| Rect::new(at, 1, 1).expanded(1));
    pieces.map(Piece::bounds).chain(corridors).reduce(Rect::union)
}

/// Board tiles as map tiles. `map_origin` is where the map begins on the board.
pub(super) fn tiles_on_map(tiles: &[Pos], map_origin: Pos) -> Vec<Pos> {
    tiles.iter().map(|&at| at - map_origin).collect()
}

/// The same for a rectangle.
pub(super) fn rect_on_map(rect: Rect, map_origin: Pos) -> Rect {
    Rect { min: rect.min - map_origin, max: rect.max - map_origin }
}
