//! `use = "curve"`: derives a mission that follows a difficulty curve.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::name::Symbol;
use crate::grammar::graph::{Attribute, Graph};
use crate::layout::Instructions;
use crate::recipe::model::Model;
use crate::recipe::step::{Step, StepDefinition};
use crate::recipe::work::Work;
use crate::search::curve::CurveSearch;

/// Searches for a string of tasks that fits the curve, and builds a mission from it.
#[derive(Debug)]
pub struct CurveStep {
    search: CurveSearch,
    instructions: Instructions,
}

impl StepDefinition for CurveStep {
    const NAME: &str = "curve";
    const KEYS: &[&str] = CurveSearch::KEYS;
    const EXTRA_KEYS: &[&str] = Instructions::KEYS;

    fn read(node: &Node) -> Result<Self> {
        Ok(Self { search: CurveSearch::read(node)?, instructions: Instructions::read(node)? })
    }
}

impl Step for CurveStep {
    fn needs(&self) -> Vec<Model> {
        Vec::new()
    }

    fn yields(&self) -> Model {
        Model::Mission
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        let fitted = self.search.run(&mut work.rng, work.observer)?;
        let symbols: Vec<Symbol> = fitted.symbols.iter().map(|(symbol, _)| symbol.clone()).collect();
        let mut mission = self.instructions.run(&symbols)?;

        // Brackets only mark branches. Every other symbol became a node, in the same order.
        let tasks = fitted.symbols.iter().filter(|(symbol, _)| !matches!(symbol.as_str(), "(" | ")"));
        rate_tasks(&mut mission, tasks.map(|(_, difficulty)| *difficulty));

        work.models.insert(mission);
        work.models.curve_fit = Some(fitted.fit);
        Ok(())
    }
}

/// Gives each node that has a difficulty both that and its place along the curve.
fn rate_tasks(mission: &mut Graph, difficulties: impl Iterator<Item = Option<f64>>) {
    let mut order = 0_u32;
    for (node, difficulty) in mission.node_weights_mut().zip(difficulties) {
        let Some(difficulty) = difficulty else { continue };
        node.attributes.set(&"difficulty".into(), Attribute::Number(difficulty));
        node.attributes.set(&"order".into(), Attribute::Number(f64::from(order)));
        order += 1;
    }
}
