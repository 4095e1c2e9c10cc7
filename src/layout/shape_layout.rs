//! The `shape` step: lays a mission out with a shape grammar, room by room.

use super::blueprint::{Blueprint, PlanId, WayKind};
use super::build_order::{Attachment, BuildOrder};
use super::draft::{DoorwayStyle, Draft};
use super::floor_plan::plan_floors;
use super::furnish::furnish;
use super::paint::BoardPainter;
use super::placement::{Connection, FloorId, PlacedRoom, place_rooms};
use super::regions::{RegionId, RegionTable};
use super::shortcuts::ShortcutDigger;
use super::site::Site;
use super::tasks::TaskTable;
use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::geometry::{Pos, Rect};
use crate::base::observer::Observer;
use crate::base::random::Rng;
use crate::grammar::graph::Graph;
use crate::grammar::shape::{GlyphKind, Piece, ShapeGrammar, ShapeSettings};
use crate::level::NEWEST_FORMAT;
use crate::level::entity::{Entity, EntityType};
use crate::level::entity_table::read_entity;
use crate::level::terrain::{FLOOR, Legend, WALL};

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
    /// The entries of the step's `legend` that have a `type`.
    pub(super) glyph_entities: Vec<(char, Entity)>,
    pub(super) site: Site,
    pub(super) regions: RegionTable,
    /// The chance of a shortcut between two rooms that could have one.
    pub(super) loop_chance: f64,
    /// The chance of a door in a doorway that has no gate.
    pub(super) door_chance: f64,
    /// The least share of the map that must be walkable.
    pub(super) min_fill: f64,
    pub(super) attachment: Attachment,
}

impl ShapeLayout {
    pub const KEYS: &[&str] = &[
        "shapes",
        "insets",
        "movable",
        "reuse",
        "rules",
        "registers",
        "tasks",
        "legend",
        "loops",
        "doors",
        "fill",
        "loose",
        "width",
        "height",
        "floors",
        "door_width",
        "margin",
        "regions",
    ];

    pub fn read(step: &Node) -> Result<Self> {
        let legend = Legend::for_shapes(step)?;
        let glyph_entities = read_glyph_entities(step)?;
        let site = Site::read(step)?;
        let regions = RegionTable::read(step)?;
        let movable = step.optional("movable", Node::text)?.unwrap_or_default();
        let glyph_kind = |glyph| {
            if glyph_entities.iter().any(|(known, _)| *known == glyph) {
                return Some(GlyphKind::Entity);
            }
            Some(if legend.get(glyph)?.walkable {
                GlyphKind::Walkable
            } else if movable.contains(glyph) {
                GlyphKind::Movable
            } else {
                GlyphKind::Solid
            })
        };
        let share = |key| step.optional(key, |node| node.number(0.0..=1.0));
        Ok(Self {
            grammar: ShapeGrammar::read(
                step,
                &ShapeSettings {
                    glyph_kind: &glyph_kind,
                    door_width: site.door_width,
                    regions: &regions.names(),
                },
            )?,
            tasks: TaskTable::read(step)?,
            legend,
            glyph_entities,
            site,
            regions,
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
        let plan = self.plan(blueprint, rng, observer)?;
        self.grow(&plan, undo_budget(&plan.blueprint), rng, observer)
    }

    /// Runs the stages before placing.
    pub(super) fn plan(
        &self,
        blueprint: Blueprint,
        rng: &mut Rng,
        observer: &mut Observer<'_>,
    ) -> Result<BuildPlan> {
        let asks_for_floors = blueprint.rooms.iter().any(|room| room.floor.is_some_and(|floor| floor > 1.0))
            || blueprint.ways.iter().any(|way| way.wants_stairs);
        if asks_for_floors && self.site.floors == 1 {
            observer
                .emit(|listener| listener.on_notice("`floor` and `stairs` are ignored while `floors` is 1"));
        }
        let mut order = BuildOrder::new(&blueprint, self.attachment)?;
        let floors = plan_floors(&blueprint, &order, self.site.floors, rng)?;
        let regions = self.regions.assign(&blueprint, &order)?;
        order.set_floors_and_regions(&floors, &regions);
        Ok(BuildPlan { blueprint, order, floors, regions })
    }

    /// Runs the stages from placing to furnishing.
    pub(super) fn grow(
        &self,
        plan: &BuildPlan,
        undo_budget: usize,
        rng: &mut Rng,
        observer: &mut Observer<'_>,
    ) -> Result<Draft> {
        let rooms = place_rooms(&self.grammar, &plan.order.requests, self.site.bounds, undo_budget, rng)?;
        let bounds = rooms.last().ok_or_else(|| Error::input("the mission is empty"))?.level_bounds;
        let painter = BoardPainter::new(self, &plan.blueprint, &plan.floors, bounds)?;
        let mut grown = GrownLayout { plan, rooms: &rooms, painter };
        self.regions.record(&plan.regions, &mut grown.painter.draft.level);
        grown.paint(self, rng, observer);
        if self.loop_chance > 0.0 {
            grown.add_loops(self, rng);
        }
        self.check_fill(&grown.painter.draft)?;
        grown.furnish_rooms(rng)?;
        Ok(grown.painter.draft)
    }

    /// Each floor is measured within its own outer walls, since it may have a margin or a larger twin.
    fn check_fill(&self, draft: &Draft) -> Result<()> {
        let level = &draft.level;
        let mut area = 0.0;
        for floor in level
            .floors
            .iter()
            .map(|floor| floor.bounds)
            .chain(level.floors.is_empty().then(|| level.map.bounds()))
        {
            let used = Rect::bounding(floor.tiles().filter(|&at| draft.owner(at).is_some()))
                .unwrap_or_default()
                .expanded(1);
            area += f64::from(used.width()) * f64::from(used.height());
        }
        let walkable = level.map.cells().iter().filter(|&&glyph| level.legend.is_walkable(glyph)).count();
        if (walkable as f64) < self.min_fill * area {
            return Err(Error::unmet(format!(
                "less than {:.0}% of the map is walkable",
                100.0 * self.min_fill
            ))
            .hint("lower the step's `fill`"));
        }
        Ok(())
    }
}

fn read_glyph_entities(step: &Node) -> Result<Vec<(char, Entity)>> {
    let mut entities = Vec::new();
    for entry in step.table("legend")?.iter().filter(|entry| entry.node.get("type").is_some()) {
        let glyph = entry.glyph()?;
        if [WALL, FLOOR, '+', '*', ' '].contains(&glyph) {
            return Err(entry.key_span.error(format!("`{glyph}` has a meaning of its own in a shape")));
        }
        let entity = read_entity(&entry.node, Pos::default(), NEWEST_FORMAT)?;
        if entity.kind.entity_type().is_some_and(|known| !EntityType::HOLDABLE.contains(&known)) {
            return Err(entry.node.error("this belongs between rooms, not in one"));
        }
        entities.push((glyph, entity));
    }
    Ok(entities)
}

/// All that is settled before any room is placed.
pub(super) struct BuildPlan {
    pub blueprint: Blueprint,
    pub order: BuildOrder,
    /// By room.
    pub floors: Vec<FloorId>,
    pub regions: Vec<Option<RegionId>>,
}

pub(super) fn undo_budget(blueprint: &Blueprint) -> usize {
    let rooms = blueprint.rooms.len();
    if blueprint.ways.iter().filter(|way| way.kind != WayKind::View).count() <= rooms + 1 {
        BASE_UNDOS + UNDOS_PER_ROOM * rooms
    } else if rooms <= MAX_SMALL_MISSION_ROOMS {
        UNDOS_PER_ROOM_SMALL_LOOPED * rooms
    } else {
        UNDOS_PER_ROOM_LARGE_LOOPED * rooms
    }
}

/// A blueprint whose rooms have places on the placer's board.
struct GrownLayout<'a> {
    plan: &'a BuildPlan,
    /// In build order.
    rooms: &'a [PlacedRoom<'a>],
    painter: BoardPainter<'a>,
}

impl<'a> GrownLayout<'a> {
    /// Digs each room with its approach, corridors and gates.
    fn paint(&mut self, settings: &ShapeLayout, rng: &mut Rng, observer: &mut Observer<'_>) {
        let BuildPlan { blueprint, order, regions, .. } = self.plan;
        for (room, ordered) in self.rooms.iter().zip(&order.rooms) {
            for (owner, piece) in self.pieces_of(room, ordered.plan) {
                self.painter.dig_piece(piece, owner);
            }
            for (passage, &way) in room.passages.iter().zip(&ordered.ways) {
                let (way, ends) = (&blueprint.ways[way], [order.plan_of(passage.from), ordered.plan]);
                match &passage.connection {
                    Connection::Staircase(staircase) => self.painter.dig_staircase(way, ends, staircase),
                    other => {
                        let door_chance = settings.regions.door_chance(regions[ordered.plan.index()]);
                        let style = DoorwayStyle::random(door_chance.unwrap_or(settings.door_chance), rng);
                        self.painter.dig_corridor(way, ends, other.sections(), style);
                    }
                }
            }
            if let Some(passage) = room.approach.last().filter(|_| blueprint.room(ordered.plan).gate_fills) {
                self.painter.spread_barrier(room.passages[0].connection.sections(), passage, ordered.plan);
            }
            let area = room.approach.iter().map(Piece::bounds).fold(room.piece.bounds(), Rect::union);
            let area = area.shifted(self.painter.offset(ordered.plan));
            self.painter.draft.report_room(ordered.plan, &room.rules, area, observer);
        }
    }

    /// A room's shape and those of its approach, each with its owner. The approach is part of the host.
    fn pieces_of(
        &self,
        room: &'a PlacedRoom<'a>,
        plan: PlanId,
    ) -> impl Iterator<Item = (PlanId, &'a Piece<'a>)> + use<'a> {
        let host = room.passages.first().map_or(plan, |passage| self.plan.order.plan_of(passage.from));
        [(plan, &room.piece)].into_iter().chain(room.approach.iter().map(move |piece| (host, piece)))
    }

    fn add_loops(&mut self, settings: &ShapeLayout, rng: &mut Rng) {
        let order = &self.plan.order;
        let mut zones = vec![None; self.rooms.len()];
        for (ordered, request) in order.rooms.iter().zip(&order.requests) {
            zones[ordered.plan.index()] = request.host_zone;
        }
        let mut digger = ShortcutDigger::new(&self.painter.draft, zones, settings.loop_chance);
        let mut shapes = Vec::new();
        for (room, ordered) in self.rooms.iter().zip(&order.rooms) {
            for passage in
                room.passages.iter().filter(|passage| !matches!(passage.connection, Connection::Stairs(_)))
            {
                digger.note_joined(order.plan_of(passage.from), ordered.plan);
            }
            for (owner, piece) in self.pieces_of(room, ordered.plan) {
                digger.note_piece(&self.painter.on_map(piece, owner));
            }
            shapes.push((ordered.plan, self.painter.on_map(&room.piece, ordered.plan)));
        }
        digger.add_stairs(&mut self.painter.draft, &shapes, rng);
        let is_doorless =
            |room: PlanId| settings.regions.door_chance(self.plan.regions[room.index()]) == Some(0.0);
        digger.add_tunnels(&mut self.painter.draft, is_doorless, rng);
    }

    fn furnish_rooms(&mut self, rng: &mut Rng) -> Result<()> {
        for (room, ordered) in self.rooms.iter().zip(&self.plan.order.rooms) {
            let floor = self.painter.room_floor(&room.piece, ordered.plan);
            furnish(&mut self.painter.draft, &self.plan.blueprint, floor, &room.things, rng)?;
        }
        Ok(())
    }
}
