//! Diagonal steps. The rules and the proof know only four directions, so a diagonal is two straight steps.

use super::state::Game;
use crate::base::geometry::Dir;
use crate::level::entity::EntityKind;
use crate::level::rules::MoveResult;

impl Game {
    /// The two steps to take, if both orders are legal and end alike. So no corner is ever cut, and the
    /// choice of order is never one that matters to the proof.
    pub fn diagonal_steps(&self, one: Dir, other: Dir) -> Option<[Dir; 2]> {
        let orders = [[one, other], [other, one]];
        for order in orders {
            if !self.can_take(order) {
                return None;
            }
        }
        // Of the two, the one that does not pass over a trap.
        let springs_trap = |[first, _]: &[Dir; 2]| {
            let id = self.board.entity_at(self.state.at.step(*first));
            id.is_some_and(|id| {
                self.entity(id).kind == EntityKind::Trap && !self.state.inventory.has_used(id)
            })
        };
        orders.into_iter().min_by_key(springs_trap)
    }

    /// False if a step is blocked or ends elsewhere, or the first does something that the other order would not.
    fn can_take(&self, [first, second]: [Dir; 2]) -> bool {
        let mut state = self.state.clone();
        let between = state.at.step(first);
        let MoveResult::Moved(met) = self.board.step(&mut state, first) else { return false };
        let is_gate = met.is_some_and(|id| self.entity(id).kind.is_gate());
        if state.at != between || state.won || is_gate || self.monster_at(between).is_some() {
            return false;
        }
        matches!(self.board.step(&mut state, second), MoveResult::Moved(_))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::level::tests::sketch::sketch;

    fn south_east(map: &str) -> Option<[Dir; 2]> {
        Game::new(sketch(map), 0).diagonal_steps(Dir::South, Dir::East)
    }

    #[test]
    fn a_diagonal_needs_both_ways_round() {
        assert_eq!(south_east("@.. ... ..>"), Some([Dir::South, Dir::East]));
        assert_eq!(south_east("@#. ... ..>"), None, "a corner");
        assert_eq!(south_east("@.. .#. ..>"), None, "a wall");
        assert_eq!(south_east("@>. ... ..."), None, "one way round wins");
        assert_eq!(south_east("@D. ... k.>"), None, "a lock");
    }
}
