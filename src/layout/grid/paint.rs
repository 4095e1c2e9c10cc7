//! Digs the rooms of a grid and the ways between them.

use super::cell::{CellGeometry, side_toward};
use super::embed::Route;
use crate::base::error::{Error, Result};
use crate::base::geometry::{Dir, Pos, Rect};
use crate::base::random::Rng;
use crate::grammar::shape::Piece;
use crate::layout::blueprint::{PlanId, Way};
use crate::layout::draft::{DoorwayStyle, StairEnd};
use crate::layout::furnish::RoomFloor;
use crate::layout::paint::BoardPainter;
use crate::layout::shortcuts::ShortcutDigger;

/// A room with its place in the plan.
#[derive(Clone, Copy)]
pub struct FittedRoom<'a> {
    pub plan: PlanId,
    pub cell: Pos,
    pub piece: Piece<'a>,
}

pub struct GridPainter<'a> {
    pub board: BoardPainter<'a>,
    pub cells: CellGeometry,
    /// The chance of a door in a doorway that has no gate.
    pub door_chance: f64,
}

impl GridPainter<'_> {
    /// Digs a room, and returns its tiles for furnishing.
    pub fn dig_room(&mut self, room: &FittedRoom<'_>) -> RoomFloor {
        let (cells, offset) = (self.cells, self.board.offset(room.plan));
        let square = |at| cells.scaled(Rect::new(at, 1, 1)).shifted(offset);
        let mut tiles = Vec::new();
        for (at, glyph) in room.piece.tiles() {
            self.board.dig_square(square(at), glyph, room.plan);
            tiles.extend(square(at).tiles());
        }
        let variant = room.piece.variant;
        let spots = variant.spots.iter().map(|&spot| square(room.piece.origin + spot).centre()).collect();
        RoomFloor::of_shape(room.plan, variant.name.clone(), tiles, spots)
    }

    /// Digs a way from the first room through the cells `via` to the second. Returns false, and digs
    /// nothing, if either has no door on that side.
    pub fn dig_way(&mut self, way: &Way, rooms: [&FittedRoom<'_>; 2], via: &[Pos], rng: &mut Rng) -> bool {
        let Some(sections) = self.sections(rooms, via) else { return false };
        let style = DoorwayStyle::random(self.door_chance, rng);
        self.board.dig_corridor(way, rooms.map(|room| room.plan), &sections, style);
        true
    }

    /// On the board: the straight stretches of a corridor, and last the doorway into the second room.
    fn sections(&self, [from, to]: [&FittedRoom<'_>; 2], via: &[Pos]) -> Option<Vec<Rect>> {
        let outward = side_toward(from.cell, via.first().copied().unwrap_or(to.cell));
        let inward = side_toward(via.last().copied().unwrap_or(from.cell), to.cell);
        let first = self.cells.door(&from.piece, from.cell, outward)?;
        let last = self.cells.door(&to.piece, to.cell, inward.opposite())?;

        let mut corners: Vec<Rect> =
            via.iter().map(|&cell| Rect::new(self.cells.middle_of(cell), 1, 1)).collect();
        let (first_lane, last_lane) = match (via.first(), via.last()) {
            (Some(&after), Some(&before)) => {
                (self.cells.line_between(from.cell, after), self.cells.line_between(before, to.cell))
            }
            // Two wide connectors make a doorway as wide as they overlap.
            _ => (self.lane_through(last, inward), self.lane_through(first, inward)),
        };
        corners.insert(0, first.intersection(first_lane));
        corners.push(last.intersection(last_lane));
        let mut sections: Vec<Rect> =
            corners.windows(2).map(|ends| self.cells.scaled(ends[0].union(ends[1]))).collect();
        sections.push(sections.last()?.edge(inward));
        Some(sections)
    }

    /// A doorway, drawn out for the length of two cells ahead and behind.
    fn lane_through(&self, doorway: Rect, heading: Dir) -> Rect {
        let (step, size) = (heading.offset(), self.cells.size);
        let reach = Pos::new(2 * step.x * size.x, 2 * step.y * size.y);
        doorway.shifted(reach).union(doorway.shifted(Pos::default() - reach))
    }

    /// Digs a dead end from the first room, with stairs to a tile of the second room's `floor`.
    pub fn dig_stairs(
        &mut self,
        way: &Way,
        rooms: [&FittedRoom<'_>; 2],
        route: &Route,
        floor: &mut RoomFloor,
    ) -> Result<()> {
        let [from, to] = rooms;
        let no_room = || Error::unmet("a room has no place for its stairs");
        let dead_end = *route.via.first().filter(|_| !way.is_window()).ok_or_else(no_room)?;
        let outward = side_toward(from.cell, dead_end);
        let doorway = self.cells.door(&from.piece, from.cell, outward).ok_or_else(no_room)?;
        let doorway = doorway.intersection(self.cells.line_between(from.cell, dead_end));
        let tiles = self.cells.scaled(doorway.union(Rect::new(self.cells.middle_of(dead_end), 1, 1)));
        let tiles = tiles.shifted(self.board.offset(from.plan));

        let sections = std::iter::successors(Some(tiles.edge(outward.opposite())), |section| {
            Some(section.shifted(outward.offset()))
        });
        let spur = sections.take_while(|section| section.is_within(tiles)).collect();
        let near = StairEnd { room: from.plan, at: tiles.edge(outward).centre(), spur };
        let at = floor.take_for_obstacle(&self.board.draft, 1).ok_or_else(no_room)?;
        let far = StairEnd { room: to.plan, at, spur: Vec::new() };
        self.board.draft.connect_by_stairs(way, &near, &far, to.plan == way.to);
        Ok(())
    }

    /// Gives each two rooms that lie side by side the `digger`'s chance of a door between them.
    pub fn add_loops(&mut self, rooms: &[FittedRoom<'_>], digger: &mut ShortcutDigger, rng: &mut Rng) {
        for (index, room) in rooms.iter().enumerate() {
            for other in rooms[..index].iter().filter(|other| other.cell.distance(room.cell) == 1) {
                if digger.grants_shortcut(other.plan, room.plan, rng)
                    && self.dig_way(&Way::open(other.plan, room.plan), [other, room], &[], rng)
                {
                    digger.note_joined(other.plan, room.plan);
                }
            }
        }
    }
}
