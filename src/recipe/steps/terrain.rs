//! `use = "terrain"`: makes a height map.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::nature::height_map::HeightMapEvolver;
use crate::recipe::model::Model;
#[cfg(feature = "app")]
use crate::recipe::step::{OwnRule, StepSetting};
use crate::recipe::step::{Step, StepDefinition};
use crate::recipe::work::Work;

/// Grows a height map from rules, and evolves them if it has a target.
#[derive(Debug)]
pub struct HeightMapStep {
    evolver: HeightMapEvolver,
}

impl StepDefinition for HeightMapStep {
    const NAME: &str = "terrain";
    const KEYS: &[&str] = HeightMapEvolver::KEYS;
    #[cfg(feature = "app")]
    const SETTINGS: &[(StepSetting, &str)] = &[(StepSetting::Depth, "detail")];

    fn read(node: &Node) -> Result<Self> {
        Ok(Self { evolver: HeightMapEvolver::read(node)? })
    }
}

impl Step for HeightMapStep {
    fn needs(&self) -> Vec<Model> {
        Vec::new()
    }

    fn yields(&self) -> Model {
        Model::HeightMap
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        let height_map = self.evolver.run(&mut work.rng, work.observer)?;
        work.models.insert(height_map);
        Ok(())
    }

    /// Its rules are not reported as they fire, so none is listed.
    #[cfg(feature = "app")]
    fn own_rules(&self, _written: &Node, _expanded: &Node) -> Vec<OwnRule> {
        Vec::new()
    }
}
