//! `use = "string"`: rewrites a string of symbols.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::grammar::string::StringGrammar;
use crate::recipe::model::{Model, SymbolString};
use crate::recipe::step::{Step, StepDefinition};
use crate::recipe::work::Work;

/// Runs a string grammar on its axiom, or else on the latest string.
#[derive(Debug)]
pub struct StringStep {
    grammar: StringGrammar,
}

impl StepDefinition for StringStep {
    const NAME: &str = "string";
    const KEYS: &[&str] = StringGrammar::KEYS;

    fn read(node: &Node) -> Result<Self> {
        Ok(Self { grammar: StringGrammar::read(node)? })
    }
}

impl Step for StringStep {
    fn needs(&self) -> Vec<Model> {
        if self.grammar.axiom.is_none() || self.grammar.schedule.reads_string() {
            vec![Model::String]
        } else {
            Vec::new()
        }
    }

    fn yields(&self) -> Model {
        Model::String
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        let symbols = self.grammar.run(work.models.symbols(), &mut work.rng, work.observer)?;
        work.models.insert(SymbolString(symbols));
        Ok(())
    }

    #[cfg(feature = "app")]
    fn yields_grammar_symbols(&self) -> bool {
        true
    }
}
