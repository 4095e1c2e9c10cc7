//! Tries every order of the real choices in a level.
//!
//! A *situation* is all that the player can reach and do without committing to anything. It ends at the
//! *choices*: a risky move, a toll that might be regretted, or a pickup that could be left behind.
//!
//! ```text
//!   . D @ k D >          { has k } ── pay the left door ──► { no key, no way on }   lost
//!                            └─────── pay the right door ─► { the goal is in reach }
//! ```
//!
//! A level can be won if some situation reaches the goal, and can softlock if some other leads to none
//! that does. What is harmless is done at once, without branching. Each such step is sound because a
//! player who has taken it can win exactly when one who has not yet can:
//!
//! - **A move that is not risky** can be undone. See [`super::risk`].
//! - **A lock, or terrain that needs items,** spends nothing, and its items are never lost.
//! - **A pickup that is not missable.** An extra item never shuts a door, so taking it cannot hurt. Nor can
//!   putting it off: nobody gets to a risky move without it, and until then they can go back for it.
//! - **A toll, with enough in hand for all that are still shut.** No door will ever be refused for want of
//!   those items, whether this one is paid now, later or never.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::budget::{Budget, OutOfBudget};
use super::closet::Closet;
use super::reach::Reach;
use super::region_graph::{Interaction, PlaceId, RegionGraph, START, Transition, TransitionId};
use super::risk::Risks;
use super::twins::{TwinClass, find_twins};
use crate::base::name::id_type;
use crate::level::entity::EntityId;
use crate::level::rules::{Board, ChannelBits, Effect, Inventory};

/// Once a win and a dead end are both known, so is the verdict. The search goes on to this many
/// situations, to find the earliest move that loses and not just some move.
const SITUATIONS_AFTER_VERDICT: usize = 2_000;
/// The work charged for a situation, beside that for its inventory.
const COST_PER_SITUATION: usize = 100;

id_type! {
    SituationId
}

/// A part of a route: entities to use in any order, then one transition to make.
#[derive(Clone, Debug)]
pub struct Leg {
    pub to_use: Vec<EntityId>,
    pub last: TransitionId,
}

pub struct ChoiceFindings {
    pub win: Option<Vec<Leg>>,
    /// Ends in a state that is certainly lost.
    pub loss: Option<Vec<Leg>>,
    /// Whether every situation was tried.
    pub is_complete: bool,
}

/// A choice, and the situation that it was made in.
#[derive(Clone, Copy)]
struct Decision {
    situation: SituationId,
    choice: TransitionId,
}

struct Situation {
    inventory: Inventory,
    /// What led here. The opening situation has none.
    reached_by: Option<Decision>,
    /// Every decision that leads here.
    parents: Vec<Decision>,
    untried: Vec<TransitionId>,
    win: Option<TransitionId>,
}

impl Situation {
    /// With no win and nothing left to try, only its children can save it.
    fn is_spent(&self) -> bool {
        self.win.is_none() && self.untried.is_empty()
    }
}

/// Two situations are the same if these are. The places of one can all reach each other, so the lowest
/// stands for them all; and the items held follow from the entities used.
#[derive(PartialEq, Eq, Hash)]
struct SituationKey {
    lowest_place: usize,
    used: FixedBitSet,
}

pub struct ChoiceSearch<'a> {
    graph: &'a RegionGraph<'a>,
    risks: &'a Risks,
    situations: Vec<Situation>,
    known: FxHashMap<SituationKey, SituationId>,
    /// See [`super::closet`] for when this is sound.
    merges_closets: bool,
    closets: FxHashMap<TransitionId, Option<Closet>>,
    twins: FxHashMap<EntityId, TwinClass>,
}

impl<'a> ChoiceSearch<'a> {
    pub fn new(graph: &'a RegionGraph<'a>, risks: &'a Risks) -> Self {
        let has_switches = graph.places.iter().any(|place| place.channels != ChannelBits::default());
        Self {
            graph,
            risks,
            situations: Vec::new(),
            known: FxHashMap::default(),
            merges_closets: !has_switches && !risks.has_risky_moves(),
            closets: FxHashMap::default(),
            // Without a risky move no pickup can be left behind, so none is a choice.
            twins: if risks.has_risky_moves() { find_twins(graph) } else { FxHashMap::default() },
        }
    }

    pub fn run(mut self, budget: &mut Budget) -> ChoiceFindings {
        let is_complete = self.explore(budget).unwrap_or(false);
        let loss = self.first_losing_decision().map(|decision| self.legs_to(decision));
        let win = self.nearest_win().map(|decision| self.legs_to(decision));
        ChoiceFindings { win, loss, is_complete }
    }

    fn situation(&self, id: SituationId) -> &Situation {
        &self.situations[id.index()]
    }

    /// Depth first. Returns whether it tried everything.
    fn explore(&mut self, budget: &mut Budget) -> Result<bool, OutOfBudget> {
        let opening = self.enter(START, self.graph.board.empty_inventory(), None, budget)?;
        let mut path = vec![opening];
        let mut found_win = false;
        let mut found_dead_end = false;
        while let Some(&current) = path.last() {
            found_win |= self.situation(current).win.is_some();
            if found_win && found_dead_end && self.situations.len() > SITUATIONS_AFTER_VERDICT {
                return Ok(false);
            }
            let Some(&choice) = self.situation(current).untried.last() else {
                path.pop();
                continue;
            };
            let known_count = self.situations.len();
            let next = self.decide(Decision { situation: current, choice }, budget)?;
            // Only now is it tried: if the budget ran out above, `current` must not look lost.
            self.situations[current.index()].untried.pop();
            self.situations[next.index()].parents.push(Decision { situation: current, choice });
            if next.index() == known_count {
                found_dead_end |= self.situation(next).is_spent();
                path.push(next);
            }
        }
        Ok(true)
    }

    /// The situation that a decision leads to.
    fn decide(&mut self, decision: Decision, budget: &mut Budget) -> Result<SituationId, OutOfBudget> {
        let transition = self.graph.transition(decision.choice);
        let mut inventory = self.situation(decision.situation).inventory.clone();
        if let Some(entity) = transition.interaction.remembered_entity() {
            self.graph.board.trigger(&mut inventory, entity);
        }
        self.enter(transition.to.unwrap_or(transition.from), inventory, Some(decision), budget)
    }

    /// Does everything harmless from `place`, and returns the situation that results.
    fn enter(
        &mut self,
        place: PlaceId,
        inventory: Inventory,
        reached_by: Option<Decision>,
        budget: &mut Budget,
    ) -> Result<SituationId, OutOfBudget> {
        budget.spend(COST_PER_SITUATION + self.graph.interactions.len() + inventory.held.len())?;
        let mut player = CarefulPlayer::new(self.graph, self.risks, inventory);
        let reach = Reach::new(self.graph, place, budget, |id, transition| player.try_take(id, transition))?;
        let inventory = player.inventory;

        let key =
            SituationKey { lowest_place: reach.places.minimum().unwrap_or(0), used: inventory.used.clone() };
        if let Some(&known) = self.known.get(&key) {
            return Ok(known);
        }
        let untried =
            if self.cannot_be_lost(&reach) { Vec::new() } else { self.choices(&reach, &inventory, budget)? };
        let id = SituationId::new(self.situations.len());
        self.known.insert(key, id);
        self.situations.push(Situation {
            inventory,
            reached_by,
            parents: Vec::new(),
            untried,
            win: reach.win,
        });
        Ok(id)
    }

    /// Without risky moves, a goal in reach stays in reach, since open doors stay open. The exception is
    /// a toll on the goal itself, whose price could yet be spent elsewhere.
    fn cannot_be_lost(&self, reach: &Reach) -> bool {
        let is_free = |win| !matches!(self.graph.transition(win).interaction, Interaction::Toll(_));
        reach.win.is_some_and(is_free) && !self.risks.has_risky_moves()
    }

    /// The refused transitions that the player could make, without those that lead where another does.
    fn choices(
        &mut self,
        reach: &Reach,
        inventory: &Inventory,
        budget: &mut Budget,
    ) -> Result<Vec<TransitionId>, OutOfBudget> {
        let mut choices = Vec::new();
        let mut offered_entities = FixedBitSet::with_capacity(self.graph.interactions.len());
        let mut offered_closets = Vec::new();
        let first_twins = self.first_twins(reach);
        for &id in &reach.refused {
            if !self.graph.transition(id).is_open_to(self.graph.board, inventory) {
                continue;
            }
            if let Some(entity) = self.graph.transition(id).interaction.entity() {
                if self.twins.get(&entity).is_some_and(|class| first_twins.get(class) != Some(&entity)) {
                    continue;
                }
                // The player can step back after a safe move, so the side that it is made from is no matter.
                if !self.risks.is_risky(id) && offered_entities.put(entity.index()) {
                    continue;
                }
            }
            if let Some(closet) = self.closet_behind(id, budget)? {
                if offered_closets.contains(&closet) {
                    continue;
                }
                offered_closets.push(closet);
            }
            choices.push(id);
        }
        Ok(choices)
    }

    /// Of each class of twins that are still to be taken, the one with the lowest number.
    fn first_twins(&self, reach: &Reach) -> FxHashMap<TwinClass, EntityId> {
        let mut firsts = FxHashMap::default();
        for entity in reach.refused.iter().filter_map(|&id| self.graph.transition(id).interaction.entity()) {
            if let Some(&class) = self.twins.get(&entity) {
                let first = firsts.entry(class).or_insert(entity);
                *first = entity.min(*first);
            }
        }
        firsts
    }

    fn closet_behind(
        &mut self,
        id: TransitionId,
        budget: &mut Budget,
    ) -> Result<Option<Closet>, OutOfBudget> {
        if !self.merges_closets {
            return Ok(None);
        }
        let entrance = self.graph.transition(id);
        let Transition { interaction: Interaction::Toll(door), to: Some(doorway), .. } = *entrance else {
            return Ok(None);
        };
        if let Some(known) = self.closets.get(&id) {
            return Ok(known.clone());
        }
        let closet = Closet::behind(self.graph, entrance, door, doorway, budget)?;
        self.closets.insert(id, closet.clone());
        Ok(closet)
    }

    /// The win that takes the fewest decisions. The search is depth first, so the way by which it came to a
    /// situation may wander; this sets `reached_by` to the shortest, for each situation that it looks at.
    fn nearest_win(&mut self) -> Option<Decision> {
        let mut children = vec![Vec::new(); self.situations.len()];
        for (index, situation) in self.situations.iter().enumerate() {
            for &decision in &situation.parents {
                children[decision.situation.index()].push((decision, index));
            }
        }
        let mut is_queued = vec![false; self.situations.len()];
        *is_queued.first_mut()? = true;
        let mut queue = VecDeque::from([0]);
        while let Some(index) = queue.pop_front() {
            if let Some(choice) = self.situations[index].win {
                return Some(Decision { situation: SituationId::new(index), choice });
            }
            for &(decision, child) in &children[index] {
                if !std::mem::replace(&mut is_queued[child], true) {
                    self.situations[child].reached_by = Some(decision);
                    queue.push_back(child);
                }
            }
        }
        None
    }

    /// A situation is lost if it leads neither to a win nor to anything untried. Counting the untried as
    /// possible wins makes a loss certain even when the search was cut short.
    fn first_losing_decision(&self) -> Option<Decision> {
        let mut may_win: Vec<bool> = self.situations.iter().map(|situation| !situation.is_spent()).collect();
        let mut stack: Vec<usize> = (0..may_win.len()).filter(|&index| may_win[index]).collect();
        while let Some(index) = stack.pop() {
            for parent in self.situations[index].parents.iter().map(|decision| decision.situation) {
                if !may_win[parent.index()] {
                    may_win[parent.index()] = true;
                    stack.push(parent.index());
                }
            }
        }
        let lost = may_win.iter().position(|may_win| !may_win)?;
        self.situations[lost].reached_by
    }

    /// The legs from the start that end with `last`.
    fn legs_to(&self, last: Decision) -> Vec<Leg> {
        let mut legs = Vec::new();
        let mut next = Some(last);
        while let Some(decision) = next {
            let situation = self.situation(decision.situation);
            let mut newly_used = situation.inventory.used.clone();
            if let Some(before) = situation.reached_by {
                newly_used.difference_with(&self.situation(before.situation).inventory.used);
            }
            legs.push(Leg { to_use: newly_used.ones().map(EntityId::new).collect(), last: decision.choice });
            next = situation.reached_by;
        }
        legs.reverse();
        legs
    }
}

/// Takes every transition that is harmless, and no other. The top of this file says why they are.
struct CarefulPlayer<'a> {
    board: &'a Board,
    risks: &'a Risks,
    inventory: Inventory,
    /// By item: enough to open every toll that is still shut, in any order.
    owed: Vec<u32>,
}

impl<'a> CarefulPlayer<'a> {
    fn new(graph: &RegionGraph<'a>, risks: &'a Risks, inventory: Inventory) -> Self {
        // The worst order pays every door that spends first, and then needs the most that any wants shown.
        let mut to_spend = vec![0; inventory.held.len()];
        let mut to_show = vec![0; inventory.held.len()];
        for &interaction in &graph.interactions {
            if let Interaction::Toll(door) = interaction
                && let Effect::Door { needs, consumes } = graph.board.effect(door)
                && !inventory.has_used(door)
            {
                for &(item, count) in needs {
                    if *consumes {
                        to_spend[item.index()] += count;
                    } else {
                        to_show[item.index()] = count.max(to_show[item.index()]);
                    }
                }
            }
        }
        let owed = to_spend.iter().zip(to_show).map(|(spent, shown)| spent + shown).collect();
        Self { board: graph.board, risks, inventory, owed }
    }

    fn try_take(&mut self, id: TransitionId, transition: &Transition) -> bool {
        if self.risks.is_risky(id) || !self.board.opens(&self.inventory, transition.terrain) {
            return false;
        }
        match transition.interaction {
            Interaction::Free => true,
            Interaction::Lock(door) => self.board.admits(&self.inventory, door),
            Interaction::Pickup(entity) | Interaction::Toll(entity) if self.inventory.has_used(entity) => {
                true
            }
            // The level ends there, so the inventory is left as it is for those who play on instead.
            Interaction::Pickup(entity) | Interaction::Toll(entity) if transition.wins() => {
                self.board.admits(&self.inventory, entity)
            }
            Interaction::Pickup(pickup) if self.risks.is_missable(pickup) => false,
            Interaction::Pickup(pickup) => self.board.trigger(&mut self.inventory, pickup),
            Interaction::Toll(door) => self.try_pay(door),
        }
    }

    fn try_pay(&mut self, door: EntityId) -> bool {
        let Effect::Door { needs, consumes } = self.board.effect(door) else { return false };
        let held = &self.inventory.held;
        if needs.iter().any(|&(item, count)| held[item.index()] < self.owed[item.index()].max(count)) {
            return false;
        }
        if *consumes {
            for (item, count) in needs {
                self.owed[item.index()] -= count;
            }
        }
        self.board.trigger(&mut self.inventory, door)
    }
}
