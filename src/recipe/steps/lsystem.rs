//! `use = "lsystem"`: rewrites a string in parallel.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::grammar::lsystem::LSystem;
use crate::recipe::model::Model;
#[cfg(feature = "app")]
use crate::recipe::step::StepSetting;
use crate::recipe::step::{Step, StepDefinition};
use crate::recipe::work::Work;

/// Derives the string of an L-system, for a `turtle` step to draw.
#[derive(Debug)]
pub struct LSystemStep {
    system: LSystem,
}

impl StepDefinition for LSystemStep {
    const NAME: &str = "lsystem";
    const KEYS: &[&str] = LSystem::KEYS;
    #[cfg(feature = "app")]
    const SETTINGS: &[(StepSetting, &str)] =
        &[(StepSetting::Depth, "depth"), (StepSetting::Axiom, "axiom"), (StepSetting::Rules, "rules")];

    fn read(node: &Node) -> Result<Self> {
        Ok(Self { system: LSystem::read(node)? })
    }
}

impl Step for LSystemStep {
    fn needs(&self) -> Vec<Model> {
        Vec::new()
    }

    fn yields(&self) -> Model {
        Model::LString
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        let string = self.system.run(&mut work.rng, work.observer)?;
        work.models.insert(string);
        Ok(())
    }
}
