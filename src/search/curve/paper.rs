//! Algorithm 1 of the 2015 paper on difficulty curves.
//!
//! An epoch takes as many evaluations as the population has members. So the evaluator's `budget`, `patience`
//! and `enough` are the paper's three rules for stopping.

use super::problem::CurveProblem;
use super::target::SAMPLES;
use crate::base::error::Result;
use crate::base::observer::Observer;
use crate::base::random::Rng;
use crate::grammar::derivation::Derivation;
use crate::search::evaluator::Evaluator;
use crate::search::{Method, Scored, Search};

const POPULATION: usize = 200;
const EPOCHS: usize = 1000;
/// Those of the paper's experiment, which gives no values for the other two ways of stopping.
pub const SETTINGS: Search = Search {
    method: Method::Paper,
    budget: POPULATION * (1 + EPOCHS),
    population: POPULATION,
    enough: 0.0,
    patience: None,
};
/// In each epoch, one in so many give way to new random derivations. There are mutations for the rest.
const DISCARD_ONE_IN: usize = 10;

pub fn evolve(
    problem: &mut CurveProblem<'_>,
    search: Search,
    rng: &mut Rng,
    observer: &mut Observer<'_>,
) -> Result<Option<Derivation>> {
    let mut evaluator = Evaluator::new(problem, search, observer);
    let size = search.population;
    let mutations = size - size / DISCARD_ONE_IN;
    let mut population = Vec::new();
    while population.len() < size && evaluator.should_continue() {
        population.push(evaluator.evaluate_random(rng)?);
    }
    let mut turn = 0;
    while evaluator.should_continue() {
        if turn == 0 {
            population.sort_by(Scored::compare_totals);
        }
        if turn < mutations {
            let parent = rng.below(size);
            let mutant = with_worst_section_regrown(evaluator.problem(), &population[parent].genome, rng);
            // A mutant replaces its parent. But the best is never lost: its mutant replaces the worst.
            population[if parent == 0 { size - 1 } else { parent }] = evaluator.evaluate(mutant)?;
        } else {
            population[turn] = evaluator.evaluate_random(rng)?;
        }
        turn = (turn + 1) % size;
    }
    Ok(evaluator.into_best().map(|best| best.genome))
}

/// Regrows the non-terminal of the axiom whose stretch of the curves has the most error.
fn with_worst_section_regrown(problem: &CurveProblem<'_>, parent: &Derivation, rng: &mut Rng) -> Derivation {
    let settings = problem.settings;
    let mut errors = [0.0; SAMPLES];
    for (kind, curve) in settings.targets.curves.iter().enumerate() {
        for (sum, error) in
            errors.iter_mut().zip(curve.squared_errors(&parent.difficulties(kind), settings.fitness))
        {
            *sum += error;
        }
    }
    let task_count = parent.task_count();
    let section_errors = parent.axiom_sections().into_iter().map(|section| {
        let start = first_sample_of(section.tasks.start, task_count);
        let end = first_sample_of(section.tasks.end, task_count);
        (section.node, errors[start..end].iter().sum::<f64>())
    });
    let mut mutant = parent.clone();
    if let Some((worst, _)) = section_errors.max_by(|(_, one), (_, other)| one.total_cmp(other)) {
        settings.grammar.regrow(&mut mutant, worst, rng);
    }
    problem.snapped(mutant)
}

/// A sample belongs to the task nearest it, so a task's samples start half way from the task before.
fn first_sample_of(task: usize, task_count: usize) -> usize {
    let gaps_between_tasks = task_count.max(2) - 1;
    let position = (task as f64 - 0.5) * (SAMPLES - 1) as f64 / gaps_between_tasks as f64;
    // The first task's position is below zero, which the cast turns into 0.
    (position.ceil() as usize).min(SAMPLES)
}
