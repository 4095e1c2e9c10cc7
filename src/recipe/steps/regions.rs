//! `use = "regions"`: works on the connected regions of a tile grid.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::grammar::canvas::Tiles;
use crate::grammar::region::Regions;
use crate::recipe::model::Model;
use crate::recipe::step::{Step, StepDefinition};
use crate::recipe::work::Work;

/// Fills, joins or labels the regions of the latest tile grid.
#[derive(Debug)]
pub struct RegionsStep {
    regions: Regions,
}

impl StepDefinition for RegionsStep {
    const NAME: &str = "regions";
    const KEYS: &[&str] = Regions::KEYS;

    fn read(node: &Node) -> Result<Self> {
        Ok(Self { regions: Regions::read(node)? })
    }
}

impl Step for RegionsStep {
    fn needs(&self) -> Vec<Model> {
        vec![Model::Tiles]
    }

    fn yields(&self) -> Model {
        Model::Tiles
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        let tiles = work.models.get_mut::<Tiles>()?;
        self.regions.run(&mut tiles.ground, &mut work.rng);
        Ok(())
    }
}
