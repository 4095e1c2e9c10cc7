//! `use = "canvas"`: starts a tile grid.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::grammar::canvas::Canvas;
use crate::recipe::model::Model;
use crate::recipe::step::{Step, StepDefinition};
use crate::recipe::work::Work;

/// Makes a tile grid from a map, or from a size and a fill.
#[derive(Debug)]
pub struct CanvasStep {
    canvas: Canvas,
}

impl StepDefinition for CanvasStep {
    const NAME: &str = "canvas";
    const KEYS: &[&str] = Canvas::KEYS;

    fn read(node: &Node) -> Result<Self> {
        Ok(Self { canvas: Canvas::read(node)? })
    }
}

impl Step for CanvasStep {
    fn needs(&self) -> Vec<Model> {
        Vec::new()
    }

    fn yields(&self) -> Model {
        Model::Tiles
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        let tiles = self.canvas.run(&mut work.rng);
        work.models.insert(tiles);
        Ok(())
    }
}
