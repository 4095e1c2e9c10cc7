//! The `bnf` step, which derives one text from given codons or from random ones.

use super::{Bnf, Mapping};
use crate::base::document::{Node, Value};
use crate::base::error::{Error, Result};
use crate::base::observer::Observer;
use crate::base::random::Rng;

/// The length of a random genome. A derivation that needs more takes the quickest way to the end.
const RANDOM_CODONS: usize = 200;

/// A grammar, and the genome to map through it.
#[derive(Clone, Debug)]
pub struct BnfSampler {
    grammar: Bnf,
    /// Empty for random ones.
    codons: Vec<u32>,
    mapping: Mapping,
}

impl BnfSampler {
    pub const KEYS: &[&str] = &["grammar", "codons", "wraps", "mapping"];

    pub fn read(step: &Node) -> Result<Self> {
        let codons = step.list_of("codons", read_codons)?.concat();
        let grammar = Bnf::read(step.require("grammar")?)?;
        Ok(Self { grammar, codons, mapping: Mapping::read(step)? })
    }

    /// With no codons given, it uses random ones, and the derivation is sure to end.
    pub fn run(&self, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<String> {
        self.grammar.report_warnings(observer);
        let random_codons: Vec<u32> = (0..RANDOM_CODONS).map(|_| rng.bits() as u32).collect();
        let text = if self.codons.is_empty() {
            self.grammar.map(&random_codons, self.mapping.always_finishing())?
        } else {
            self.grammar.map(&self.codons, self.mapping)?
        };
        text.ok_or_else(|| {
            Error::unmet("the codons ran out before the derivation was finished")
                .hint("give more, or raise `wraps`")
        })
    }
}

/// One item of `codons`: a number, or text such as `4,5,8`.
fn read_codons(node: &Node) -> Result<Vec<u32>> {
    let Value::Text(list) = &node.value else {
        return Ok(vec![node.integer(0..=u32::MAX as usize)? as u32]);
    };
    let mut codons = Vec::new();
    for item in list.split(',').map(str::trim).filter(|item| !item.is_empty()) {
        let Ok(codon) = item.parse() else {
            return Err(node.error(format!("`{item}` is not a codon: a whole number, zero or more")));
        };
        codons.push(codon);
    }
    Ok(codons)
}
