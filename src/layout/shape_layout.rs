//! The `shape` step: lays a mission out with a shape grammar, room by room.

use super::blueprint::{Blueprint, PlanId};
use super::build_order::{Attachment, BuildOrder};
use super::draft::{DoorwayStyle, Draft, WayPath, map_bounds, rect_on_map, tiles_on_map};
use super::furnish::{RoomFloor, furnish};
use super::placement::{PlacedRoom, place_rooms};
use super::shortcuts::{RoomNeighbours, add_shortcuts};
use super::tasks::TaskTable;
use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::geometry::Rect;
use crate::base::limits;
use crate::base::observer::Observer;
use crate::base::random::Rng;
use crate::grammar::graph::Graph;
use crate::grammar::shape::{Piece, ShapeGrammar};
use crate::level::terrain::Legend;

const DEFAULT_LOOP_CHANCE: f64 = 0.6;
const DEFAULT_DOOR_CHANCE: f64 = 0.6;

/// The backtracking budget for a mission with two loops at most.
const BASE_UNDOS: usize = 200;
const UNDOS_PER_ROOM: usize = 8;
/// With more loops, one that will not close is better left to the next attempt than undone again and
/// again. A large mission is dearer to start afresh, so it gets more.
const UNDOS_PER_ROOM_SMALL_LOOPED: usize = 3;
const UNDOS_PER_ROOM_LARGE_LOOPED: usize = 20;
const MAX_SMALL_MISSION_ROOMS: usize = 40;

/// The settings of a `shape` step.
#[derive(Clone, Debug)]
pub struct ShapeLayout {
    pub(super) grammar: ShapeGrammar,
    pub(super) tasks: TaskTable,
    pub(super) legend: Legend,
    /// The chance of a shortcut between two rooms that could have one.
    pub(super) loop_chance: f64,
    /// The chance of a door in a doorway that has no gate.
    pub(super) door_chance: f64,
    /// The least share of the map that must be walkable.
    pub(super) min_fill: f64,
    pub(super) attachment: Attachment,
}

impl ShapeLayout {
    pub const KEYS: &[&str] =
        &["shapes", "rules", "registers", "tasks", "legend", "loops", "doors", "fill", "loose"];

    pub fn read(step: &Node) -> Result<Self> {
        let legend = Legend::for_step(step)?;
        let share = |key| step.optional(key, |node| node.number(0.0..=1.0));
        Ok(Self {
            grammar: ShapeGrammar::read(step, &|glyph| legend.get(glyph).map(|terrain| terrain.walkable))?,
            tasks: TaskTable::read(step)?,
            legend,
            loop_chance: share("loops")?.unwrap_or(DEFAULT_LOOP_CHANCE),
            door_chance: share("doors")?.unwrap_or(DEFAULT_DOOR_CHANCE),
            min_fill: share("fill")?.unwrap_or(0.0),
            attachment: match step.optional("loose", Node::boolean)? {
                Some(false) => Attachment::ParentOnly,
                Some(true) | None => Attachment::WithinZone,
            },
        })
    }

    pub fn run(&self, graph: &Graph, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<Draft> {
        let blueprint = Blueprint::new(graph, &self.tasks)?;
        let order = BuildOrder::new(&blueprint, self.attachment)?;
        self.grow(&blueprint, &order, undo_budget(&blueprint), rng, observer)
    }

    /// Runs the stages from placing to furnishing.
    pub(super) fn grow(
        &self,
        blueprint: &Blueprint,
        order: &BuildOrder,
        undo_budget: usize,
        rng: &mut Rng,
        observer: &mut Observer<'_>,
    ) -> Result<Draft> {
        let grown = GrownLayout::place(&self.grammar, blueprint, order, undo_budget, rng)?;
        let mut draft = grown.paint(&self.legend, self.door_chance, rng, observer)?;
        if self.loop_chance > 0.0 {
            grown.add_loops(&mut draft, self.loop_chance, rng);
        }
        self.check_fill(&draft)?;
        grown.furnish_rooms(&mut draft, rng)?;
        Ok(draft)
    }

    fn check_fill(&self, draft: &Draft) -> Result<()> {
        let tiles = draft.level.map.cells();
        let walkable = tiles.iter().filter(|&&glyph| draft.level.legend.is_walkable(glyph)).count();
        let fill = walkable as f64 / tiles.len() as f64;
        if fill < self.min_fill {
            return Err(Error::unmet(format!(
                "less than {:.0}% of the map is walkable",
                100.0 * self.min_fill
            ))
            .hint("lower the step's `fill`"));
        }
        Ok(())
    }
}

fn undo_budget(blueprint: &Blueprint) -> usize {
    let rooms = blueprint.rooms.len();
    if blueprint.ways.len() <= rooms + 1 {
        BASE_UNDOS + UNDOS_PER_ROOM * rooms
    } else if rooms <= MAX_SMALL_MISSION_ROOMS {
        UNDOS_PER_ROOM_SMALL_LOOPED * rooms
    } else {
        UNDOS_PER_ROOM_LARGE_LOOPED * rooms
    }
}

/// A blueprint whose rooms have places on the placer's board.
struct GrownLayout<'a> {
    blueprint: &'a Blueprint,
    order: &'a BuildOrder,
    /// In build order.
    rooms: Vec<PlacedRoom<'a>>,
    /// The part of the board that becomes the map.
    bounds: Rect,
}

impl<'a> GrownLayout<'a> {
    fn place(
        grammar: &'a ShapeGrammar,
        blueprint: &'a Blueprint,
        order: &'a BuildOrder,
        undo_budget: usize,
        rng: &mut Rng,
    ) -> Result<Self> {
        let rooms = place_rooms(grammar, &order.requests, undo_budget, rng)?;
        let pieces = rooms.iter().flat_map(|room| room.approach.iter().chain([&room.piece]));
        let corridor_tiles = rooms.iter().flat_map(|room| &room.passages).flat_map(|passage| &passage.tiles);
        let bounds =
            map_bounds(pieces, corridor_tiles).ok_or_else(|| Error::input("the mission is empty"))?;
        limits::GRID_SIDE.check(bounds.width().max(bounds.height()) as usize)?;
        Ok(Self { blueprint, order, rooms, bounds })
    }

    /// Digs each room with its approach, corridors and gates.
    fn paint(
        &self,
        legend: &Legend,
        door_chance: f64,
        rng: &mut Rng,
        observer: &mut Observer<'_>,
    ) -> Result<Draft> {
        let origin = self.bounds.min;
        let mut draft = Draft::new(self.blueprint, legend, self.bounds.width(), self.bounds.height());
        for (room, ordered) in self.rooms.iter().zip(&self.order.rooms) {
            draft.dig_piece(&room.piece, origin, ordered.plan);
            if let Some(host) = self.host_of(room) {
                for piece in &room.approach {
                    draft.dig_piece(piece, origin, host);
                }
            }
            for (passage, &way) in room.passages.iter().zip(&ordered.ways) {
                let way = &self.blueprint.ways[way];
                way.check_fits_doorway()?;
                let tiles = tiles_on_map(&passage.tiles, origin);
                let path =
                    WayPath { from: self.order.plan_of(passage.from), to: ordered.plan, tiles: &tiles };
                draft.connect(way, &path, DoorwayStyle::random(door_chance, rng));
            }
            let area = room.approach.iter().map(Piece::bounds).fold(room.piece.bounds(), Rect::union);
            draft.report_room(ordered.plan, &room.rules, rect_on_map(area, origin), observer);
        }
        Ok(draft)
    }

    /// The room that `room` opens off.
    fn host_of(&self, room: &PlacedRoom<'_>) -> Option<PlanId> {
        room.passages.first().map(|passage| self.order.plan_of(passage.from))
    }

    fn add_loops(&self, draft: &mut Draft, chance: f64, rng: &mut Rng) {
        let mut neighbours = RoomNeighbours::new(self.rooms.len());
        let mut zones = vec![None; self.rooms.len()];
        for (index, room) in self.rooms.iter().enumerate() {
            let plan = self.order.rooms[index].plan;
            zones[plan.index()] = self.order.requests[index].host_zone;
            for passage in &room.passages {
                neighbours.join(self.order.plan_of(passage.from), plan);
            }
        }
        add_shortcuts(draft, &zones, neighbours, chance, rng);
    }

    fn furnish_rooms(&self, draft: &mut Draft, rng: &mut Rng) -> Result<()> {
        for (room, ordered) in self.rooms.iter().zip(&self.order.rooms) {
            let floor = RoomFloor::of_piece(ordered.plan, &room.piece, self.bounds.min);
            furnish(draft, self.blueprint, floor, &room.things, rng)?;
        }
        Ok(())
    }
}
