//! `use = "rock"`: evolves a rock.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::nature::rock::RockEvolver;
use crate::recipe::model::Model;
#[cfg(feature = "app")]
use crate::recipe::step::{OwnRule, StepSetting};
use crate::recipe::step::{Step, StepDefinition};
use crate::recipe::work::Work;

/// Searches for a solid of the proportions asked for.
#[derive(Debug)]
pub struct RockStep {
    evolver: RockEvolver,
}

impl StepDefinition for RockStep {
    const NAME: &str = "rock";
    const KEYS: &[&str] = RockEvolver::KEYS;
    #[cfg(feature = "app")]
    const SETTINGS: &[(StepSetting, &str)] = &[(StepSetting::Depth, "depth"), (StepSetting::Rules, "rules")];

    fn read(node: &Node) -> Result<Self> {
        Ok(Self { evolver: RockEvolver::read(node)? })
    }
}

impl Step for RockStep {
    fn needs(&self) -> Vec<Model> {
        Vec::new()
    }

    fn yields(&self) -> Model {
        Model::Rock
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        let rock = self.evolver.run(&mut work.rng, work.observer)?;
        work.models.insert(rock);
        Ok(())
    }

    /// Its rules are not reported as they fire, so none is listed.
    #[cfg(feature = "app")]
    fn own_rules(&self, _written: &Node, _expanded: &Node) -> Vec<OwnRule> {
        Vec::new()
    }

    #[cfg(feature = "app")]
    fn is_slow(&self) -> bool {
        true
    }
}
