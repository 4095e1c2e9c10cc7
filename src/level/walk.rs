//! Playing a level from a program, by the rules that its proof holds for.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Level;
use super::entity::{Entity, EntityId, Item};
use super::rules::{Board, MoveResult, PlayState};
use crate::base::document::FORMAT;
use crate::base::error::{Error, Result};
use crate::base::geometry::{Dir, Pos};

/// A player's way through a level. Monsters stand still, as they do for the proof.
///
/// It borrows its level. [`OwnedWalk`] is the same, for keeping in a game's state.
#[derive(Clone, Debug)]
pub struct Walk<'a> {
    level: &'a Level,
    walker: Walker,
}

/// A [`Walk`] that owns its level. Clones share the level, so they are cheap enough for undo or a search.
#[derive(Clone, Debug)]
pub struct OwnedWalk {
    level: Arc<Level>,
    walker: Walker,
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

/// A walk without its level, to store with serde. `restore` goes on from it.
///
/// It holds the moves made and not what came of them, so no edit of it can give a state that play cannot.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SavedWalk {
    format: i64,
    moves: String,
    /// Where the moves led, which tells most other levels from the one that it was saved in.
    at: Pos,
}

impl Level {
    /// Puts a player on the start.
    pub fn walk(&self) -> Walk<'_> {
        Walk { level: self, walker: Walker::new(self) }
    }

    /// Puts a player on the start, and gives the level to the walk.
    pub fn into_walk(self) -> OwnedWalk {
        OwnedWalk::new(self)
    }
}

impl<'a> Walk<'a> {
    /// Tries one move. None is allowed once the level is won.
    pub fn step(&mut self, dir: Dir) -> Move<'a> {
        self.walker.step(self.level, dir)
    }

    /// The level being walked.
    pub fn level(&self) -> &'a Level {
        self.level
    }
}

impl OwnedWalk {
    /// Puts a player on the start of a `Level` or an `Arc<Level>`.
    pub fn new(level: impl Into<Arc<Level>>) -> Self {
        let level = level.into();
        Self { walker: Walker::new(&level), level }
    }

    /// Tries one move. None is allowed once the level is won.
    pub fn step(&mut self, dir: Dir) -> Move<'_> {
        self.walker.step(&self.level, dir)
    }

    /// The level being walked.
    pub fn level(&self) -> &Level {
        &self.level
    }
}

/// The methods that are the same whoever owns the level.
macro_rules! walk_methods {
    ($walk:ty) => {
        impl $walk {
            /// The player's tile.
            pub fn at(&self) -> Pos {
                self.walker.state.at
            }

            /// Whether the goal has been reached.
            pub fn is_won(&self) -> bool {
                self.walker.state.won
            }

            /// The items in hand, with how many of each.
            pub fn held(&self) -> impl Iterator<Item = (&Item, u32)> {
                self.walker.board.held(&self.walker.state.inventory)
            }

            /// Whether a key has been taken, a lever pulled, a monster beaten or a door opened.
            pub fn is_used(&self, entity: &Entity) -> bool {
                self.walker.is_used(entity)
            }

            /// Whether a barrier is shut, or a door needs something that the player lacks.
            pub fn is_barred(&self, entity: &Entity) -> bool {
                self.walker.is_barred(entity)
            }

            /// The allowed moves made so far.
            pub fn moves(&self) -> &[Dir] {
                &self.walker.moves
            }

            /// The walk so far, to be stored.
            pub fn save(&self) -> SavedWalk {
                SavedWalk { format: FORMAT, moves: Dir::to_letters(self.moves()), at: self.at() }
            }

            /// Goes to the point where `saved` was made.
            ///
            /// # Errors
            /// If its moves do not fit this level, or a later release saved it. Nothing is changed then.
            pub fn restore(&mut self, saved: &SavedWalk) -> Result<()> {
                self.walker.restore(saved)
            }
        }
    };
}
walk_methods!(Walk<'_>);
walk_methods!(OwnedWalk);

#[derive(Clone, Debug)]
struct Walker {
    board: Arc<Board>,
    state: PlayState,
    moves: Vec<Dir>,
}

impl Walker {
    fn new(level: &Level) -> Self {
        let board = Board::new(level);
        Self { state: board.initial_state(), board: Arc::new(board), moves: Vec::new() }
    }

    fn step<'a>(&mut self, level: &'a Level, dir: Dir) -> Move<'a> {
        let entity = |id: Option<EntityId>| id.map(|id| &level.entities[id.index()]);
        match self.board.step(&mut self.state, dir) {
            MoveResult::Blocked(obstacle) => Move { allowed: false, entity: entity(obstacle) },
            MoveResult::Moved(triggered) => {
                self.moves.push(dir);
                Move { allowed: true, entity: entity(triggered) }
            }
        }
    }

    fn is_used(&self, entity: &Entity) -> bool {
        self.board.entity_at(entity.at).is_some_and(|id| self.state.inventory.has_used(id))
    }

    fn is_barred(&self, entity: &Entity) -> bool {
        let Some(id) = self.board.entity_at(entity.at) else { return false };
        self.board.is_shut_barrier(id, self.state.channels) || !self.board.admits(&self.state.inventory, id)
    }

    fn restore(&mut self, saved: &SavedWalk) -> Result<()> {
        if !(1..=FORMAT).contains(&saved.format) {
            let format = saved.format;
            return Err(Error::input(format!(
                "the saved walk is in format {format}, which this mossgate cannot read"
            )));
        }
        let misfit = || Error::input("the saved walk does not fit this level");
        let moves: Vec<Dir> =
            saved.moves.chars().map(Dir::from_letter).collect::<Option<_>>().ok_or_else(misfit)?;
        self.state = self.board.replay(&moves).filter(|end| end.at == saved.at).ok_or_else(misfit)?;
        self.moves = moves;
        Ok(())
    }
}
