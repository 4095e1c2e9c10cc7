//! Spreading over the chart from one place.

use fixedbitset::FixedBitSet;

use super::region_graph::{Chart, Gate, Ground, Move, MoveId, PlaceId, START};
use super::{Budget, Spent};
use crate::level::Level;
use crate::level::entity::EntityId;
use crate::level::rules::Inventory;

pub struct Flood {
    pub reached: FixedBitSet,
    /// The moves out of the reached places that were turned down.
    pub refused: Vec<MoveId>,
    pub win: Option<MoveId>,
}

impl Flood {
    /// Takes every move that `take` accepts. Since taking one may open another, refused moves are
    /// offered again until nothing changes.
    pub fn new(
        chart: &Chart<'_>,
        from: PlaceId,
        budget: &mut Budget,
        mut take: impl FnMut(MoveId, &Move) -> bool,
    ) -> Result<Self, Spent> {
        let mut flood =
            Self { reached: FixedBitSet::with_capacity(chart.places.len()), refused: Vec::new(), win: None };
        flood.reached.insert(from.index());
        let mut open: Vec<MoveId> = chart.moves_from(from).map(|(id, _)| id).collect();
        loop {
            let (mut changed, mut work) = (false, 1 + chart.places.len() / 256);
            while let Some(id) = open.pop() {
                work += 1;
                let step = chart.get(id);
                if !take(id, step) {
                    flood.refused.push(id);
                    continue;
                }
                changed = true;
                match step.to {
                    None => flood.win = flood.win.or(Some(id)),
                    Some(to) if !flood.reached.put(to.index()) => {
                        open.extend(chart.moves_from(to).map(|(id, _)| id))
                    }
                    Some(_) => {}
                }
            }
            budget.spend(work)?;
            if !changed {
                return Ok(flood);
            }
            std::mem::swap(&mut open, &mut flood.refused);
        }
    }
}

/// How far a player would get who never spent an item and could undo any move. No real one gets
/// further.
pub struct Hope {
    pub flood: Flood,
    pub inventory: Inventory,
    pub wins: bool,
}

impl Hope {
    /// `banned` is an entity to do without.
    pub fn new(chart: &Chart<'_>, banned: Option<EntityId>, budget: &mut Budget) -> Result<Self, Spent> {
        let board = chart.board;
        let mut inventory = board.initial_state().inventory;
        let flood = Flood::new(chart, START, budget, |_, step| match step.gate {
            Gate::Free => true,
            gate if gate.entity() == banned => false,
            Gate::Pickup(entity) => {
                board.trigger(&mut inventory, entity);
                true
            }
            Gate::Lock(entity) | Gate::Toll(entity) => board.admits(&inventory, entity),
        })?;
        Ok(Self { wins: flood.win.is_some(), flood, inventory })
    }

    pub fn out_of_reach(&self, level: &Level, chart: &Chart<'_>) -> Vec<EntityId> {
        let mut areas = FixedBitSet::with_capacity(chart.areas.len());
        let mut met = FixedBitSet::with_capacity(level.entities.len());
        for place in self.flood.reached.ones() {
            areas.insert(chart.places[place].area.index());
            let entities = chart
                .moves_from(PlaceId::new(place))
                .filter_map(|(_, step)| chart.board.entity_at(step.tile.step(step.dir)));
            met.extend(entities.map(EntityId::index));
        }
        let reached = |index: usize| match chart.ground.get(level.entities[index].at) {
            Some(Ground::Plain(area, _)) => areas.contains(area.index()),
            _ => met.contains(index),
        };
        (0..level.entities.len()).filter(|&index| !reached(index)).map(EntityId::new).collect()
    }
}
