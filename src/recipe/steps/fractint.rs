//! `use = "fractint"`: draws an L-system in Fractint's notation.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::nature::fractint::Fractint;
use crate::recipe::model::Model;
#[cfg(feature = "app")]
use crate::recipe::step::StepSetting;
use crate::recipe::step::{Step, StepDefinition};
use crate::recipe::work::Work;

/// Derives and draws one entry of a Fractint file.
#[derive(Debug)]
pub struct FractintStep {
    entry: Fractint,
}

impl StepDefinition for FractintStep {
    const NAME: &str = "fractint";
    const KEYS: &[&str] = Fractint::KEYS;
    #[cfg(feature = "app")]
    const SETTINGS: &[(StepSetting, &str)] = &[(StepSetting::Depth, "depth"), (StepSetting::Entry, "entry")];

    fn read(node: &Node) -> Result<Self> {
        Ok(Self { entry: Fractint::read(node)? })
    }
}

impl Step for FractintStep {
    fn needs(&self) -> Vec<Model> {
        Vec::new()
    }

    fn yields(&self) -> Model {
        Model::Drawing
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        let drawing = self.entry.run(work.observer)?;
        work.models.insert(drawing);
        Ok(())
    }
}
