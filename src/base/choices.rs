//! Gives each choice that a step makes a random stream of its own, so that a search can draw one of them again
//! and keep the rest.
//!
//! With a single stream, a choice that takes one number more shifts the numbers of all that follow it. With a
//! stream each, the others get the same numbers as before, and so come out the same wherever they still can.
//!
//! That is not enough for a choice that takes the best of many tries, such as where a room goes: a small change
//! to the level makes another try the best, and all that is built on it moves too. So such a choice remembers
//! its winning try, and makes that one first.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHashSet};

use super::random::{Bookmark, hash};

/// Names one choice within a step, such as where room 12 goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Choice {
    pub kind: &'static str,
    pub index: u32,
    /// How often a choice of this kind and index has been made before, as when a room is placed again.
    pub turn: u32,
}

/// A choice, and which of its other outcomes is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Redraw {
    choice: Choice,
    variant: u32,
}

/// How to make a choice's winning try again.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WinningTry {
    /// A hash of what was being chosen. If that has changed, the try is of no use.
    pub subject: u64,
    /// How many rounds of tries failed before it.
    pub round: usize,
    /// Where the draws of its round began, and where its own did.
    pub round_start: Bookmark,
    pub start: Bookmark,
}

/// By the kind and index of a choice.
type WinningTries = FxHashMap<(&'static str, u32), WinningTry>;

/// How a step's choices differ from those that its seed alone would make.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ChoicePlan {
    redraws: Vec<Redraw>,
    winners: WinningTries,
    /// The choices of yes or no that came out yes.
    accepted: FxHashSet<Choice>,
    /// Whether it comes from an earlier run, whose answers are then kept.
    is_inherited: bool,
}

/// The winners follow from the redraws that led to them.
impl Hash for ChoicePlan {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.redraws.hash(state);
    }
}

impl ChoicePlan {
    pub fn inherited(&self) -> Self {
        Self { is_inherited: true, ..self.clone() }
    }

    pub fn redraw(&mut self, choice: Choice, variant: u32) {
        if !self.accepted.remove(&choice) {
            self.accepted.insert(choice);
        }
        self.winners.remove(&(choice.kind, choice.index));
        self.redraws.retain(|redraw| redraw.choice != choice);
        self.redraws.push(Redraw { choice, variant });
    }
}

/// The streams of one step's choices.
#[derive(Clone, Debug, Default)]
pub struct ChoiceStreams {
    seed: u64,
    turns: FxHashMap<(&'static str, u32), u32>,
    /// It gains the winners of this run, and so is then the plan that makes the same choices again.
    pub plan: ChoicePlan,
    /// The choices so far, in order.
    pub made: Vec<Choice>,
}

impl ChoiceStreams {
    pub fn new(seed: u64, plan: ChoicePlan) -> Self {
        Self { seed, plan, ..Self::default() }
    }

    /// The earlier winner of the latest choice. A choice that is being made again has to come out differently.
    pub fn recall(&self, subject: u64) -> Option<&WinningTry> {
        let choice = self.made.last().filter(|choice| choice.turn == 0)?;
        self.plan.winners.get(&(choice.kind, choice.index)).filter(|winner| winner.subject == subject)
    }

    /// Whether the latest choice is one that a search has asked to come out differently.
    pub fn is_redrawn(&self) -> bool {
        self.plan.redraws.iter().any(|redraw| Some(&redraw.choice) == self.made.last())
    }

    /// The answer to the latest choice, which is one of yes or no. A neighbour says no to any that is new, so
    /// that moving a room does not also add a shortcut.
    pub fn answer(&mut self, drawn: bool) -> bool {
        let Some(&choice) = self.made.last() else { return drawn };
        if drawn && !self.plan.is_inherited {
            self.plan.accepted.insert(choice);
        }
        self.plan.accepted.contains(&choice)
    }

    pub fn remember(&mut self, winner: WinningTry) {
        if let Some(choice) = self.made.last() {
            self.plan.winners.insert((choice.kind, choice.index), winner);
        }
    }

    /// Notes a choice, and returns the seed of its stream.
    pub fn begin(&mut self, kind: &'static str, index: u32) -> u64 {
        let turns = self.turns.entry((kind, index)).or_default();
        let choice = Choice { kind, index, turn: *turns };
        *turns += 1;
        self.made.push(choice);
        let variant = self
            .plan
            .redraws
            .iter()
            .find(|redraw| redraw.choice == choice)
            .map_or(0, |redraw| redraw.variant);
        let numbers = [index, choice.turn, variant].into_iter().flat_map(u32::to_le_bytes);
        self.seed ^ hash(kind.bytes().chain(numbers))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::random::Rng;

    #[test]
    fn a_redrawn_choice_leaves_the_others_their_numbers() {
        let draw = |redraws: Vec<Redraw>| {
            let mut rng = Rng::new(1).with_separate_choices(ChoicePlan { redraws, ..ChoicePlan::default() });
            [0, 1, 1, 2].map(|index| {
                rng.begin_choice("room", index);
                // How many numbers a choice takes depends on those numbers.
                (0..=rng.below(5)).map(|_| rng.bits()).last()
            })
        };
        let plain = draw(Vec::new());
        let changed = draw(vec![Redraw { choice: Choice { kind: "room", index: 1, turn: 0 }, variant: 9 }]);
        assert_eq!([0, 1, 2, 3].map(|index| plain[index] == changed[index]), [true, false, true, true]);
    }
}
