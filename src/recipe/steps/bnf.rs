//! `use = "bnf"`: derives a string from a BNF grammar.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::name::Symbol;
use crate::grammar::bnf::BnfSampler;
use crate::recipe::model::{Model, SymbolString};
use crate::recipe::step::{Step, StepDefinition};
use crate::recipe::work::Work;

/// Derives one sentence, and makes a symbol of each of its words.
#[derive(Debug)]
pub struct BnfStep {
    sampler: BnfSampler,
}

impl StepDefinition for BnfStep {
    const NAME: &str = "bnf";
    const KEYS: &[&str] = BnfSampler::KEYS;

    fn read(node: &Node) -> Result<Self> {
        Ok(Self { sampler: BnfSampler::read(node)? })
    }
}

impl Step for BnfStep {
    fn needs(&self) -> Vec<Model> {
        Vec::new()
    }

    fn yields(&self) -> Model {
        Model::String
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        let sentence = self.sampler.run(&mut work.rng, work.observer)?;
        let symbols = sentence.split(' ').map(Symbol::from).collect();
        work.models.insert(SymbolString(symbols));
        Ok(())
    }
}
