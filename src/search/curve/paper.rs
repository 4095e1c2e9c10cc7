//! Algorithm 1 of the 2015 paper on difficulty curves, with the settings of its experiment.

use super::fit::CurveSearch;
use super::target::SAMPLES;
use crate::base::observer::{Event, Observer, Progress};
use crate::base::random::Rng;
use crate::grammar::derivation::Derivation;

const POPULATION: usize = 200;
const MUTATED: usize = POPULATION * 9 / 10;
const DISCARDED: usize = POPULATION / 10;
const EPOCHS: usize = 1000;

/// The paper gives no values for its other two ways of stopping, so all the epochs are run.
pub fn evolve(fit: &CurveSearch, rng: &mut Rng, observer: &mut Observer<'_>) -> Derivation {
    let scored =
        |derivation: Derivation| (fit.curve.error(&derivation.difficulties(), fit.fitness), derivation);
    let sort = |population: &mut Vec<(f64, Derivation)>| population.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut population: Vec<_> = (0..POPULATION).map(|_| scored(fit.grammar.derive(rng))).collect();
    sort(&mut population);
    for done in 1..=EPOCHS {
        for _ in 0..MUTATED {
            // The best is never lost: a copy of it is mutated, in place of the worst.
            let index = rng.below(POPULATION);
            let mutant = mutate(fit, population[index].1.clone(), rng);
            population[if index == 0 { POPULATION - 1 } else { index }] = scored(mutant);
        }
        population[POPULATION - DISCARDED..].fill_with(|| scored(fit.grammar.derive(rng)));
        sort(&mut population);
        observer.emit(Event::Progress(Progress { done, total: EPOCHS, best: population[0].0 }));
        if observer.is_stopped() {
            break;
        }
    }
    population.swap_remove(0).1
}

/// Grows again the non-terminal of the axiom whose stretch of the curve has the most error.
fn mutate(fit: &CurveSearch, mut derivation: Derivation, rng: &mut Rng) -> Derivation {
    let difficulties = derivation.difficulties();
    let scores = fit.curve.scores(&difficulties, fit.fitness);
    // A sample belongs to the task nearest it.
    let first_sample = |task: usize| {
        (((task as f64 - 0.5) * (SAMPLES - 1) as f64 / (difficulties.len().max(2) - 1) as f64).ceil()
            as usize)
            .min(SAMPLES)
    };
    let errors = derivation.sections().into_iter().map(|(node, tasks)| {
        (node, scores[first_sample(tasks.start)..first_sample(tasks.end)].iter().sum::<f64>())
    });
    if let Some((worst, _)) = errors.max_by(|a, b| a.1.total_cmp(&b.1)) {
        fit.grammar.regrow(&mut derivation, worst, rng);
    }
    derivation
}
