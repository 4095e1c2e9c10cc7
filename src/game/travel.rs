//! Click-to-travel and auto-explore.

use super::gear::Loot;
use super::state::{Game, Seen};
use crate::base::flood::Flood;
use crate::base::geometry::{Dir, Pos};
use crate::level::entity::{EntityId, EntityKind};
use crate::level::rules::Crossing;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TravelGoal {
    /// Into a tile, whatever is on it.
    GoTo(Pos),
    /// To stand on a tile, by safe moves alone. It may be the far end of stairs.
    StandOn(Pos),
    /// The same, without setting foot in a new room, which a boss may forbid.
    Confront(Pos),
    /// To the nearest thing worth taking, or the nearest edge of what has been seen.
    Explore,
}

/// Where travel stops, nearest first.
#[cfg(feature = "app")]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Choices {
    /// Moves that the hero could make, but that may not be undone.
    pub open: Vec<Pos>,
    /// Locks and barriers that will not open yet.
    pub shut: Vec<Pos>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum TrapPolicy {
    Avoid,
    Cross,
}

impl Game {
    /// The next move, if there is a way over what has been seen, or anywhere if `all_known`. It avoids
    /// traps where it can, and leaves to the player whatever may not be undone: spending a key, a
    /// one-way door, a switch, the goal.
    pub fn next_move(&self, goal: TravelGoal, all_known: bool) -> Option<Dir> {
        if goal == TravelGoal::GoTo(self.state.at) {
            return None;
        }
        self.search_for_move(goal, all_known, TrapPolicy::Avoid)
            .or_else(|| self.search_for_move(goal, all_known, TrapPolicy::Cross))
    }

    /// The next move of a bot, which knows the map.
    pub(super) fn move_towards(&self, at: Pos) -> Option<Dir> {
        self.next_move(TravelGoal::StandOn(at), true)
    }

    /// Where a move ends, if it is one that travel may make.
    pub(super) fn safe_step(&self, from: Pos, dir: Dir) -> Option<Pos> {
        let crossing = self.board.cross(from, self.state.channels, dir).ok()?;
        self.is_safe(&crossing, TrapPolicy::Cross).then_some(crossing.to)
    }

    /// The safe moves onto a neighbouring tile with no monster, that no boss forbids.
    pub(super) fn plain_steps(&self, from: Pos) -> impl Iterator<Item = (Dir, Pos)> {
        let steps = Dir::ALL.into_iter().map(move |dir| (dir, from.step(dir)));
        steps.filter(move |&(dir, to)| {
            let crossing = self.board.cross(from, self.state.channels, dir);
            self.safe_step(from, dir) == Some(to)
                && self.monster_at(to).is_none()
                && crossing.is_ok_and(|crossing| self.barring_boss(&crossing).is_none())
        })
    }

    /// What lies at the edge of all that travel can reach.
    #[cfg(feature = "app")]
    pub fn choices(&self, all_known: bool) -> Choices {
        let mut choices = Choices::default();
        let mut flood = Flood::new(self.seen.size());
        flood.start_at(self.state.at);
        while let Some(at) = flood.next_tile() {
            for dir in Dir::ALL {
                let next = at.step(dir);
                let list = match self.board.cross(at, self.state.channels, dir) {
                    _ if !all_known && self.is_unseen(next) => continue,
                    Ok(crossing) if self.is_safe(&crossing, TrapPolicy::Cross) => {
                        flood.reach(at, crossing.to);
                        continue;
                    }
                    Ok(crossing) if self.can_open(&crossing) => &mut choices.open,
                    Ok(crossing) if crossing.meets.is_none() => continue,
                    Ok(_) => &mut choices.shut,
                    Err(Some(id)) if self.board.is_shut_barrier(id, self.state.channels) => &mut choices.shut,
                    Err(_) => continue,
                };
                // A wide gate is one choice.
                let gate = self.board.entity_at(next);
                if !list
                    .iter()
                    .any(|&listed| listed == next || (gate.is_some() && self.board.entity_at(listed) == gate))
                {
                    list.push(next);
                }
            }
        }
        choices
    }

    /// The first move of a shortest path.
    fn search_for_move(&self, goal: TravelGoal, all_known: bool, traps: TrapPolicy) -> Option<Dir> {
        let start = self.state.at;
        let mut flood = Flood::new(self.seen.size());
        flood.start_at(start);
        // By tile, the move that its path begins with. The path's tiles would not tell, as stairs jump.
        let mut first_moves = self.seen.map(|_| None);
        while let Some(at) = flood.next_tile() {
            for dir in Dir::ALL {
                let next = at.step(dir);
                let Ok(crossing) = self.board.cross(at, self.state.channels, dir) else { continue };
                if !all_known && self.is_unseen(next) {
                    continue;
                }
                let first_move = first_moves[at].unwrap_or(dir);
                // The player chose this tile, so anything on it will do. The hero walks up to a door
                // that will not open, and stops there.
                if goal == TravelGoal::GoTo(next) {
                    let is_locked_out = at == start && !self.can_open(&crossing);
                    return if is_locked_out { None } else { Some(first_move) };
                }
                let is_barred = matches!(goal, TravelGoal::Confront(_)) && self.is_in_new_room(crossing.to);
                if is_barred || !self.is_safe(&crossing, traps) || !flood.reach(at, crossing.to) {
                    continue;
                }
                let is_found = match goal {
                    TravelGoal::Explore => self.is_worth_exploring(&crossing, next),
                    TravelGoal::StandOn(target) | TravelGoal::Confront(target) => target == crossing.to,
                    TravelGoal::GoTo(_) => false,
                };
                if is_found {
                    return Some(first_move);
                }
                first_moves[crossing.to] = Some(first_move);
            }
        }
        None
    }

    /// Whether travel may make this move without asking the player.
    fn is_safe(&self, crossing: &Crossing, traps: TrapPolicy) -> bool {
        if crossing.wins || !self.can_open(crossing) {
            return false;
        }
        let Some(id) = self.unused_entity(crossing) else { return true };
        match self.entity(id).kind {
            EntityKind::Door { consumes: true, .. }
            | EntityKind::Valve { .. }
            | EntityKind::Switch { .. } => false,
            EntityKind::Trap => traps == TrapPolicy::Cross,
            _ => self.entity(id).flips.is_none(),
        }
    }

    /// Whether the move into `next` gains something, or ends at the edge of what has been seen.
    fn is_worth_exploring(&self, crossing: &Crossing, next: Pos) -> bool {
        let has_loot = self.unused_entity(crossing).is_some_and(|id| {
            let kind = &self.entity(id).kind;
            let is_free_gear = Loot::of(self.entity(id)).is_some_and(|loot| loot.price.is_none());
            is_free_gear
                || kind.gives().is_some()
                || matches!(kind, EntityKind::Treasure | EntityKind::Potion)
        });
        let has_monster_with_item = self
            .monster_at(next)
            .is_some_and(|index| self.entity(self.monsters[index].entity).kind.gives().is_some());
        let is_at_edge =
            self.is_unseen(crossing.to) || crossing.to.neighbours4().into_iter().any(|at| self.is_unseen(at));
        has_loot || has_monster_with_item || is_at_edge
    }

    /// False only for a door or terrain whose items the hero lacks.
    fn can_open(&self, crossing: &Crossing) -> bool {
        self.board.opens(&self.state.inventory, crossing.terrain)
            && crossing.meets.is_none_or(|id| self.board.admits(&self.state.inventory, id))
    }

    fn unused_entity(&self, crossing: &Crossing) -> Option<EntityId> {
        crossing.meets.filter(|&id| !self.state.inventory.has_used(id))
    }

    fn is_unseen(&self, at: Pos) -> bool {
        self.seen.get(at) == Some(&Seen::Never)
    }
}
