//! Click-to-travel and auto-explore.

use std::collections::VecDeque;

use super::play::{Game, Seen};
use crate::base::geometry::{Dir, Pos};
use crate::level::entity::EntityKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TravelGoal {
    GoTo(Pos),
    /// To the nearest thing worth taking, or the nearest edge of what has been seen.
    Explore,
}

impl Game {
    /// The next move, if there is a way over what has been seen, or anywhere if `all_known`. It avoids
    /// traps where it can, and leaves to the player whatever may not be undone: spending a key, a
    /// one-way door, a switch, the goal.
    pub fn next_move(&self, errand: TravelGoal, all_known: bool) -> Option<Dir> {
        self.way(errand, all_known, true).or_else(|| self.way(errand, all_known, false))
    }

    fn way(&self, errand: TravelGoal, all_known: bool, wary: bool) -> Option<Dir> {
        let (start, inventory) = (self.state.at, &self.state.inventory);
        let is_unseen = |at: Pos| self.seen.get(at) == Some(&Seen::Never);
        let mut reached = self.seen.map(|_| false);
        reached[start] = true;
        let mut open = VecDeque::from([(start, None)]);
        while let Some((at, first)) = open.pop_front().filter(|_| errand != TravelGoal::GoTo(start)) {
            for dir in Dir::ALL {
                let next = at.step(dir);
                let Some(crossing) = self
                    .board
                    .cross(at, self.state.channels, dir)
                    .ok()
                    .filter(|_| all_known || !is_unseen(next))
                else {
                    continue;
                };
                let fresh = crossing.meets.filter(|&entity| !inventory.has_used(entity));
                if errand == TravelGoal::GoTo(next) {
                    return first.or(Some(dir)).filter(|_| {
                        first.is_some() || fresh.is_none_or(|entity| self.board.admits(inventory, entity))
                    });
                }
                let kind = fresh.map(|entity| &self.level.entities[entity.index()].kind);
                let commits = matches!(
                    kind,
                    Some(
                        EntityKind::Door { consumes: true, .. }
                            | EntityKind::Valve { .. }
                            | EntityKind::Switch { .. }
                    )
                );
                let is_barred = fresh.is_some_and(|entity| !self.board.admits(inventory, entity))
                    || (wary && kind == Some(&EntityKind::Trap));
                if commits || is_barred || crossing.wins || std::mem::replace(&mut reached[crossing.to], true)
                {
                    continue;
                }
                let is_prize = kind.is_some_and(|kind| {
                    kind.gives().is_some() || matches!(kind, EntityKind::Treasure | EntityKind::Potion)
                });
                let carries = || {
                    self.monster_at(next).is_some_and(|index| {
                        self.level.entities[self.monsters[index].entity.index()].kind.gives().is_some()
                    })
                };
                if errand == TravelGoal::Explore
                    && (is_prize
                        || is_unseen(crossing.to)
                        || crossing.to.neighbours4().into_iter().any(is_unseen)
                        || carries())
                {
                    return first.or(Some(dir));
                }
                open.push_back((crossing.to, first.or(Some(dir))));
            }
        }
        None
    }
}
