//! The `lsystem` step: reads a system, and chooses how to expand it.

use super::blocks::Table;
use super::doubts::{doubt_about_axiom, doubt_about_ending, doubt_about_rule};
use super::listing::ListingReader;
use super::notation::LSystemParser;
use super::rewrite::rewrite_to_depth;
use super::rule::LSystemRule;
use super::warnings::unusable_rule_warnings;
use super::word::{LString, is_balanced};
use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::limits;
use crate::base::observer::Observer;
use crate::base::random::Rng;

/// The bound on a constant in `define`. Whole numbers up to here are exact.
const MAX_CONSTANT: f64 = 1e15;

/// An axiom, the rules that rewrite it, and how many times they do.
#[derive(Clone, Debug)]
pub struct LSystem {
    pub(super) axiom: LString,
    /// Those with a context come first, since they take precedence.
    pub(super) rules: Vec<LSystemRule>,
    /// The symbols that context matching passes over.
    pub(super) ignored: Vec<u8>,
    /// The values in `define`.
    pub(super) constants: Vec<f64>,
    pub(super) depth: usize,
    /// About text that may have been read otherwise than it was meant.
    notes: Vec<String>,
}

impl LSystem {
    pub const KEYS: &[&str] = &["axiom", "rules", "depth", "ignore", "define"];

    pub fn read(step: &Node) -> Result<Self> {
        let mut constant_names = Vec::new();
        let mut constants = Vec::new();
        for entry in step.table("define")? {
            constant_names.push(entry.key.as_str());
            constants.push(entry.node.number(-MAX_CONSTANT..=MAX_CONSTANT)?);
        }
        let named: Vec<_> = constant_names.iter().copied().zip(constants.iter().copied()).collect();
        let mut parser = LSystemParser::new(constant_names);

        let axiom_node = step.require("axiom")?;
        let mut notes = Vec::from_iter(doubt_about_axiom(axiom_node.text()?));
        let mut rules = read_rules(step, &mut parser, &mut notes)?;
        for rule in &rules {
            let is_used_elsewhere = |sign: char| {
                axiom_node.text().is_ok_and(|axiom| axiom.contains(sign))
                    || rules.iter().any(|other| char::from(other.predecessor.symbol) == sign)
            };
            let doubt = doubt_about_rule(&rule.text, &step.span, &named);
            notes.extend(doubt.or_else(|| doubt_about_ending(&rule.text, is_used_elsewhere)));
        }
        rules.sort_by_key(|rule| (!rule.has_context(), rule.index));
        let mut axiom = LString::default();
        for module in parser.parse_word(axiom_node.text()?, &axiom_node.span, &[])? {
            axiom.push(module.symbol, module.arguments.iter().map(|formula| formula.eval(&constants)));
        }
        let mut ignored = Vec::new();
        if let Some(node) = step.get("ignore") {
            ignored = parser
                .parse_word(node.text()?, &node.span, &[])?
                .iter()
                .map(|module| module.symbol)
                .collect();
        }
        axiom.non_ascii = parser.into_non_ascii();

        let depth = step.optional("depth", |depth| depth.integer(0..=u32::MAX as usize))?.unwrap_or(1);
        Ok(Self { axiom, rules, ignored, constants, depth, notes })
    }

    pub fn run(&self, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<LString> {
        for note in self.notes.iter().chain(&unusable_rule_warnings(self)) {
            observer.emit(|listener| listener.on_notice(note));
        }
        let word = match self.to_table() {
            Some(table) => {
                let symbols = table.expand(&self.axiom.symbols, self.depth, limits::L_SYMBOLS.max)?;
                LString::plain(symbols, self.axiom.non_ascii.clone())
            }
            None => rewrite_to_depth(self, rng)?,
        };
        if !self.is_always_balanced() {
            word.check_brackets()?;
        }
        Ok(word)
    }

    /// The rules as a table, if the system is simple enough to be expanded by copying blocks.
    fn to_table(&self) -> Option<Table> {
        if self.axiom.has_numbers() || !self.rules.iter().all(LSystemRule::is_simple) {
            return None;
        }
        let mut table = Table::default();
        for rule in &self.rules {
            // Of two rules for one symbol, the first counts.
            table.successor(rule.predecessor.symbol).get_or_insert_with(|| rule.successor_symbols());
        }
        Some(table)
    }

    /// Balanced parts can only make a balanced whole, which saves reading a long result again.
    fn is_always_balanced(&self) -> bool {
        is_balanced(&self.axiom.symbols) && self.rules.iter().all(LSystemRule::keeps_brackets_balanced)
    }
}

/// Each item of `rules` may hold several. They come in the order written.
fn read_rules(
    step: &Node,
    parser: &mut LSystemParser<'_>,
    notes: &mut Vec<String>,
) -> Result<Vec<LSystemRule>> {
    let mut rules = Vec::new();
    for node in step.get("rules").map(Node::items).unwrap_or_default() {
        let mut listing = ListingReader { parser: parser.clone(), span: &node.span, notes };
        for item in node.text()?.lines().flat_map(|line| line.split("; ")) {
            for text in listing.rules_in(item).map_err(|error| error.at(&node.span))? {
                let rule = parser.parse_rule(&text, &node.span).map_err(|error| error.at(&node.span))?;
                rules.push(LSystemRule { index: rules.len(), ..rule });
                limits::L_RULES.check(rules.len())?;
            }
        }
    }
    Ok(rules)
}
