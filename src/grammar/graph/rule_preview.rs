//! A graph rule as it is written, for people to look at.

use super::chains::parse_side;
use super::notation::parse_attribute_text;
use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::formula::Formula;
use crate::base::name::Symbol;
use crate::base::observer::{GraphPreview, PreviewEdge, PreviewNode};
use crate::base::scanner::Scanner;

/// A rule as it is written. A node's id is its slot.
#[derive(Clone, Debug, PartialEq)]
pub struct RulePreview {
    pub left: GraphPreview,
    /// Each after its weight, such as `[2]`, which may be empty.
    pub alternatives: Vec<(String, GraphPreview)>,
}

impl RulePreview {
    /// Reads the text again, since a parsed rule keeps neither its numbers nor the words of its formulas.
    pub fn read(rule: &Node) -> Result<Self> {
        rule.scanner()?.parse_all(|scanner| {
            weight_text(scanner)?;
            let left = side(scanner, &GraphPreview::default())?;
            scanner.require("=>")?;
            let alternatives =
                scanner.separated("|", |scanner| Ok((weight_text(scanner)?, side(scanner, &left)?)))?;
            Ok(Self { left, alternatives })
        })
    }
}

fn weight_text(scanner: &mut Scanner<'_>) -> Result<String> {
    let start = *scanner;
    if scanner.eat("[") {
        Formula::parse_with(scanner, &mut |_| Ok(0))?;
        scanner.require("]")?;
    }
    Ok(scanner.taken_since(&start).to_owned())
}

/// A node with no symbol has that of its number in `left`, or else is `*`.
fn side(scanner: &mut Scanner<'_>, left: &GraphPreview) -> Result<GraphPreview> {
    let mut graph = GraphPreview::default();
    if scanner.is_done() || scanner.next_is("|") {
        return Ok(graph);
    }
    let written = parse_side(scanner, &mut parse_attribute_text)?;
    for (id, node) in written.nodes.into_iter().enumerate() {
        let number = node.number.map(str::to_owned);
        let label = if node.symbols.is_empty() {
            left.numbered(number.as_deref()).map_or("*", |known| &known.label).to_owned()
        } else {
            node.symbols.iter().map(Symbol::as_str).collect::<Vec<_>>().join("/")
        };
        graph.nodes.push(PreviewNode { id, number, label, notes: node.attributes });
    }
    for edge in written.edges {
        graph.edges.push(PreviewEdge {
            from: edge.from,
            to: edge.to,
            kind: edge.kind,
            notes: edge.attributes,
        });
    }
    Ok(graph)
}

impl GraphPreview {
    /// The node of a rule's side that is written with this number.
    pub fn numbered(&self, number: Option<&str>) -> Option<&PreviewNode> {
        self.nodes.iter().find(|node| number.is_some() && node.number.as_deref() == number)
    }
}
