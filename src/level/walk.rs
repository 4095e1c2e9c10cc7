//! Playing a level from a program, by the rules that its proof holds for.

use super::Level;
use super::entity::{Entity, Item};
use super::rules::{Board, MoveResult, PlayState};
use crate::base::geometry::{Dir, Pos};

/// A player's way through a level. Monsters stand still, as they do for the proof.
#[derive(Clone, Debug)]
pub struct Walk<'a> {
    level: &'a Level,
    board: Board,
    position: PlayState,
}

/// What came of a move.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Move<'a> {
    /// If not, nothing has changed.
    pub allowed: bool,
    /// What the move set off or, if it was not allowed, what was in the way.
    pub entity: Option<&'a Entity>,
}

impl Level {
    /// Puts a player on the start.
    pub fn walk(&self) -> Walk<'_> {
        let board = Board::new(self);
        Walk { level: self, position: board.initial_state(), board }
    }
}

impl<'a> Walk<'a> {
    /// Tries one move. None is allowed once the level is won.
    pub fn step(&mut self, dir: Dir) -> Move<'a> {
        let (allowed, entity) = match self.board.step(&mut self.position, dir) {
            MoveResult::Blocked(entity) => (false, entity),
            MoveResult::Moved(entity) => (true, entity),
        };
        Move { allowed, entity: entity.map(|id| &self.level.entities[id.index()]) }
    }

    /// The player's tile.
    pub fn at(&self) -> Pos {
        self.position.at
    }

    /// Whether the goal has been reached.
    pub fn is_won(&self) -> bool {
        self.position.won
    }

    /// The items in hand, with how many of each.
    pub fn held(&self) -> impl Iterator<Item = (&Item, u32)> {
        self.board.held(&self.position.inventory)
    }

    /// Whether a key has been taken, a lever pulled, a monster beaten or a door opened.
    pub fn is_used(&self, entity: &Entity) -> bool {
        self.board.entity_at(entity.at).is_some_and(|id| self.position.inventory.has_used(id))
    }

    /// Whether a barrier is shut, or a door needs something that the player lacks.
    pub fn is_barred(&self, entity: &Entity) -> bool {
        self.board.entity_at(entity.at).is_some_and(|id| {
            self.board.is_shut_barrier(id, self.position.channels)
                || !self.board.admits(&self.position.inventory, id)
        })
    }
}
