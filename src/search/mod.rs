//! Optimisers for any kind of content. They run on one thread and count evaluations, not seconds, so
//! a seed always gives the same result.

pub mod best_first;
pub mod curve;
mod genetic;
mod local;
#[cfg(test)]
mod tests;

use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::observer::{Event, Observer, Progress};
use crate::base::random::Rng;

/// A space to search.
pub trait Problem {
    type Genome: Clone + std::hash::Hash;

    fn random(&mut self, rng: &mut Rng) -> Self::Genome;
    fn mutate(&self, genome: &Self::Genome, rng: &mut Rng) -> Self::Genome;
    fn cross(&self, first: &Self::Genome, second: &Self::Genome, rng: &mut Rng) -> Self::Genome;
    /// One for each objective; lower is better. All but the Pareto method minimise their sum.
    fn costs(&mut self, genome: &Self::Genome) -> Result<Vec<f64>>;
}

#[derive(Clone, Debug)]
pub struct Scored<G> {
    pub genome: G,
    pub costs: Vec<f64>,
    pub total: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// Generate and test.
    Random,
    Hill,
    Anneal,
    Tabu,
    Genetic,
    Pareto,
    /// These two need a grammar, so only the `curve` step offers them.
    BestFirst,
    Paper,
}

#[derive(Clone, Copy, Debug)]
pub struct Search {
    pub method: Method,
    /// Evaluations.
    pub budget: usize,
    pub population: usize,
    /// It stops at a total cost this low.
    pub enough: f64,
}

impl Search {
    pub const KEYS: &[&str] = &["method", "budget", "population"];

    /// `self` holds the defaults.
    pub fn read(self, node: &Node, has_grammar: bool) -> Result<Self> {
        use Method::*;
        let methods = [
            ("random", Random),
            ("hill", Hill),
            ("anneal", Anneal),
            ("tabu", Tabu),
            ("genetic", Genetic),
            ("pareto", Pareto),
            ("best-first", BestFirst),
            ("paper", Paper),
        ];
        let offered = &methods[..if has_grammar { 8 } else { 6 }];
        Ok(Self {
            method: node
                .optional("method", |method| method.choice("method", offered))?
                .unwrap_or(self.method),
            budget: node.optional("budget", |budget| budget.integer(1..=100_000_000))?.unwrap_or(self.budget),
            population: node
                .optional("population", |size| size.integer(2..=1000))?
                .unwrap_or(self.population),
            ..self
        })
    }

    /// The best found. The Pareto method gives its whole front, with the lowest total first.
    pub fn run<P: Problem>(
        self,
        problem: &mut P,
        rng: &mut Rng,
        observer: &mut Observer<'_>,
    ) -> Result<Vec<Scored<P::Genome>>> {
        let mut trial = Trial { problem, search: self, spent: 0, best: None, observer };
        match self.method {
            Method::Hill | Method::Anneal => local::climb(&mut trial, rng)?,
            Method::Tabu => local::tabu(&mut trial, rng)?,
            Method::Genetic => genetic::genetic(&mut trial, rng)?,
            Method::Pareto => return genetic::pareto(&mut trial, rng),
            Method::Random | Method::BestFirst | Method::Paper => {
                while trial.goes_on() {
                    trial.fresh(rng)?;
                }
            }
        }
        Ok(vec![trial.best.ok_or_else(|| Error::unmet("the search tried nothing"))?])
    }
}

/// Counts evaluations, keeps the best, and reports progress.
pub struct Trial<'t, 'w, P: Problem> {
    problem: &'t mut P,
    search: Search,
    spent: usize,
    best: Option<Scored<P::Genome>>,
    observer: &'t mut Observer<'w>,
}

impl<P: Problem> Trial<'_, '_, P> {
    /// There is always one evaluation, so that a stopped search has something to show.
    fn goes_on(&self) -> bool {
        self.best.as_ref().is_none_or(|best| {
            self.spent < self.search.budget && best.total > self.search.enough && !self.observer.is_stopped()
        })
    }

    fn score(&mut self, genome: P::Genome) -> Result<Scored<P::Genome>> {
        let costs = self.problem.costs(&genome)?;
        let scored = Scored { total: costs.iter().sum(), genome, costs };
        self.spent += 1;
        let best = self.best.get_or_insert_with(|| scored.clone());
        if scored.total < best.total {
            *best = scored.clone();
        }
        self.observer.emit(Event::Progress(Progress {
            done: self.spent,
            total: self.search.budget,
            best: best.total,
        }));
        Ok(scored)
    }

    fn fresh(&mut self, rng: &mut Rng) -> Result<Scored<P::Genome>> {
        let genome = self.problem.random(rng);
        self.score(genome)
    }

    fn neighbour(&mut self, of: &Scored<P::Genome>, rng: &mut Rng) -> Result<Scored<P::Genome>> {
        self.score(self.problem.mutate(&of.genome, rng))
    }
}
