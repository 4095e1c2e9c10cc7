//! `use = "layout"`: lays out any connected graph.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::grammar::graph::Graph;
use crate::layout::GraphLayout;
use crate::recipe::model::Model;
use crate::recipe::step::{Step, StepDefinition};
use crate::recipe::work::Work;

/// Turns the latest mission into a dungeon of rooms and corridors, whatever its loops.
#[derive(Debug)]
pub struct LayoutStep {
    layout: GraphLayout,
}

impl StepDefinition for LayoutStep {
    const NAME: &str = "layout";
    const KEYS: &[&str] = GraphLayout::KEYS;

    fn read(node: &Node) -> Result<Self> {
        Ok(Self { layout: GraphLayout::read(node)? })
    }
}

impl Step for LayoutStep {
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
