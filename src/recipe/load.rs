//! Reads a recipe's steps, and checks that each is given what it needs.

use super::model::Model;
use super::params::Param;
use super::size_limit::SizeCounter;
#[cfg(feature = "app")]
use super::step::OwnRule;
use super::step::{Step, StepDefinition, StepKind, Surface};
use super::steps::{KINDS, ProveStep};
use super::{parts, substitute};
use crate::base::document::Node;
use crate::base::error::{Error, Result, Span};
use crate::base::limits;

/// A step, with what is needed to report on it.
#[derive(Debug)]
pub struct LoadedStep {
    /// Its `use` name.
    pub name: &'static str,
    /// Where its errors point.
    pub span: Span,
    /// Whether it draws afresh in each attempt. If not, later rejections cannot bias what it chooses.
    pub is_retried: bool,
    /// See [`Step::own_rules`].
    #[cfg(feature = "app")]
    pub own_rules: Vec<OwnRule>,
    /// Its table, with its parts merged in and its parameters filled in.
    #[cfg(feature = "app")]
    pub node: Node,
    pub step: Box<dyn Step>,
}

impl LoadedStep {
    /// What errors call it, if it is at `index` among the steps.
    pub fn title(&self, index: usize) -> String {
        match self.step.title() {
            Some(title) => title.to_owned(),
            None => format!("step {} (`{}`)", index + 1, self.name),
        }
    }
}

/// The steps that the recipe runs with these parameters. There is at least one.
///
/// `given` is a model that exists before the first step.
pub fn load_steps(recipe: &Node, params: &[Param], given: Option<Model>) -> Result<Vec<LoadedStep>> {
    let written_steps = parts::written_steps(recipe);
    limits::STEPS.check(written_steps.len()).map_err(|error| error.at(&recipe.span))?;

    let mut steps = Vec::new();
    let mut size = SizeCounter::default();
    for written in written_steps {
        let mut expanded = parts::expand(written, recipe)?;
        substitute::fill_params(&mut expanded, params)?;
        size.add_node(&expanded)?;
        if is_enabled(&expanded)? {
            let loaded = load_step(expanded, &steps)?;
            #[cfg(feature = "app")]
            let loaded = loaded.with_own_rules(written);
            check_needs(&loaded, &steps, given)?;
            steps.push(loaded);
        }
    }

    let Some(last) = steps.last() else {
        return Err(Error::input("the recipe has no steps").at(&recipe.span).hint("add a `[[step]]` table"));
    };
    // No dungeon leaves unproven, whether or not its recipe asks.
    if last.step.yields() == Model::Draft {
        // What the proof finds is most often the fault of the last step to change the mission.
        let blamed = steps.iter().rfind(|loaded| loaded.step.yields() == Model::Mission).unwrap_or(last);
        steps.push(implicit_proof(blamed.span.clone()));
    }
    Ok(steps)
}

/// Evaluates a step's `when`: true or false, or a formula that is true unless it is zero.
fn is_enabled(step: &Node) -> Result<bool> {
    let Some(when) = step.get("when") else { return Ok(true) };
    match when.boolean() {
        Ok(enabled) => Ok(enabled),
        Err(_) => Ok(when.formula(&[])?.eval(&[]) != 0.0),
    }
}

fn load_step(expanded: Node, earlier: &[LoadedStep]) -> Result<LoadedStep> {
    let name = expanded.require("use")?;
    let choices: Vec<(&str, &StepKind)> = KINDS.iter().map(|kind| (kind.name, kind)).collect();
    let kind = name.choice("step", &choices)?;
    let mut step = kind.read(&expanded)?;
    step.set_surface(latest_surface(earlier)).map_err(|error| error.at(&name.span))?;
    Ok(LoadedStep {
        name: kind.name,
        span: name.span.clone(),
        is_retried: expanded.optional("retry", Node::boolean)?.unwrap_or(true),
        #[cfg(feature = "app")]
        own_rules: Vec::new(),
        #[cfg(feature = "app")]
        node: expanded,
        step,
    })
}

/// The kind of grid that these steps made last; plain tiles if they made none.
fn latest_surface(steps: &[LoadedStep]) -> Surface {
    for loaded in steps.iter().rev() {
        match loaded.step.yields() {
            Model::Tiles => return Surface::Tiles,
            Model::Draft => return Surface::Draft,
            _ => {}
        }
    }
    Surface::Tiles
}

fn check_needs(loaded: &LoadedStep, earlier: &[LoadedStep], given: Option<Model>) -> Result<()> {
    for model in loaded.step.needs() {
        if Some(model) != given && !is_available(model, earlier) {
            let message = format!(
                "this `{}` step needs {}, and no step before it makes one",
                loaded.name,
                model.noun()
            );
            return Err(loaded.span.error(message).hint(model.advice()));
        }
    }
    Ok(())
}

/// Whether `wanted` exists once these steps have run.
fn is_available(wanted: Model, steps: &[LoadedStep]) -> bool {
    for loaded in steps.iter().rev() {
        match (wanted, loaded.step.yields()) {
            // A proof uses up its draft.
            (Model::Draft, Model::Level) => return false,
            // The graph of the areas serves as a mission.
            (Model::Mission, Model::Areas) => return true,
            (_, made) if made == wanted => return true,
            _ => {}
        }
    }
    false
}

/// The proof of a recipe that does not write one. Its errors point at `span`.
fn implicit_proof(span: Span) -> LoadedStep {
    LoadedStep {
        name: ProveStep::NAME,
        is_retried: true,
        #[cfg(feature = "app")]
        node: Node { span: span.clone(), value: crate::base::document::Value::Table(Vec::new()) },
        span,
        #[cfg(feature = "app")]
        own_rules: Vec::new(),
        step: Box::new(ProveStep::default()),
    }
}
