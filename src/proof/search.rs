//! Tries every order of the real choices in a level.
//!
//! A *situation* is all that the player can reach and do without committing to anything. It ends at
//! the choices: a toll that might be regretted, a risky move, a pickup that could be left behind one.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::reach::Flood;
use super::region_graph::{Chart, Gate, MoveId, PlaceId, START};
use super::risk::Risks;
use super::{Budget, Spent};
use crate::level::entity::EntityId;
use crate::level::rules::{ChannelBits, Effect, Inventory, ItemId};

/// Once a win and a dead end are both known the verdict is too. The search goes on to this many
/// situations, to find the earliest move that loses rather than just some move.
const ENOUGH: usize = 2_000;

/// Entities to set off in any order, then one move to make.
#[derive(Clone, Debug)]
pub struct Leg {
    pub errands: Vec<EntityId>,
    pub last: MoveId,
}

pub struct Findings {
    pub win: Option<Vec<Leg>>,
    /// Ends in a position that is certainly lost.
    pub loss: Option<Vec<Leg>>,
    /// Whether every situation was tried.
    pub complete: bool,
}

struct Situation {
    inventory: Inventory,
    /// The situation and the choice that first led here.
    origin: Option<(usize, MoveId)>,
    /// Those that lead here.
    sources: Vec<usize>,
    untried: Vec<MoveId>,
    win: Option<MoveId>,
}

/// A dead-end room's lock and contents: two alike are interchangeable.
#[derive(Clone, PartialEq)]
struct Closet {
    needs: Vec<(ItemId, u32)>,
    consumes: bool,
    gives: Vec<ItemId>,
}

pub struct Search<'a> {
    chart: &'a Chart<'a>,
    risks: &'a Risks,
    situations: Vec<Situation>,
    known: FxHashMap<(usize, FixedBitSet), usize>,
    closets: FxHashMap<MoveId, Option<Closet>>,
    has_channels: bool,
}

impl<'a> Search<'a> {
    pub fn new(chart: &'a Chart<'a>, risks: &'a Risks) -> Self {
        let has_channels = chart.places.iter().any(|place| place.channels != ChannelBits::default());
        Self {
            chart,
            risks,
            situations: Vec::new(),
            known: FxHashMap::default(),
            closets: FxHashMap::default(),
            has_channels,
        }
    }

    pub fn run(mut self, budget: &mut Budget) -> Findings {
        let complete = self.explore(budget).unwrap_or(false);
        let winner = self.situations.iter().position(|situation| situation.win.is_some());
        let win = winner.and_then(|index| Some(self.route(index, self.situations[index].win?)));

        // A situation is lost if it leads neither to a win nor to anything untried.
        let mut hopeful: Vec<bool> =
            self.situations.iter().map(|it| it.win.is_some() || !it.untried.is_empty()).collect();
        let mut open: Vec<usize> = (0..hopeful.len()).filter(|&index| hopeful[index]).collect();
        while let Some(index) = open.pop() {
            let sources = self.situations[index].sources.iter();
            open.extend(sources.filter(|&&source| !std::mem::replace(&mut hopeful[source], true)));
        }
        let lost = hopeful.iter().position(|hopeful| !hopeful);
        let loss = lost
            .and_then(|index| self.situations[index].origin)
            .map(|(before, last)| self.route(before, last));
        Findings { win, loss, complete }
    }

    /// Depth first. Tells whether it tried everything.
    fn explore(&mut self, budget: &mut Budget) -> Result<bool, Spent> {
        self.enter(START, self.chart.board.initial_state().inventory, None, budget)?;
        let (mut path, mut won, mut stuck) = (vec![0], false, false);
        while let Some(&index) = path.last() {
            let situation = &self.situations[index];
            won |= situation.win.is_some();
            if won && stuck && self.situations.len() > ENOUGH {
                return Ok(false);
            }
            let Some(&choice) = situation.untried.last() else {
                path.pop();
                continue;
            };
            let (step, mut inventory) = (self.chart.get(choice), situation.inventory.clone());
            if let Gate::Pickup(entity) | Gate::Toll(entity) = step.gate {
                self.chart.board.trigger(&mut inventory, entity);
            }
            let count = self.situations.len();
            let next = self.enter(step.to.unwrap_or(step.from), inventory, Some((index, choice)), budget)?;
            self.situations[index].untried.pop();
            self.situations[next].sources.push(index);
            if next == count {
                stuck |= self.situations[next].win.is_none() && self.situations[next].untried.is_empty();
                path.push(next);
            }
        }
        Ok(true)
    }

    /// Does everything harmless from `place`, and returns the index of the situation that results.
    fn enter(
        &mut self,
        place: PlaceId,
        mut inventory: Inventory,
        origin: Option<(usize, MoveId)>,
        budget: &mut Budget,
    ) -> Result<usize, Spent> {
        let (chart, risks, board) = (self.chart, self.risks, self.chart.board);
        budget.spend(100 + chart.gates.len() + inventory.held.len())?;
        let mut owed = self.owed(&inventory);
        let flood = Flood::new(chart, place, budget, |id, step| match step.gate {
            _ if risks.is_risky(id) => false,
            Gate::Free => true,
            Gate::Lock(entity) => board.admits(&inventory, entity),
            Gate::Pickup(entity) | Gate::Toll(entity) if inventory.has_used(entity) => true,
            Gate::Pickup(_) | Gate::Toll(_) if step.to.is_none() => {
                step.gate.entity().is_some_and(|it| board.admits(&inventory, it))
            }
            Gate::Pickup(entity) => !risks.is_missable(entity) && board.trigger(&mut inventory, entity),
            Gate::Toll(entity) => {
                // With enough in hand for every door that is left, paying can never be regretted.
                let Effect::Door { needs, consumes } = board.effect(entity) else { return false };
                if needs
                    .iter()
                    .any(|(item, count)| inventory.held[item.index()] < owed[item.index()].max(*count))
                {
                    return false;
                }
                needs.iter().filter(|_| *consumes).for_each(|(item, count)| owed[item.index()] -= count);
                board.trigger(&mut inventory, entity)
            }
        })?;
        let key = (flood.reached.minimum().unwrap_or(0), inventory.used.clone());
        if let Some(&index) = self.known.get(&key) {
            return Ok(index);
        }
        // Without risky moves, a goal that is in reach stays in reach, unless it has a toll on it.
        let is_free = |win| !matches!(chart.get(win).gate, Gate::Toll(_));
        let untried = if flood.win.is_some_and(is_free) && !risks.any() {
            Vec::new()
        } else {
            self.choices(&flood, &inventory, budget)?
        };
        self.known.insert(key, self.situations.len());
        self.situations.push(Situation { inventory, origin, sources: Vec::new(), untried, win: flood.win });
        Ok(self.situations.len() - 1)
    }

    /// By item: enough to open every toll that is still shut, in any order.
    fn owed(&self, inventory: &Inventory) -> Vec<u32> {
        let (mut spent, mut shown) = (vec![0u32; inventory.held.len()], vec![0; inventory.held.len()]);
        for gate in &self.chart.gates {
            if let Gate::Toll(entity) = *gate
                && let Effect::Door { needs, consumes } = self.chart.board.effect(entity)
                && !inventory.has_used(entity)
            {
                for &(item, count) in needs {
                    match consumes {
                        true => spent[item.index()] += count,
                        false => shown[item.index()] = count.max(shown[item.index()]),
                    }
                }
            }
        }
        spent.iter().zip(shown).map(|(spent, shown)| spent + shown).collect()
    }

    fn choices(
        &mut self,
        flood: &Flood,
        inventory: &Inventory,
        budget: &mut Budget,
    ) -> Result<Vec<MoveId>, Spent> {
        let (mut choices, mut taken, mut closets) =
            (Vec::new(), FixedBitSet::with_capacity(self.chart.gates.len()), Vec::new());
        for &id in &flood.refused {
            let entity = self.chart.get(id).gate.entity();
            if entity.is_some_and(|entity| !self.chart.board.admits(inventory, entity)) {
                continue;
            }
            // Unless the move is risky, the side from which an entity is met makes no difference.
            if !self.risks.is_risky(id) && entity.is_some_and(|entity| taken.put(entity.index())) {
                continue;
            }
            match self.closet(id, budget)? {
                Some(closet) if closets.contains(&closet) => continue,
                closet => closets.extend(closet),
            }
            choices.push(id);
        }
        Ok(choices)
    }

    /// What lies behind a toll, if it is a dead end with nothing but pickups.
    fn closet(&mut self, id: MoveId, budget: &mut Budget) -> Result<Option<Closet>, Spent> {
        let (chart, door) = (self.chart, self.chart.get(id));
        let (Gate::Toll(entity), Some(inside), false) =
            (door.gate, door.to, self.has_channels || self.risks.any())
        else {
            return Ok(None);
        };
        if let Some(known) = self.closets.get(&id) {
            return Ok(known.clone());
        }
        let mut inventory = chart.board.initial_state().inventory;
        let flood = Flood::new(chart, inside, budget, |_, step| match step.gate {
            _ if step.from == inside && step.to == Some(door.from) => false,
            Gate::Pickup(pickup) => chart.board.trigger(&mut inventory, pickup) | true,
            gate => gate == Gate::Free || gate == door.gate,
        })?;
        let sealed = flood.win.is_none()
            && !flood.reached.contains(door.from.index())
            && !flood.reached.contains(START.index())
            && flood
                .refused
                .iter()
                .map(|&id| chart.get(id))
                .all(|step| step.from == inside && step.to == Some(door.from));
        let gives = inventory
            .held
            .iter()
            .enumerate()
            .flat_map(|(item, &count)| vec![ItemId::new(item); count as usize]);
        let closet = match chart.board.effect(entity) {
            Effect::Door { needs, consumes } if sealed => {
                Some(Closet { needs: needs.clone(), consumes: *consumes, gives: gives.collect() })
            }
            _ => None,
        };
        self.closets.insert(id, closet.clone());
        Ok(closet)
    }

    /// The legs from the start through situation `index`, ending with the move `last`.
    fn route(&self, index: usize, last: MoveId) -> Vec<Leg> {
        let mut legs = Vec::new();
        let mut next = Some((index, last));
        while let Some((index, last)) = next {
            let situation = &self.situations[index];
            let mut errands = situation.inventory.used.clone();
            if let Some((before, _)) = situation.origin {
                errands.difference_with(&self.situations[before].inventory.used);
            }
            legs.push(Leg { errands: errands.ones().map(EntityId::new).collect(), last });
            next = situation.origin;
        }
        legs.reverse();
        legs
    }
}
