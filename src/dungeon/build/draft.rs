//! A level under construction, which still knows the room that each tile belongs to.

use super::blueprint::{Blueprint, PlanId};
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::dungeon::entity::{Entity, EntityKind};
use crate::dungeon::level::{Level, Link, Room};
use crate::dungeon::terrain::{Legend, WALL};

#[derive(Clone, Debug, Default)]
pub struct Draft {
    pub level: Level,
    /// A corridor belongs to the room that it leads out of, and a doorway to the one it leads into.
    pub(super) owners: Grid<Option<PlanId>>,
}

impl Draft {
    /// Solid rock, with the blueprint's rooms still to be given their tiles.
    pub(super) fn new(blueprint: &Blueprint, legend: &Legend, width: i32, height: i32) -> Self {
        let room = |plan: &super::blueprint::RoomPlan| Room {
            id: plan.id.clone(),
            at: Pos::default(),
            extra: [("task".to_owned(), plan.symbol.as_str().into())].into_iter().collect(),
        };
        let level = Level {
            map: Grid::filled(width, height, WALL),
            legend: legend.clone(),
            rooms: blueprint.rooms.iter().map(room).collect(),
            mission: Some(blueprint.mission.clone()),
            ..Level::default()
        };
        Self { level, owners: Grid::filled(width, height, None) }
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

    /// Records that two rooms run into each other, with no doorway.
    pub(super) fn adjoin(&mut self, from: PlanId, to: PlanId) {
        let id = |room: PlanId| self.level.rooms[room.index()].id.clone();
        self.level.links.push(Link {
            from: id(from),
            to: id(to),
            gated: false,
            at: None,
            extra: Default::default(),
        });
    }

    /// Records the doorway at `at`, and what stands in it.
    pub(super) fn link(&mut self, from: PlanId, to: PlanId, at: Pos, door: Option<EntityKind>) {
        self.adjoin(from, to);
        if let Some(link) = self.level.links.last_mut() {
            (link.gated, link.at) = (door.as_ref().is_some_and(EntityKind::is_gate), Some(at));
        }
        self.level.entities.extend(door.map(|kind| Entity::new(at, kind)));
    }
}
