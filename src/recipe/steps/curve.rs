//! `use = "curve"`: derives a mission that follows a difficulty curve, or fits the curve to any mission.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::name::Symbol;
use crate::grammar::graph::{Attribute, Graph, Vertex};
use crate::layout::{Instructions, play_order};
use crate::recipe::model::Model;
use crate::recipe::step::{COMMON_KEYS, Step, StepDefinition};
use crate::recipe::work::Work;
use crate::search::curve::{Curve, CurveSearch, Fitness};

#[derive(Debug)]
pub enum CurveStep {
    /// Searches for a string of tasks that fits the curve, and builds a mission from it.
    Derive(Box<CurveSearch>, Instructions),
    /// Without an `axiom`, gives each task of the latest mission the curve's value where it is met.
    Rate(Box<Curve>),
}

impl StepDefinition for CurveStep {
    const NAME: &str = "curve";
    const KEYS: &[&str] = CurveSearch::KEYS;
    const EXTRA_KEYS: &[&str] = Instructions::KEYS;

    fn read(node: &Node) -> Result<Self> {
        if node.get("axiom").is_none() && node.get("rules").is_none() {
            node.allow_keys(&[COMMON_KEYS, &["curve", "shift"]].concat())?;
            return Ok(Self::Rate(Box::new(Curve::of_step(node)?)));
        }
        Ok(Self::Derive(Box::new(CurveSearch::read(node)?), Instructions::read(node)?))
    }
}

impl Step for CurveStep {
    fn needs(&self) -> Vec<Model> {
        match self {
            Self::Derive(..) => Vec::new(),
            Self::Rate(_) => vec![Model::Mission],
        }
    }

    fn yields(&self) -> Model {
        Model::Mission
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        let (search, instructions) = match self {
            Self::Derive(search, instructions) => (search, instructions),
            Self::Rate(curve) => return rate_mission(curve, work),
        };
        let fitted = search.run(&mut work.rng, work.observer)?;
        let symbols: Vec<Symbol> = fitted.symbols.iter().map(|(symbol, _)| symbol.clone()).collect();
        let mut mission = instructions.run(&symbols)?;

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
    let mut order = 0;
    for (node, difficulty) in mission.node_weights_mut().zip(difficulties) {
        let Some(difficulty) = difficulty else { continue };
        rate(node, difficulty, order);
        order += 1;
    }
}

/// The task where play begins is not rated, and nor is the goal.
fn rate_mission(curve: &Curve, work: &mut Work<'_, '_>) -> Result<()> {
    let mission = work.models.get_mut::<Graph>()?;
    let mut tasks = play_order(mission).into_iter().skip(1).collect::<Vec<_>>();
    tasks.retain(|&node| mission[node].symbol.as_str() != "goal");
    let difficulties: Vec<f64> =
        (0..tasks.len()).map(|order| libm::round(curve.for_task(order, tasks.len()))).collect();
    for (order, &node) in tasks.iter().enumerate() {
        rate(&mut mission[node], difficulties[order], order);
    }
    work.models.curve_fit = (!tasks.is_empty()).then(|| curve.fit(&difficulties, Fitness::Rms));
    Ok(())
}

fn rate(task: &mut Vertex, difficulty: f64, order: usize) {
    task.attributes.set(&"difficulty".into(), Attribute::Number(difficulty));
    task.attributes.set(&"order".into(), Attribute::Number(order as f64));
}
