//! A level under construction, which still knows the room that each tile belongs to.

use rustc_hash::FxHashMap;

use super::blueprint::{Blueprint, PlanId, RoomPlan, Way};
use crate::base::geometry::{Dir, Pos, Rect};
use crate::base::grid::Grid;
use crate::base::name::Symbol;
use crate::base::observer::{Observer, Preview};
use crate::base::random::Rng;
use crate::level::entity::{Entity, EntityKind};
use crate::level::terrain::{FLOOR, Hue, Legend, WALL};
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

/// The sections of corridor that a way takes from one room to another, the last being the doorway.
///
/// It may run the other way round from the way itself, or start at a room that stands in for one end.
pub(super) struct WayPath<'a> {
    pub from: PlanId,
    pub to: PlanId,
    pub sections: &'a [Rect],
}

/// One end of a pair of stairs.
pub(super) struct StairEnd {
    pub room: PlanId,
    pub at: Pos,
    /// The sections of a dead end from the room's doorway to the stairs, if these are not in the room.
    pub spur: Vec<Rect>,
}

/// What a tile of a room has been given to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum TileUse {
    #[default]
    Free,
    Entity,
    Stairs,
    /// A dead end that leads to stairs. It may lie behind gates, so no other way may be opened into it.
    Spur,
    /// The water of a lake, or the like.
    Landmark,
    /// A bridge or a ford.
    Crossing,
}

/// A level that is not yet proven.
#[derive(Clone, Debug, Default)]
pub struct Draft {
    pub level: Level,
    /// A corridor belongs to the room that it leads out of, and a doorway to the one it leads into.
    pub(super) owners: Grid<Option<PlanId>>,
    pub(super) uses: Grid<TileUse>,
    /// How wide a body must be able to go everywhere.
    pub(super) door_width: i32,
    /// By room, once it is furnished: the bounds of its floor.
    pub(super) room_bounds: Vec<Option<Rect>>,
}

impl Draft {
    /// Writes each room's tiles into the level, for code that sees only that.
    pub fn list_room_tiles(&mut self) {
        self.level.set_room_extents(|at| self.owners[at].map(PlanId::index));
    }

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
            uses: Grid::filled(width, height, TileUse::Free),
            door_width: 1,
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

    pub(super) fn room_ids(&self) -> impl Iterator<Item = PlanId> + use<> {
        (0..self.level.rooms.len()).map(PlanId::new)
    }

    /// Whether one of `names` is that of the room's task or its region. The room with the goal in it is
    /// `goal` too, though its task may be the area that contains that one.
    pub(super) fn is_named(&self, room: PlanId, names: &[Symbol]) -> bool {
        let is_goal_named =
            names.iter().any(|name| name.as_str() == "goal") && self.owner(self.level.goal) == Some(room);
        let room = &self.level.rooms[room.index()];
        is_goal_named || room.task.iter().chain(&room.region).any(|name| names.contains(name))
    }

    /// The middle of a furnished room's floor.
    pub(super) fn centre_of(&self, room: PlanId) -> Pos {
        self.room_bounds[room.index()].map_or(self.level.rooms[room.index()].at, Rect::centre)
    }

    /// By link: its `from` and `to`.
    pub(super) fn link_ends(&self) -> Vec<[PlanId; 2]> {
        let plans: FxHashMap<&RoomId, PlanId> =
            self.room_ids().map(|room| (self.room_id(room), room)).collect();
        let plan_of = |id| plans.get(id).copied().unwrap_or(PlanId::new(0));
        self.level.links.iter().map(|link| [plan_of(&link.from), plan_of(&link.to)]).collect()
    }

    /// The rooms whose every way is a secret door.
    pub(super) fn secret_rooms(&self) -> impl Iterator<Item = PlanId> + use<> {
        let is_secret = |entity: &&Entity| matches!(entity.kind, EntityKind::Door { secret: true, .. });
        let secret_doors: Vec<Pos> =
            self.level.entities.iter().filter(is_secret).map(|door| door.at).collect();
        let mut is_hidden = vec![!secret_doors.is_empty(); self.level.rooms.len()];
        for (link, ends) in self.level.links.iter().zip(self.link_ends()) {
            for room in ends.into_iter().filter(|_| link.at.is_none_or(|at| !secret_doors.contains(&at))) {
                is_hidden[room.index()] = false;
            }
        }
        self.room_ids().filter(move |room| is_hidden[room.index()])
    }

    /// Sets a tile, and gives it to a room.
    pub(super) fn dig(&mut self, at: Pos, glyph: char, owner: PlanId) {
        self.level.map[at] = glyph;
        self.owners[at] = Some(owner);
    }

    fn dig_sections(&mut self, sections: &[Rect], owner: PlanId) {
        for at in sections.iter().flat_map(|section| section.tiles()) {
            self.dig(at, FLOOR, owner);
        }
    }

    /// Stairs cannot be walked across, so two of them together could bar a way.
    pub(super) fn is_beside_stairs(&self, at: Pos) -> bool {
        Rect::new(at, 1, 1).expanded(1).tiles().any(|near| self.uses.get(near) == Some(&TileUse::Stairs))
    }

    /// Makes a tile wall, which belongs to no room.
    pub(super) fn fill(&mut self, at: Pos) {
        self.level.map[at] = WALL;
        self.owners[at] = None;
    }

    pub(super) fn add_entity(&mut self, entity: Entity, room: PlanId) {
        let is_stairs = matches!(entity.kind, EntityKind::Stairs { .. });
        self.uses[entity.at] = if is_stairs { TileUse::Stairs } else { TileUse::Entity };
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
        let Some((&doorway, corridor)) = path.sections.split_last() else { return };
        self.dig_sections(corridor, path.from);
        if way.is_window() {
            self.add_window(way, doorway);
            return;
        }
        self.dig_sections(&[doorway], path.to);

        let leads_inside = |dir: &Dir| {
            let next = doorway.min.step(*dir);
            !doorway.contains(next) && self.owner(next) == Some(path.to)
        };
        let inward = Dir::ALL.into_iter().find(leads_inside).unwrap_or(Dir::North);
        // The link and its gates face as the way does, whichever of its rooms was built first.
        let mut gate_sections = path.sections[path.sections.len().saturating_sub(way.gates.len())..].to_vec();
        let (mut link, heading) = if path.to == way.to {
            (self.new_link(path.from, path.to), inward)
        } else {
            gate_sections.reverse();
            (self.new_link(path.to, path.from), inward.opposite())
        };
        link.at = Some(doorway.min);
        link.size = doorway.size();
        link.facing = Some(heading);
        self.add_link_with_gates(link, way, &gate_sections, heading);

        if style == DoorwayStyle::Door && way.gates.is_empty() {
            self.level.entities.push(Entity::new(doorway.min, EntityKind::door(false)).covering(doorway));
        }
    }

    /// Adds a pair of stairs for a way, with its gates at the start of the spur of `gated`. That end is
    /// the one that the way comes from if `is_forward`.
    pub(super) fn connect_by_stairs(
        &mut self,
        way: &Way,
        gated: &StairEnd,
        other: &StairEnd,
        is_forward: bool,
    ) {
        for end in [gated, other] {
            self.dig_sections(&end.spur, end.room);
            for at in end.spur.iter().flat_map(|section| section.tiles()) {
                self.uses[at] = TileUse::Spur;
            }
        }
        let outward = match gated.spur[..] {
            [first, second, ..] => Dir::ALL.into_iter().find(|&dir| first.min.step(dir) == second.min),
            _ => None,
        };
        let outward = outward.unwrap_or(Dir::North);
        let mut gate_sections: Vec<Rect> = gated.spur.iter().copied().take(way.gates.len()).collect();
        let (mut link, heading) = if is_forward {
            (self.new_link(gated.room, other.room), outward)
        } else {
            gate_sections.reverse();
            (self.new_link(other.room, gated.room), outward.opposite())
        };
        link.stairs = true;
        self.add_link_with_gates(link, way, &gate_sections, heading);
        self.add_entity(Entity::new(gated.at, EntityKind::Stairs { to: other.at }), gated.room);
        self.add_entity(Entity::new(other.at, EntityKind::Stairs { to: gated.at }), other.room);
    }

    fn new_link(&self, from: PlanId, to: PlanId) -> Link {
        Link::new(self.room_id(from).clone(), self.room_id(to).clone())
    }

    fn add_window(&mut self, way: &Way, opening: Rect) {
        for at in opening.tiles() {
            self.level.map[at] = WINDOW;
        }
        let window = Window {
            from: self.room_id(way.from).clone(),
            to: self.room_id(way.to).clone(),
            at: opening.min,
        };
        self.level.windows.push(window);
    }

    /// Records a way's link, and puts its gates on `sections`. A valve lets the player through by `heading`.
    fn add_link_with_gates(&mut self, mut link: Link, way: &Way, sections: &[Rect], heading: Dir) {
        link.gated = way.gates.iter().any(|gate| gate.kind.is_gate());
        for (gate, &section) in way.gates.iter().zip(sections) {
            let mut gate = gate.clone().covering(section);
            gate.between = Some([link.from.clone(), link.to.clone()]);
            if let EntityKind::Valve { dir } = &mut gate.kind {
                *dir = heading;
            }
            if gate.crosses.as_deref().is_some_and(|name| self.has_shallows(name)) {
                for at in section.tiles() {
                    self.add_shore(at);
                }
            }
            self.level.entities.push(gate);
        }
        self.level.links.push(link);
    }

    /// Whether an obstacle is water, as it is taken to be unless the legend has it in another colour than blue.
    fn has_shallows(&self, obstacle: &str) -> bool {
        let terrain = self.level.legend.iter().find(|terrain| terrain.name == obstacle);
        terrain.and_then(|terrain| terrain.colour).is_none_or(|hue| hue == Hue::Blue)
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
