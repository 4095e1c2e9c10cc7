//! `use = "automaton"`: runs a cellular automaton.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::grammar::automaton::Automaton;
use crate::recipe::model::Model;
use crate::recipe::painter::Painter;
use crate::recipe::step::{Step, StepDefinition, Surface};
use crate::recipe::work::Work;

/// Runs an automaton on the ground layer of the latest tile grid, or on the latest dungeon.
#[derive(Debug)]
pub struct AutomatonStep {
    automaton: Automaton,
    painter: Painter,
}

impl StepDefinition for AutomatonStep {
    const NAME: &str = "automaton";
    const KEYS: &[&str] = Automaton::KEYS;
    const EXTRA_KEYS: &[&str] = Painter::KEYS;

    fn read(node: &Node) -> Result<Self> {
        Ok(Self { automaton: Automaton::read(node)?, painter: Painter::read(node)? })
    }
}

impl Step for AutomatonStep {
    fn needs(&self) -> Vec<Model> {
        vec![self.painter.model()]
    }

    fn yields(&self) -> Model {
        self.painter.model()
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        self.painter.paint(work, |tiles, mask, work| {
            self.automaton.run(&mut tiles.ground, mask, &mut work.rng, work.observer)
        })
    }

    fn set_surface(&mut self, surface: Surface) -> Result<()> {
        self.painter.set_surface(surface)
    }
}
