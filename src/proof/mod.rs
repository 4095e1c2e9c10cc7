//! Proves that a level can be won, and that no way of playing it can spoil that.
//!
//! Trying every state of play would be right, and far too slow: there is one for each tile, times each
//! setting of the switches, times each set of things used. So the proof takes shortcuts, none of which
//! changes a verdict. Each file says why its own are sound.
//!
//! 1. [`region_graph`] merges plain floor into regions and joins them by the moves that matter.
//! 2. [`reach`] finds how far the luckiest player could get. If not to the goal, that settles it.
//! 3. [`risk`] finds the moves that cannot always be undone.
//! 4. [`closet`] finds the dead ends that are alike, and [`twins`] the pickups. Only one of each need be tried.
//! 5. [`search`] does everything harmless at once, and branches on the rest.
//! 6. [`route`] turns the choices found back into moves on tiles, which are replayed by the rules of play.
//!
//! [`reason`] puts a bad verdict into words. The tests compare verdicts with a search of every state.

mod budget;
mod closet;
mod gap;
mod reach;
mod reason;
mod region_graph;
mod risk;
mod route;
mod search;
#[cfg(test)]
mod tests;
mod twins;

pub use self::budget::Budget;
use self::budget::OutOfBudget;
use self::reach::OptimisticReach;
use self::region_graph::RegionGraph;
use self::route::RouteFinder;
use self::search::ChoiceSearch;
use crate::base::geometry::Dir;
use crate::base::verdict::Verdict;
use crate::level::Level;
use crate::level::entity::EntityId;
use crate::level::rules::Board;
use crate::level::stride::Stride;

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

/// As [`Proof`], with moves that may be diagonal.
pub(crate) struct StridesProof {
    pub verdict: Verdict,
    pub solution: Option<Vec<Stride>>,
    pub trap: Option<Vec<Stride>>,
    pub reason: Option<String>,
    out_of_reach: Vec<EntityId>,
}

impl Level {
    /// Finds out from the tiles and entities alone whether the level can be won, and can softlock.
    pub fn prove(&self) -> Proof {
        self.prove_within(Budget::default())
    }

    /// As [`Self::prove`], but the verdict is [`Verdict::Unknown`] if it takes more than `budget`.
    pub fn prove_within(&self, budget: Budget) -> Proof {
        let StridesProof { verdict, solution, trap, reason, out_of_reach } =
            self.prove_for(Stride::FOUR_WAY, budget);
        let directions = |moves: Vec<Stride>| moves.into_iter().flat_map(Stride::directions).collect();
        Proof {
            verdict,
            solution: solution.map(directions),
            trap: trap.map(directions),
            reason,
            out_of_reach,
        }
    }

    /// The proof for a player who can make these moves.
    pub(crate) fn prove_for(&self, strides: &[Stride], budget: Budget) -> StridesProof {
        let mut proof = StridesProof {
            verdict: Verdict::Unknown,
            solution: None,
            trap: None,
            reason: None,
            out_of_reach: Vec::new(),
        };
        if fill_in(&mut proof, self, strides, budget).is_err() {
            proof.reason =
                Some("there are more ways to play it than the budget lets the solver try, or its route is too long to find".to_owned());
        }
        proof
    }
}

/// Writes each finding as it is made, so that a solution is kept even if the budget then runs out.
fn fill_in(
    proof: &mut StridesProof,
    level: &Level,
    strides: &[Stride],
    mut budget: Budget,
) -> Result<(), OutOfBudget> {
    // The routes have a budget of their own, so that a search that spends all of its can still show its win.
    let route_budget = budget;
    let board = Board::new(level);
    let graph = RegionGraph::new(&board, strides, &mut budget)?;
    let optimistic = OptimisticReach::new(&graph, None, &mut budget)?;
    proof.out_of_reach = optimistic.entities_out_of_reach(level, &graph);
    if !optimistic.wins() {
        proof.verdict = Verdict::Unwinnable;
        proof.reason = Some(reason::goal_cut_off(level, &graph, &optimistic));
        return Ok(());
    }

    let risks = risk::assess(&graph, &mut budget)?;
    let findings = ChoiceSearch::new(&graph, &risks).run(&mut budget);
    let Some(win) = findings.win else {
        if !findings.is_complete {
            return Err(OutOfBudget);
        }
        proof.verdict = Verdict::Unwinnable;
        proof.reason = Some(reason::no_order_wins(&graph, &risks));
        return Ok(());
    };

    // Nothing is claimed that the rules of play do not bear out: a route that fails to replay
    // leaves the verdict unknown.
    let mut routes = RouteFinder::new(&graph, &risks, route_budget);
    let solution = routes.follow(&win).ok_or(OutOfBudget)?;
    if !board.replay(&solution).is_some_and(|end| end.won) {
        return Err(OutOfBudget);
    }
    proof.solution = Some(solution);

    match findings.loss {
        Some(loss) => {
            let trap = routes.follow(&loss).ok_or(OutOfBudget)?;
            let end = board.replay(&trap).ok_or(OutOfBudget)?;
            proof.verdict = Verdict::Softlock;
            proof.reason = Some(reason::softlock(level, &graph, &loss, &end));
            proof.trap = Some(trap);
        }
        None if findings.is_complete => proof.verdict = Verdict::Playable,
        None => return Err(OutOfBudget),
    }
    Ok(())
}
