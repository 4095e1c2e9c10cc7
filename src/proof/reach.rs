//! Which places of the region graph can be reached from one of them.

use fixedbitset::FixedBitSet;

use super::budget::{Budget, OutOfBudget};
use super::region_graph::{Interaction, PlaceId, RegionGraph, START, TileRole, Transition, TransitionId};
use crate::level::Level;
use crate::level::entity::EntityId;
use crate::level::rules::Inventory;

/// Making a set of places costs one unit of work for this many, as they are only a bit each.
const PLACES_PER_UNIT: usize = 256;

pub struct Reach {
    /// By place.
    pub places: FixedBitSet,
    /// The transitions out of the reached places that were turned down.
    pub refused: Vec<TransitionId>,
    /// The first winning transition that was taken.
    pub win: Option<TransitionId>,
}

impl Reach {
    /// Takes every transition that `take` accepts. Taking one may open another, as a key does, so those
    /// refused are offered again until a whole round takes none.
    pub fn new(
        graph: &RegionGraph<'_>,
        from: PlaceId,
        budget: &mut Budget,
        mut take: impl FnMut(TransitionId, &Transition) -> bool,
    ) -> Result<Self, OutOfBudget> {
        let places = FixedBitSet::with_capacity(graph.places.len());
        let mut reach = Self { places, refused: Vec::new(), win: None };
        let mut offers = Vec::new();
        reach.enter(graph, from, &mut offers);
        loop {
            let mut took_any = false;
            let mut work = 1 + graph.places.len() / PLACES_PER_UNIT;
            while let Some(id) = offers.pop() {
                work += 1;
                let transition = graph.transition(id);
                if !take(id, transition) {
                    reach.refused.push(id);
                    continue;
                }
                took_any = true;
                match transition.to {
                    Some(to) => reach.enter(graph, to, &mut offers),
                    None => reach.win = reach.win.or(Some(id)),
                }
            }
            budget.spend(work)?;
            if !took_any {
                return Ok(reach);
            }
            offers.append(&mut reach.refused);
        }
    }

    pub fn contains(&self, place: PlaceId) -> bool {
        self.places.contains(place.index())
    }

    fn enter(&mut self, graph: &RegionGraph<'_>, place: PlaceId, offers: &mut Vec<TransitionId>) {
        if !self.contains(place) {
            self.places.insert(place.index());
            offers.extend(graph.transitions_from(place).map(|(id, _)| id));
        }
    }
}

/// How far a player would get who never spent an item and could undo any move.
///
/// At every point such a player holds all that a real one could, so no real one gets further. What this
/// does not reach is therefore out of reach for certain; what it does reach may still not be.
pub struct OptimisticReach {
    pub reach: Reach,
    pub inventory: Inventory,
}

impl OptimisticReach {
    /// `banned` is an entity to do without.
    pub fn new(
        graph: &RegionGraph<'_>,
        banned: Option<EntityId>,
        budget: &mut Budget,
    ) -> Result<Self, OutOfBudget> {
        let board = graph.board;
        let mut inventory = board.empty_inventory();
        let reach = Reach::new(graph, START, budget, |_, transition| match transition.interaction {
            _ if !board.opens(&inventory, transition.terrain) => false,
            Interaction::Free => true,
            interaction if interaction.entity() == banned => false,
            Interaction::Pickup(entity) => {
                board.trigger(&mut inventory, entity);
                true
            }
            Interaction::Lock(entity) | Interaction::Toll(entity) => board.admits(&inventory, entity),
        })?;
        Ok(Self { reach, inventory })
    }

    pub fn wins(&self) -> bool {
        self.reach.win.is_some()
    }

    /// An entity on a special tile counts as reached if the player can get next to it.
    pub fn entities_out_of_reach(&self, level: &Level, graph: &RegionGraph<'_>) -> Vec<EntityId> {
        let mut reached_regions = FixedBitSet::with_capacity(graph.regions.len());
        let mut met_entities = FixedBitSet::with_capacity(level.entities.len());
        for place in self.reach.places.ones() {
            reached_regions.insert(graph.places[place].region.index());
            for (_, transition) in graph.transitions_from(PlaceId::new(place)) {
                if let Some(entity) = graph.board.entity_at(transition.dir.after(transition.tile)) {
                    met_entities.insert(entity.index());
                }
            }
        }
        let is_reached = |index: usize| match graph.tiles.get(level.entities[index].at) {
            Some(TileRole::Plain(region, _)) => reached_regions.contains(region.index()),
            _ => met_entities.contains(index),
        };
        (0..level.entities.len()).filter(|&index| !is_reached(index)).map(EntityId::new).collect()
    }
}
