//! `use = "evolve-plant"`: evolves a plant.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::nature::plant::PlantEvolver;
use crate::recipe::model::Model;
use crate::recipe::step::{Step, StepDefinition};
use crate::recipe::work::Work;

/// Searches for the L-system whose drawing best has the traits asked for.
#[derive(Debug)]
pub struct PlantStep {
    evolver: PlantEvolver,
}

impl StepDefinition for PlantStep {
    const NAME: &str = "evolve-plant";
    const KEYS: &[&str] = PlantEvolver::KEYS;

    fn read(node: &Node) -> Result<Self> {
        Ok(Self { evolver: PlantEvolver::read(node)? })
    }
}

impl Step for PlantStep {
    fn needs(&self) -> Vec<Model> {
        Vec::new()
    }

    fn yields(&self) -> Model {
        Model::Drawing
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        let drawing = self.evolver.run(&mut work.rng, work.observer)?;
        work.models.insert(drawing);
        Ok(())
    }

    #[cfg(feature = "app")]
    fn is_slow(&self) -> bool {
        true
    }

    #[cfg(feature = "app")]
    fn is_exported_as_recipe(&self) -> bool {
        true
    }
}
