//! Algorithm 1 of the 2015 paper on difficulty curves, with the settings of its experiment.

use super::fit::CurveSearch;
use super::target::SAMPLES;
use crate::base::observer::Observer;
use crate::base::random::Rng;
use crate::grammar::derivation::Derivation;

const POPULATION: usize = 200;
const MUTATIONS_PER_EPOCH: usize = POPULATION * 9 / 10;
/// So many at the end of the population give way to new random derivations in each epoch.
const DISCARDED_PER_EPOCH: usize = POPULATION / 10;
const EPOCHS: usize = 1000;

/// A member of the population.
struct RatedDerivation {
    derivation: Derivation,
    error: f64,
}

impl RatedDerivation {
    fn new(search: &CurveSearch, derivation: Derivation) -> Self {
        Self { error: search.curve_error(&derivation), derivation }
    }

    fn random(search: &CurveSearch, rng: &mut Rng) -> Self {
        Self::new(search, search.grammar.derive(rng))
    }
}

/// The paper gives no values for its other two ways of stopping, so all the epochs are run.
pub fn evolve(search: &CurveSearch, rng: &mut Rng, observer: &mut Observer<'_>) -> Derivation {
    let mut population: Vec<_> = (0..POPULATION).map(|_| RatedDerivation::random(search, rng)).collect();
    sort_best_first(&mut population);
    for epoch in 1..=EPOCHS {
        for _ in 0..MUTATIONS_PER_EPOCH {
            let parent = rng.below(POPULATION);
            let mut mutant = population[parent].derivation.clone();
            regrow_worst_section(search, &mut mutant, rng);
            // A mutant replaces its parent. But the best is never lost: its mutant replaces the worst.
            let replaced = if parent == 0 { POPULATION - 1 } else { parent };
            population[replaced] = RatedDerivation::new(search, mutant);
        }
        for member in &mut population[POPULATION - DISCARDED_PER_EPOCH..] {
            *member = RatedDerivation::random(search, rng);
        }
        sort_best_first(&mut population);
        observer.emit(|listener| listener.on_progress(epoch, EPOCHS, population[0].error));
        if observer.is_stopped() {
            break;
        }
    }
    population.swap_remove(0).derivation
}

fn sort_best_first(population: &mut [RatedDerivation]) {
    population.sort_by(|one, other| one.error.total_cmp(&other.error));
}

/// Regrows the non-terminal of the axiom whose stretch of the curve has the most error.
fn regrow_worst_section(search: &CurveSearch, derivation: &mut Derivation, rng: &mut Rng) {
    let difficulties = derivation.difficulties();
    let errors = search.curve.squared_errors(&difficulties, search.fitness);
    let section_errors = derivation.axiom_sections().into_iter().map(|section| {
        let start = first_sample_of(section.tasks.start, difficulties.len());
        let end = first_sample_of(section.tasks.end, difficulties.len());
        (section.node, errors[start..end].iter().sum::<f64>())
    });
    if let Some((worst, _)) = section_errors.max_by(|(_, one), (_, other)| one.total_cmp(other)) {
        search.grammar.regrow(derivation, worst, rng);
    }
}

/// A sample belongs to the task nearest it, so a task's samples start half way from the task before.
fn first_sample_of(task: usize, task_count: usize) -> usize {
    let gaps_between_tasks = task_count.max(2) - 1;
    let position = (task as f64 - 0.5) * (SAMPLES - 1) as f64 / gaps_between_tasks as f64;
    // The first task's position is below zero, which the cast turns into 0.
    (position.ceil() as usize).min(SAMPLES)
}
