//! Copies placed rooms and connections from the board into a draft.
//!
//! The floors share the board's coordinates, which is how their stairs line up. On the map they lie one
//! below another.

use super::blueprint::{Blueprint, PlanId, Way};
use super::draft::{DoorwayStyle, Draft, StairEnd, TileUse, WayPath};
use super::furnish::RoomFloor;
use super::placement::{FloorId, StairSide, Staircase};
use super::shape_layout::ShapeLayout;
use crate::base::error::Result;
use crate::base::geometry::{Pos, Rect};
use crate::base::limits;
use crate::grammar::shape::Piece;
use crate::level::Floor;
use crate::level::entity::{Entity, EntityKind};
use crate::level::terrain::FLOOR;

/// Rows of rock between one floor and the next, so that a picture of the whole map shows them apart.
const FLOOR_GAP: i32 = 1;

pub struct BoardPainter<'a> {
    pub draft: Draft,
    /// The entities that glyphs in shapes stand for.
    glyph_entities: &'a [(char, Entity)],
    /// By room.
    floors: &'a [FloorId],
    /// The part of the board that each floor of the map shows.
    bounds: Rect,
}

impl<'a> BoardPainter<'a> {
    pub fn new(
        settings: &'a ShapeLayout,
        blueprint: &Blueprint,
        floors: &'a [FloorId],
        bounds: Rect,
    ) -> Result<Self> {
        let bounds = settings.site.bounds.with_margin(bounds, settings.site.margin);
        let count = settings.site.floors as i32;
        let pitch = bounds.height() + FLOOR_GAP;
        let height = count * pitch - FLOOR_GAP;
        limits::GRID_SIDE.check(bounds.width().max(height) as usize)?;

        let mut draft = Draft::new(blueprint, &settings.legend, bounds.width(), height);
        draft.door_width = settings.site.door_width;
        if count > 1 {
            let floor = |index: i32| Floor {
                name: format!("floor {}", index + 1),
                bounds: Rect::new(Pos::new(0, index * pitch), bounds.width(), bounds.height()),
            };
            draft.level.floors = (0..count).map(floor).collect();
        }
        Ok(Self { draft, glyph_entities: &settings.glyph_entities, floors, bounds })
    }

    /// What to add to a place on the board, to get that place on the floor of `room`.
    pub fn offset(&self, room: PlanId) -> Pos {
        let floor = self.floors[room.index()].index() as i32;
        Pos::new(0, floor * (self.bounds.height() + FLOOR_GAP)) - self.bounds.min
    }

    /// `piece` where it lies on the map, as a part of `room`.
    pub fn on_map<'v>(&self, piece: &Piece<'v>, room: PlanId) -> Piece<'v> {
        Piece { origin: piece.origin + self.offset(room), ..*piece }
    }

    pub fn sections_on_map(&self, sections: &[Rect], room: PlanId) -> Vec<Rect> {
        sections.iter().map(|section| section.shifted(self.offset(room))).collect()
    }

    /// Digs a shape, and puts in the entities that its glyphs stand for.
    pub fn dig_piece(&mut self, piece: &Piece<'_>, owner: PlanId) {
        for (at, glyph) in self.on_map(piece, owner).tiles() {
            self.dig_square(Rect::new(at, 1, 1), glyph, owner);
        }
    }

    /// Digs tiles of the map as one glyph of a shape. If that stands for an entity, the middle tile gets it.
    pub fn dig_square(&mut self, square: Rect, glyph: char, owner: PlanId) {
        let entity = self.glyph_entities.iter().find(|(known, _)| *known == glyph);
        for at in square.tiles() {
            self.draft.dig(at, if entity.is_some() { FLOOR } else { glyph }, owner);
        }
        if let Some((_, entity)) = entity {
            self.draft.add_entity(Entity { at: square.centre(), ..entity.clone() }, owner);
        }
    }

    pub fn room_floor(&self, piece: &Piece<'_>, room: PlanId) -> RoomFloor {
        RoomFloor::of_piece(room, &self.on_map(piece, room))
    }

    /// `ends` are the rooms that the corridor was dug from and to.
    pub fn dig_corridor(&mut self, way: &Way, ends: [PlanId; 2], sections: &[Rect], style: DoorwayStyle) {
        let [from, to] = ends;
        let sections = self.sections_on_map(sections, to);
        self.draft.connect(way, &WayPath { from, to, sections: &sections }, style);
    }

    /// Moves a barrier from the last of `doorways` to cover all of the `passage` before it, if that is a
    /// bare rectangle with no way in but those doorways.
    pub fn spread_barrier(&mut self, doorways: &[Rect], passage: &Piece<'_>, room: PlanId) {
        let Some(doorway) = doorways.last().map(|doorway| doorway.shifted(self.offset(room))) else { return };
        let area = self.on_map(passage, room).bounds().expanded(-1);
        let draft = &mut self.draft;
        let is_suitable = passage.variant.has_drawn_connectors
            && passage.connectors().count() == 2
            && limits::GATE_SIDE.check(area.width().max(area.height()) as usize).is_ok()
            && area.tiles().all(|at| draft.level.is_walkable(at) && draft.uses[at] == TileUse::Free);
        let is_barrier =
            |gate: &&mut Entity| gate.at == doorway.min && matches!(gate.kind, EntityKind::Barrier { .. });
        if let Some(barrier) = draft.level.entities.iter_mut().find(is_barrier).filter(|_| is_suitable) {
            *barrier = barrier.clone().covering(area);
        }
    }

    pub fn dig_staircase(&mut self, way: &Way, ends: [PlanId; 2], staircase: &Staircase) {
        let end = |room: PlanId, spur| StairEnd {
            room,
            at: staircase.at + self.offset(room),
            spur: self.sections_on_map(spur, room),
        };
        let (from, to) = (end(ends[0], &staircase.from_spur), end(ends[1], &staircase.to_spur));
        let is_forward = ends[1] == way.to;
        match staircase.gates_in {
            StairSide::From => self.draft.connect_by_stairs(way, &from, &to, is_forward),
            StairSide::To => self.draft.connect_by_stairs(way, &to, &from, !is_forward),
        }
    }
}
