//! A graph as an indented list: a main line that runs straight down, with side branches.
//!
//! ```text
//!   entrance
//!   ├ guardian
//!   │ key
//!   lock
//!   goal
//! ```

use super::model::EdgeKind;
use crate::base::name::Symbol;

/// Branches nested deeper than this are drawn at this depth.
const MAX_DEPTH: usize = 12;

/// One line of an outline.
#[derive(Clone, Debug)]
pub struct Row {
    /// The node's index in the list of symbols.
    pub node: usize,
    /// The `│` and `├` to draw before it.
    pub stems: String,
    /// The edge that the tree reaches it by.
    pub edge: Option<EdgeKind>,
    /// The edges out of it that the tree does not show, each with its target.
    pub others: Vec<(EdgeKind, usize)>,
}

/// A row for each node, from top to bottom. An edge is given as its source, kind and target.
pub fn outline(symbols: &[&Symbol], edges: impl Iterator<Item = (usize, EdgeKind, usize)>) -> Vec<Row> {
    let mut forest = OutlineForest::new(symbols.len(), edges);
    let sizes = forest.sort_children_by_size(symbols);
    forest.into_rows(&sizes)
}

/// A breadth-first spanning forest of the graph.
struct OutlineForest {
    roots: Vec<usize>,
    /// By node, the edges out of it that are in the forest.
    children: Vec<Vec<(EdgeKind, usize)>>,
    /// By node, the edges out of it that are not.
    other_edges: Vec<Vec<(EdgeKind, usize)>>,
    /// The nodes in the order reached, so each comes after its parent.
    order: Vec<usize>,
    reached: Vec<bool>,
}

/// A node that is waiting for its row.
struct PendingRow {
    node: usize,
    edge: Option<EdgeKind>,
    depth: usize,
    /// Whether it starts a side branch, rather than carrying on its parent's line.
    starts_branch: bool,
}

impl OutlineForest {
    /// `Borders` edges are left out altogether, and `Unlocks` edges are never part of a tree.
    fn new(count: usize, edges: impl Iterator<Item = (usize, EdgeKind, usize)>) -> Self {
        let mut forest = Self {
            roots: Vec::new(),
            children: vec![Vec::new(); count],
            other_edges: vec![Vec::new(); count],
            order: Vec::new(),
            reached: vec![false; count],
        };
        let mut has_way_in = vec![false; count];
        for (from, kind, to) in edges {
            if kind == EdgeKind::Borders {
                continue;
            }
            forest.other_edges[from].push((kind, to));
            if kind != EdgeKind::Unlocks {
                has_way_in[to] = true;
            }
        }
        // Nodes with no way in make the best roots. Any that they do not reach lie on or behind a cycle.
        let sources = (0..count).filter(|&node| !has_way_in[node]);
        for root in sources.chain(0..count) {
            if !forest.reached[root] {
                forest.add_tree(root);
            }
        }
        forest
    }

    /// Moves the edges that the new tree uses from `other_edges` to `children`.
    fn add_tree(&mut self, root: usize) {
        // The end of `order`, from `next` on, is the queue.
        let mut next = self.order.len();
        self.roots.push(root);
        self.reach(root);
        while let Some(&node) = self.order.get(next) {
            next += 1;
            for (kind, to) in std::mem::take(&mut self.other_edges[node]) {
                if kind == EdgeKind::Unlocks || self.reached[to] {
                    self.other_edges[node].push((kind, to));
                } else {
                    self.children[node].push((kind, to));
                    self.reach(to);
                }
            }
        }
    }

    fn reach(&mut self, node: usize) {
        self.reached[node] = true;
        self.order.push(node);
    }

    /// Puts each node's largest subtree last, and returns the size of the subtree at each node.
    fn sort_children_by_size(&mut self, symbols: &[&Symbol]) -> Vec<usize> {
        // The goal outweighs any branch, so that the main line ends there.
        let mut sizes: Vec<usize> =
            symbols.iter().map(|symbol| if symbol.as_str() == "goal" { symbols.len() } else { 1 }).collect();
        for &node in self.order.iter().rev() {
            let children = &mut self.children[node];
            children.sort_by_key(|&(_, child)| sizes[child]);
            sizes[node] += children.iter().map(|&(_, child)| sizes[child]).sum::<usize>();
        }
        sizes
    }

    /// Walks the forest depth first.
    fn into_rows(mut self, sizes: &[usize]) -> Vec<Row> {
        let mut rows = Vec::new();
        let mut stack = Vec::new();
        for &root in self.roots.iter().rev() {
            stack.push(PendingRow { node: root, edge: None, depth: 0, starts_branch: false });
        }
        while let Some(pending) = stack.pop() {
            let node = pending.node;
            let others = std::mem::take(&mut self.other_edges[node]);
            rows.push(Row { node, stems: pending.indent(), edge: pending.edge, others });

            let children = &self.children[node];
            for (index, &(kind, child)) in children.iter().enumerate().rev() {
                // The largest subtree carries the line on, unless it is a lone room among others.
                let is_largest = index + 1 == children.len();
                let starts_branch = !is_largest || (children.len() > 1 && sizes[child] == 1);
                let depth = if starts_branch { (pending.depth + 1).min(MAX_DEPTH) } else { pending.depth };
                stack.push(PendingRow { node: child, edge: Some(kind), depth, starts_branch });
            }
        }
        rows
    }
}

impl PendingRow {
    fn indent(&self) -> String {
        if self.starts_branch { "│ ".repeat(self.depth - 1) + "├ " } else { "│ ".repeat(self.depth) }
    }
}
