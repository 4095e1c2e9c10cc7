//! `use = "areas"`: splits a tile grid into areas.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::grammar::canvas::Tiles;
use crate::layout::AreaSplitter;
use crate::recipe::model::Model;
use crate::recipe::step::{Step, StepDefinition};
use crate::recipe::work::Work;

/// Makes a map of areas, and a graph of them that later `graph` steps rewrite as a mission.
#[derive(Debug)]
pub struct AreasStep {
    splitter: AreaSplitter,
}

impl StepDefinition for AreasStep {
    const NAME: &str = "areas";
    const KEYS: &[&str] = AreaSplitter::KEYS;

    fn read(node: &Node) -> Result<Self> {
        Ok(Self { splitter: AreaSplitter::read(node)? })
    }
}

impl Step for AreasStep {
    fn needs(&self) -> Vec<Model> {
        vec![Model::Tiles]
    }

    fn yields(&self) -> Model {
        Model::Areas
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        let tiles = work.models.get::<Tiles>()?;
        let (areas, graph) = self.splitter.run(tiles, &mut work.rng)?;
        work.models.insert(areas);
        work.models.insert(graph);
        Ok(())
    }
}
