//! `use = "curve"`: derives a mission that follows a difficulty curve, or fits the curve to any mission.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::name::Symbol;
use crate::grammar::graph::{Attribute, Graph, Vertex};
use crate::layout::{Instructions, play_order};
use crate::level::mission::Task;
use crate::recipe::model::Model;
use crate::recipe::step::{COMMON_KEYS, Step, StepDefinition};
use crate::recipe::work::Work;
use crate::search::curve::{CurveFit, CurveSearch, CurveSet, Fitness};

#[derive(Debug)]
pub enum CurveStep {
    /// Searches for a string of tasks that fits the curve, and builds a mission from it.
    Derive(Box<CurveSearch>, Instructions),
    /// Without an `axiom`, gives each task of the latest mission the curve's value where it is met.
    Rate(CurveSet),
}

impl StepDefinition for CurveStep {
    const NAME: &str = "curve";
    const KEYS: &[&str] = CurveSearch::KEYS;
    const EXTRA_KEYS: &[&str] = Instructions::KEYS;

    fn read(node: &Node) -> Result<Self> {
        if node.get("axiom").is_none() && node.get("rules").is_none() {
            node.allow_keys(&[COMMON_KEYS, CurveSet::KEYS].concat())?;
            return Ok(Self::Rate(CurveSet::read(node)?));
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
        let targets = match self {
            Self::Derive(search, _) => &search.targets,
            Self::Rate(targets) => targets,
        };
        if targets.is_off_the_scale() {
            work.observer.emit(|listener| {
                listener.on_notice("the curve is nowhere above 1, and difficulty runs from 1 to 100");
            });
        }
        let (search, instructions) = match self {
            Self::Derive(search, instructions) => (search, instructions),
            Self::Rate(targets) => return rate_mission(targets, work),
        };
        let fitted = search.run(&mut work.rng, work.observer)?;
        let symbols: Vec<Symbol> = fitted.symbols.iter().map(|(symbol, _)| symbol.clone()).collect();
        let mut mission = instructions.run(&symbols)?;

        // Brackets only mark branches. Every other symbol became a node, in the same order.
        let rooms = fitted.symbols.iter().filter(|(symbol, _)| !matches!(symbol.as_str(), "(" | ")"));
        let tasks = mission.node_weights_mut().zip(rooms).filter(|(_, (_, is_task))| *is_task);
        for (order, (task, _)) in tasks.enumerate() {
            rate(task, &fitted.fit, order);
        }

        work.models.insert(mission);
        work.models.curve_fit = Some(fitted.fit);
        Ok(())
    }
}

/// The task where play begins is not rated, and nor is the goal.
fn rate_mission(targets: &CurveSet, work: &mut Work<'_, '_>) -> Result<()> {
    let mission = work.models.get_mut::<Graph>()?;
    let mut tasks = play_order(mission).into_iter().skip(1).collect::<Vec<_>>();
    tasks.retain(|&node| mission[node].symbol.as_str() != "goal");
    let mut by_kind = Vec::new();
    for curve in &targets.curves {
        by_kind.push((0..tasks.len()).map(|order| libm::round(curve.for_task(order, tasks.len()))).collect());
    }
    let fit = targets.fit(&by_kind, Fitness::Rms);
    for (order, &node) in tasks.iter().enumerate() {
        rate(&mut mission[node], &fit, order);
    }
    work.models.curve_fit = (!tasks.is_empty()).then_some(fit);
    Ok(())
}

/// Gives a task its place along the curve, and its difficulties there.
fn rate(task: &mut Vertex, fit: &CurveFit, order: usize) {
    task.attributes.set(&"difficulty".into(), Attribute::Number(fit.difficulties[order]));
    task.attributes.set(&"order".into(), Attribute::Number(order as f64));
    for (kind, fit) in &fit.kinds {
        let name = Task::attribute_for_kind(kind.as_str());
        task.attributes.set(&name.as_str().into(), Attribute::Number(fit.difficulties[order]));
    }
}
