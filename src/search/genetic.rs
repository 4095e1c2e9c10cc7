//! Searches with a population: a genetic algorithm, and NSGA-II (Deb and others) for a Pareto front.

use super::{Problem, Scored, Trial};
use crate::base::error::Result;
use crate::base::random::Rng;

const CROSSOVER: f64 = 0.6;

/// Breeds until the budget is spent. `select` sorts parents and children together, best first.
fn breed<P: Problem>(
    trial: &mut Trial<'_, '_, P>,
    rng: &mut Rng,
    select: fn(&mut Vec<Scored<P::Genome>>),
) -> Result<Vec<Scored<P::Genome>>> {
    let (size, mut population) = (trial.search.population, Vec::new());
    while population.len() < size && trial.goes_on() {
        population.push(trial.fresh(rng)?);
    }
    loop {
        select(&mut population);
        population.truncate(size);
        if !trial.goes_on() {
            return Ok(population);
        }
        while population.len() < 2 * size && trial.goes_on() {
            // A tournament of two: the population is sorted, so the lower index wins.
            let [first, second] = [(); 2].map(|()| &population[rng.below(size).min(rng.below(size))].genome);
            let child = if rng.chance(CROSSOVER) { &trial.problem.cross(first, second, rng) } else { first };
            let child = trial.problem.mutate(child, rng);
            population.push(trial.score(child)?);
        }
    }
}

pub fn genetic<P: Problem>(trial: &mut Trial<'_, '_, P>, rng: &mut Rng) -> Result<()> {
    breed(trial, rng, |population| population.sort_by(|a, b| a.total.total_cmp(&b.total))).map(drop)
}

pub fn pareto<P: Problem>(trial: &mut Trial<'_, '_, P>, rng: &mut Rng) -> Result<Vec<Scored<P::Genome>>> {
    let mut population = breed(trial, rng, by_fronts)?;
    let mut front = take_front(&mut population);
    front.sort_by(|a, b| a.total.total_cmp(&b.total));
    Ok(front)
}

/// Takes out those that no other beats or equals on every objective; of equals, the first.
fn take_front<G>(population: &mut Vec<Scored<G>>) -> Vec<Scored<G>> {
    let covers = |a: usize, b: usize| {
        population[a].costs.iter().zip(&population[b].costs).all(|(a, b)| a.total_cmp(b).is_le())
    };
    let count = population.len();
    let beaten: Vec<bool> = (0..count)
        .map(|own| (0..count).any(|other| covers(other, own) && (other < own || !covers(own, other))))
        .collect();
    let mut beaten = beaten.into_iter();
    population.extract_if(.., |_| beaten.next() == Some(false)).collect()
}

/// Front by front, and within one, the least crowded first. The best all-rounder is never lost.
fn by_fronts<G>(population: &mut Vec<Scored<G>>) {
    let mut rest = std::mem::take(population);
    while !rest.is_empty() {
        let front = take_front(&mut rest);
        let mut space = vec![0.0; front.len()];
        let mut order: Vec<usize> = (0..front.len()).collect();
        for objective in 0..=front[0].costs.len() {
            let cost =
                |index: usize| front[index].costs.get(objective).copied().unwrap_or(front[index].total);
            order.sort_by(|&a, &b| cost(a).total_cmp(&cost(b)));
            let span = (cost(order[order.len() - 1]) - cost(order[0])).max(1e-12);
            space[order[0]] = f64::INFINITY;
            order.windows(3).for_each(|near| space[near[1]] += (cost(near[2]) - cost(near[0])) / span);
        }
        let mut spaced: Vec<_> = space.into_iter().zip(front).collect();
        spaced.sort_by(|a, b| b.0.total_cmp(&a.0));
        population.extend(spaced.into_iter().map(|(_, scored)| scored));
    }
}
