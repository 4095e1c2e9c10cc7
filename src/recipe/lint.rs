//! Finds the faults of a recipe that show only when it runs, by running it on some seeds.

use std::collections::BTreeSet;

use super::load::LoadedStep;
use super::model::Model;
use super::name_lint::SeenNames;
use super::step::OwnRule;
use super::word_lint::{attribute_warnings, unused_params};
use super::{Artifact, Recipe};
use crate::base::error::{Error, Result, nearest};
use crate::base::observer::{Event, Observer};
use crate::base::text::pluralise;
use crate::game::Loot;
use crate::game::palette_lint::PaletteNames;
use crate::level::entity::{EntityKind, EntityType};
use crate::level::mission::Mission;

/// How many seeds are tried.
const SAMPLES: u64 = 40;
/// How many are tried where runs are slow: for a recipe that searches, and for larger settings.
const FEW_SAMPLES: u64 = 3;
/// More failed attempts than this in all are worth a warning. It is four for each of the usual seeds.
const MAX_RETRIES: usize = 4 * SAMPLES as usize;

/// What linting a recipe found.
#[derive(Debug)]
pub struct LintReport {
    /// How many seeds were to be tried.
    pub samples: u64,
    /// The error of the first seed that gave no result. No more are tried after it.
    pub failure: Option<Error>,
    pub warnings: Vec<Error>,
}

pub fn lint(recipe: &Recipe) -> LintReport {
    let is_slow =
        recipe.search_spec.needs_search() || recipe.steps.iter().any(|loaded| loaded.step.is_slow());
    let samples = if is_slow { FEW_SAMPLES } else { SAMPLES };
    let mut findings = LintFindings::default();
    for seed in 0..samples {
        if let Err(error) = findings.sample(recipe, seed) {
            return LintReport { samples, failure: Some(error), warnings: Vec::new() };
        }
    }

    // Retries are judged on the recipe's own settings, so this comes before the larger ones are tried.
    let mut warnings = Vec::from_iter(findings.retry_warning(samples));
    findings.sample_larger_settings(recipe);
    for rule in findings.unused_rules(recipe) {
        let seeds = pluralise(samples as usize, "seed");
        warnings.push(rule.span.error(format!("rule `{}` never fired in {seeds}", rule.name)));
    }
    warnings.extend(findings.symbols.iter().filter_map(|symbol| symbol_warning(&recipe.steps, symbol)));
    warnings.extend(findings.custom_types.iter().filter_map(|name| entity_type_warning(&recipe.steps, name)));
    if let Some(palette) = recipe.document.get("palette") {
        warnings.extend(findings.palette_names.warnings(palette));
    }
    warnings.extend(attribute_warnings(recipe, &findings.entity_fields));
    warnings.extend(
        unused_params(recipe).into_iter().filter(|param| !param.is_misspelt).map(|param| param.warning),
    );
    warnings.extend(findings.seen_names.warnings(recipe));
    for (step_index, notice) in findings.notices {
        // Larger settings may have turned on steps that the recipe's own do not have.
        if let Some(loaded) = recipe.steps.get(step_index) {
            warnings.push(loaded.span.error(notice));
        }
    }
    LintReport { samples, failure: None, warnings }
}

/// What the sample runs have shown.
#[derive(Default)]
struct LintFindings {
    /// The rules that fired, each after the index of its step.
    fired_rules: BTreeSet<(usize, String)>,
    /// What steps had to tell the user, each after the index of its step.
    notices: BTreeSet<(usize, String)>,
    /// The grammar symbols in the results.
    symbols: BTreeSet<String>,
    /// The entity types in the results that mean nothing to mossgate.
    custom_types: BTreeSet<String>,
    palette_names: PaletteNames,
    seen_names: SeenNames,
    /// The custom fields of the results' entities.
    entity_fields: BTreeSet<String>,
    retries: usize,
    last_retry: Option<Error>,
}

impl LintFindings {
    /// Runs the recipe on one seed.
    fn sample(&mut self, recipe: &Recipe, seed: u64) -> Result<()> {
        let mut step_index = 0;
        let mut last_rule = String::new();
        let mut on_event = |event: Event<'_>| match event {
            Event::Step(index) => {
                step_index = index;
                last_rule.clear();
            }
            // A tile rule fires by the thousand, so repeats are skipped.
            Event::Rule(name) if name != last_rule => {
                name.clone_into(&mut last_rule);
                self.fired_rules.insert((step_index, name.to_owned()));
            }
            Event::Notice(text) => {
                self.notices.insert((step_index, text.to_owned()));
            }
            Event::Retry(error) => {
                self.retries += 1;
                self.last_retry = Some(error.clone());
            }
            _ => {}
        };
        let artifact = recipe.generate_observed(&seed.into(), &mut Observer::new(&mut on_event))?;
        self.add_result(recipe, &artifact);
        Ok(())
    }

    fn add_result(&mut self, recipe: &Recipe, artifact: &Artifact) {
        let ends_in_symbols = recipe.steps.last().is_some_and(|loaded| loaded.step.yields_grammar_symbols());
        match artifact {
            Artifact::Dungeon(level) => {
                self.palette_names.add(level);
                self.seen_names.add(level);
                for entity in &level.entities {
                    self.entity_fields.extend(entity.extra.keys().cloned());
                    self.entity_fields.extend(entity.name.as_ref().map(|_| "name".to_owned()));
                    if matches!(entity.kind, EntityKind::Other { .. }) && Loot::of(entity).is_none() {
                        self.custom_types.insert(entity.kind.type_name().to_owned());
                    }
                }
                if let Some(mission) = &level.mission {
                    self.add_mission(mission);
                }
            }
            Artifact::Mission(mission) => self.add_mission(mission),
            Artifact::Text(text) if ends_in_symbols => {
                self.symbols.extend(text.split(' ').map(str::to_owned));
            }
            _ => {}
        }
    }

    fn add_mission(&mut self, mission: &Mission) {
        self.symbols.extend(mission.nodes.iter().map(|task| task.label.to_string()));
    }

    /// A rule may be meant only for larger levels. While any is unused, this doubles each parameter in turn.
    fn sample_larger_settings(&mut self, recipe: &Recipe) {
        for param in recipe.params() {
            if self.unused_rules(recipe).is_empty() {
                return;
            }
            let Some(value) = param.doubled() else { continue };
            let mut larger = recipe.clone();
            if larger.set(param.name(), &value).is_err() {
                continue;
            }
            for seed in 0..FEW_SAMPLES {
                // The author did not choose these settings, so a failure is not reported.
                let _ = self.sample(&larger, seed);
            }
        }
    }

    /// The recipe's own rules that have not fired.
    fn unused_rules<'a>(&self, recipe: &'a Recipe) -> Vec<&'a OwnRule> {
        // A seed search shows only the run of its best candidate, which is too little to judge by.
        if recipe.search_spec.needs_search() {
            return Vec::new();
        }
        let mut unused = Vec::new();
        for (step_index, loaded) in recipe.steps.iter().enumerate() {
            for rule in &loaded.own_rules {
                if !self.fired_rules.contains(&(step_index, rule.name.clone())) {
                    unused.push(rule);
                }
            }
        }
        unused
    }

    /// A warning if too many attempts were rejected.
    fn retry_warning(&self, samples: u64) -> Option<Error> {
        if self.retries <= MAX_RETRIES {
            return None;
        }
        let error = self.last_retry.clone()?;
        Some(
            error.context(format_args!(
                "{} attempts were rejected in {samples} seeds; the last",
                self.retries
            )),
        )
    }
}

/// A warning if the result should not have `symbol` in it.
fn symbol_warning(steps: &[LoadedStep], symbol: &str) -> Option<Error> {
    let layout = steps.iter().find(|loaded| loaded.step.makes_rooms_from_symbols());
    let known = layout.map(room_symbols).unwrap_or_default();
    if known.contains(&symbol) {
        return None;
    }
    // By custom, capitals are for rewriting.
    if symbol.starts_with(char::is_uppercase) {
        let grammar =
            steps.iter().rfind(|loaded| matches!(loaded.step.yields(), Model::String | Model::Mission))?;
        let hint = "rewrite it last, with a rule that `apply` repeats with `*`";
        return Some(grammar.span.error(format!("the symbol `{symbol}` is left unexpanded")).hint(hint));
    }
    let message = format!("no shape rule or task for the symbol `{symbol}`, so it is an empty room");
    let hint = match nearest(symbol, known) {
        Some(similar) => format!("did you mean `{similar}`?"),
        None => format!(
            "give it a rule, or a meaning under `tasks`; `tasks.{symbol} = {{}}` says that an empty room is meant"
        ),
    };
    Some(layout?.span.error(message).hint(hint))
}

/// The symbols that a layout step has a shape rule or a task for.
fn room_symbols(layout: &LoadedStep) -> Vec<&str> {
    let rules = layout.node.table("rules").unwrap_or_default();
    let tasks = layout.node.table("tasks").unwrap_or_default();
    rules.iter().chain(tasks).map(|entry| entry.key.as_str()).collect()
}

/// A warning if an entity's type is nearly one that has an effect.
fn entity_type_warning(steps: &[LoadedStep], name: &str) -> Option<Error> {
    let known = EntityType::HOLDABLE.map(EntityType::name);
    if known.contains(&name) {
        return None;
    }
    let similar = nearest(name, known)?;
    let layout = steps.iter().find(|loaded| loaded.step.yields() == Model::Draft)?;
    Some(layout.span.error(format!("an entity of type `{name}` does nothing; did you mean `{similar}`?")))
}
