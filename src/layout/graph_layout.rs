//! The `layout` step: a place for every room of any connected graph.

use super::blueprint::{Blueprint, PlanId};
use super::build_order::Order;
use super::draft::Draft;
use super::furnish::{Floor, furnish};
use super::placement::{Connection, ConnectionRequest, Network};
use super::shape_layout::ShapeLayout;
use crate::base::document::Node;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::geometry::{Pos, Rect};
use crate::base::limits;
use crate::base::name::Symbol;
use crate::base::observer::{Event, Observer};
use crate::base::random::Rng;
use crate::grammar::graph::Graph;
use crate::grammar::shape::Variant;
use crate::level::entity::{Entity, EntityKind};

#[derive(Clone, Debug)]
pub struct GraphLayout(ShapeLayout);

impl GraphLayout {
    pub const KEYS: &[&str] = &["shapes", "rules", "registers", "tasks", "legend", "doors"];

    pub fn read(step: &Node) -> Result<Self> {
        Ok(Self(ShapeLayout { loops: 0.0, loose: false, ..ShapeLayout::read(step)? }))
    }

    pub fn run(&self, graph: &Graph, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<Draft> {
        let blueprint = Blueprint::new(graph, &self.0.tasks)?;
        let (rooms, ways) = (blueprint.rooms.len(), &blueprint.ways);
        limits::ROOMS.check(rooms)?;
        limits::CONNECTIONS.check(ways.len())?;
        let order = Order::new(&blueprint, false)?;
        // Growing it room by room packs best, but only a graph with few loops is likely to close.
        if ways.len() <= rooms + 1 + rooms / 16 && ways.iter().all(|way| way.gates.len() <= 1) {
            match self.0.grow(&blueprint, &order, if rooms > 100 { 2 * rooms } else { 20 }, rng, observer) {
                Err(error) if error.kind() == ErrorKind::Unmet => {}
                result => return result,
            }
        }
        let (shapes, rules): (Vec<_>, Vec<_>) = self.shapes(&blueprint, &order, rng)?.into_iter().unzip();
        let demand = |way: &crate::layout::blueprint::Way| ConnectionRequest {
            from: way.from.index(),
            to: way.to.index(),
            gates: way.gates.len(),
            optional: way.window,
        };
        let demands: Vec<ConnectionRequest> = ways.iter().map(demand).collect();
        self.paint(&blueprint, &Network::build(&shapes, &demands, rng)?, &rules, rng, observer)
    }

    /// By room: a shape from its rule that has space for its doors and things, or else a plain hall;
    /// and the rules that led to it.
    fn shapes(
        &self,
        blueprint: &Blueprint,
        order: &Order,
        rng: &mut Rng,
    ) -> Result<Vec<(Variant, Vec<&Symbol>)>> {
        let mut requests: Vec<_> = order.plans.iter().zip(&order.requests).collect();
        requests.sort_by_key(|(plan, _)| **plan);
        let shape = |(plan, request): (&PlanId, &super::placement::Request)| {
            let (doors, things) = (request.context.exits + 1, blueprint.rooms[plan.index()].things.len());
            let is_roomy = |it: &&Variant| {
                let sides = it.connectors.iter().filter(|side| !side.is_empty()).count();
                sides == 4
                    && it.connectors.iter().flatten().count() >= 4 * doors
                    && it.open_tiles() > doors / 2
                    && it.tiles.len() > 3 * things + 5 * doors
            };
            for _ in 0..8 {
                let mut derivation = self.0.grammar.derive(&request.symbol, request.context, rng)?;
                let last = derivation.shapes.pop();
                if let Some(found) =
                    last.and_then(|(template, stretch)| rng.pick(template.variants(stretch))).filter(is_roomy)
                {
                    return Ok((found.clone(), derivation.rules));
                }
            }
            let height = (4
                + doors.min(8) / 2
                + (4 * doors + 3 * things).isqrt() / 2 * usize::from(doors + things > 8))
            .min(58);
            Ok((
                Variant::plain((2 * height).max(doors).min(58) as i32, height.max(doors / 2).min(58) as i32),
                Vec::new(),
            ))
        };
        requests.into_iter().map(shape).collect()
    }

    fn paint(
        &self,
        blueprint: &Blueprint,
        network: &Network<'_>,
        rules: &[Vec<&Symbol>],
        rng: &mut Rng,
        observer: &mut Observer<'_>,
    ) -> Result<Draft> {
        let dug =
            network.outcomes.iter().flat_map(Connection::tiles).map(|&at| Rect::new(at, 1, 1).expanded(1));
        let bounds = network.rooms.iter().map(|room| room.bounds()).chain(dug).reduce(Rect::union);
        let bounds = bounds.ok_or_else(|| Error::input("the graph is empty"))?;
        let mut draft = Draft::new(blueprint, &self.0.legend, bounds.width(), bounds.height());
        let mut floors: Vec<Floor> = (0..)
            .zip(&network.rooms)
            .map(|(index, room)| Floor::of(room, PlanId::new(index), bounds.min))
            .collect();
        for (floor, room) in floors.iter().zip(&network.rooms) {
            room.tiles().for_each(|(at, glyph)| draft.dig(at - bounds.min, glyph, floor.room));
            let area = Rect::new(room.origin - bounds.min, room.bounds().width(), room.bounds().height());
            draft.report(&rules[floor.room.index()], area, floor.room, observer);
        }
        for (way, outcome) in blueprint.ways.iter().zip(&network.outcomes) {
            let tiles: Vec<Pos> = outcome.tiles().iter().map(|&at| at - bounds.min).collect();
            match outcome {
                Connection::Corridor(_) => {
                    draft.connect(way, (way.from, way.to), &tiles, rng.chance(self.0.doors))
                }
                Connection::Stairs(_) if way.window => {
                    let (from, to) =
                        (&blueprint.rooms[way.from.index()].id, &blueprint.rooms[way.to.index()].id);
                    observer.emit(Event::Notice(&format!(
                        "the window {from}–{to} is left out, since it would cross a corridor"
                    )));
                }
                Connection::Stairs(_) => {
                    let mut landing = |room: PlanId| {
                        floors[room.index()]
                            .take_open(&draft.level)
                            .ok_or_else(|| Error::unmet("a room is too small for its stairs"))
                    };
                    let ends =
                        [tiles.last().map_or_else(|| landing(way.from), |&at| Ok(at))?, landing(way.to)?];
                    draft.dead_end(way, &tiles);
                    for (room, at, to) in [(way.from, ends[0], ends[1]), (way.to, ends[1], ends[0])] {
                        let room = Some(blueprint.rooms[room.index()].id.clone());
                        draft
                            .level
                            .entities
                            .push(Entity { room, ..Entity::new(at, EntityKind::Stairs { to }) });
                    }
                }
            }
        }
        floors.into_iter().try_for_each(|floor| furnish(&mut draft, blueprint, floor, Vec::new(), rng))?;
        Ok(draft)
    }
}
