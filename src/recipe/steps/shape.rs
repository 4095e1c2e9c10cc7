//! `use = "shape"`: lays a mission out with a shape grammar.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::grammar::graph::Graph;
use crate::layout::ShapeLayout;
use crate::recipe::model::Model;
use crate::recipe::step::{Step, StepDefinition};
use crate::recipe::work::Work;

/// Turns the latest mission into a dungeon by placing rooms beside one another.
#[derive(Debug)]
pub struct ShapeStep {
    layout: ShapeLayout,
}

impl StepDefinition for ShapeStep {
    const NAME: &str = "shape";
    const KEYS: &[&str] = ShapeLayout::KEYS;

    fn read(node: &Node) -> Result<Self> {
        Ok(Self { layout: ShapeLayout::read(node)? })
    }
}

impl Step for ShapeStep {
    fn needs(&self) -> Vec<Model> {
        vec![Model::Mission]
    }

    fn yields(&self) -> Model {
        Model::Draft
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        let mission = work.models.get::<Graph>()?;
        let draft = self.layout.run(mission, &mut work.rng, work.observer)?;
        work.models.insert(draft);
        Ok(())
    }

    #[cfg(feature = "app")]
    fn makes_rooms_from_symbols(&self) -> bool {
        true
    }
}
