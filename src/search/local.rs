//! Searches that move one candidate about: hill climbing, simulated annealing and tabu search.

use std::collections::VecDeque;
use std::hash::BuildHasher;

use super::{Method, Problem, Scored, Trial};
use crate::base::error::Result;
use crate::base::random::Rng;

/// Neighbours looked at before each move of a tabu search, and moves remembered.
const NEIGHBOURS: usize = 8;
const TENURE: usize = 50;

/// Hill climbing takes a neighbour that is no worse. Annealing also takes a worse one, by a chance
/// that falls as the budget is spent.
pub fn climb<P: Problem>(trial: &mut Trial<'_, '_, P>, rng: &mut Rng) -> Result<()> {
    let mut current = trial.fresh(rng)?;
    // The temperature follows the smaller of the setbacks met, so it suits costs of any scale.
    let mut typical = None;
    while trial.goes_on() {
        let next = trial.neighbour(&current, rng)?;
        let setback = next.total - current.total;
        let mut accepts = || {
            let typical = typical.get_or_insert(setback);
            *typical *= if setback < *typical { 0.8 } else { 1.05 };
            let left = 1.0 - trial.spent as f64 / trial.search.budget as f64;
            rng.chance(libm::exp(-setback / (*typical * left * left)))
        };
        if setback <= 0.0 || (trial.search.method == Method::Anneal && accepts()) {
            current = next;
        }
    }
    Ok(())
}

/// Always moves to the best neighbour that it has not lately been at, even if that is worse.
pub fn tabu<P: Problem>(trial: &mut Trial<'_, '_, P>, rng: &mut Rng) -> Result<()> {
    let sign = |scored: &Scored<P::Genome>| rustc_hash::FxBuildHasher.hash_one(&scored.genome);
    let mut current = trial.fresh(rng)?;
    let mut recent = VecDeque::new();
    while trial.goes_on() {
        recent.push_front(sign(&current));
        recent.truncate(TENURE);
        let mut best: Option<Scored<P::Genome>> = None;
        for _ in 0..NEIGHBOURS {
            if trial.goes_on() {
                let next = Some(trial.neighbour(&current, rng)?).filter(|next| !recent.contains(&sign(next)));
                best = best.into_iter().chain(next).min_by(|a, b| a.total.total_cmp(&b.total));
            }
        }
        current = best.unwrap_or(current);
    }
    Ok(())
}
