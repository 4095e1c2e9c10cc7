//! Searches that move one candidate about: hill climbing, simulated annealing and tabu search.
//!
//! None returns a result, since the evaluator keeps the best that it has seen.

use std::collections::VecDeque;
use std::hash::{BuildHasher, Hash};

use super::evaluator::Evaluator;
use super::{Problem, Scored};
use crate::base::error::Result;
use crate::base::random::Rng;

// How annealing's typical rise in cost follows the rises that it meets. It falls faster than it grows, so
// it settles among the smaller ones.
const TYPICAL_RISE_SHRINKS_BY: f64 = 0.8;
const TYPICAL_RISE_GROWS_BY: f64 = 1.05;

/// The neighbours looked at before each move of a tabu search.
const TABU_NEIGHBOURS: usize = 32;
/// For how many moves a tabu search will not go back to a genome.
const TABU_TENURE: usize = 50;

/// Moves to any neighbour that is no worse.
pub fn hill_climb<P: Problem>(evaluator: &mut Evaluator<'_, '_, P>, rng: &mut Rng) -> Result<()> {
    let mut current = find_start(evaluator, rng)?;
    while evaluator.should_continue() {
        let neighbour = evaluator.evaluate_mutant(&current.genome, rng)?;
        let rise = neighbour.total - current.total;
        if rise <= 0.0 {
            current = neighbour;
        }
    }
    Ok(())
}

/// As hill climbing, but it also moves to a worse neighbour, by a chance that falls as the budget is spent.
pub fn anneal<P: Problem>(evaluator: &mut Evaluator<'_, '_, P>, rng: &mut Rng) -> Result<()> {
    let mut current = find_start(evaluator, rng)?;
    // The temperature is a multiple of this, so it suits costs of any scale.
    let mut typical_rise = None;
    while evaluator.should_continue() {
        let neighbour = evaluator.evaluate_mutant(&current.genome, rng)?;
        let rise = neighbour.total - current.total;
        if rise <= 0.0 {
            current = neighbour;
            continue;
        }
        let typical = typical_rise.get_or_insert(rise);
        *typical *= if rise < *typical { TYPICAL_RISE_SHRINKS_BY } else { TYPICAL_RISE_GROWS_BY };
        let budget_left = evaluator.share_of_budget_left();
        let temperature = *typical * budget_left * budget_left;
        if rng.chance(libm::exp(-rise / temperature)) {
            current = neighbour;
        }
    }
    Ok(())
}

/// Moves to the first neighbour that is better, or else to the best of several even if that is worse. It does
/// not go where it has lately been.
pub fn tabu_search<P: Problem>(evaluator: &mut Evaluator<'_, '_, P>, rng: &mut Rng) -> Result<()> {
    let mut current = find_start(evaluator, rng)?;
    let mut tabu = VecDeque::new();
    while evaluator.should_continue() {
        tabu.push_front(hash_of(&current.genome));
        tabu.truncate(TABU_TENURE);
        let mut best: Option<Scored<P::Genome>> = None;
        for _ in 0..TABU_NEIGHBOURS {
            if !evaluator.should_continue() {
                break;
            }
            let neighbour = evaluator.evaluate_mutant(&current.genome, rng)?;
            let is_best = best.as_ref().is_none_or(|best| neighbour.compare_totals(best).is_lt());
            if is_best && !tabu.contains(&hash_of(&neighbour.genome)) {
                best = Some(neighbour);
            }
            if best.as_ref().is_some_and(|best| best.total < current.total) {
                break;
            }
        }
        if let Some(best) = best {
            current = best;
        }
    }
    Ok(())
}

fn find_start<P: Problem>(evaluator: &mut Evaluator<'_, '_, P>, rng: &mut Rng) -> Result<Scored<P::Genome>> {
    let share_for_moving = 1.0 - evaluator.problem().share_for_starting();
    let mut best = evaluator.evaluate_random(rng)?;
    while evaluator.share_of_budget_left() > share_for_moving && evaluator.should_continue() {
        let other = evaluator.evaluate_random(rng)?;
        if other.total < best.total {
            best = other;
        }
    }
    Ok(best)
}

fn hash_of(genome: &impl Hash) -> u64 {
    rustc_hash::FxBuildHasher.hash_one(genome)
}
