//! The steps that make missions, and dungeons from them.

use super::Step;
use crate::base::document::Node;
use crate::base::error::Result;
use crate::grammar::graph::GraphGrammar;
use crate::grammar::string::StringGrammar;
use crate::layout::{self, GraphLayout, Instructions, ShapeLayout};
use crate::proof::Budget;
use crate::recipe::work::{Model, Work};

impl Step for StringGrammar {
    fn needs(&self) -> Vec<Model> {
        Vec::from_iter((self.axiom.is_none() || self.schedule.reads_string()).then_some(Model::String))
    }

    fn yields(&self) -> Model {
        Model::String
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        work.string = self.run(&work.string, &mut work.rng, work.observer)?;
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
        work.graph = self.run(std::mem::take(&mut work.graph), &work.string, &mut work.rng, work.observer)?;
        Ok(())
    }
}

step!(Instructions: [String] -> Mission, |builder, work| work.graph = builder.run(&work.string)?);
step!(ShapeLayout: [Mission] -> Draft, |shaped, work| work.draft = shaped.run(&work.graph, &mut work.rng, work.observer)?);
step!(GraphLayout: [Mission] -> Draft, |general, work| work.draft = general.run(&work.graph, &mut work.rng, work.observer)?);

#[derive(Debug)]
pub struct Prove {
    budget: Budget,
    demand: bool,
}

impl Default for Prove {
    fn default() -> Self {
        Self { budget: Budget::default(), demand: true }
    }
}

impl Prove {
    pub const KEYS: &[&str] = &["budget", "demand"];

    pub fn read(step: &Node) -> Result<Self> {
        let budget = step
            .optional("budget", |node| node.integer(1..=2_000_000_000))?
            .map_or_else(Budget::default, Budget);
        Ok(Self { budget, demand: step.optional("demand", Node::boolean)?.unwrap_or(true) })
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
        work.level = layout::prove(std::mem::take(&mut work.draft), self.budget, self.demand)?;
        Ok(())
    }

    fn is_lenient(&self) -> bool {
        !self.demand
    }
}
