//! `use = "skirmish"`: evolves strategy maps.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::recipe::model::Model;
use crate::recipe::step::{Step, StepDefinition};
use crate::recipe::work::Work;
use crate::skirmish::SkirmishEvolver;

/// Makes a set of maps, none of which beats another on every objective.
#[derive(Debug)]
pub struct SkirmishStep {
    evolver: SkirmishEvolver,
}

impl StepDefinition for SkirmishStep {
    const NAME: &str = "skirmish";
    const KEYS: &[&str] = SkirmishEvolver::KEYS;

    fn read(node: &Node) -> Result<Self> {
        Ok(Self { evolver: SkirmishEvolver::read(node)? })
    }
}

impl Step for SkirmishStep {
    fn needs(&self) -> Vec<Model> {
        Vec::new()
    }

    fn yields(&self) -> Model {
        Model::Skirmish
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        let maps = self.evolver.run(&mut work.rng, work.observer)?;
        work.models.insert(maps);
        Ok(())
    }

    #[cfg(feature = "app")]
    fn is_slow(&self) -> bool {
        true
    }
}
