//! Which moves cannot always be undone, and so which pickups it can matter to leave behind.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::reach::{Flood, Hope};
use super::region_graph::{Chart, Gate, Move, MoveId};
use super::{Budget, Spent};
use crate::level::entity::EntityId;
use crate::level::rules::Inventory;

pub struct Risks {
    /// By move. Every other move can be undone by moves that are not risky and change no items.
    risky: FixedBitSet,
    /// By entity: pickups that a player could be without when taking a risky move.
    missable: FixedBitSet,
}

impl Risks {
    pub fn is_risky(&self, id: MoveId) -> bool {
        self.risky.contains(id.index())
    }

    pub fn is_missable(&self, entity: EntityId) -> bool {
        self.missable.contains(entity.index())
    }

    pub fn any(&self) -> bool {
        !self.risky.is_clear()
    }
}

pub fn assess(chart: &Chart<'_>, budget: &mut Budget) -> Result<Risks, Spent> {
    let mut risks = Risks {
        risky: FixedBitSet::with_capacity(chart.moves.len()),
        missable: FixedBitSet::with_capacity(chart.gates.len()),
    };
    let joined: FxHashSet<_> = chart.moves.iter().filter_map(|step| Some((step.from, step.to?))).collect();
    let mut one_way = Vec::new();
    for (index, step) in chart.moves.iter().enumerate() {
        if let Some(to) = step.to
            && !joined.contains(&(to, step.from))
        {
            budget.spend(chart.board.items.len() + chart.gates.len() / 32)?;
            one_way.push((MoveId::new(index), to, chart.board.initial_state().inventory));
        }
    }
    if one_way.is_empty() {
        return Ok(risks);
    }

    // What a player is sure to have done by the time of each such move: that without which it
    // cannot be reached.
    let possible = Hope::new(chart, None, budget)?.flood.reached;
    one_way.retain(|(id, ..)| possible.contains(chart.get(*id).from.index()));
    for (gate, entity) in chart.gates.iter().filter_map(|gate| Some((gate, gate.entity()?))) {
        let without = Hope::new(chart, Some(entity), budget)?.flood.reached;
        for (id, _, sure) in &mut one_way {
            let step = chart.get(*id);
            if step.gate == *gate || !without.contains(step.from.index()) {
                match gate {
                    Gate::Pickup(_) => _ = chart.board.trigger(sure, entity),
                    _ => sure.used.insert(entity.index()),
                }
            }
        }
    }

    // A way back must not itself be risky, so each move found risky puts the rest in doubt.
    let mut settled = false;
    while !std::mem::replace(&mut settled, true) {
        for (id, to, sure) in &one_way {
            if risks.is_risky(*id) {
                continue;
            }
            let back =
                Flood::new(chart, *to, budget, |id, step| !risks.is_risky(id) && passes(chart, sure, step))?;
            if !back.reached.contains(chart.get(*id).from.index()) {
                risks.risky.insert(id.index());
                settled = false;
            }
        }
    }
    for (id, _, sure) in one_way.iter().filter(|(id, ..)| risks.risky.contains(id.index())) {
        risks.missable.extend(sure.used.zeroes().chain(chart.get(*id).gate.entity().map(EntityId::index)));
    }
    Ok(risks)
}

fn passes(chart: &Chart<'_>, sure: &Inventory, step: &Move) -> bool {
    match step.gate {
        Gate::Free => true,
        Gate::Lock(entity) => chart.board.admits(sure, entity),
        Gate::Pickup(entity) | Gate::Toll(entity) => sure.has_used(entity),
    }
}
