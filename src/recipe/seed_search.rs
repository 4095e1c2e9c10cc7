//! Searches over a whole recipe, for a result that meets its requirements and objectives.
//!
//! A candidate is a seed for each step. Changing a late one keeps all that came before it, such as the
//! mission under a new layout, so neighbours resemble each other.

use super::Artifact;
use super::progress::EvaluationCount;
use super::requirement::Requirement;
use super::run::RecipeRunner;
pub use super::step_seeds::Genes;
use super::step_seeds::random_step_seed;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::observer::Observer;
use crate::base::random::{Rng, Seed};
use crate::base::text::short_decimal;
use crate::search::Problem;

/// The search's own random stream is that of an attempt that no run reaches.
const SEARCH_ATTEMPT: u32 = u32::MAX;

/// The best result found, and its step seeds. It is an error if that misses a requirement.
pub(super) fn search_seeds(
    runner: &mut RecipeRunner<'_>,
    observer: &mut Observer<'_>,
) -> Result<(Artifact, Genes)> {
    let recipe = runner.recipe;
    let seed = runner.seed;
    let mut problem = SeedSearch { runner, plain_seeds: Some(recipe.genes(seed)), tried: 0 };
    problem.report_candidates();
    let found = recipe.search_spec.search.run(&mut problem, &mut seed.stream(SEARCH_ATTEMPT, 0), observer)?;
    let tried = problem.tried;
    let best = found.first().ok_or_else(|| Error::unmet("the search tried nothing"))?;

    // Candidates' results are not kept, so the best is made again, this time with the observer.
    let artifact = runner.run_with_seeds(&best.genome, observer)?;
    let failures = describe_failures(&recipe.search_spec.requirements, &artifact)?;
    if !failures.is_empty() {
        let message =
            format!("seed {seed} met the requirements in none of {tried} tries: {}", failures.join("; "));
        let hint = "ask for less, change the recipe's parameters, or raise `--budget`";
        return Err(Error::unmet(message).hint(hint));
    }
    Ok((artifact, best.genome.clone()))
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
    type Genome = Genes;

    fn random(&mut self, rng: &mut Rng) -> Genes {
        match self.plain_seeds.take() {
            Some(plain_seeds) => plain_seeds,
            None => self.runner.recipe.genes(&Seed::from(random_step_seed(rng))),
        }
    }

    fn mutate(&self, step_seeds: &Genes, rng: &mut Rng) -> Genes {
        step_seeds.mutated(self.runner.recipe, rng)
    }

    fn cross(&self, first: &Genes, second: &Genes, rng: &mut Rng) -> Genes {
        first.crossed(second, rng)
    }

    fn costs(&mut self, step_seeds: &Genes) -> Result<Vec<f64>> {
        let result = self.runner.run_with_retries(&step_seeds.streams(), &mut Observer::default());
        self.tried += 1;
        self.report_candidates();
        let spec = &self.runner.recipe.search_spec;
        match result {
            Ok(accepted) => spec.costs(&accepted.artifact),
            Err(error) if error.kind() == ErrorKind::Unmet => Ok(spec.costs_of_failure()),
            Err(error) => Err(error),
        }
    }
}
