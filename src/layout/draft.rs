//! A level under construction, which still knows the room that each tile belongs to.

use super::blueprint::{Blueprint, PlanId, Way};
use crate::base::geometry::{Dir, Pos, Rect};
use crate::base::grid::Grid;
use crate::base::name::Symbol;
use crate::base::observer::{Event, Observer, Preview, RuleSite};
use crate::level::entity::{Entity, EntityKind};
use crate::level::terrain::{FLOOR, Legend, WALL};
use crate::level::{Level, Link, Room, Window};

/// Both are in the built-in terrain.
pub const WINDOW: char = '|';
const SHALLOWS: char = '`';

#[derive(Clone, Debug, Default)]
pub struct Draft {
    pub level: Level,
    /// A corridor belongs to the room that it leads out of, and a doorway to the one it leads into.
    pub(super) owners: Grid<Option<PlanId>>,
    /// By room, once it is furnished.
    pub(super) bounds: Vec<Option<Rect>>,
}

impl Draft {
    /// Solid rock, with the blueprint's rooms still to be given their tiles.
    pub(super) fn new(blueprint: &Blueprint, legend: &Legend, width: i32, height: i32) -> Self {
        let room = |plan: &crate::layout::blueprint::RoomPlan| Room {
            task: Some(plan.symbol.clone()),
            ..Room::new(plan.id.clone(), Pos::default())
        };
        let level = Level {
            map: Grid::filled(width, height, WALL),
            legend: legend.clone(),
            rooms: blueprint.rooms.iter().map(room).collect(),
            mission: Some(blueprint.mission.clone()),
            ..Level::default()
        };
        Self { bounds: vec![None; level.rooms.len()], level, owners: Grid::filled(width, height, None) }
    }

    pub(super) fn dig(&mut self, at: Pos, glyph: char, owner: PlanId) {
        self.level.map[at] = glyph;
        self.owners[at] = Some(owner);
    }

    pub(super) fn fill(&mut self, at: Pos, glyph: char) {
        self.level.map[at] = glyph;
        self.owners[at] = None;
    }

    pub(super) fn owner(&self, at: Pos) -> Option<PlanId> {
        self.owners.get(at).copied().flatten()
    }

    /// Tells that `rules` have made a room within `area`.
    pub(super) fn report(&self, rules: &[&Symbol], area: Rect, room: PlanId, observer: &mut Observer<'_>) {
        rules.iter().for_each(|rule| observer.emit(Event::Rule(rule.as_str())));
        observer.emit(Event::Site(RuleSite { area, writes: &|at| self.owner(at) == Some(room) }));
        observer.emit(Event::Frame(&|| Preview::Grid(self.level.map.clone())));
    }

    /// Records that two rooms run into each other, with no doorway.
    pub(super) fn adjoin(&mut self, from: PlanId, to: PlanId) {
        let id = |room: PlanId| self.level.rooms[room.index()].id.clone();
        self.level.links.push(Link::new(id(from), id(to)));
    }

    /// Digs `tiles` from one room to the next, the last being the doorway, and puts the way's gates
    /// at that end. `ends` may be the way's own the other way round. A way with no gate may get a `door`.
    pub(super) fn connect(&mut self, way: &Way, ends: (PlanId, PlanId), tiles: &[Pos], door: bool) {
        let Some((&doorway, corridor)) = tiles.split_last() else { return };
        corridor.iter().for_each(|&at| self.dig(at, FLOOR, ends.0));
        if way.window {
            self.level.map[doorway] = WINDOW;
            let id = |room: PlanId| self.level.rooms[room.index()].id.clone();
            self.level.windows.push(Window { from: id(way.from), to: id(way.to), at: doorway });
            return;
        }
        self.dig(doorway, FLOOR, ends.1);
        let inward = Dir::ALL
            .into_iter()
            .find(|&dir| self.owner(doorway.step(dir)) == Some(ends.1))
            .unwrap_or(Dir::North);
        let (ends, heading) =
            if ends.1 == way.to { (ends, inward) } else { ((ends.1, ends.0), inward.opposite()) };
        self.adjoin(ends.0, ends.1);
        self.gate(way, &tiles[tiles.len().saturating_sub(way.gates.len())..], heading, Some(doorway));
        self.level
            .entities
            .extend((door && way.gates.is_empty()).then(|| Entity::new(doorway, EntityKind::door(false))));
    }

    /// Records a way that goes by stairs, with its gates at the start of the dead end `tiles`.
    pub(super) fn dead_end(&mut self, way: &Way, tiles: &[Pos]) {
        tiles.iter().for_each(|&at| self.dig(at, FLOOR, way.from));
        let heading = Dir::ALL
            .into_iter()
            .find(|&dir| matches!(tiles, [first, second, ..] if first.step(dir) == *second));
        self.adjoin(way.from, way.to);
        self.gate(way, tiles, heading.unwrap_or(Dir::North), None);
        if let Some(link) = self.level.links.last_mut() {
            link.stairs = true;
        }
    }

    /// Puts a way's gates on `tiles`, and completes the link just recorded for it.
    fn gate(&mut self, way: &Way, tiles: &[Pos], heading: Dir, doorway: Option<Pos>) {
        let Level { links, entities, map, .. } = &mut self.level;
        let Some(link) = links.last_mut() else { return };
        (link.gated, link.at) = (way.gates.iter().any(|gate| gate.kind.is_gate()), doorway);
        for (gate, &at) in way.gates.iter().zip(tiles) {
            let mut gate = Entity { at, ..gate.clone() };
            if let EntityKind::Valve { dir } = &mut gate.kind {
                *dir = heading;
            }
            if gate.crosses.is_some() {
                let shore = Rect::new(at, 1, 1)
                    .expanded(2)
                    .intersection(map.bounds())
                    .tiles()
                    .filter(|near| near.distance(at) <= 3);
                shore.for_each(|near| map[near] = if map[near] == FLOOR { SHALLOWS } else { map[near] });
            }
            gate.between = Some([link.from.clone(), link.to.clone()]);
            entities.push(gate);
        }
    }
}
