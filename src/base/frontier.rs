//! The queue of a best-first path search such as A*, for steps that differ in cost or carry state.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::name::id_type;

id_type! {
    /// A state's place in the order of adding.
    StateId
}

/// Every state found so far, each with the one that it came from, and a queue of those not yet expanded.
///
/// Of two states with the same rank the older comes out first, so a search is the same on every machine.
#[derive(Debug)]
pub struct Frontier<State, Rank> {
    states: Vec<(State, Option<StateId>)>,
    queue: BinaryHeap<Reverse<(Rank, StateId)>>,
}

impl<State, Rank: Ord> Frontier<State, Rank> {
    pub fn new() -> Self {
        Self { states: Vec::new(), queue: BinaryHeap::new() }
    }

    /// Adds a state. A start has no `parent`.
    pub fn push(&mut self, state: State, rank: Rank, parent: Option<StateId>) {
        self.queue.push(Reverse((rank, StateId::new(self.states.len()))));
        self.states.push((state, parent));
    }

    /// Takes the state of the lowest rank off the queue.
    pub fn pop(&mut self) -> Option<StateId> {
        self.queue.pop().map(|Reverse((_, id))| id)
    }

    pub fn state(&self, id: StateId) -> &State {
        &self.states[id.index()].0
    }

    pub fn state_mut(&mut self, id: StateId) -> &mut State {
        &mut self.states[id.index()].0
    }

    pub fn parent(&self, id: StateId) -> Option<StateId> {
        self.states[id.index()].1
    }

    /// The states from `id` back to a start, with both ends.
    pub fn path_back(&self, id: StateId) -> impl Iterator<Item = &State> {
        std::iter::successors(Some(id), |&id| self.parent(id)).map(|id| self.state(id))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lowest_rank_comes_first_and_ties_go_to_the_older() {
        let mut frontier = Frontier::new();
        frontier.push("start", 9, None);
        let start = frontier.pop();
        for (state, rank) in [("dear", 5), ("older", 2), ("newer", 2)] {
            frontier.push(state, rank, start);
        }
        let best = frontier.pop().unwrap();
        assert_eq!(frontier.path_back(best).copied().collect::<Vec<_>>(), ["older", "start"]);
    }
}
