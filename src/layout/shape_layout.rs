//! The `shape` step: lays a mission out with a shape grammar.

use super::blueprint::Blueprint;
use super::build_order::Order;
use super::draft::Draft;
use super::furnish::{Floor, furnish};
use super::placement::Layout;
use super::shortcuts;
use super::tasks::Tasks;
use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::geometry::{Pos, Rect};
use crate::base::limits;
use crate::base::observer::Observer;
use crate::base::random::Rng;
use crate::grammar::graph::Graph;
use crate::grammar::shape::{Piece, ShapeGrammar};
use crate::level::entity::EntityKind;
use crate::level::terrain::Legend;

#[derive(Clone, Debug)]
pub struct ShapeLayout {
    pub(super) grammar: ShapeGrammar,
    pub(super) tasks: Tasks,
    pub(super) legend: Legend,
    pub(super) loops: f64,
    pub(super) doors: f64,
    pub(super) fill: f64,
    pub(super) loose: bool,
}

impl ShapeLayout {
    pub const KEYS: &[&str] =
        &["shapes", "rules", "registers", "tasks", "legend", "loops", "doors", "fill", "loose"];

    pub fn read(step: &Node) -> Result<Self> {
        let legend = Legend::for_step(step)?;
        let share = |key, default| {
            step.optional(key, |node| node.number(0.0..=1.0)).map(|share| share.unwrap_or(default))
        };
        Ok(Self {
            grammar: ShapeGrammar::read(step, &|glyph| legend.get(glyph).map(|terrain| terrain.walkable))?,
            tasks: Tasks::read(step)?,
            legend,
            loops: share("loops", 0.6)?,
            doors: share("doors", 0.6)?,
            fill: share("fill", 0.0)?,
            loose: step.optional("loose", Node::boolean)?.unwrap_or(true),
        })
    }

    pub fn run(&self, graph: &Graph, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<Draft> {
        let blueprint = Blueprint::new(graph, &self.tasks)?;
        let (rooms, ways) = (blueprint.rooms.len(), blueprint.ways.len());
        // A loop that will not close is better left to the next attempt than taken up again and again.
        let patience =
            if ways > rooms + 1 { if rooms > 40 { 20 * rooms } else { 3 * rooms } } else { 200 + 8 * rooms };
        self.grow(&blueprint, &Order::new(&blueprint, self.loose)?, patience, rng, observer)
    }

    pub(super) fn grow(
        &self,
        blueprint: &Blueprint,
        order: &Order,
        patience: usize,
        rng: &mut Rng,
        observer: &mut Observer<'_>,
    ) -> Result<Draft> {
        let placed = Layout::build(&self.grammar, &order.requests, patience, rng)?;
        let corridors = placed
            .iter()
            .flat_map(|room| &room.passages)
            .flat_map(|passage| &passage.tiles)
            .map(|&at| Rect::new(at, 1, 1).expanded(1));
        let pieces = placed
            .iter()
            .flat_map(|room| room.approach.iter().chain([&room.room]))
            .map(|piece| piece.bounds());
        let bounds = pieces
            .chain(corridors)
            .reduce(Rect::union)
            .ok_or_else(|| Error::input("the mission is empty"))?;
        limits::GRID_SIDE.check(bounds.width().max(bounds.height()) as usize)?;

        let mut draft = Draft::new(blueprint, &self.legend, bounds.width(), bounds.height());
        let mut neighbours = vec![Vec::new(); placed.len()];
        let mut wards = vec![None; placed.len()];
        for (index, room) in placed.iter().enumerate() {
            let plan = order.plans[index];
            room.room.tiles().for_each(|(at, glyph)| draft.dig(at - bounds.min, glyph, plan));
            for (number, (passage, &way)) in room.passages.iter().zip(&order.ways[index]).enumerate() {
                let from = order.plans[passage.from.index()];
                let approach = room.approach.iter().filter(|_| number == 0).flat_map(|piece| piece.tiles());
                approach.for_each(|(at, glyph)| draft.dig(at - bounds.min, glyph, from));
                let tiles: Vec<Pos> = passage.tiles.iter().map(|&at| at - bounds.min).collect();
                draft.connect(blueprint.ways[way].single()?, (from, plan), &tiles, rng.chance(self.doors));
                neighbours[from.index()].push(plan);
                neighbours[plan.index()].push(from);
            }
            wards[plan.index()] = order.requests[index].hosts;
            let area = room.approach.iter().map(Piece::bounds).fold(room.room.bounds(), Rect::union);
            draft.report(
                &room.rules,
                Rect::new(area.min - bounds.min, area.width(), area.height()),
                plan,
                observer,
            );
        }
        if self.loops > 0.0 {
            shortcuts::close(&mut draft, &wards, &mut neighbours, self.loops, rng);
        }
        self.check_fill(&draft)?;

        for (placed, &room) in placed.iter().zip(&order.plans) {
            let extras =
                placed.things.iter().map(|thing| EntityKind::from_type_name(thing.as_str())).collect();
            furnish(&mut draft, blueprint, Floor::of(&placed.room, room, bounds.min), extras, rng)?;
        }
        Ok(draft)
    }

    fn check_fill(&self, draft: &Draft) -> Result<()> {
        let (tiles, legend) = (draft.level.map.cells(), &draft.level.legend);
        let fill =
            tiles.iter().filter(|&&glyph| legend.is_walkable(glyph)).count() as f64 / tiles.len() as f64;
        if fill < self.fill {
            return Err(Error::unmet(format!("less than {:.0}% of the map is walkable", 100.0 * self.fill))
                .hint("lower the step's `fill`"));
        }
        Ok(())
    }
}
