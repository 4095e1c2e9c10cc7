//! Searches over a whole recipe, for a result that meets its requirements and objectives.
//!
//! A candidate is a seed for each step, and a [neighbour](super::neighbours) draws one choice of one step again.

use super::Artifact;
use super::neighbours::{Candidate, Neighbourhood, Outcome};
use super::progress::EvaluationCount;
use super::requirement::Requirement;
use super::run::RecipeRunner;
pub use super::step_seeds::Genes;
use super::step_seeds::random_step_seed;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::observer::{Observer, Specimen};
use crate::base::random::{Rng, Seed};
use crate::base::text::short_decimal;
use crate::search::{Method, Problem};

/// The search's own random stream is that of an attempt that no run reaches.
const SEARCH_ATTEMPT: u32 = u32::MAX;

/// A change to the mission seldom keeps the layout, so a good mission is quicker to draw than to climb to.
const SHARE_FOR_STARTING: f64 = 0.25;

/// The best result found, and its step seeds. It is an error if that misses a requirement.
pub(super) fn search_seeds(
    runner: &mut RecipeRunner<'_>,
    observer: &mut Observer<'_>,
) -> Result<(Artifact, Genes)> {
    let recipe = runner.recipe;
    let seed = runner.seed;
    // A search for the best starts from a result that has neighbours, and the seed's own has none.
    let spec = &recipe.search_spec;
    let plain_seeds =
        (spec.search.method == Method::Random || !spec.has_objectives()).then(|| recipe.genes(seed));
    let mut problem = SeedSearch { runner, plain_seeds, tried: 0, neighbourhood: Neighbourhood::default() };
    problem.report_candidates();
    let found = recipe.search_spec.search.run(&mut problem, &mut seed.stream(SEARCH_ATTEMPT, 0), observer)?;
    // A reroll that misses has spent a budget of its own.
    let is_rerolled = recipe.overrides.rerolls().next().is_some();
    let tried = if is_rerolled { spec.search.budget } else { problem.tried };
    let best = found.first().ok_or_else(|| Error::unmet("the search tried nothing"))?;

    // Candidates' results are not kept, so the best is made again, this time with the observer.
    let artifact = runner.run_with_seeds(&best.genome.genes, observer)?;
    let failures = describe_failures(&recipe.search_spec.requirements, &artifact)?;
    if !failures.is_empty() {
        let message =
            format!("seed {seed} met the requirements in none of {tried} tries: {}", failures.join("; "));
        let hint = "ask for less, change the recipe's parameters, or raise `--budget`";
        return Err(Error::unmet(message).hint(hint));
    }
    Ok((artifact, best.genome.genes.clone()))
}

/// A few words on each requirement that `artifact` misses.
fn describe_failures(requirements: &[Requirement], artifact: &Artifact) -> Result<Vec<String>> {
    let mut failures = Vec::new();
    for requirement in requirements {
        let value = requirement.metric.of(artifact)?;
        if requirement.distance(value) > 0.0 {
            failures.push(format!("`{requirement}` failed, and the best had {}", short_decimal(value)));
        }
    }
    Ok(failures)
}

/// The space of a recipe's step seeds.
struct SeedSearch<'r, 'a> {
    runner: &'r mut RecipeRunner<'a>,
    /// These are tried first, so a requirement that the plain seed meets changes nothing.
    plain_seeds: Option<Genes>,
    /// How many candidates have been run.
    tried: usize,
    neighbourhood: Neighbourhood,
}

impl SeedSearch<'_, '_> {
    fn report_candidates(&mut self) {
        let total = self.runner.recipe.search_spec.search.budget;
        if let Some(reporter) = &mut self.runner.reporter {
            reporter.candidates = Some(EvaluationCount { done: self.tried, total });
        }
    }
}

impl Problem for SeedSearch<'_, '_> {
    type Genome = Candidate;

    fn random(&mut self, rng: &mut Rng) -> Candidate {
        if let Some(plain_seeds) = self.plain_seeds.take() {
            return plain_seeds.into();
        }
        let recipe = self.runner.recipe;
        let genes = recipe.genes(&Seed::from(random_step_seed(rng)));
        let needs_neighbours = recipe.search_spec.search.method != Method::Random;
        (if needs_neighbours { genes.with_separate_choices() } else { genes }).into()
    }

    /// A candidate whose choices are not known, such as a child of two parents, gets a new seed for one step.
    fn mutate(&self, parent: &Candidate, rng: &mut Rng) -> Candidate {
        let recipe = self.runner.recipe;
        let neighbour = self.neighbourhood.neighbour(parent, recipe, rng);
        neighbour.unwrap_or_else(|| parent.genes.mutated(recipe, rng).with_separate_choices().into())
    }

    fn cross(&self, first: &Candidate, second: &Candidate, rng: &mut Rng) -> Candidate {
        first.genes.crossed(&second.genes, rng).into()
    }

    fn costs(&mut self, candidate: &Candidate) -> Result<Vec<f64>> {
        let result = self.runner.run_with_retries(&candidate.genes.streams(), &mut Observer::default());
        self.tried += 1;
        self.report_candidates();
        let spec = &self.runner.recipe.search_spec;
        let accepted = match result {
            Ok(accepted) => accepted,
            Err(error) if error.kind() == ErrorKind::Unmet => return Ok(spec.costs_of_failure()),
            Err(error) => return Err(error),
        };
        let costs = spec.costs(&accepted.artifact)?;
        let choices = std::mem::take(&mut self.runner.choices);
        self.neighbourhood
            .record(candidate, Outcome { attempt: accepted.number, cost: costs.iter().sum(), choices });
        Ok(costs)
    }

    fn share_for_starting(&self) -> f64 {
        SHARE_FOR_STARTING
    }

    fn specimen(&self, candidate: &Candidate) -> Option<Specimen> {
        let mut runner = RecipeRunner::new(self.runner.recipe, self.runner.seed);
        Some(Box::new(runner.run_with_seeds(&candidate.genes, &mut Observer::default()).ok()?))
    }
}
