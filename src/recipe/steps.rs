//! The kinds of step, and the check that each is given what it needs.

use std::fmt::Debug;

use super::params::{self, Param};
use super::parts;
use super::run::{Model, Work};
use crate::base::document::Node;
use crate::base::error::{Error, Result, Span};
use crate::dungeon::build::{self, Instructions, Shaped};
use crate::dungeon::proof::Budget;
use crate::grammar::graph::GraphGrammar;
use crate::grammar::string::StringGrammar;

pub trait Step: Debug + Send + Sync {
    fn needs(&self) -> Vec<Model>;
    fn yields(&self) -> Model;
    fn run(&self, work: &mut Work<'_, '_>) -> Result<()>;
}

/// A step, with what is needed to speak of it.
#[derive(Debug)]
pub struct Stage {
    pub kind: &'static str,
    pub span: Span,
    /// The step's own `rules`, as against those that it includes.
    pub own_rules: Vec<(String, Span)>,
    pub step: Box<dyn Step>,
}

struct Kind {
    name: &'static str,
    keys: &'static [&'static str],
    read: fn(&Node) -> Result<Box<dyn Step>>,
}

macro_rules! kinds {
    ($($name:literal => $step:ty),* $(,)?) => {
        &[$(Kind { name: $name, keys: <$step>::KEYS, read: |node| Ok(Box::new(<$step>::read(node)?)) }),*]
    };
}

const KINDS: &[Kind] = kinds! {
    "string" => StringGrammar,
    "graph" => GraphGrammar,
    "instructions" => Instructions,
    "shape" => Shaped,
    "prove" => Prove,
};

pub fn compile(recipe: &Node, params: &[Param]) -> Result<Vec<Stage>> {
    let mut stages: Vec<Stage> = Vec::new();
    for written in recipe.get("step").map_or(&[][..], Node::items) {
        let mut node = parts::expand(written, recipe)?;
        params::fill(&mut node, params)?;
        let name = node.need("use")?;
        let kind = name.choice("step", &KINDS.iter().map(|kind| (kind.name, kind)).collect::<Vec<_>>())?;
        let step = (kind.read)(node.only(&[kind.keys, &["use", "include"]].concat())?)?;
        if let Some(lacking) = step.needs().into_iter().find(|&model| !is_at_hand(&stages, model)) {
            let message = format!(
                "this `{}` step needs {}, and no step before it makes one",
                kind.name,
                lacking.noun()
            );
            return Err(name.error(message).hint(lacking.advice()));
        }
        let own_rules = written
            .table("rules")
            .unwrap_or_default()
            .iter()
            .map(|rule| (rule.key.clone(), rule.key_span.clone()))
            .collect();
        stages.push(Stage { kind: kind.name, span: name.span.clone(), own_rules, step });
    }
    let last = stages.last().ok_or_else(|| {
        Error::input("the recipe has no steps").at(&recipe.span).hint("add a `[[step]]` table")
    })?;
    // No dungeon leaves unproven, whether or not its recipe asks.
    if last.step.yields() == Model::Draft {
        let (span, step) = (last.span.clone(), Box::new(Prove(Budget::default())));
        stages.push(Stage { kind: "prove", span, own_rules: Vec::new(), step });
    }
    Ok(stages)
}

/// A proof uses up its draft.
fn is_at_hand(stages: &[Stage], model: Model) -> bool {
    let made = stages.iter().rev().map(|stage| stage.step.yields());
    made.take_while(|&made| (model, made) != (Model::Draft, Model::Level)).any(|made| made == model)
}

impl Step for StringGrammar {
    fn needs(&self) -> Vec<Model> {
        Vec::from_iter((self.axiom.is_none() || self.schedule.reads_string()).then_some(Model::String))
    }

    fn yields(&self) -> Model {
        Model::String
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        work.string = self.run(&work.string, &mut work.rng, work.watch)?;
        Ok(())
    }
}

impl Step for GraphGrammar {
    fn needs(&self) -> Vec<Model> {
        let graph = (!self.has_axiom()).then_some(Model::Mission);
        graph.into_iter().chain(self.schedule.reads_string().then_some(Model::String)).collect()
    }

    fn yields(&self) -> Model {
        Model::Mission
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        work.graph = self.run(std::mem::take(&mut work.graph), &work.string, &mut work.rng, work.watch)?;
        Ok(())
    }
}

impl Step for Instructions {
    fn needs(&self) -> Vec<Model> {
        vec![Model::String]
    }

    fn yields(&self) -> Model {
        Model::Mission
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        work.graph = self.run(&work.string)?;
        Ok(())
    }
}

impl Step for Shaped {
    fn needs(&self) -> Vec<Model> {
        vec![Model::Mission]
    }

    fn yields(&self) -> Model {
        Model::Draft
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        work.draft = self.run(&work.graph, &mut work.rng, work.watch)?;
        Ok(())
    }
}

#[derive(Debug)]
struct Prove(Budget);

impl Prove {
    const KEYS: &[&str] = &["budget"];

    fn read(step: &Node) -> Result<Self> {
        Ok(Self(
            step.read("budget", |node| node.whole(1..=2_000_000_000))?.map_or_else(Budget::default, Budget),
        ))
    }
}

impl Step for Prove {
    fn needs(&self) -> Vec<Model> {
        vec![Model::Draft]
    }

    fn yields(&self) -> Model {
        Model::Level
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        work.level = build::prove(std::mem::take(&mut work.draft), self.0)?;
        Ok(())
    }
}
