//! `use = "populate"`: makes a dungeon from areas.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::grammar::graph::Graph;
use crate::layout::{AreaMap, Populate};
use crate::recipe::model::Model;
use crate::recipe::step::{Step, StepDefinition};
use crate::recipe::work::Work;

/// Places the latest mission's tasks in the areas that they were plotted on.
#[derive(Debug)]
pub struct PopulateStep {
    populate: Populate,
}

impl StepDefinition for PopulateStep {
    const NAME: &str = "populate";
    const KEYS: &[&str] = Populate::KEYS;

    fn read(node: &Node) -> Result<Self> {
        Ok(Self { populate: Populate::read(node)? })
    }
}

impl Step for PopulateStep {
    fn needs(&self) -> Vec<Model> {
        vec![Model::Areas]
    }

    fn yields(&self) -> Model {
        Model::Draft
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        let areas = work.models.get::<AreaMap>()?;
        let mission = work.models.get::<Graph>()?;
        let draft = self.populate.run(areas, mission, &mut work.rng)?;
        work.models.insert(draft);
        Ok(())
    }
}
