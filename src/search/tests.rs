use std::sync::atomic::AtomicBool;

use super::*;

/// Twelve digits, each to be brought to 7; with two objectives, to 3 and to 7.
struct Digits(&'static [i32]);

impl Problem for Digits {
    type Genome = [i32; 12];

    fn random(&mut self, rng: &mut Rng) -> [i32; 12] {
        [(); 12].map(|()| rng.below(10) as i32)
    }

    fn mutate(&self, genome: &[i32; 12], rng: &mut Rng) -> [i32; 12] {
        let mut genome = *genome;
        genome[rng.below(12)] = rng.below(10) as i32;
        genome
    }

    fn cross(&self, first: &[i32; 12], second: &[i32; 12], rng: &mut Rng) -> [i32; 12] {
        std::array::from_fn(|index| [first, second][rng.below(2)][index])
    }

    fn costs(&mut self, genome: &[i32; 12]) -> Result<Vec<f64>> {
        Ok(self.0.iter().map(|aim| genome.iter().map(|digit| f64::from((digit - aim).abs())).sum()).collect())
    }
}

fn search(method: Method) -> Search {
    Search { method, budget: 3000, population: 20, enough: 0.0 }
}

#[test]
fn every_method_does_far_better_than_chance() {
    let best = |method| {
        search(method).run(&mut Digits(&[7]), &mut Rng::new(1), &mut Observer::default()).unwrap()[0].total
    };
    assert!(best(Method::Random) > 8.0);
    for method in [Method::Hill, Method::Anneal, Method::Tabu, Method::Genetic, Method::Pareto] {
        assert!(best(method) <= 3.0, "{method:?}: {}", best(method));
    }
}

#[test]
fn a_front_spans_the_trade_off_and_none_of_it_is_beaten() {
    let front =
        search(Method::Pareto).run(&mut Digits(&[3, 7]), &mut Rng::new(1), &mut Observer::default()).unwrap();
    assert!(front.len() > 10 && [0, 1].iter().all(|&side| front.iter().any(|it| it.costs[side] < 12.0)));
    let beats = |a: &Scored<_>, b: &Scored<_>| a.costs[0] <= b.costs[0] && a.costs[1] <= b.costs[1];
    assert!(front.iter().all(|own| front.iter().filter(|other| beats(other, own)).count() == 1));
}

#[test]
fn a_stopped_search_keeps_its_best() {
    for method in [Method::Random, Method::Anneal, Method::Tabu, Method::Genetic, Method::Pareto] {
        let (stop, mut last) = (AtomicBool::new(false), None);
        let mut observer = |event: Event<'_>| {
            let Event::Progress(progress) = event else { return };
            stop.store(progress.done >= 70, std::sync::atomic::Ordering::Relaxed);
            last = Some((progress.done, progress.best));
        };
        let found = search(method)
            .run(&mut Digits(&[7]), &mut Rng::new(1), &mut Observer::new(&mut observer).stopped_by(&stop))
            .unwrap();
        assert_eq!(last, Some((70, found[0].total)), "{method:?}");
    }
}
