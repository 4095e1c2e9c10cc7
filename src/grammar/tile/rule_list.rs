//! Lists a `tiles` step's rules, so that lint can tell which never fire.

use super::TileGrammar;
use super::notation::rule_name;
use crate::base::document::Node;
use crate::base::error::Span;

impl TileGrammar {
    /// The name and the source of each rewriting rule in a step or an instruction.
    pub fn rules_in(node: &Node) -> Vec<(String, Span)> {
        let mut rules = Vec::new();
        for rule in items_under(node, &["one", "all", "parallel"]) {
            rules.push((rule_name(rule), rule.span.clone()));
        }
        for child in items_under(node, &["sequence", "priority"]) {
            rules.extend(Self::rules_in(child));
        }
        rules
    }
}

/// The items of the lists that `node` has under any of `keys`.
fn items_under<'a>(node: &'a Node, keys: &'a [&str]) -> impl Iterator<Item = &'a Node> {
    keys.iter().filter_map(|key| node.get(key)).flat_map(Node::items)
}
