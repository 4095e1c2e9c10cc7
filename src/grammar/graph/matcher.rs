//! Finds a random occurrence of a pattern. Unlike petgraph's subgraph isomorphism, it allows the
//! matched nodes to have edges that the pattern does not mention.

use petgraph::Direction::{self, Incoming, Outgoing};
use petgraph::stable_graph::NodeIndex;
use petgraph::visit::EdgeRef;

use super::model::{Attribute, Edge, EdgeKind, Graph};
use super::rule::{EdgePattern, NodePattern, Pattern};
use crate::base::error::Result;
use crate::base::limits;
use crate::base::name::Symbol;
use crate::base::random::Rng;

/// A node's attribute, or one of the counts that every node has.
fn attribute(graph: &Graph, node: NodeIndex, name: &str) -> Option<Attribute> {
    let (direction, counts): (Direction, fn(EdgeKind) -> bool) = match name {
        "in" => (Incoming, EdgeKind::is_way),
        "out" => (Outgoing, EdgeKind::is_way),
        "keys" => (Incoming, |kind| kind == EdgeKind::Unlocks),
        "locks" => (Outgoing, |kind| kind == EdgeKind::Unlocks),
        "holds" => (Outgoing, |kind| kind == EdgeKind::Contains),
        _ => return graph[node].attributes.get(name).cloned(),
    };
    let edges = graph.edges_directed(node, direction).filter(|edge| counts(edge.weight().kind));
    Some(Attribute::Number(edges.count() as f64))
}

/// The values of `names`, if the nodes that they read are all bound.
pub fn inputs(
    graph: &Graph,
    names: &[(usize, Symbol)],
    node: impl Fn(usize) -> Option<NodeIndex>,
) -> Option<Vec<f64>> {
    let read = |(slot, name): &(usize, Symbol)| match attribute(graph, node(*slot)?, name.as_str()) {
        Some(Attribute::Number(number)) => Some(number),
        _ => Some(0.0),
    };
    names.iter().map(read).collect()
}

pub struct Matcher<'a> {
    pub graph: &'a Graph,
    pub pattern: &'a Pattern,
    pub rng: &'a mut Rng,
    /// Comparisons made in this step so far.
    pub work: &'a mut usize,
}

impl Matcher<'_> {
    /// The graph's node for each node of the pattern.
    pub fn find(&mut self) -> Result<Option<Vec<NodeIndex>>> {
        let mut bound = vec![None; self.pattern.nodes.len()];
        Ok(self.extend(&mut bound)?.then(|| bound.into_iter().flatten().collect()))
    }

    fn extend(&mut self, bound: &mut [Option<NodeIndex>]) -> Result<bool> {
        let Some((slot, mut candidates)) = self.next_slot(bound) else { return Ok(true) };
        *self.work += candidates.len() + 1;
        limits::MATCHING.check(*self.work)?;
        while !candidates.is_empty() {
            let node = candidates.swap_remove(self.rng.below(candidates.len()));
            if bound.contains(&Some(node)) || !self.fits(&self.pattern.nodes[slot], node, None) {
                continue;
            }
            bound[slot] = Some(node);
            if self.edges_hold(slot, bound, None) && self.agrees(bound) && self.extend(bound)? {
                return Ok(true);
            }
            bound[slot] = None;
        }
        Ok(false)
    }

    /// The pattern node to bind next, with its candidates: a neighbour of one that is bound if
    /// possible, else the least general.
    fn next_slot(&self, bound: &[Option<NodeIndex>]) -> Option<(usize, Vec<NodeIndex>)> {
        for edge in &self.pattern.edges {
            let (slot, anchor, direction) = match (bound[edge.from], bound[edge.to]) {
                (Some(from), None) => (edge.to, from, Outgoing),
                (None, Some(to)) => (edge.from, to, Incoming),
                _ => continue,
            };
            let edges = self.graph.edges_directed(anchor, direction);
            let ends = edges.map(|edge| if direction == Outgoing { edge.target() } else { edge.source() });
            return Some((slot, ends.collect()));
        }
        let free = (0..bound.len()).filter(|&slot| bound[slot].is_none());
        let slot = free.min_by_key(|&slot| self.pattern.nodes[slot].symbols.is_empty())?;
        Some((slot, self.graph.node_indices().collect()))
    }

    /// The tests that compare nodes with each other, as far as those are bound.
    fn agrees(&self, bound: &[Option<NodeIndex>]) -> bool {
        let known =
            inputs(self.graph, &self.pattern.reads, |slot| bound[slot]).filter(|inputs| !inputs.is_empty());
        let mut nodes = bound.iter().enumerate().filter_map(|(slot, node)| Some((slot, (*node)?)));
        let inputs = known.as_deref();
        inputs.is_none()
            || nodes.all(|(slot, node)| {
                self.fits(&self.pattern.nodes[slot], node, inputs) && self.edges_hold(slot, bound, inputs)
            })
    }

    fn fits(&self, pattern: &NodePattern, node: NodeIndex, inputs: Option<&[f64]>) -> bool {
        (pattern.symbols.is_empty() || pattern.symbols.contains(&self.graph[node].symbol))
            && pattern
                .tests
                .iter()
                .all(|test| test.holds(attribute(self.graph, node, test.name.as_str()).as_ref(), inputs))
    }

    fn edges_hold(&self, slot: usize, bound: &[Option<NodeIndex>], inputs: Option<&[f64]>) -> bool {
        self.pattern.edges.iter().filter(|edge| edge.from == slot || edge.to == slot).all(|pattern| {
            let (Some(from), Some(to)) = (bound[pattern.from], bound[pattern.to]) else { return true };
            self.graph.edges_connecting(from, to).any(|edge| edge_fits(pattern, edge.weight(), inputs))
        })
    }
}

pub fn edge_fits(pattern: &EdgePattern, edge: &Edge, inputs: Option<&[f64]>) -> bool {
    edge.kind == pattern.kind
        && pattern.tests.iter().all(|test| test.holds(edge.attributes.get(test.name.as_str()), inputs))
}
