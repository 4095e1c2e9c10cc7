//! What moves the hero when the player does not.

use std::collections::VecDeque;

use crate::base::geometry::{Dir, Pos};
use crate::game::{Game, TravelGoal};

pub enum Pilot {
    /// Moves from the proof.
    Script(VecDeque<Dir>),
    Travel(TravelGoal),
}

impl Pilot {
    pub fn next_move(&mut self, game: &Game, is_revealed: bool) -> Option<Dir> {
        match self {
            _ if game.is_over() => None,
            Self::Script(moves) => moves.pop_front(),
            Self::Travel(goal) => game.next_move(*goal, is_revealed),
        }
    }

    /// After a move from `from`: travel ends on arriving, on being held up, and at the first sign of danger.
    pub fn is_interrupted(&self, game: &Game, from: Pos, dir: Dir, damage_before: u32) -> bool {
        let Self::Travel(goal) = self else { return false };
        let is_in_danger = game.threats().next().is_some() || game.hero.damage > damage_before;
        is_in_danger || game.state.at == from || *goal == TravelGoal::GoTo(from.step(dir))
    }
}
