//! `use = "turtle"`: draws an L-system's string.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::grammar::lsystem::LString;
use crate::nature::turtle::Turtle;
use crate::recipe::model::Model;
#[cfg(feature = "app")]
use crate::recipe::step::StepSetting;
use crate::recipe::step::{Step, StepDefinition};
use crate::recipe::work::Work;

const NOTHING_DRAWS: &str = "nothing draws: the string has no `F` or `G` that makes a line; \
                             try another `depth`, or name the symbols that draw in `commands`";

/// Reads the latest L-system string as a turtle's moves.
#[derive(Debug)]
pub struct TurtleStep {
    turtle: Turtle,
}

impl StepDefinition for TurtleStep {
    const NAME: &str = "turtle";
    const KEYS: &[&str] = Turtle::KEYS;
    #[cfg(feature = "app")]
    const SETTINGS: &[(StepSetting, &str)] = &[(StepSetting::Angle, "angle")];

    fn read(node: &Node) -> Result<Self> {
        Ok(Self { turtle: Turtle::read(node)? })
    }
}

impl Step for TurtleStep {
    fn needs(&self) -> Vec<Model> {
        vec![Model::LString]
    }

    fn yields(&self) -> Model {
        Model::Drawing
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        let string = work.models.get::<LString>()?;
        let drawing = self.turtle.run(string, &mut work.rng)?;
        if drawing.is_blank() {
            work.observer.emit(|listener| listener.on_notice(NOTHING_DRAWS));
        }
        work.models.insert(drawing);
        Ok(())
    }
}
