//! Which moves cannot always be undone, and so which pickups it can matter to leave behind.
//!
//! ```text
//!   @ . } . . >        @ . } . . >        a . A } . >        `}` is a one-way door
//!                      .       .            .       .
//!                      . . . . .            . . A . .
//!   risky: no way      safe: a way        safe: the way back is locked, but nobody
//!   back               leads back         gets to the door without its key
//! ```
//!
//! A transition that is not risky can be undone without gaining or losing an item. A player who takes it
//! can therefore still do all that was possible before, so the search need not treat it as a choice.
//! Calling a safe transition risky would only cost time, so every doubt is settled that way.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::budget::{Budget, OutOfBudget};
use super::reach::{OptimisticReach, Reach};
use super::region_graph::{Interaction, PlaceId, RegionGraph, Transition, TransitionId};
use crate::level::entity::EntityId;
use crate::level::rules::Inventory;

/// An inventory's set of used entities costs one unit of work for this many, as they are a bit each.
const ENTITIES_PER_UNIT: usize = 32;

pub struct Risks {
    /// By transition.
    risky: FixedBitSet,
    /// By entity: the pickups that a player could be without when taking a risky transition.
    missable: FixedBitSet,
}

impl Risks {
    pub fn is_risky(&self, id: TransitionId) -> bool {
        self.risky.contains(id.index())
    }

    pub fn is_missable(&self, entity: EntityId) -> bool {
        self.missable.contains(entity.index())
    }

    pub fn has_risky_moves(&self) -> bool {
        !self.risky.is_clear()
    }
}

/// A transition with none that leads straight back.
struct OneWay {
    id: TransitionId,
    to: PlaceId,
    /// What every player has taken and opened by the time they have made it.
    certain: Inventory,
}

pub fn assess(graph: &RegionGraph<'_>, budget: &mut Budget) -> Result<Risks, OutOfBudget> {
    let mut risks = Risks {
        risky: FixedBitSet::with_capacity(graph.transitions.len()),
        missable: FixedBitSet::with_capacity(graph.interactions.len()),
    };
    let mut one_ways = find_one_ways(graph, budget)?;
    if one_ways.is_empty() {
        return Ok(risks);
    }
    let possible = OptimisticReach::new(graph, None, budget)?.reach;
    one_ways.retain(|one_way| possible.contains(graph.transition(one_way.id).from));
    find_what_is_certain(graph, &mut one_ways, budget)?;
    mark_risky(graph, &one_ways, &mut risks, budget)?;

    for one_way in &one_ways {
        if risks.is_risky(one_way.id) {
            risks.missable.extend(one_way.certain.used.zeroes());
            // What it meets is certain after the move, but the player may never make the move.
            if let Some(entity) = graph.transition(one_way.id).interaction.entity() {
                risks.missable.insert(entity.index());
            }
        }
    }
    Ok(risks)
}

/// A transition straight back can always be taken: it enters the tile that the player had stepped into
/// before, so a door there is open and a pickup gone.
fn find_one_ways(graph: &RegionGraph<'_>, budget: &mut Budget) -> Result<Vec<OneWay>, OutOfBudget> {
    let joined: FxHashSet<(PlaceId, PlaceId)> =
        graph.transitions.iter().filter_map(|transition| Some((transition.from, transition.to?))).collect();
    let mut one_ways = Vec::new();
    for (index, transition) in graph.transitions.iter().enumerate() {
        if let Some(to) = transition.to
            && !joined.contains(&(to, transition.from))
        {
            budget.spend(graph.board.items.len() + graph.interactions.len() / ENTITIES_PER_UNIT)?;
            one_ways.push(OneWay {
                id: TransitionId::new(index),
                to,
                certain: graph.board.empty_inventory(),
            });
        }
    }
    Ok(one_ways)
}

/// If even the luckiest player cannot get to a transition without some entity, all who make it have
/// used that entity.
fn find_what_is_certain(
    graph: &RegionGraph<'_>,
    one_ways: &mut [OneWay],
    budget: &mut Budget,
) -> Result<(), OutOfBudget> {
    for &interaction in &graph.interactions {
        let Some(entity) = interaction.entity() else { continue };
        let without = OptimisticReach::new(graph, Some(entity), budget)?.reach;
        for one_way in &mut *one_ways {
            let transition = graph.transition(one_way.id);
            if transition.interaction != interaction && without.contains(transition.from) {
                continue;
            }
            if let Interaction::Pickup(_) = interaction {
                graph.board.trigger(&mut one_way.certain, entity);
            } else {
                // A door is only marked open. Its price cannot be taken from items that are not certain.
                one_way.certain.used.insert(entity.index());
            }
        }
    }
    Ok(())
}

/// A way back must not itself be risky, so each transition found risky puts the rest in doubt again.
fn mark_risky(
    graph: &RegionGraph<'_>,
    one_ways: &[OneWay],
    risks: &mut Risks,
    budget: &mut Budget,
) -> Result<(), OutOfBudget> {
    loop {
        let mut found_more = false;
        for one_way in one_ways {
            if risks.is_risky(one_way.id) {
                continue;
            }
            let way_back = Reach::new(graph, one_way.to, budget, |id, transition| {
                !risks.is_risky(id) && passes_unchanged(graph, &one_way.certain, transition)
            })?;
            if !way_back.contains(graph.transition(one_way.id).from) {
                risks.risky.insert(one_way.id.index());
                found_more = true;
            }
        }
        if !found_more {
            return Ok(());
        }
    }
}

/// Whether everyone who has done what is `certain` can take `transition`, and gains and spends nothing.
fn passes_unchanged(graph: &RegionGraph<'_>, certain: &Inventory, transition: &Transition) -> bool {
    match transition.interaction {
        _ if !graph.board.opens(certain, transition.terrain) => false,
        Interaction::Free => true,
        Interaction::Lock(entity) => graph.board.admits(certain, entity),
        Interaction::Pickup(entity) | Interaction::Toll(entity) => certain.has_used(entity),
    }
}
