//! A graph as an indented list, like a railway line with its branches.
//!
//! ```text
//!   entrance
//!   ├ guardian
//!   │ key
//!   lock
//!   goal
//! ```

use petgraph::stable_graph::NodeIndex;
use petgraph::visit::{EdgeRef, IntoEdgeReferences};

use super::model::{Attribute, EdgeKind, Graph};
use crate::base::name::Symbol;
use crate::base::observer::{Preview, PreviewWord};
use crate::base::text::short_decimal;

/// Branches nested deeper than this are drawn at this depth.
const DEEPEST: usize = 12;

pub struct Row {
    /// The node's place in the list.
    pub node: usize,
    pub stems: String,
    /// The edge that the tree reaches it by.
    pub edge: Option<EdgeKind>,
    /// The edges out of it that the tree does not show.
    pub others: Vec<(EdgeKind, usize)>,
}

pub fn outline(symbols: &[&Symbol], edges: impl Iterator<Item = (usize, EdgeKind, usize)>) -> Vec<Row> {
    let count = symbols.len();
    let (mut onward, mut entered) = (vec![Vec::new(); count], vec![false; count]);
    for (from, kind, to) in edges.filter(|edge| edge.1 != EdgeKind::Borders) {
        onward[from].push((kind, to));
        entered[to] |= kind != EdgeKind::Unlocks;
    }
    // A spanning forest, breadth first, which leaves in `onward` the edges that it does not use.
    let (mut children, mut seen, mut roots, mut spread) =
        (vec![Vec::new(); count], vec![false; count], Vec::new(), Vec::new());
    for root in (0..count).filter(|&node| !entered[node]).chain(0..count) {
        let mut next = spread.len();
        if !std::mem::replace(&mut seen[root], true) {
            roots.push(root);
            spread.push(root);
        }
        while let Some(&node) = spread.get(next) {
            let fresh = onward[node].extract_if(.., |(kind, to)| {
                *kind != EdgeKind::Unlocks && !std::mem::replace(&mut seen[*to], true)
            });
            children[node] = fresh.collect();
            spread.extend(children[node].iter().map(|&(_, child)| child));
            next += 1;
        }
    }
    // The goal outweighs any branch, so that the line ends there.
    let mut sizes: Vec<usize> =
        symbols.iter().map(|symbol| if symbol.as_str() == "goal" { count } else { 1 }).collect();
    for &node in spread.iter().rev() {
        children[node].sort_by_key(|&(_, child)| sizes[child]);
        sizes[node] += children[node].iter().map(|&(_, child)| sizes[child]).sum::<usize>();
    }
    let mut rows = Vec::new();
    let mut open: Vec<_> = roots.into_iter().rev().map(|root| (root, None, 0, false)).collect();
    while let Some((node, edge, depth, forks)) = open.pop() {
        let stems = "│ ".repeat(depth - usize::from(forks)) + if forks { "├ " } else { "" };
        rows.push(Row { node, stems, edge, others: std::mem::take(&mut onward[node]) });
        // The largest branch carries the line on, unless it is a lone room among others.
        let branches = &children[node];
        open.extend(branches.iter().rev().enumerate().map(|(rank, &(kind, child))| {
            let forks = rank > 0 || (branches.len() > 1 && sizes[child] == 1);
            (child, Some(kind), (depth + usize::from(forks)).min(DEEPEST), forks)
        }));
    }
    rows
}

/// With the arrows of rules, but not their numbers. Only the marked nodes show their attributes.
pub fn sketch(graph: &Graph, marked: &[NodeIndex]) -> Preview {
    let nodes: Vec<NodeIndex> = graph.node_indices().collect();
    let place = |node| nodes.partition_point(|&other| other < node);
    let edges =
        graph.edge_references().map(|edge| (place(edge.source()), edge.weight().kind, place(edge.target())));
    let setting = |(name, value): &(Symbol, Attribute)| match value {
        Attribute::Number(number) => format!("{name}={}", short_decimal(*number)),
        Attribute::Word(word) => format!("{name}={word}"),
    };
    let line = |row: Row| {
        let (node, is_marked) = (&graph[nodes[row.node]], marked.contains(&nodes[row.node]));
        let own = node.attributes.iter().filter(|(name, _)| is_marked && !name.as_str().ends_with("_by"));
        let settings = own.map(setting).collect::<Vec<_>>().join(", ");
        let mut words = Vec::from_iter(
            row.edge.map(|kind| PreviewWord::plain(format!("{}{:3}", row.stems, kind.arrow()))),
        );
        words.push(PreviewWord {
            text: format!("{}#{}", node.symbol, nodes[row.node].index()),
            marked: is_marked,
        });
        words.extend(
            row.others
                .iter()
                .map(|&(kind, to)| PreviewWord::plain(format!("{} #{}", kind.arrow(), nodes[to].index()))),
        );
        words.extend((!settings.is_empty()).then(|| PreviewWord::plain(format!("({settings})"))));
        words
    };
    let symbols: Vec<_> = nodes.iter().map(|&node| &graph[node].symbol).collect();
    Preview::Text(outline(&symbols, edges).into_iter().map(line).collect())
}
