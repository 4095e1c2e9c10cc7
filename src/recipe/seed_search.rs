//! Search round a whole recipe: its `[require]` and `[search]` tables.
//!
//! A candidate is a seed for each step. Changing a late one keeps all that came before it, such as the
//! mission under a new layout, so neighbours resemble each other.

use super::Artifact;
use super::Recipe;
use super::measure::{Metric, Requirement};
use super::phase::{Draw, Phase};
use crate::base::document::Node;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::formula::Formula;
use crate::base::observer::Observer;
use crate::base::random::{Rng, Seed};
use crate::base::text::short_decimal;
use crate::search::{Method, Problem, Search};

/// Far more than any objective, so that requirements always come first.
const UNMET: f64 = 1e9;

#[derive(Clone, Debug)]
pub struct SearchSpec {
    pub requirements: Vec<Requirement>,
    pub search: Search,
    /// To minimise, as formulas over `metrics`.
    objectives: Vec<Formula>,
    metrics: Vec<Metric>,
    /// Whether the user is the fitness function.
    pub interactive: bool,
}

/// A seed for each step.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Genes(pub Vec<u64>);

impl Genes {
    /// The phase is drawn first, so that many steps of decoration do not crowd out the mission.
    pub fn mutated(&self, recipe: &Recipe, rng: &mut Rng) -> Self {
        let phases = [Phase::Mission, Phase::Layout, Phase::Decoration].map(|phase| recipe.steps_of(phase));
        let steps =
            &phases[rng.weighted(phases.iter().map(|steps| f64::from(!steps.is_empty()))).unwrap_or(0)];
        let mut genes = self.clone();
        genes.0[steps.start + rng.below(steps.len())] = rng.bits() >> 32;
        genes
    }

    /// The early steps of one parent, and the late ones of the other.
    pub fn crossed(&self, other: &Self, rng: &mut Rng) -> Self {
        let cut = 1 + rng.below(self.0.len() - 1);
        Self([&self.0[..cut], &other.0[cut..]].concat())
    }
}

impl SearchSpec {
    pub(super) fn read(recipe: &Node) -> Result<Self> {
        let requirements = recipe.table("require")?.iter().map(Requirement::read).collect::<Result<_>>()?;
        let search = Search { method: Method::Random, budget: 500, population: 12, enough: 0.0 };
        let mut quest =
            Self { requirements, search, objectives: Vec::new(), metrics: Vec::new(), interactive: false };
        let Some(table) = recipe.get("search") else { return Ok(quest) };
        quest.search = search.read(
            table.allow_keys(&[Search::KEYS, &["minimise", "maximise", "interactive"]].concat())?,
            false,
        )?;
        quest.interactive = table.optional("interactive", Node::boolean)?.unwrap_or(false);
        let mut resolve = |name: &str| {
            let metric = Metric::named(name)?;
            Ok(quest
                .metrics
                .iter()
                .position(|&known| known == metric)
                .unwrap_or_else(|| (quest.metrics.len(), quest.metrics.push(metric)).0))
        };
        let mut objectives = |key| {
            table.list_of(key, |node| {
                node.scanner()?.parse_all(|scanner| Formula::parse_with(scanner, &mut resolve))
            })
        };
        let (lower, higher) = (objectives("minimise")?, objectives("maximise")?);
        quest.objectives = lower
            .into_iter()
            .chain(higher.into_iter().map(|it| Formula::Unary(|value| -value, Box::new(it))))
            .collect();
        if !quest.objectives.is_empty() {
            quest.search.enough = f64::MIN;
        }
        Ok(quest)
    }

    pub(super) fn is_idle(&self) -> bool {
        self.requirements.is_empty() && self.objectives.is_empty()
    }
}

struct SeedSearch<'a> {
    recipe: &'a Recipe,
    /// The plain seed is tried first, so a demand that it meets changes nothing.
    first: Option<Genes>,
    seed: &'a Seed,
    tried: usize,
}

impl Problem for SeedSearch<'_> {
    type Genome = Genes;

    fn random(&mut self, rng: &mut Rng) -> Genes {
        self.first.take().unwrap_or_else(|| self.recipe.genes(&(rng.bits() >> 32).into()))
    }

    fn mutate(&self, genes: &Genes, rng: &mut Rng) -> Genes {
        genes.mutated(self.recipe, rng)
    }

    fn cross(&self, first: &Genes, second: &Genes, rng: &mut Rng) -> Genes {
        first.crossed(second, rng)
    }

    fn costs(&mut self, genes: &Genes) -> Result<Vec<f64>> {
        let quest = &self.recipe.quest;
        self.tried += 1;
        let artifact =
            match self.recipe.run_with_retries(self.seed, &Draw::all(genes), &mut Observer::default()) {
                Err(error) if error.kind() == ErrorKind::Unmet => {
                    return Ok(vec![UNMET * UNMET; quest.objectives.len().max(1)]);
                }
                result => result?.0,
            };
        let miss: f64 = quest
            .requirements
            .iter()
            .map(|demand| Ok(demand.miss(demand.metric.of(&artifact)?)))
            .sum::<Result<_>>()?;
        let penalty = if miss > 0.0 { UNMET * (1.0 + miss) } else { 0.0 };
        let values = quest.metrics.iter().map(|metric| metric.of(&artifact)).collect::<Result<Vec<_>>>()?;
        let cost = |objective: &Formula| {
            Some(objective.eval(&values)).filter(|cost| cost.is_finite()).unwrap_or(UNMET) + penalty
        };
        Ok(if quest.objectives.is_empty() {
            vec![penalty]
        } else {
            quest.objectives.iter().map(cost).collect()
        })
    }
}

impl Recipe {
    pub(crate) fn genes(&self, seed: &Seed) -> Genes {
        Genes(vec![seed.number(); self.stages.len()])
    }

    pub(super) fn hunt(&self, seed: &Seed, observer: &mut Observer<'_>) -> Result<(Artifact, Genes)> {
        let mut hunt = SeedSearch { recipe: self, first: Some(self.genes(seed)), seed, tried: 0 };
        let found = self.quest.search.run(&mut hunt, &mut seed.stream(u32::MAX, 0), observer)?;
        let best = found.first().ok_or_else(|| Error::unmet("the search tried nothing"))?;
        let artifact = self.run_with_seeds(seed, &best.genome, observer)?;
        let mut failures = Vec::new();
        for demand in &self.quest.requirements {
            let value = demand.metric.of(&artifact)?;
            failures.extend(
                (demand.miss(value) > 0.0)
                    .then(|| format!("`{demand}` failed, and the best had {}", short_decimal(value))),
            );
        }
        if failures.is_empty() {
            return Ok((artifact, best.genome.clone()));
        }
        let message =
            format!("seed {seed} met the demands in none of {} tries: {}", hunt.tried, failures.join("; "));
        Err(Error::unmet(message).hint("ask for less, change the recipe's parameters, or raise `--budget`"))
    }
}
