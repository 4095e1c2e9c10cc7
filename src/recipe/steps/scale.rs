//! `use = "scale"`: enlarges a tile grid.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::grammar::canvas::{Scale, Tiles};
use crate::recipe::model::Model;
use crate::recipe::step::{Step, StepDefinition};
use crate::recipe::work::Work;

/// Enlarges the latest tile grid by a factor, or to a size.
#[derive(Debug)]
pub struct ScaleStep {
    scale: Scale,
}

impl StepDefinition for ScaleStep {
    const NAME: &str = "scale";
    const KEYS: &[&str] = Scale::KEYS;

    fn read(node: &Node) -> Result<Self> {
        Ok(Self { scale: Scale::read(node)? })
    }
}

impl Step for ScaleStep {
    fn needs(&self) -> Vec<Model> {
        vec![Model::Tiles]
    }

    fn yields(&self) -> Model {
        Model::Tiles
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        let tiles = work.models.get_mut::<Tiles>()?;
        self.scale.run(tiles)?;
        Ok(())
    }
}
