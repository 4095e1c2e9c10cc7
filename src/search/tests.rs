//! Tests of the search methods, on a problem whose best answers are known.

use std::sync::atomic::{AtomicBool, Ordering};

use super::{Method, Problem, Scored, Search};
use crate::base::error::Result;
use crate::base::observer::{Event, Observer, Specimen};
use crate::base::random::Rng;

const LENGTH: usize = 12;
type DigitRow = [i32; LENGTH];

/// A row of digits. Each objective is to bring all of them to one target.
struct DigitProblem {
    targets: &'static [i32],
}

impl Problem for DigitProblem {
    type Genome = DigitRow;

    fn random(&mut self, rng: &mut Rng) -> DigitRow {
        std::array::from_fn(|_| rng.below(10) as i32)
    }

    fn mutate(&self, genome: &DigitRow, rng: &mut Rng) -> DigitRow {
        let mut mutant = *genome;
        let digit = rng.below(10) as i32;
        mutant[rng.below(LENGTH)] = digit;
        mutant
    }

    fn cross(&self, first: &DigitRow, second: &DigitRow, rng: &mut Rng) -> DigitRow {
        std::array::from_fn(|index| if rng.below(2) == 0 { first[index] } else { second[index] })
    }

    fn costs(&mut self, genome: &DigitRow) -> Result<Vec<f64>> {
        let distance = |target: &i32| genome.iter().map(|digit| f64::from((digit - target).abs())).sum();
        Ok(self.targets.iter().map(distance).collect())
    }

    fn specimen(&self, genome: &DigitRow) -> Option<Specimen> {
        Some(Box::new(*genome))
    }

    fn to_point(&self, genome: &DigitRow) -> Vec<f64> {
        genome.iter().map(|&digit| f64::from(digit) / 9.0).collect()
    }

    fn moved_to(&self, _genome: &DigitRow, point: &[f64]) -> DigitRow {
        std::array::from_fn(|index| (point[index] * 9.0).round() as i32)
    }
}

fn run(method: Method, targets: &'static [i32], observer: &mut Observer<'_>) -> Vec<Scored<DigitRow>> {
    let search = Search { method, budget: 3000, population: 20, enough: 0.0, patience: None };
    search.run(&mut DigitProblem { targets }, &mut Rng::new(1), observer).unwrap()
}

#[test]
fn every_method_does_far_better_than_chance() {
    let best = |method| run(method, &[7], &mut Observer::default())[0].total;
    assert!(best(Method::Random) > 8.0);
    for method in [Method::Hill, Method::Anneal, Method::Tabu, Method::Genetic, Method::Pareto, Method::Swarm]
    {
        assert!(best(method) <= 3.0, "{method:?}: {}", best(method));
    }
}

#[test]
fn a_front_spans_the_trade_off_and_none_of_it_is_dominated() {
    let front = run(Method::Pareto, &[3, 7], &mut Observer::default());
    assert!(front.len() > 10);
    for objective in 0..2 {
        assert!(front.iter().any(|member| member.costs[objective] < 12.0));
    }
    for member in &front {
        let no_worse = front
            .iter()
            .filter(|other| other.costs[0] <= member.costs[0] && other.costs[1] <= member.costs[1]);
        assert_eq!(no_worse.count(), 1, "only the member itself");
    }
}

#[test]
fn a_stopped_search_keeps_its_best() {
    for method in [Method::Random, Method::Anneal, Method::Tabu, Method::Genetic, Method::Pareto] {
        let stop = AtomicBool::new(false);
        let mut last_progress = None;
        let mut stop_after_70 = |event: Event<'_>| {
            let Event::Progress(progress) = event else { return };
            stop.store(progress.done >= 70, Ordering::Relaxed);
            last_progress = Some((progress.done, progress.best));
        };
        let found = run(method, &[7], &mut Observer::new(&mut stop_after_70).stopped_by(&stop));
        assert_eq!(last_progress, Some((70, found[0].total)), "{method:?}");
    }
}

#[test]
fn each_generation_is_reported_with_its_best_until_patience_runs_out() {
    let mut reports = Vec::new();
    let mut listener = |event: Event<'_>| {
        if let Event::Generation(generation, best) = event {
            reports.push((generation, *best().unwrap().downcast::<DigitRow>().unwrap()));
        }
    };
    // No row is at both targets, so the search cannot end by being good enough.
    let search =
        Search { method: Method::Genetic, budget: 2000, population: 20, enough: 0.0, patience: Some(5) };
    let mut problem = DigitProblem { targets: &[3, 7] };
    search.run(&mut problem, &mut Rng::new(1), &mut Observer::new(&mut listener)).unwrap();
    for (index, (generation, best)) in reports.iter().enumerate() {
        assert_eq!((generation.number, generation.best), (index, problem.costs(best).unwrap().iter().sum()));
        assert!(generation.median >= generation.best);
    }
    let last = reports[reports.len() - 1].0;
    let found = reports.iter().position(|(generation, _)| generation.best == last.best).unwrap();
    assert!(found > 0 && last.evaluations < 2000 && reports.len() == found + 6, "{reports:?}");
}
