//! The `layout` step: a place for every room of any connected graph.
//!
//! Growing a level room by room, as the `shape` step does, packs best. But only a graph with few loops
//! is likely to close that way, so any other is laid out as a [`Network`].

use super::blueprint::{Blueprint, PlanId, Way};
use super::build_order::{Attachment, BuildOrder};
use super::draft::{DoorwayStyle, Draft, WayPath, map_bounds, rect_on_map, tiles_on_map};
use super::furnish::{RoomFloor, furnish};
use super::placement::{Connection, ConnectionRequest, Network, RoomRequest};
use super::shape_layout::ShapeLayout;
use crate::base::document::Node;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::geometry::Pos;
use crate::base::limits;
use crate::base::name::Symbol;
use crate::base::observer::Observer;
use crate::base::random::Rng;
use crate::grammar::graph::Graph;
use crate::grammar::shape::Variant;
use crate::level::entity::{Entity, EntityKind};

/// Growing is tried for a graph with two loops, and one more for each so many rooms.
const ROOMS_PER_GROWN_LOOP: usize = 16;
/// Growing gets little backtracking, since there is a network to fall back on. That is slow for a large
/// graph, which therefore gets more.
const SMALL_GRAPH_UNDOS: usize = 20;
const LARGE_GRAPH_UNDOS_PER_ROOM: usize = 2;
const MAX_SMALL_GRAPH_ROOMS: usize = 100;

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
}

impl GraphLayout {
    pub const KEYS: &[&str] = &["shapes", "rules", "registers", "tasks", "legend", "doors"];

    pub fn read(step: &Node) -> Result<Self> {
        // The level must have exactly the graph's connections: no shortcuts, and no stand-ins for parents.
        let settings =
            ShapeLayout { loop_chance: 0.0, attachment: Attachment::ParentOnly, ..ShapeLayout::read(step)? };
        Ok(Self { settings })
    }

    pub fn run(&self, graph: &Graph, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<Draft> {
        let blueprint = Blueprint::new(graph, &self.settings.tasks)?;
        limits::ROOMS.check(blueprint.rooms.len())?;
        limits::CONNECTIONS.check(blueprint.ways.len())?;
        let order = BuildOrder::new(&blueprint, self.settings.attachment)?;

        if is_worth_growing(&blueprint) {
            match self.settings.grow(&blueprint, &order, undo_budget(&blueprint), rng, observer) {
                Err(error) if error.kind() == ErrorKind::Unmet => {}
                result => return result,
            }
        }
        self.lay_out_network(&blueprint, &order, rng, observer)
    }

    /// Runs the stages from placing to furnishing.
    fn lay_out_network(
        &self,
        blueprint: &Blueprint,
        order: &BuildOrder,
        rng: &mut Rng,
        observer: &mut Observer<'_>,
    ) -> Result<Draft> {
        let shapes = self.choose_shapes(blueprint, order, rng)?;
        let requests: Vec<ConnectionRequest> = blueprint.ways.iter().map(connection_request).collect();
        let network = Network::build(&shapes.variants, &requests, rng)?;

        let corridor_tiles = network.connections.iter().flat_map(Connection::tiles);
        let bounds = map_bounds(network.rooms.iter(), corridor_tiles)
            .ok_or_else(|| Error::input("the graph is empty"))?;
        let mut painter = NetworkPainter {
            draft: Draft::new(blueprint, &self.settings.legend, bounds.width(), bounds.height()),
            floors: Vec::new(),
            origin: bounds.min,
        };
        painter.paint_rooms(&network, &shapes, observer);
        painter.paint_ways(&network, &blueprint.ways, self.settings.door_chance, rng, observer)?;

        let NetworkPainter { mut draft, floors, .. } = painter;
        for floor in floors {
            furnish(&mut draft, blueprint, floor, &[], rng)?;
        }
        Ok(draft)
    }

    fn choose_shapes(
        &self,
        blueprint: &Blueprint,
        order: &BuildOrder,
        rng: &mut Rng,
    ) -> Result<ChosenShapes<'_>> {
        let mut rooms: Vec<_> = order.rooms.iter().map(|room| room.plan).zip(&order.requests).collect();
        rooms.sort_by_key(|&(plan, _)| plan);
        let mut shapes = ChosenShapes::default();
        for (plan, request) in rooms {
            let needs = SpaceNeeds {
                doors: request.context.exits + 1,
                entities: blueprint.room(plan).contents.len(),
            };
            let derived = self.derive_shape(request, needs, rng)?;
            let (variant, rules) = derived.unwrap_or_else(|| (needs.plain_hall(), Vec::new()));
            shapes.variants.push(variant);
            shapes.rules.push(rules);
        }
        Ok(shapes)
    }

    /// A large enough shape from the room's rule, if one turns up, with the rules that led to it.
    fn derive_shape(
        &self,
        request: &RoomRequest,
        needs: SpaceNeeds,
        rng: &mut Rng,
    ) -> Result<Option<(Variant, Vec<&Symbol>)>> {
        for _ in 0..SHAPE_TRIES {
            let derivation = self.settings.grammar.derive(&request.symbol, request.context, rng)?;
            // The shapes before the last are its approach, and a network digs its own corridors.
            let Some(&(template, stretch)) = derivation.shapes.last() else { continue };
            let Some(variant) = rng.pick(template.variants(stretch)) else { continue };
            if needs.are_met_by(variant) {
                return Ok(Some((variant.clone(), derivation.rules)));
            }
        }
        Ok(None)
    }
}

/// A grown level has only doorways for its gates, so no way may have more than one.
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
        optional: way.is_window(),
    }
}

/// What a room's shape must have space for.
#[derive(Clone, Copy)]
struct SpaceNeeds {
    doors: usize,
    entities: usize,
}

impl SpaceNeeds {
    /// Corridors may come from any side, and some of the doors may become stairs, which need open floor.
    fn are_met_by(self, shape: &Variant) -> bool {
        shape.connectors.iter().all(|side| !side.is_empty())
            && shape.connectors.iter().flatten().count() >= CONNECTORS_PER_DOOR * self.doors
            && shape.open_tiles() > self.doors / 2
            && shape.tiles.len() > TILES_PER_ENTITY * self.entities + TILES_PER_DOOR * self.doors
    }

    /// A bare rectangle, about twice as wide as tall unless its doors need longer walls.
    fn plain_hall(self) -> Variant {
        let Self { doors, entities } = self;
        let mut base_height = MIN_HALL_HEIGHT + doors.min(SMALL_HALL_CAPACITY) / 2;
        if doors + entities > SMALL_HALL_CAPACITY {
            base_height += (CONNECTORS_PER_DOOR * doors + TILES_PER_ENTITY * entities).isqrt() / 2;
        }
        let width = (2 * base_height).max(doors).min(MAX_HALL_SIDE);
        let height = base_height.max(doors / 2).min(MAX_HALL_SIDE);
        Variant::plain(width as i32, height as i32)
    }
}

/// Copies a network into a draft.
struct NetworkPainter {
    draft: Draft,
    /// By room. Stairs take their tiles from these before the rooms are furnished.
    floors: Vec<RoomFloor>,
    /// Where the map begins on the network's board.
    origin: Pos,
}

impl NetworkPainter {
    fn paint_rooms(&mut self, network: &Network<'_>, shapes: &ChosenShapes<'_>, observer: &mut Observer<'_>) {
        for (index, piece) in network.rooms.iter().enumerate() {
            let room = PlanId::new(index);
            self.floors.push(RoomFloor::of_piece(room, piece, self.origin));
            self.draft.dig_piece(piece, self.origin, room);
            self.draft.report_room(
                room,
                &shapes.rules[index],
                rect_on_map(piece.bounds(), self.origin),
                observer,
            );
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
            let tiles = tiles_on_map(connection.tiles(), self.origin);
            match connection {
                Connection::Corridor(_) => {
                    let path = WayPath { from: way.from, to: way.to, tiles: &tiles };
                    self.draft.connect(way, &path, DoorwayStyle::random(door_chance, rng));
                }
                Connection::Stairs(_) if way.is_window() => {
                    let from = self.draft.room_id(way.from);
                    let to = self.draft.room_id(way.to);
                    let notice =
                        format!("the window {from}–{to} is left out, since it would cross a corridor");
                    observer.emit(|listener| listener.on_notice(&notice));
                }
                Connection::Stairs(_) => self.paint_stairs(way, &tiles)?,
            }
        }
        Ok(())
    }

    /// Adds a pair of stairs. The first stands at the end of `dead_end`, or in its room if that is empty.
    fn paint_stairs(&mut self, way: &Way, dead_end: &[Pos]) -> Result<()> {
        let near = match dead_end.last() {
            Some(&at) => at,
            None => self.take_tile_for_stairs(way.from)?,
        };
        let far = self.take_tile_for_stairs(way.to)?;
        self.draft.connect_by_stairs(way, dead_end);
        self.draft.add_entity(Entity::new(near, EntityKind::Stairs { to: far }), way.from);
        self.draft.add_entity(Entity::new(far, EntityKind::Stairs { to: near }), way.to);
        Ok(())
    }

    fn take_tile_for_stairs(&mut self, room: PlanId) -> Result<Pos> {
        self.floors[room.index()]
            .take_for_obstacle(&self.draft.level)
            .ok_or_else(|| Error::unmet("a room is too small for its stairs"))
    }
}
