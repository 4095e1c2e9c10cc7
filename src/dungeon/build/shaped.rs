//! The `shape` step: lays a mission out with a shape grammar.

use super::blueprint::{Blueprint, PlanId};
use super::draft::Draft;
use super::furnish::{Floor, furnish};
use super::loops;
use super::order::Order;
use super::tasks::Tasks;
use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::geometry::{Pos, Rect};
use crate::base::limits;
use crate::base::random::Rng;
use crate::base::watch::Watch;
use crate::dungeon::entity::EntityKind;
use crate::dungeon::terrain::{FLOOR, Legend};
use crate::grammar::graph::Graph;
use crate::grammar::shape::{Layout, PlacedRoom, ShapeGrammar};

#[derive(Clone, Debug)]
pub struct Shaped {
    grammar: ShapeGrammar,
    tasks: Tasks,
    legend: Legend,
    loops: f64,
    doors: f64,
    fill: f64,
}

impl Shaped {
    pub const KEYS: &[&str] = &["shapes", "rules", "registers", "tasks", "legend", "loops", "doors", "fill"];

    pub fn read(step: &Node) -> Result<Self> {
        let legend = Legend::for_step(step)?;
        let share =
            |key, default| step.read(key, |node| node.real(0.0..=1.0)).map(|share| share.unwrap_or(default));
        Ok(Self {
            grammar: ShapeGrammar::read(step, &|glyph| legend.get(glyph).map(|terrain| terrain.walkable))?,
            tasks: Tasks::read(step)?,
            legend,
            loops: share("loops", 0.6)?,
            doors: share("doors", 0.6)?,
            fill: share("fill", 0.0)?,
        })
    }

    pub fn run(&self, graph: &Graph, rng: &mut Rng, watch: &mut Watch<'_>) -> Result<Draft> {
        let blueprint = Blueprint::new(graph, &self.tasks, rng)?;
        let order = Order::new(&blueprint)?;
        let placed = Layout::build(&self.grammar, &order.requests, rng, watch)?;
        let corridors = placed
            .iter()
            .flat_map(|room| &room.passages)
            .flat_map(|passage| &passage.tiles)
            .map(|&at| Rect::new(at, 1, 1).grown(1));
        let pieces = placed
            .iter()
            .flat_map(|room| room.approach.iter().chain([&room.room]))
            .map(|piece| piece.bounds());
        let bounds = pieces
            .chain(corridors)
            .reduce(Rect::union)
            .ok_or_else(|| Error::input("the mission is empty"))?;
        limits::GRID_SIDE.check(bounds.width().max(bounds.height()) as usize)?;

        let mut draft = Draft::new(&blueprint, &self.legend, bounds.width(), bounds.height());
        let mut neighbours = vec![Vec::new(); placed.len()];
        let mut wards = vec![None; placed.len()];
        for (index, room) in placed.iter().enumerate() {
            let plan = order.plans[index];
            paint(&mut draft, room, plan, &order, bounds.min);
            for (passage, &way) in room.passages.iter().zip(&order.ways[index]) {
                let (from, Some(&doorway)) = (order.plans[passage.from.index()], passage.tiles.last()) else {
                    continue;
                };
                let door = blueprint.ways[way]
                    .door
                    .clone()
                    .or_else(|| rng.chance(self.doors).then(|| EntityKind::door(false)));
                draft.link(from, plan, doorway - bounds.min, door);
                neighbours[from.index()].push(plan);
                neighbours[plan.index()].push(from);
            }
            wards[plan.index()] = order.requests[index].hosts;
        }
        loops::close(&mut draft, &wards, &mut neighbours, self.loops, rng);
        self.check_fill(&draft)?;

        for (placed, &room) in placed.iter().zip(&order.plans) {
            let origin = placed.room.origin - bounds.min;
            let tiles = placed.room.tiles().map(|(at, _)| at - bounds.min).collect();
            let floor = Floor {
                room,
                tiles,
                spots: placed.room.variant.spots.iter().map(|&spot| origin + spot).collect(),
            };
            let extras = placed.things.iter().map(|thing| EntityKind::simple(thing.as_str())).collect();
            furnish(&mut draft, &blueprint, floor, extras, rng)?;
            draft.level.rooms[room.index()]
                .extra
                .insert("shape".to_owned(), placed.room.variant.name.as_str().into());
        }
        Ok(draft)
    }

    fn check_fill(&self, draft: &Draft) -> Result<()> {
        let (tiles, legend) = (draft.level.map.cells(), &draft.level.legend);
        let fill = tiles.iter().filter(|&&glyph| legend.walkable(glyph)).count() as f64 / tiles.len() as f64;
        if fill < self.fill {
            return Err(Error::unmet(format!("less than {:.0}% of the map is walkable", 100.0 * self.fill))
                .hint("lower the step's `fill`"));
        }
        Ok(())
    }
}

fn paint(draft: &mut Draft, placed: &PlacedRoom<'_>, plan: PlanId, order: &Order, origin: Pos) {
    placed.room.tiles().for_each(|(at, glyph)| draft.dig(at - origin, glyph, plan));
    for (index, passage) in placed.passages.iter().enumerate() {
        let from = order.plans[passage.from.index()];
        let approach = placed.approach.iter().filter(|_| index == 0).flat_map(|piece| piece.tiles());
        approach.for_each(|(at, glyph)| draft.dig(at - origin, glyph, from));
        for (step, &at) in passage.tiles.iter().rev().enumerate() {
            draft.dig(at - origin, FLOOR, if step == 0 { plan } else { from });
        }
    }
}
