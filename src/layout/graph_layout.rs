//! The `layout` step: a place for every room of any connected graph.
//!
//! Growing a level room by room, as the `shape` step does, packs best. But only a graph with few loops
//! is likely to close that way, so any other is laid out as a [`Network`].

use super::blueprint::{Blueprint, PlanId, Way, WayKind};
use super::build_order::Attachment;
use super::draft::{DoorwayStyle, Draft, StairEnd};
use super::furnish::{RoomFloor, furnish};
use super::paint::BoardPainter;
use super::placement::{Connection, ConnectionRequest, Network, RoomRequest, crossing_requests};
use super::shape_layout::{self, BuildPlan, ShapeLayout};
use crate::base::document::Node;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::geometry::{Pos, Rect};
use crate::base::limits;
use crate::base::name::Symbol;
use crate::base::observer::Observer;
use crate::base::random::Rng;
use crate::grammar::graph::Graph;
use crate::grammar::shape::{Piece, ShapeUses, Variant};

/// Growing is tried for a graph with two loops, and one more for each so many rooms.
const ROOMS_PER_GROWN_LOOP: usize = 16;
/// Growing gets little backtracking, since there is a network to fall back on. That is slow for a large
/// graph, which therefore gets more.
const SMALL_GRAPH_UNDOS: usize = 20;
const LARGE_GRAPH_UNDOS_PER_ROOM: usize = 2;
const MAX_SMALL_GRAPH_ROOMS: usize = 100;

/// Within bounds or over floors a network is a poor second, so growing gets fresh starts: as many as
/// place this many rooms in all.
const ROOMS_GROWN_ON_SITE: usize = 400;
/// A network's size is partly luck, so within bounds it too gets several tries.
const BOUNDED_NETWORK_TRIES: usize = 3;

/// Derivations tried for a room's shape before it gets a plain hall.
const SHAPE_TRIES: usize = 8;
// A shape needs several connectors for each door, since corridors must not touch, and enough floor.
const CONNECTORS_PER_DOOR: usize = 4;
const TILES_PER_DOOR: usize = 5;
const TILES_PER_ENTITY: usize = 3;

const MIN_HALL_HEIGHT: usize = 4;
/// With more doors and entities than this, a hall grows by area.
const SMALL_HALL_CAPACITY: usize = 8;
/// With its walls, a row of a shape must fit in the 64 bits that placement tests at once.
const MAX_HALL_SIDE: usize = 58;

/// The settings of a `layout` step.
#[derive(Clone, Debug)]
pub struct GraphLayout {
    settings: ShapeLayout,
}

/// By room: its shape, and the rules that led to it.
#[derive(Default)]
struct ChosenShapes<'a> {
    variants: Vec<Variant>,
    rules: Vec<Vec<&'a Symbol>>,
    uses: ShapeUses<'a>,
}

impl GraphLayout {
    pub const KEYS: &[&str] = &[
        "shapes",
        "rules",
        "registers",
        "tasks",
        "legend",
        "doors",
        "width",
        "height",
        "floors",
        "door_width",
        "margin",
        "regions",
        "insets",
        "reuse",
        "movable",
    ];

    pub fn read(step: &Node) -> Result<Self> {
        // The level must have exactly the graph's connections: no shortcuts, and no stand-ins for parents.
        let settings =
            ShapeLayout { loop_chance: 0.0, attachment: Attachment::ParentOnly, ..ShapeLayout::read(step)? };
        Ok(Self { settings })
    }

    pub fn run(&self, graph: &Graph, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<Draft> {
        let mut blueprint = Blueprint::new(graph, &self.settings.tasks)?;
        limits::ROOMS.check(blueprint.rooms.len())?;
        limits::CONNECTIONS.check(blueprint.ways.len())?;
        let site = self.settings.site;
        if site.floors > 1 {
            send_crossings_by_stairs(&mut blueprint, rng);
        }
        let plan = self.settings.plan(blueprint, rng, observer)?;

        let (tries, undos) = if site.floors > 1 || site.bounds.is_bounded() {
            let tries = ROOMS_GROWN_ON_SITE / plan.blueprint.rooms.len();
            (tries.max(1), shape_layout::undo_budget(&plan.blueprint))
        } else {
            (usize::from(is_worth_growing(&plan.blueprint)), undo_budget(&plan.blueprint))
        };
        let grown = until_met(tries, || self.settings.grow(&plan, undos, rng, observer));
        if !is_unmet(&grown) {
            return grown;
        }
        let tries = if site.bounds.is_bounded() { BOUNDED_NETWORK_TRIES } else { 1 };
        until_met(tries, || self.lay_out_network(&plan, rng, observer))
    }

    /// Runs the stages from placing to furnishing.
    fn lay_out_network(&self, plan: &BuildPlan, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<Draft> {
        let (blueprint, site) = (&plan.blueprint, self.settings.site);
        let shapes = self.choose_shapes(plan, rng)?;
        let mut requests: Vec<ConnectionRequest> = blueprint.ways.iter().map(connection_request).collect();
        for request in
            requests.iter_mut().filter(|request| plan.floors[request.from] != plan.floors[request.to])
        {
            request.leave_space_for_stairs(site.door_width);
        }
        let mut network = Network::build(&shapes.variants, &requests, site.bounds, rng)?;
        if site.floors > 1 {
            network.split(&plan.floors)?;
        }

        let dug = network.connections.iter().filter_map(Connection::bounds);
        let bounds = network.rooms.iter().map(Piece::bounds).chain(dug).reduce(Rect::union);
        let bounds = bounds.ok_or_else(|| Error::input("the graph is empty"))?;
        if !site.bounds.admits(bounds.size()) {
            let (width, height) = (bounds.width(), bounds.height());
            return Err(Error::unmet(format!(
                "its loops need {width}×{height}, and did not fit in {}",
                site.bounds
            ))
            .hint("raise `width`, `height` or `floors`"));
        }
        let board = BoardPainter::new(&self.settings, blueprint, &plan.floors, bounds)?;
        let mut painter = NetworkPainter { board, floors: Vec::new() };
        painter.paint_rooms(&network, &shapes, observer);
        painter.paint_ways(&network, &blueprint.ways, self.settings.door_chance, rng, observer)?;

        let mut draft = painter.board.draft;
        self.settings.regions.record(&plan.regions, &mut draft.level);
        for floor in painter.floors {
            furnish(&mut draft, blueprint, floor, &[], rng)?;
        }
        Ok(draft)
    }

    fn choose_shapes(&self, plan: &BuildPlan, rng: &mut Rng) -> Result<ChosenShapes<'_>> {
        let BuildPlan { blueprint, order, .. } = plan;
        let mut rooms: Vec<_> = order.rooms.iter().map(|room| room.plan).zip(&order.requests).collect();
        rooms.sort_by_key(|&(plan, _)| plan);
        let mut shapes = ChosenShapes::default();
        for (plan, request) in rooms {
            let needs = SpaceNeeds {
                doors: request.context.exits + 1,
                door_width: self.settings.site.door_width,
                entities: blueprint.room(plan).contents.len(),
            };
            let derived = self.derive_shape(request, needs, &mut shapes.uses, rng)?;
            let (variant, rules) = derived.unwrap_or_else(|| (needs.plain_hall(), Vec::new()));
            shapes.variants.push(variant);
            shapes.rules.push(rules);
        }
        Ok(shapes)
    }

    /// A large enough shape from the room's rule, if one turns up, with the rules that led to it. Within
    /// bounds it is the smallest of those that do.
    fn derive_shape<'a>(
        &'a self,
        request: &RoomRequest,
        needs: SpaceNeeds,
        uses: &mut ShapeUses<'a>,
        rng: &mut Rng,
    ) -> Result<Option<(Variant, Vec<&'a Symbol>)>> {
        let mut suitable = Vec::new();
        for _ in 0..SHAPE_TRIES {
            let derivation = self.settings.grammar.derive(&request.symbol, request.context, uses, rng)?;
            // The shapes before the last are its approach, and a network digs its own corridors.
            let Some(&(template, stretch)) = derivation.shapes.last() else { continue };
            let Some(variant) = rng.pick(template.variants(stretch)) else { continue };
            if needs.are_met_by(variant) {
                suitable.push((variant, derivation));
                if !self.settings.site.bounds.is_bounded() {
                    break;
                }
            }
        }
        let smallest = suitable.into_iter().min_by_key(|(variant, _)| variant.size.x * variant.size.y);
        let Some((variant, derivation)) = smallest else { return Ok(None) };
        uses.add(&derivation);
        Ok(Some((variant.clone(), derivation.rules)))
    }
}

fn is_unmet(result: &Result<Draft>) -> bool {
    result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Unmet)
}

/// The first result that is not merely unlucky, or else the last.
fn until_met(tries: usize, mut lay_out: impl FnMut() -> Result<Draft>) -> Result<Draft> {
    let mut result = Err(Error::unmet("it was not tried"));
    for _ in 0..tries {
        result = lay_out();
        if !is_unmet(&result) {
            break;
        }
    }
    result
}

/// Asks for stairs on enough ways that the rest, and so each floor, can be drawn without crossings.
fn send_crossings_by_stairs(blueprint: &mut Blueprint, rng: &mut Rng) {
    let requests: Vec<ConnectionRequest> = blueprint.ways.iter().map(connection_request).collect();
    for index in crossing_requests(blueprint.rooms.len(), &requests, rng) {
        blueprint.ways[index].wants_stairs |= !requests[index].optional;
    }
}

/// A way with several gates needs a corridor, and so is harder to grow.
fn is_worth_growing(blueprint: &Blueprint) -> bool {
    let rooms = blueprint.rooms.len();
    let has_few_loops = blueprint.ways.len() <= rooms + 1 + rooms / ROOMS_PER_GROWN_LOOP;
    has_few_loops && blueprint.ways.iter().all(|way| way.gates.len() <= 1)
}

fn undo_budget(blueprint: &Blueprint) -> usize {
    let rooms = blueprint.rooms.len();
    if rooms <= MAX_SMALL_GRAPH_ROOMS { SMALL_GRAPH_UNDOS } else { LARGE_GRAPH_UNDOS_PER_ROOM * rooms }
}

fn connection_request(way: &Way) -> ConnectionRequest {
    ConnectionRequest {
        from: way.from.index(),
        to: way.to.index(),
        gates: way.gates.len(),
        min_length: way.gates.len(),
        optional: way.is_window(),
    }
}

/// What a room's shape must have space for.
#[derive(Clone, Copy)]
struct SpaceNeeds {
    doors: usize,
    door_width: i32,
    entities: usize,
}

impl SpaceNeeds {
    /// Corridors may come from any side, and some of the doors may become stairs, which need open floor.
    fn are_met_by(self, shape: &Variant) -> bool {
        let connectors = shape.connectors.iter().flatten().count();
        // A designer who draws connectors draws them apart, so each can have a door.
        let has_doors = if shape.has_drawn_connectors {
            connectors >= self.doors
        } else {
            shape.connectors.iter().all(|side| !side.is_empty())
                && connectors >= CONNECTORS_PER_DOOR * self.doors
        };
        has_doors
            && shape.open_tiles() > self.doors / 2
            && shape.tiles.len() > TILES_PER_ENTITY * self.entities + TILES_PER_DOOR * self.doors
    }

    /// A bare rectangle, about twice as wide as tall unless its doors need longer walls.
    fn plain_hall(self) -> Variant {
        let Self { entities, door_width, .. } = self;
        let doors = self.doors * door_width as usize;
        let mut base_height = MIN_HALL_HEIGHT + doors.min(SMALL_HALL_CAPACITY) / 2;
        if doors + entities > SMALL_HALL_CAPACITY {
            base_height += (CONNECTORS_PER_DOOR * doors + TILES_PER_ENTITY * entities).isqrt() / 2;
        }
        let width = (2 * base_height).max(doors).min(MAX_HALL_SIDE);
        let height = base_height.max(doors / 2).min(MAX_HALL_SIDE);
        Variant::plain(width as i32, height as i32, door_width)
    }
}

/// Copies a network into a draft.
struct NetworkPainter<'a> {
    board: BoardPainter<'a>,
    /// By room. Stairs take their tiles from these before the rooms are furnished.
    floors: Vec<RoomFloor>,
}

impl NetworkPainter<'_> {
    fn paint_rooms(&mut self, network: &Network<'_>, shapes: &ChosenShapes<'_>, observer: &mut Observer<'_>) {
        for (index, piece) in network.rooms.iter().enumerate() {
            let room = PlanId::new(index);
            self.floors.push(self.board.room_floor(piece, room));
            self.board.dig_piece(piece, room);
            let area = self.board.on_map(piece, room).bounds();
            self.board.draft.report_room(room, &shapes.rules[index], area, observer);
        }
    }

    fn paint_ways(
        &mut self,
        network: &Network<'_>,
        ways: &[Way],
        door_chance: f64,
        rng: &mut Rng,
        observer: &mut Observer<'_>,
    ) -> Result<()> {
        for (way, connection) in ways.iter().zip(&network.connections) {
            let ends = [way.from, way.to];
            match connection {
                Connection::Corridor(sections) => {
                    self.board.dig_corridor(way, ends, sections, DoorwayStyle::random(door_chance, rng));
                }
                Connection::Staircase(staircase) => self.board.dig_staircase(way, ends, staircase),
                Connection::Stairs(_) if way.kind == WayKind::View => {}
                Connection::Stairs(_) if way.is_window() => {
                    let [from, to] = ends.map(|room| self.board.draft.room_id(room));
                    let notice =
                        format!("the window {from}–{to} is left out, since it would cross a corridor");
                    observer.emit(|listener| listener.on_notice(&notice));
                }
                Connection::Stairs(dead_end) => self.paint_stairs(way, dead_end)?,
            }
        }
        Ok(())
    }

    /// Adds a pair of stairs. The first stands at the end of `dead_end`, or in its room if that is empty.
    fn paint_stairs(&mut self, way: &Way, dead_end: &[Rect]) -> Result<()> {
        let spur = self.board.sections_on_map(dead_end, way.from);
        let at = match spur.last() {
            Some(section) => section.min,
            None => self.take_tile_for_stairs(way.from)?,
        };
        let far = StairEnd { room: way.to, at: self.take_tile_for_stairs(way.to)?, spur: Vec::new() };
        self.board.draft.connect_by_stairs(way, &StairEnd { room: way.from, at, spur }, &far, true);
        Ok(())
    }

    fn take_tile_for_stairs(&mut self, room: PlanId) -> Result<Pos> {
        self.floors[room.index()]
            .take_for_obstacle(&self.board.draft, 1)
            .ok_or_else(|| Error::unmet("a room is too small for its stairs"))
    }
}
