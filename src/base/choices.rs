//! Gives each choice that a step makes a random stream of its own, so that a search can draw one of them again
//! and keep the rest.
//!
//! With a single stream, a choice that takes one number more shifts the numbers of all that follow it. With a
//! stream each, the others get the same numbers as before, and so come out the same wherever they still can.

use std::fmt;

use rustc_hash::FxHashMap;

use super::random::hash;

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
pub struct Redraw {
    pub choice: Choice,
    pub variant: u32,
}

impl fmt::Display for Redraw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Choice { kind, index, turn } = self.choice;
        write!(f, "{kind} {index}.{turn}={}", self.variant)
    }
}

/// The streams of one step's choices.
#[derive(Clone, Debug)]
pub struct ChoiceStreams {
    seed: u64,
    redraws: Vec<Redraw>,
    turns: FxHashMap<(&'static str, u32), u32>,
    /// The choices so far, in order.
    pub made: Vec<Choice>,
}

impl ChoiceStreams {
    pub fn new(seed: u64, redraws: Vec<Redraw>) -> Self {
        Self { seed, redraws, turns: FxHashMap::default(), made: Vec::new() }
    }

    /// Notes a choice, and returns the seed of its stream.
    pub fn begin(&mut self, kind: &'static str, index: u32) -> u64 {
        let turns = self.turns.entry((kind, index)).or_default();
        let choice = Choice { kind, index, turn: *turns };
        *turns += 1;
        self.made.push(choice);
        let variant =
            self.redraws.iter().find(|redraw| redraw.choice == choice).map_or(0, |redraw| redraw.variant);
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
            let mut rng = Rng::new(1).with_separate_choices(redraws);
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
