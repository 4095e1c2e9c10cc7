//! `use = "locate"`: crops a tile grid.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::grammar::canvas::{Locate, Tiles};
use crate::recipe::model::Model;
use crate::recipe::step::{Step, StepDefinition};
use crate::recipe::work::Work;

/// Keeps one window of the latest tile grid.
#[derive(Debug)]
pub struct LocateStep {
    locate: Locate,
}

impl StepDefinition for LocateStep {
    const NAME: &str = "locate";
    const KEYS: &[&str] = Locate::KEYS;

    fn read(node: &Node) -> Result<Self> {
        Ok(Self { locate: Locate::read(node)? })
    }
}

impl Step for LocateStep {
    fn needs(&self) -> Vec<Model> {
        vec![Model::Tiles]
    }

    fn yields(&self) -> Model {
        Model::Tiles
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        let tiles = work.models.get_mut::<Tiles>()?;
        self.locate.run(tiles, &mut work.rng)?;
        Ok(())
    }
}
