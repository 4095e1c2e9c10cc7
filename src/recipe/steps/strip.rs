//! `use = "strip"`: evolves a platform level.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::recipe::model::Model;
use crate::recipe::step::{Step, StepDefinition};
use crate::recipe::work::Work;
use crate::strip::StripEvolver;

/// Evolves a strip section by section, and proves that it can be won.
#[derive(Debug)]
pub struct StripStep {
    evolver: StripEvolver,
}

impl StepDefinition for StripStep {
    const NAME: &str = "strip";
    const KEYS: &[&str] = StripEvolver::KEYS;

    fn read(node: &Node) -> Result<Self> {
        Ok(Self { evolver: StripEvolver::read(node)? })
    }
}

impl Step for StripStep {
    fn needs(&self) -> Vec<Model> {
        Vec::new()
    }

    fn yields(&self) -> Model {
        Model::Strip
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        let strip = self.evolver.run(&mut work.rng, work.observer)?;
        work.models.insert(strip);
        Ok(())
    }

    #[cfg(feature = "app")]
    fn is_slow(&self) -> bool {
        true
    }
}
