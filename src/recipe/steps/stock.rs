//! `use = "stock"`: adds monsters and traps.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::game::stock;
use crate::layout::Draft;
use crate::recipe::model::Model;
use crate::recipe::step::{Step, StepDefinition};
use crate::recipe::work::Work;

/// Spends each task's difficulty on monsters and traps in its room.
#[derive(Debug)]
pub struct StockStep;

impl StepDefinition for StockStep {
    const NAME: &str = "stock";
    const KEYS: &[&str] = &[];

    fn read(_node: &Node) -> Result<Self> {
        Ok(Self)
    }
}

impl Step for StockStep {
    fn needs(&self) -> Vec<Model> {
        vec![Model::Draft]
    }

    fn yields(&self) -> Model {
        Model::Draft
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        let curve_fit = work.models.curve_fit.clone();
        let draft = work.models.get_mut::<Draft>()?;
        draft.level.curve_fit = curve_fit;
        draft.list_room_tiles();
        stock(&mut draft.level, |_room| true, &mut work.rng);
        Ok(())
    }
}
