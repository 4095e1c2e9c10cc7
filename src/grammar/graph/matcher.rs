//! Finds a random occurrence of a pattern. Unlike petgraph's subgraph isomorphism, it allows the
//! matched nodes to have edges that the pattern does not mention.
//!
//! The search backtracks. It binds one slot of the pattern at a time to a node of the graph, tries the
//! candidates in random order, and takes the first full match that it comes to.
//!
//! ```text
//!   pattern   1:* -> 2:T            graph   T <- A -> B -> T'
//!
//!   slot 2 first, as it is no wildcard; any node is a candidate:   B no, A no, T' yes
//!   slot 1 next; only nodes with an edge to T' are candidates:     B yes
//! ```
//!
//! Only the first slot of each connected part of the pattern has to look through the whole graph.

use petgraph::Direction::{self, Incoming, Outgoing};
use petgraph::stable_graph::NodeIndex;
use petgraph::visit::EdgeRef;

use super::model::{Attribute, EdgeKind, Graph};
use super::rule::{AttributeRef, EdgePattern, GraphPattern};
use crate::base::error::Result;
use crate::base::limits;
use crate::base::random::Rng;

/// The graph's node for each slot of the pattern, if there is a match.
///
/// `comparisons` counts the work of all the searches in a step, for [`limits::MATCHING`].
pub fn find_match(
    graph: &Graph,
    pattern: &GraphPattern,
    rng: &mut Rng,
    comparisons: &mut usize,
) -> Result<Option<Vec<NodeIndex>>> {
    let bound = vec![None; pattern.nodes.len()];
    let mut matcher = GraphMatcher { graph, pattern, bound, rng, comparisons };
    if !matcher.bind_remaining_slots()? {
        return Ok(None);
    }
    Ok(Some(matcher.bound.into_iter().flatten().collect()))
}

/// The values of `inputs`, if `node_in` knows the node in each slot that they read. An attribute that is
/// absent, or is a word, counts as 0.
pub fn read_inputs(
    graph: &Graph,
    inputs: &[AttributeRef],
    node_in: impl Fn(usize) -> Option<NodeIndex>,
) -> Option<Vec<f64>> {
    let mut values = Vec::new();
    for input in inputs {
        match attribute_of(graph, node_in(input.slot)?, input.name.as_str()) {
            Some(Attribute::Number(number)) => values.push(number),
            Some(Attribute::Word(_)) | None => values.push(0.0),
        }
    }
    Some(values)
}

/// A node's attribute, or one of the counts of edges that every node has.
fn attribute_of(graph: &Graph, node: NodeIndex, name: &str) -> Option<Attribute> {
    let count = match name {
        "in" => count_edges(graph, node, Incoming, EdgeKind::is_way),
        "out" => count_edges(graph, node, Outgoing, EdgeKind::is_way),
        "keys" => count_edges(graph, node, Incoming, |kind| kind == EdgeKind::Unlocks),
        "locks" => count_edges(graph, node, Outgoing, |kind| kind == EdgeKind::Unlocks),
        "holds" => count_edges(graph, node, Outgoing, |kind| kind == EdgeKind::Contains),
        _ => return graph[node].attributes.get(name).cloned(),
    };
    Some(Attribute::Number(count as f64))
}

fn count_edges(
    graph: &Graph,
    node: NodeIndex,
    direction: Direction,
    counts: impl Fn(EdgeKind) -> bool,
) -> usize {
    graph.edges_directed(node, direction).filter(|edge| counts(edge.weight().kind)).count()
}

/// A slot to bind, and the nodes to try in it.
struct OpenSlot {
    slot: usize,
    candidates: Vec<NodeIndex>,
}

/// One search for a match.
struct GraphMatcher<'a> {
    graph: &'a Graph,
    pattern: &'a GraphPattern,
    /// By slot, the node that it is bound to so far.
    bound: Vec<Option<NodeIndex>>,
    rng: &'a mut Rng,
    comparisons: &'a mut usize,
}

impl GraphMatcher<'_> {
    /// Tells whether the match could be completed. If not, `bound` is left as it was.
    fn bind_remaining_slots(&mut self) -> Result<bool> {
        let Some(OpenSlot { slot, mut candidates }) = self.next_slot() else { return Ok(true) };
        *self.comparisons += candidates.len() + 1;
        limits::MATCHING.check(*self.comparisons)?;
        while !candidates.is_empty() {
            let node = candidates.swap_remove(self.rng.below(candidates.len()));
            if self.bound.contains(&Some(node)) || !self.node_matches(slot, node, None) {
                continue;
            }
            self.bound[slot] = Some(node);
            let fits_so_far = self.edges_match(slot, None) && self.tests_between_nodes_pass();
            if fits_so_far && self.bind_remaining_slots()? {
                return Ok(true);
            }
            self.bound[slot] = None;
        }
        Ok(false)
    }

    /// The slot to bind next. One next to a bound slot is best, as it has few candidates. Failing that,
    /// one that names a symbol rules out more of the graph than a wildcard does.
    fn next_slot(&self) -> Option<OpenSlot> {
        for edge in &self.pattern.edges {
            match (self.bound[edge.from], self.bound[edge.to]) {
                (Some(from), None) => {
                    let targets = self.graph.edges_directed(from, Outgoing).map(|edge| edge.target());
                    return Some(OpenSlot { slot: edge.to, candidates: targets.collect() });
                }
                (None, Some(to)) => {
                    let sources = self.graph.edges_directed(to, Incoming).map(|edge| edge.source());
                    return Some(OpenSlot { slot: edge.from, candidates: sources.collect() });
                }
                _ => {}
            }
        }
        let mut unbound = (0..self.bound.len()).filter(|&slot| self.bound[slot].is_none());
        let with_symbol = unbound.clone().find(|&slot| !self.pattern.nodes[slot].is_wildcard());
        let slot = with_symbol.or_else(|| unbound.next())?;
        Some(OpenSlot { slot, candidates: self.graph.node_indices().collect() })
    }

    /// A test such as `n=@1.n+1` passes until all the nodes that the pattern's tests read are bound. From
    /// then on, this checks every bound slot again with their values.
    fn tests_between_nodes_pass(&self) -> bool {
        if self.pattern.inputs.is_empty() {
            return true;
        }
        let Some(inputs) = read_inputs(self.graph, &self.pattern.inputs, |slot| self.bound[slot]) else {
            return true;
        };
        for (slot, &node) in self.bound.iter().enumerate() {
            let Some(node) = node else { continue };
            if !self.node_matches(slot, node, Some(&inputs)) || !self.edges_match(slot, Some(&inputs)) {
                return false;
            }
        }
        true
    }

    /// Whether `node` has the symbol and the attributes that `slot` asks for.
    fn node_matches(&self, slot: usize, node: NodeIndex, inputs: Option<&[f64]>) -> bool {
        let pattern = &self.pattern.nodes[slot];
        if !pattern.is_wildcard() && !pattern.symbols.contains(&self.graph[node].symbol) {
            return false;
        }
        pattern.tests.iter().all(|test| {
            let actual = attribute_of(self.graph, node, test.name.as_str());
            test.passes(actual.as_ref(), inputs)
        })
    }

    /// Whether the graph has each of the pattern's edges between `slot` and a bound slot.
    fn edges_match(&self, slot: usize, inputs: Option<&[f64]>) -> bool {
        let mut edges = self.pattern.edges.iter().filter(|edge| edge.from == slot || edge.to == slot);
        edges.all(|edge| self.edge_matches(edge, inputs))
    }

    /// An edge with an end that is not bound yet passes.
    fn edge_matches(&self, pattern: &EdgePattern, inputs: Option<&[f64]>) -> bool {
        let (Some(from), Some(to)) = (self.bound[pattern.from], self.bound[pattern.to]) else { return true };
        self.graph.edges_connecting(from, to).any(|edge| pattern.matches(edge.weight(), inputs))
    }
}
