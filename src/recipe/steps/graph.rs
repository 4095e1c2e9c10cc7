//! `use = "graph"`: rewrites a mission graph.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::grammar::graph::{Graph, GraphGrammar};
use crate::recipe::model::Model;
use crate::recipe::step::{Step, StepDefinition};
use crate::recipe::work::Work;

/// Runs a graph grammar on its axiom, or else on the latest mission.
#[derive(Debug)]
pub struct GraphStep {
    grammar: GraphGrammar,
}

impl StepDefinition for GraphStep {
    const NAME: &str = "graph";
    const KEYS: &[&str] = GraphGrammar::KEYS;

    fn read(node: &Node) -> Result<Self> {
        Ok(Self { grammar: GraphGrammar::read(node)? })
    }
}

impl Step for GraphStep {
    fn needs(&self) -> Vec<Model> {
        let mut needs = Vec::new();
        if !self.grammar.has_axiom() {
            needs.push(Model::Mission);
        }
        if self.grammar.schedule.reads_string() {
            needs.push(Model::String);
        }
        needs
    }

    fn yields(&self) -> Model {
        Model::Mission
    }

    #[cfg(feature = "app")]
    fn attribute_uses(&self) -> Vec<crate::grammar::graph::words::AttributeUse<'_>> {
        self.grammar.attribute_uses()
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        let start = if self.grammar.has_axiom() { Graph::default() } else { work.models.take::<Graph>()? };
        let graph = self.grammar.run(start, work.models.symbols(), &mut work.rng, work.observer)?;
        work.models.insert(graph);
        Ok(())
    }
}
