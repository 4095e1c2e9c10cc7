//! The genetic algorithm. Each generation breeds as many children as there are parents, and the better
//! half of the two together survives.

use super::evaluator::Evaluator;
use super::{Problem, Scored};
use crate::base::error::Result;
use crate::base::random::Rng;

/// The share of children that have two parents. Every child is mutated, whether it has one or two.
const CROSSOVER_RATE: f64 = 0.6;

/// Evolves a population of `size` towards the lowest total cost. The evaluator keeps the best.
pub fn minimise_total<P: Problem>(
    evaluator: &mut Evaluator<'_, '_, P>,
    size: usize,
    rng: &mut Rng,
) -> Result<()> {
    evolve(evaluator, size, rng, |population| population.sort_by(Scored::compare_totals))?;
    Ok(())
}

/// Breeds until the search is over, and returns the last survivors. `rank` sorts a population, best first.
pub fn evolve<P: Problem>(
    evaluator: &mut Evaluator<'_, '_, P>,
    size: usize,
    rng: &mut Rng,
    rank: fn(&mut Vec<Scored<P::Genome>>),
) -> Result<Vec<Scored<P::Genome>>> {
    let mut population = Vec::new();
    while population.len() < size && evaluator.should_continue() {
        population.push(evaluator.evaluate_random(rng)?);
    }
    loop {
        rank(&mut population);
        population.truncate(size);
        if !evaluator.should_continue() {
            return Ok(population);
        }
        while population.len() < 2 * size && evaluator.should_continue() {
            let child = breed(evaluator.problem(), &population[..size], rng);
            population.push(evaluator.evaluate(child)?);
        }
    }
}

fn breed<P: Problem>(problem: &P, parents: &[Scored<P::Genome>], rng: &mut Rng) -> P::Genome {
    let first = select_parent(parents, rng);
    let second = select_parent(parents, rng);
    if rng.chance(CROSSOVER_RATE) {
        let child = problem.cross(first, second, rng);
        problem.mutate(&child, rng)
    } else {
        problem.mutate(first, rng)
    }
}

/// A tournament of two. The parents are sorted, so the lower index wins.
fn select_parent<'a, G>(parents: &'a [Scored<G>], rng: &mut Rng) -> &'a G {
    let one = rng.below(parents.len());
    let other = rng.below(parents.len());
    &parents[one.min(other)].genome
}
