//! A recipe's `[require]`, `[prefer]` and `[search]` tables: what makes one result better than another.

use super::measure::Metric;
use super::requirement::Requirement;
use super::{Artifact, Overrides, Param, substitute};
use crate::base::document::{Node, Value};
use crate::base::error::{Error, Result};
use crate::base::formula::Formula;
use crate::search::{GenomeKind, Method, Search};

const TABLES: [&str; 3] = ["require", "prefer", "search"];
/// Generate and test, until a result meets every requirement and so costs nothing.
const DEFAULT_SEARCH: Search =
    Search { method: Method::Random, budget: 500, population: 12, enough: 0.0, patience: None };
/// The cost of missing a requirement: far more than any objective, so that requirements always come first.
const UNMET_COST: f64 = 1e9;
/// The cost of giving no result: far more again, so that any result is better.
const NO_RESULT_COST: f64 = UNMET_COST * UNMET_COST;

/// What a search over a whole recipe looks for, and how.
#[derive(Clone, Debug)]
pub struct SearchSpec {
    pub requirements: Vec<Requirement>,
    /// Worth a few more attempts, but never an error.
    preferences: Vec<Requirement>,
    pub search: Search,
    /// Whether the user is the fitness function.
    pub interactive: bool,
    /// What to minimise. Variable `n` of a formula is the value of `metrics[n]`.
    objectives: Vec<Formula>,
    metrics: Vec<Metric>,
}

impl SearchSpec {
    /// Reads the tables with `params` filled in, and applies `overrides`.
    pub fn load(recipe: &Node, params: &[Param], overrides: &Overrides) -> Result<Self> {
        let entries = recipe.entries()?.iter().filter(|entry| TABLES.contains(&entry.key.as_str()));
        let mut tables = Node { span: recipe.span.clone(), value: Value::Table(entries.cloned().collect()) };
        substitute::fill_params(&mut tables, params)?;

        let mut spec = Self {
            requirements: tables.table("require")?.iter().map(Requirement::read).collect::<Result<_>>()?,
            preferences: tables.table("prefer")?.iter().map(Requirement::read).collect::<Result<_>>()?,
            search: DEFAULT_SEARCH,
            interactive: false,
            objectives: Vec::new(),
            metrics: Vec::new(),
        };
        if let Some(table) = tables.get("search") {
            spec.read_search_table(table)?;
        }

        spec.requirements.extend(&overrides.requirements);
        if let Some(budget) = overrides.budget {
            spec.search.budget = budget as usize;
        }
        Ok(spec)
    }

    fn read_search_table(&mut self, table: &Node) -> Result<()> {
        table.allow_keys(&[Search::KEYS, &["minimise", "maximise", "interactive"]].concat())?;
        self.search = DEFAULT_SEARCH.read(table, GenomeKind::Other)?;
        self.interactive = table.optional("interactive", Node::boolean)?.unwrap_or(false);
        self.objectives = table.list_of("minimise", |node| self.read_objective(node))?;
        for formula in table.list_of("maximise", |node| self.read_objective(node))? {
            self.objectives.push(Formula::Unary(|value| -value, Box::new(formula)));
        }
        if !self.objectives.is_empty() {
            // An objective can always get better, so the search spends its whole budget.
            self.search.enough = f64::MIN;
        }
        Ok(())
    }

    fn read_objective(&mut self, node: &Node) -> Result<Formula> {
        let mut resolve = |name: &str| self.variable_for(name);
        node.scanner()?.parse_all(|scanner| Formula::parse_with(scanner, &mut resolve))
    }

    /// The index in `metrics` of the metric of this name, which is added if it is new.
    fn variable_for(&mut self, name: &str) -> Result<usize> {
        let metric = Metric::named(name)?;
        if let Some(index) = self.metrics.iter().position(|&known| known == metric) {
            return Ok(index);
        }
        self.metrics.push(metric);
        Ok(self.metrics.len() - 1)
    }

    /// Whether there is anything to search for.
    pub fn needs_search(&self) -> bool {
        !self.requirements.is_empty() || self.has_objectives()
    }

    pub fn has_objectives(&self) -> bool {
        !self.objectives.is_empty()
    }

    /// A cost for each objective, or a single cost if there are none. Lower is better.
    pub fn costs(&self, artifact: &Artifact) -> Result<Vec<f64>> {
        let penalty = self.penalty(artifact)?;
        if self.objectives.is_empty() {
            return Ok(vec![penalty]);
        }
        let values: Vec<f64> =
            self.metrics.iter().map(|metric| metric.of(artifact)).collect::<Result<_>>()?;
        let mut costs = Vec::new();
        for objective in &self.objectives {
            let value = objective.eval(&values);
            let cost = if value.is_finite() { value } else { UNMET_COST };
            costs.push(cost + penalty);
        }
        Ok(costs)
    }

    /// The costs of a candidate that gave no result.
    pub fn costs_of_failure(&self) -> Vec<f64> {
        vec![NO_RESULT_COST; self.objectives.len().max(1)]
    }

    /// 0 if every requirement is met. Otherwise it grows with the distance, which gives a search a slope.
    fn penalty(&self, artifact: &Artifact) -> Result<f64> {
        let distance = total_distance(&self.requirements, artifact)?;
        Ok(if distance > 0.0 { UNMET_COST * (1.0 + distance) } else { 0.0 })
    }

    pub fn is_met_by(&self, artifact: &Artifact) -> Result<bool> {
        Ok(total_distance(&self.requirements, artifact)? == 0.0)
    }

    /// How far a result is from what the recipe prefers; 0 if it is all that.
    pub fn shortfall(&self, artifact: &Artifact) -> Result<f64> {
        total_distance(&self.preferences, artifact)
    }

    /// Why a result with a shortfall was passed over.
    pub fn passed_over(&self) -> Error {
        let preferences: Vec<String> = self.preferences.iter().map(Requirement::to_string).collect();
        Error::unmet(format!("the recipe prefers `{}`: a result was passed over", preferences.join(", ")))
    }
}

fn total_distance(requirements: &[Requirement], artifact: &Artifact) -> Result<f64> {
    let mut distance = 0.0;
    for requirement in requirements {
        distance += requirement.distance(requirement.metric.of(artifact)?);
    }
    Ok(distance)
}
