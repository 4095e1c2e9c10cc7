//! `use = "grid"`: lays a mission out in equal cells.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::grammar::graph::Graph;
use crate::layout::GridLayout;
use crate::recipe::model::Model;
use crate::recipe::step::{Step, StepDefinition};
use crate::recipe::work::Work;

/// Turns the latest mission into a dungeon with one room to each cell of a grid.
#[derive(Debug)]
pub struct GridStep {
    layout: GridLayout,
}

impl StepDefinition for GridStep {
    const NAME: &str = "grid";
    const KEYS: &[&str] = GridLayout::KEYS;

    fn read(node: &Node) -> Result<Self> {
        Ok(Self { layout: GridLayout::read(node)? })
    }
}

impl Step for GridStep {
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
