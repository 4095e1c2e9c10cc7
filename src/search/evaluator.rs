//! The bookkeeping that every search method shares.

use super::{Problem, Scored, Search};
use crate::base::error::Result;
use crate::base::observer::Observer;
use crate::base::random::Rng;

/// Scores genomes. It counts the evaluations, keeps the best, and reports progress.
pub struct Evaluator<'a, 'o, P: Problem> {
    problem: &'a mut P,
    search: Search,
    observer: &'a mut Observer<'o>,
    evaluations: usize,
    best: Option<Scored<P::Genome>>,
}

impl<'a, 'o, P: Problem> Evaluator<'a, 'o, P> {
    pub fn new(problem: &'a mut P, search: Search, observer: &'a mut Observer<'o>) -> Self {
        Self { problem, search, observer, evaluations: 0, best: None }
    }

    pub fn problem(&self) -> &P {
        self.problem
    }

    /// The first genome with the lowest total.
    pub fn into_best(self) -> Option<Scored<P::Genome>> {
        self.best
    }

    /// There is always one evaluation, so that a stopped search has something to show.
    pub fn should_continue(&self) -> bool {
        let Some(best) = &self.best else { return true };
        self.evaluations < self.search.budget
            && best.total > self.search.enough
            && !self.observer.is_stopped()
    }

    /// From 1 at the start to 0 when the budget is spent.
    pub fn share_of_budget_left(&self) -> f64 {
        1.0 - self.evaluations as f64 / self.search.budget as f64
    }

    pub fn evaluate(&mut self, genome: P::Genome) -> Result<Scored<P::Genome>> {
        let costs = self.problem.costs(&genome)?;
        let scored = Scored { total: costs.iter().sum(), genome, costs };
        self.evaluations += 1;
        let best = self.best.get_or_insert_with(|| scored.clone());
        if scored.total < best.total {
            *best = scored.clone();
        }
        self.observer.emit(|listener| listener.on_progress(self.evaluations, self.search.budget, best.total));
        Ok(scored)
    }

    pub fn evaluate_random(&mut self, rng: &mut Rng) -> Result<Scored<P::Genome>> {
        let genome = self.problem.random(rng);
        self.evaluate(genome)
    }

    pub fn evaluate_mutant(&mut self, parent: &P::Genome, rng: &mut Rng) -> Result<Scored<P::Genome>> {
        let genome = self.problem.mutate(parent, rng);
        self.evaluate(genome)
    }
}
