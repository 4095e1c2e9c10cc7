//! The kinds of step, and the check that each is given what it needs.

/// For a step whose needs and yield are fixed.
macro_rules! step {
    ($engine:ty: [$($need:ident),*] -> $yields:ident, |$this:ident, $work:ident| $run:expr) => {
        impl Step for $engine {
            fn needs(&self) -> Vec<Model> {
                vec![$(Model::$need),*]
            }

            fn yields(&self) -> Model {
                Model::$yields
            }

            fn run(&self, $work: &mut Work<'_, '_>) -> Result<()> {
                let $this = self;
                $run;

                Ok(())
            }
        }
    };
}

mod missions;
mod nature;
mod searches;
mod terrain;

use std::fmt::Debug;

use self::missions::Prove;
use self::nature::{Bands, Vines};
use self::searches::{CurveStep, Stock};
use self::terrain::Painter;
use super::params::{self, Param};
use super::parts;
use super::size_limit::Bulk;
use super::work::{Model, Work};
use crate::base::document::{Node, Value};
use crate::base::error::{Error, Result, Span};
use crate::base::limits;
use crate::grammar::automaton::Automaton;
use crate::grammar::bnf::BnfSampler;
use crate::grammar::canvas::{Canvas, Locate, Scale};
use crate::grammar::graph::GraphGrammar;
use crate::grammar::lsystem::LSystem;
use crate::grammar::region::Regions;
use crate::grammar::string::StringGrammar;
use crate::grammar::tile::TileGrammar;
use crate::layout::{AreaSplitter, GraphLayout, Instructions, Populate, ShapeLayout};
use crate::nature::fractint::Fractint;
use crate::nature::height_map::HeightMapEvolver;
use crate::nature::plant::PlantEvolver;
use crate::nature::rock::RockEvolver;
use crate::nature::turtle::Turtle;
use crate::skirmish::SkirmishEvolver;
use crate::strip::StripEvolver;

pub trait Step: Debug + Send + Sync {
    fn needs(&self) -> Vec<Model>;
    fn yields(&self) -> Model;
    fn run(&self, work: &mut Work<'_, '_>) -> Result<()>;

    /// Tells it whether the latest grid is plain tiles or a dungeon's map, if it can work on either.
    fn works_on(&mut self, _surface: Model) -> Result<()> {
        Ok(())
    }

    /// Whether it lets through levels that are not playable.
    fn is_lenient(&self) -> bool {
        false
    }

    /// Keys that it takes beyond its engine's.
    fn more_keys() -> &'static [&'static str]
    where
        Self: Sized,
    {
        &[]
    }
}

/// A step, with what is needed to speak of it.
#[derive(Debug)]
pub struct LoadedStep {
    pub kind: &'static str,
    pub span: Span,
    /// The step's own `rules`, as against those that it includes.
    pub own_rules: Vec<(String, Span)>,
    /// As it was read: with its parts merged in and its parameters filled in.
    pub node: Node,
    pub step: Box<dyn Step>,
}

impl LoadedStep {
    /// An automaton's rule, which is applied everywhere at once and so is never reported.
    pub fn sole_rule(&self) -> Vec<String> {
        self.node.get("rule").and_then(|rule| rule.text().ok()).map(str::to_owned).into_iter().collect()
    }
}

struct Kind {
    name: &'static str,
    keys: fn() -> Vec<&'static str>,
    read: fn(&Node) -> Result<Box<dyn Step>>,
}

macro_rules! kinds {
    ($($name:literal => $step:ty),* $(,)?) => {
        &[$(Kind { name: $name, keys: || [<$step>::KEYS, <$step>::more_keys(), &["use", "include", "when"]].concat(), read: |node| Ok(Box::new(<$step>::read(node)?)) }),*]
    };
}

const KINDS: &[Kind] = kinds! {
    "string" => StringGrammar,
    "graph" => GraphGrammar,
    "instructions" => Instructions,
    "shape" => ShapeLayout,
    "layout" => GraphLayout,
    "canvas" => Canvas,
    "tiles" => Painter<TileGrammar>,
    "automaton" => Painter<Automaton>,
    "scale" => Scale,
    "locate" => Locate,
    "regions" => Regions,
    "areas" => AreaSplitter,
    "populate" => Populate,
    "curve" => CurveStep,
    "stock" => Stock,
    "skirmish" => SkirmishEvolver,
    "lsystem" => LSystem,
    "turtle" => Turtle,
    "fractint" => Fractint,
    "evolve-plant" => PlantEvolver,
    "vines" => Vines,
    "terrain" => HeightMapEvolver,
    "bands" => Bands,
    "rock" => RockEvolver,
    "bnf" => BnfSampler,
    "strip" => StripEvolver,
    "prove" => Prove,
};

/// `given` is what is at hand before the first step.
pub fn compile(recipe: &Node, params: &[Param], given: Option<Model>) -> Result<Vec<LoadedStep>> {
    limits::STEPS
        .check(recipe.get("step").map_or(0, |steps| steps.items().len()))
        .map_err(|error| error.at(&recipe.span))?;
    let (mut stages, mut bulk) = (Vec::<LoadedStep>::new(), Bulk::default());
    for written in recipe.get("step").map_or(&[][..], Node::items) {
        let mut node = parts::expand(written, recipe)?;
        params::fill(&mut node, params)?;
        bulk.weigh(&node)?;
        if node.optional("when", |when| {
            when.boolean().or_else(|_| when.formula(&[]).map(|it| it.eval(&[]) != 0.0))
        })? == Some(false)
        {
            continue;
        }
        let name = node.require("use")?;
        let kind = name.choice("step", &KINDS.iter().map(|kind| (kind.name, kind)).collect::<Vec<_>>())?;
        let mut step = (kind.read)(node.allow_keys(&(kind.keys)())?)?;
        let mut grids = stages.iter().map(|stage| stage.step.yields());
        let surface = grids.rfind(|made| matches!(made, Model::Tiles | Model::Draft)).unwrap_or(Model::Tiles);
        step.works_on(surface).map_err(|error| error.at(&name.span))?;
        if let Some(lacking) =
            step.needs().into_iter().find(|&model| Some(model) != given && !is_at_hand(&stages, model))
        {
            let message = format!(
                "this `{}` step needs {}, and no step before it makes one",
                kind.name,
                lacking.noun()
            );
            return Err(name.error(message).hint(lacking.advice()));
        }
        let own_rules = match kind.name {
            "tiles" => TileGrammar::rules_in(&node),
            "terrain" => Vec::new(),
            _ => written
                .table("rules")
                .unwrap_or_default()
                .iter()
                .map(|rule| (rule.key.clone(), rule.key_span.clone()))
                .collect(),
        };
        stages.push(LoadedStep { kind: kind.name, span: name.span.clone(), own_rules, step, node });
    }
    let last = stages.last().ok_or_else(|| {
        Error::input("the recipe has no steps").at(&recipe.span).hint("add a `[[step]]` table")
    })?;
    // No dungeon leaves unproven, whether or not its recipe asks.
    if last.step.yields() == Model::Draft {
        // What it finds is most often the fault of the last step to change the mission.
        let culprit = stages.iter().rfind(|stage| stage.step.yields() == Model::Mission).unwrap_or(last);
        let (span, step) = (culprit.span.clone(), Box::new(Prove::default()));
        let node = Node { span: span.clone(), value: Value::Table(Vec::new()) };
        stages.push(LoadedStep { kind: "prove", span, own_rules: Vec::new(), step, node });
    }
    Ok(stages)
}

/// A proof uses up its draft.
fn is_at_hand(stages: &[LoadedStep], model: Model) -> bool {
    let made = stages.iter().rev().map(|stage| stage.step.yields());
    made.take_while(|&made| (model, made) != (Model::Draft, Model::Level))
        .any(|made| made == model || (model, made) == (Model::Mission, Model::Areas))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_reference_has_every_key_and_an_example_of_every_step() {
        let sections: Vec<_> = include_str!("../../../docs/steps.md").split("\n### ").collect();
        for kind in super::KINDS {
            let section =
                sections.iter().find(|section| section.starts_with(&format!("`{}`", kind.name))).unwrap();
            assert!(section.contains(&format!("use = \"{}\"", kind.name)), "{}", kind.name);
            for key in (kind.keys)().into_iter().filter(|key| !["use", "include", "when"].contains(key)) {
                assert!(section.contains(&format!("`{key}`")), "{}: {key}", kind.name);
            }
        }
    }
}
