//! `use = "instructions"`: builds a mission from a string.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::layout::Instructions;
use crate::recipe::model::{Model, SymbolString};
use crate::recipe::step::{Step, StepDefinition};
use crate::recipe::work::Work;

/// Reads the latest string as instructions for building a mission graph.
#[derive(Debug)]
pub struct InstructionsStep {
    instructions: Instructions,
}

impl StepDefinition for InstructionsStep {
    const NAME: &str = "instructions";
    const KEYS: &[&str] = Instructions::KEYS;

    fn read(node: &Node) -> Result<Self> {
        Ok(Self { instructions: Instructions::read(node)? })
    }
}

impl Step for InstructionsStep {
    fn needs(&self) -> Vec<Model> {
        vec![Model::String]
    }

    fn yields(&self) -> Model {
        Model::Mission
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        let SymbolString(symbols) = work.models.get()?;
        let graph = self.instructions.run(symbols)?;
        work.models.insert(graph);
        Ok(())
    }
}
