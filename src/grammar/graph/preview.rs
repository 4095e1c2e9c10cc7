//! Graphs in plain words, for people to look at.

use petgraph::stable_graph::NodeIndex;
use petgraph::visit::{EdgeRef, IntoEdgeReferences};

use super::model::{Attribute, Attributes, Graph};
use crate::base::name::Symbol;
use crate::base::observer::{GraphPreview, Preview, PreviewEdge, PreviewNode};
use crate::base::text::short_decimal;

/// `marked` holds the node in each slot of a rule's side.
pub fn sketch(graph: &Graph, marked: &[NodeIndex], alternative: usize) -> Preview {
    let nodes = graph.node_indices().map(|node| PreviewNode {
        id: node.index(),
        number: None,
        label: graph[node].symbol.to_string(),
        notes: describe(&graph[node].attributes),
    });
    let edges = graph.edge_references().map(|edge| PreviewEdge {
        from: edge.source().index(),
        to: edge.target().index(),
        kind: edge.weight().kind,
        notes: describe(&edge.weight().attributes),
    });
    let marked = marked.iter().map(|node| node.index()).collect();
    Preview::Graph(GraphPreview { nodes: nodes.collect(), edges: edges.collect(), marked, alternative })
}

/// Each as `depth=2`. `added_by` and its like are left out.
fn describe(attributes: &Attributes) -> Vec<String> {
    let shown = attributes.iter().filter(|(name, _)| !name.as_str().ends_with("_by"));
    let describe = |(name, value): &(Symbol, Attribute)| match value {
        Attribute::Number(number) => format!("{name}={}", short_decimal(*number)),
        Attribute::Word(word) => format!("{name}={word}"),
    };
    shown.map(describe).collect()
}
