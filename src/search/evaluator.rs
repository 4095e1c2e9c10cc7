//! The bookkeeping that every search method shares.

use super::{Problem, Scored, Search};
use crate::base::error::Result;
use crate::base::observer::{Generation, Observer};
use crate::base::random::Rng;

/// After this many generations, reports cover more and more of them. A search changes most at first, and even
/// the longest then has only a few hundred.
const GENERATIONS_REPORTED_SINGLY: usize = 25;

/// Scores genomes. It counts the evaluations, keeps the best, and reports progress.
pub struct Evaluator<'a, 'o, P: Problem> {
    problem: &'a mut P,
    search: Search,
    observer: &'a mut Observer<'o>,
    evaluations: usize,
    best: Option<Scored<P::Genome>>,
    /// The count of evaluations when that was found.
    best_found_at: usize,
    reports: usize,
    /// The totals since the last report of a generation.
    unreported: Vec<f64>,
}

impl<'a, 'o, P: Problem> Evaluator<'a, 'o, P> {
    pub fn new(problem: &'a mut P, search: Search, observer: &'a mut Observer<'o>) -> Self {
        Self {
            problem,
            search,
            observer,
            evaluations: 0,
            best: None,
            best_found_at: 0,
            reports: 0,
            unreported: Vec::new(),
        }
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
        let idle_generations = (self.evaluations - self.best_found_at) / self.search.population;
        self.evaluations < self.search.budget
            && self.search.patience.is_none_or(|patience| idle_generations < patience)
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
        if self.best.as_ref().is_none_or(|best| scored.total < best.total) {
            self.best = Some(scored.clone());
            self.best_found_at = self.evaluations;
        }
        if self.observer.is_listening() {
            self.report(scored.total);
        }
        Ok(scored)
    }

    fn report(&mut self, latest_total: f64) {
        let Search { budget, population, .. } = self.search;
        let Some(best) = &self.best else { return };
        self.observer.emit(|listener| listener.on_progress(self.evaluations, budget, best.total));

        self.unreported.push(latest_total);
        // The first report shows where the search began, however long it is.
        let first_size = self.search.first_generation_size();
        let later_size = population * (self.evaluations / (population * GENERATIONS_REPORTED_SINGLY)).max(1);
        let is_due = self.unreported.len() >= if self.reports == 0 { first_size } else { later_size };
        if !is_due && self.should_continue() {
            return;
        }
        self.unreported.sort_by(f64::total_cmp);
        let median = self.unreported[self.unreported.len() / 2];
        let generation =
            Generation { number: self.reports, evaluations: self.evaluations, best: best.total, median };
        self.observer
            .emit(|listener| listener.on_generation(generation, &|| self.problem.specimen(&best.genome)));
        self.reports += 1;
        self.unreported.clear();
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
