//! Finds the faults of a recipe that show only when it runs, by running it.

use std::collections::BTreeSet;

use super::steps::LoadedStep;
use super::work::Model;
use super::{Artifact, Recipe};
use crate::base::error::{Error, Result, nearest};
use crate::base::observer::{Event, Observer};
use crate::base::text::pluralise;
use crate::level::entity::EntityKind;
use crate::level::entity::EntityType;

const SEARCHES: [&str; 4] = ["strip", "skirmish", "evolve-plant", "rock"];
const SAMPLES: u64 = 40;
/// For a recipe that searches, which tries many results for each seed already.
const FEW: u64 = 3;
/// More failed attempts than this for each seed are worth a warning.
const RETRIES: usize = 4;

#[derive(Debug)]
pub struct Report {
    pub samples: u64,
    /// The first seed's that gave no result. No more are tried after it.
    pub failure: Option<Error>,
    pub warnings: Vec<Error>,
}

/// What the sample runs have shown.
#[derive(Default)]
struct Findings {
    /// Each with its step.
    fired: BTreeSet<(usize, String)>,
    notices: BTreeSet<(usize, String)>,
    /// Those in the results.
    symbols: BTreeSet<String>,
    /// The entity types in them that mean nothing to mossgate.
    ornaments: BTreeSet<String>,
    retries: usize,
    last_retry: Option<Error>,
}

impl Findings {
    fn sample(&mut self, recipe: &Recipe, seed: u64) -> Result<()> {
        let (mut step, mut last) = (0, String::new());
        let mut observer = |event: Event<'_>| match event {
            Event::Step(index) => (step, last) = (index, String::new()),
            // A tile rule fires by the thousand.
            Event::Rule(name) if name != last => {
                name.clone_into(&mut last);
                self.fired.insert((step, last.clone()));
            }
            Event::Notice(text) => _ = self.notices.insert((step, text.to_owned())),
            Event::Retry(error) => (self.retries, self.last_retry) = (self.retries + 1, Some(error.clone())),
            _ => {}
        };
        let mission = match recipe.generate_observed(&seed.into(), &mut Observer::new(&mut observer))? {
            Artifact::Dungeon(level) => {
                let others =
                    level.entities.iter().filter(|entity| matches!(entity.kind, EntityKind::Other { .. }));
                self.ornaments.extend(others.map(|entity| entity.kind.type_name().to_owned()));
                level.mission
            }
            Artifact::Mission(mission) => Some(mission),
            Artifact::Text(text) if recipe.step_kinds().last() == Some("string") => {
                self.symbols.extend(text.split(' ').map(str::to_owned));
                None
            }
            _ => None,
        };
        self.symbols
            .extend(mission.into_iter().flat_map(|mission| mission.nodes).map(|task| task.label.to_string()));
        Ok(())
    }
}

pub fn lint(recipe: &Recipe) -> Report {
    let searches = !recipe.quest.is_idle() || recipe.step_kinds().any(|kind| SEARCHES.contains(&kind));
    let (samples, mut found) = (if searches { FEW } else { SAMPLES }, Findings::default());
    if let Some(failure) = (0..samples).find_map(|seed| found.sample(recipe, seed).err()) {
        return Report { samples, failure: Some(failure), warnings: Vec::new() };
    }
    let mut warnings = Vec::from_iter(
        found.last_retry.take().filter(|_| found.retries > RETRIES * SAMPLES as usize).map(|error| {
            error.context(format_args!("{} attempts failed in {samples} seeds; the last", found.retries))
        }),
    );
    let idle = |found: &Findings| -> Vec<Error> {
        let rules = recipe
            .stages
            .iter()
            .enumerate()
            .flat_map(|(step, stage)| stage.own_rules.iter().map(move |rule| (step, rule)));
        rules
            .filter(|(step, (name, _))| {
                recipe.quest.is_idle() && !found.fired.contains(&(*step, name.clone()))
            })
            .map(|(_, (name, span))| {
                span.error(format!("rule `{name}` never fired in {}", pluralise(samples as usize, "seed")))
            })
            .collect()
    };
    // A rule may be meant only for larger settings.
    for param in recipe.params() {
        let mut larger = recipe.clone();
        if !idle(&found).is_empty()
            && param.larger().is_some_and(|value| larger.set(param.name(), &value).is_ok())
        {
            (0..FEW).for_each(|seed| _ = found.sample(&larger, seed));
        }
    }
    warnings.extend(idle(&found));
    warnings.extend(found.symbols.iter().filter_map(|symbol| stray(&recipe.stages, symbol)));
    warnings.extend(found.ornaments.iter().filter_map(|name| misspelt(&recipe.stages, name)));
    warnings.extend(found.notices.into_iter().map(|(step, text)| recipe.stages[step].span.error(text)));
    Report { samples, failure: None, warnings }
}

/// A warning if the result should not have `symbol` in it. By custom, capitals are for rewriting.
fn stray(stages: &[LoadedStep], symbol: &str) -> Option<Error> {
    let layout = stages.iter().find(|stage| matches!(stage.kind, "shape" | "layout"));
    let tables = layout
        .into_iter()
        .flat_map(|stage| ["rules", "tasks"].map(|key| stage.node.table(key).unwrap_or_default()));
    let known: Vec<&str> = tables.flatten().map(|entry| entry.key.as_str()).collect();
    if known.contains(&symbol) {
        return None;
    }
    if symbol.starts_with(char::is_uppercase) {
        let grammar =
            stages.iter().rfind(|stage| matches!(stage.step.yields(), Model::String | Model::Mission))?;
        let hint = "rewrite it last, with a rule that `apply` repeats with `*`";
        return Some(grammar.span.error(format!("the symbol `{symbol}` is left unexpanded")).hint(hint));
    }
    let hint = nearest(symbol, known).map_or_else(
        || format!("give it a rule, or a meaning under `tasks`; `tasks.{symbol} = {{}}` says that an empty room is meant"),
        |near| format!("did you mean `{near}`?"),
    );
    Some(
        layout?
            .span
            .error(format!("no shape rule or task for the symbol `{symbol}`, so it is an empty room"))
            .hint(hint),
    )
}

/// A warning if an entity's type is nearly one that has an effect.
fn misspelt(stages: &[LoadedStep], name: &str) -> Option<Error> {
    let types = EntityType::HOLDABLE.map(EntityType::name);
    let (near, layout) = (
        nearest(name, types).filter(|_| !types.contains(&name))?,
        stages.iter().find(|stage| stage.step.yields() == Model::Draft)?,
    );
    Some(layout.span.error(format!("an entity of type `{name}` does nothing; did you mean `{near}`?")))
}
