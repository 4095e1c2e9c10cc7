//! Proves that a level can be won, and that no way of playing it can spoil that.
//!
//! 1. [`chart`] merges plain floor into regions and joins them by the moves that matter.
//! 2. [`risk`] finds the moves that cannot always be undone.
//! 3. [`search`] takes everything harmless at once, and branches on the rest.
//! 4. [`walk`] turns the choices found back into moves on tiles, which are then replayed.

mod reach;
mod reason;
mod region_graph;
mod risk;
mod route;
mod search;
#[cfg(test)]
mod tests;

use self::reach::Hope;
use self::region_graph::Chart;
use self::search::Search;
use crate::base::geometry::Dir;
use crate::base::verdict::Verdict;
use crate::level::Level;
use crate::level::entity::EntityId;
use crate::level::rules::Board;

/// A verdict with its evidence.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Proof {
    /// What was found.
    pub verdict: Verdict,
    /// Winning moves, if any were found.
    pub solution: Option<Vec<Dir>>,
    /// For a softlock, moves that lead to a lost position.
    pub trap: Option<Vec<Dir>>,
    /// Why the level is not playable, in a sentence.
    pub reason: Option<String>,
    /// Entities that no way of playing reaches.
    pub(crate) out_of_reach: Vec<EntityId>,
}

/// Work left, in moves looked at. It counts steps, not seconds, so a verdict is the same anywhere.
#[derive(Clone, Copy, Debug)]
pub struct Budget(pub usize);

impl Default for Budget {
    fn default() -> Self {
        Self(100_000_000)
    }
}

/// The budget ran out.
#[derive(Debug)]
struct Spent;

impl Budget {
    fn spend(&mut self, work: usize) -> Result<(), Spent> {
        self.0 = self.0.checked_sub(work).ok_or(Spent)?;
        Ok(())
    }
}

impl Level {
    /// Finds out from the tiles and entities alone whether the level can be won, and can softlock.
    pub fn prove(&self) -> Proof {
        self.prove_within(Budget::default())
    }

    pub(crate) fn prove_within(&self, budget: Budget) -> Proof {
        let mut proof = Proof {
            verdict: Verdict::Unknown,
            solution: None,
            trap: None,
            reason: None,
            out_of_reach: Vec::new(),
        };
        if settle(self, budget, &mut proof).is_err() {
            proof.reason =
                Some("there are more ways to play it than the budget lets the solver try".to_owned());
        }
        proof
    }
}

fn settle(level: &Level, mut budget: Budget, proof: &mut Proof) -> Result<(), Spent> {
    let board = Board::new(level);
    let chart = Chart::new(&board, &mut budget)?;
    let hope = Hope::new(&chart, None, &mut budget)?;
    proof.out_of_reach = hope.out_of_reach(level, &chart);
    if !hope.wins {
        (proof.verdict, proof.reason) = (Verdict::Unwinnable, Some(reason::cut_off(level, &chart, &hope)));
        return Ok(());
    }
    let risks = risk::assess(&chart, &mut budget)?;
    let findings = Search::new(&chart, &risks).run(&mut budget);
    let Some(win) = findings.win else {
        findings.complete.then_some(()).ok_or(Spent)?;
        (proof.verdict, proof.reason) = (Verdict::Unwinnable, Some(reason::no_order_wins(&chart, &risks)));
        return Ok(());
    };

    // Nothing is claimed that the rules of play do not bear out.
    let mut walker = route::Walker::new(&chart, &risks);
    let wins = |moves: &Vec<Dir>| board.replay(moves).is_some_and(|end| end.won);
    proof.solution = Some(walker.follow(&win).filter(wins).ok_or(Spent)?);
    match findings.loss {
        Some(loss) => {
            let trap = walker.follow(&loss).ok_or(Spent)?;
            let end = board.replay(&trap).ok_or(Spent)?;
            proof.reason = Some(reason::softlock(level, &chart, &loss, &end));
            (proof.verdict, proof.trap) = (Verdict::Softlock, Some(trap));
        }
        None if findings.complete => proof.verdict = Verdict::Playable,
        None => return Err(Spent),
    }
    Ok(())
}
