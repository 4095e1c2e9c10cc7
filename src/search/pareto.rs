//! NSGA-II (Deb and others): the genetic algorithm, ranked so that it finds the whole trade-off between
//! several objectives.
//!
//! One genome *dominates* another if it is no worse on any objective and better on some. Those that nobody
//! dominates are the first *front*. Take them away, and the next front is found in the same way.
//!
//! ```text
//!   cost B │ 1    2
//!          │  1        3       Each genome is drawn as the number of its front.
//!          │   1   2
//!          │       1    2
//!          │             1
//!          └─────────────── cost A
//! ```
//!
//! An earlier front ranks higher. Within a front, so does a genome with a larger *crowding distance*, the
//! gap between its neighbours, which keeps the survivors spread out along the front.
//!
//! Three things differ from the published algorithm. A genome with the same costs as an earlier one goes to
//! a later front, so that copies cannot fill the first. Only the best end of each objective is sure to be
//! kept. And the total counts as one more objective for crowding, so that the best total is kept too.

use super::evaluator::Evaluator;
use super::genetic::evolve;
use super::{Problem, Scored};
use crate::base::error::Result;
use crate::base::random::Rng;

/// Avoids a division by zero where a whole front has the same cost.
const MIN_COST_RANGE: f64 = 1e-12;

/// Evolves a population of `size`, and returns its first front, with the lowest total first.
pub fn find_front<P: Problem>(
    evaluator: &mut Evaluator<'_, '_, P>,
    size: usize,
    rng: &mut Rng,
) -> Result<Vec<Scored<P::Genome>>> {
    let mut population = evolve(evaluator, size, rng, rank_by_front_and_crowding)?;
    let mut front = take_front(&mut population);
    front.sort_by(Scored::compare_totals);
    Ok(front)
}

fn rank_by_front_and_crowding<G>(population: &mut Vec<Scored<G>>) {
    let mut unranked = std::mem::take(population);
    while !unranked.is_empty() {
        let front = take_front(&mut unranked);
        let mut by_distance: Vec<_> = crowding_distances(&front).into_iter().zip(front).collect();
        by_distance.sort_by(|(one, _), (other, _)| other.total_cmp(one));
        population.extend(by_distance.into_iter().map(|(_, member)| member));
    }
}

/// Takes the first front out of `population`. Both keep their order.
fn take_front<G>(population: &mut Vec<Scored<G>>) -> Vec<Scored<G>> {
    let in_front: Vec<bool> = (0..population.len()).map(|index| is_in_front(population, index)).collect();
    let mut front = Vec::new();
    for (member, is_taken) in std::mem::take(population).into_iter().zip(in_front) {
        if is_taken {
            front.push(member);
        } else {
            population.push(member);
        }
    }
    front
}

/// Whether no other member dominates the one at `index`, and no earlier one equals it.
fn is_in_front<G>(population: &[Scored<G>], index: usize) -> bool {
    let member = &population[index];
    for (other_index, other) in population.iter().enumerate() {
        if is_no_worse(other, member) && (other_index < index || !is_no_worse(member, other)) {
            return false;
        }
    }
    true
}

/// Whether `one` costs no more than `other` on every objective.
fn is_no_worse<G>(one: &Scored<G>, other: &Scored<G>) -> bool {
    one.costs.iter().zip(&other.costs).all(|(cost, other_cost)| cost.total_cmp(other_cost).is_le())
}

/// For each member of a front that is not empty: the gap between its two neighbours on each objective, as
/// a share of that objective's range, summed. The best on any objective gets infinity.
fn crowding_distances<G>(front: &[Scored<G>]) -> Vec<f64> {
    let mut distances = vec![0.0; front.len()];
    let mut order: Vec<usize> = (0..front.len()).collect();
    // The index after the last objective stands for the total.
    for objective in 0..=front[0].costs.len() {
        let cost = |index: usize| front[index].costs.get(objective).copied().unwrap_or(front[index].total);
        order.sort_by(|&one, &other| cost(one).total_cmp(&cost(other)));
        let best = order[0];
        let worst = order[order.len() - 1];
        let range = (cost(worst) - cost(best)).max(MIN_COST_RANGE);
        distances[best] = f64::INFINITY;
        for &[before, member, after] in order.array_windows() {
            distances[member] += (cost(after) - cost(before)) / range;
        }
    }
    distances
}
