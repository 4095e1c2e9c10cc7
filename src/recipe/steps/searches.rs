//! The steps that search, and the one that stocks rooms by difficulty.

use super::Step;
use crate::base::document::Node;
use crate::base::error::Result;
use crate::game::stock;
use crate::grammar::bnf::BnfSampler;
use crate::grammar::graph::Attribute;
use crate::layout::Instructions;
use crate::recipe::work::{Model, Work};
use crate::search::curve::CurveSearch;
use crate::skirmish::SkirmishEvolver;
use crate::strip::StripEvolver;

#[derive(Debug)]
pub struct CurveStep {
    fit: CurveSearch,
    instructions: Instructions,
}

impl CurveStep {
    pub const KEYS: &[&str] = CurveSearch::KEYS;

    pub fn read(step: &Node) -> Result<Self> {
        Ok(Self { fit: CurveSearch::read(step)?, instructions: Instructions::read(step)? })
    }
}

impl Step for CurveStep {
    fn needs(&self) -> Vec<Model> {
        Vec::new()
    }

    fn yields(&self) -> Model {
        Model::Mission
    }

    fn more_keys() -> &'static [&'static str] {
        Instructions::KEYS
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        let fitted = self.fit.run(&mut work.rng, work.observer)?;
        work.graph = self
            .instructions
            .run(&fitted.symbols.iter().map(|(symbol, _)| symbol.clone()).collect::<Vec<_>>())?;
        let rooms = fitted.symbols.iter().filter(|(symbol, _)| !matches!(symbol.as_str(), "(" | ")"));
        let rated = work
            .graph
            .node_weights_mut()
            .zip(rooms)
            .filter_map(|(node, (_, difficulty))| Some((node, (*difficulty)?)));
        for (order, (node, difficulty)) in rated.enumerate() {
            node.attributes.set(&"difficulty".into(), Attribute::Number(difficulty));
            node.attributes.set(&"order".into(), Attribute::Number(order as f64));
        }
        work.curve_fit = Some(fitted.fit);
        Ok(())
    }
}

#[derive(Debug)]
pub struct Stock;

impl Stock {
    pub const KEYS: &[&str] = &[];

    pub fn read(_: &Node) -> Result<Self> {
        Ok(Self)
    }
}

step!(Stock: [Draft] -> Draft, |_stock, work| stock(&mut work.draft.level, |_| true, &mut work.rng));
step!(SkirmishEvolver: [] -> Skirmish, |evolver, work| work.skirmish = Some(evolver.run(&mut work.rng, work.observer)?));
step!(StripEvolver: [] -> Strip, |designer, work| work.strip = designer.run(&mut work.rng, work.observer)?);
step!(BnfSampler: [] -> String, |sampler, work| work.string = sampler.run(&mut work.rng)?.split(' ').map(Into::into).collect());
