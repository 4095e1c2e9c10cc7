//! Applies graph rules by the five steps of Togelius, Shaker and Dormans.
//!
//! With the rule `1:A -> 2:B => 1 -> 3:D -> 2:C`:
//!
//! ```text
//!   1. find the left side, and mark its nodes      X -> 1:A -> 2:B -> Y
//!   2. remove the edges between marked nodes       X -> 1:A    2:B -> Y
//!   3. rename, add and remove nodes                X -> 1:A    3:D    2:C -> Y
//!   4. add the right side's edges                  X -> 1:A -> 3:D -> 2:C -> Y
//!   5. remove the marks                            X -> A -> D -> C -> Y
//! ```
//!
//! Edges to the rest of the graph are never touched, so they stay with their numbered node. The marks are
//! a list of the matched nodes, outside the graph, so step 5 needs no code.

use petgraph::stable_graph::NodeIndex;
use petgraph::visit::EdgeRef;

use super::matcher::{find_match, read_inputs};
use super::model::{Attribute, Attributes, Edge, Graph, Vertex};
use super::notation::{parse_axiom, parse_rule};
use super::preview::sketch;
use super::rule::{AttributeAssignment, GraphPattern, GraphReplacement, GraphRule, NodeOrigin};
use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::limits;
use crate::base::name::Symbol;
use crate::base::observer::{Observer, Preview};
use crate::base::random::Rng;
use crate::grammar::schedule::{Rewriter, RuleId, Schedule};

/// How many comparisons each alternative of a rule, and each attribute of a matched node, counts as. A
/// rule can be slow through having many of these, however soon it matches.
const COMPARISONS_PER_ITEM: usize = 8;

/// What becomes of edges between matched nodes that the left side does not mention.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum OtherEdges {
    Remove,
    Keep,
}

impl OtherEdges {
    const NAMES: [(&str, Self); 2] = [("remove", Self::Remove), ("keep", Self::Keep)];
}

/// The rules of a `graph` step, and the order in which they apply.
#[derive(Clone, Debug)]
pub struct GraphGrammar {
    axiom: Option<GraphReplacement>,
    rules: Vec<GraphRule>,
    rule_names: Vec<Symbol>,
    other_edges: OtherEdges,
    pub schedule: Schedule,
}

impl GraphGrammar {
    pub const KEYS: &[&str] = &["axiom", "apply", "rules", "other_edges"];

    pub fn read(step: &Node) -> Result<Self> {
        let axiom = step.optional("axiom", |node| node.scanner()?.parse_all(parse_axiom))?;
        let entries = step.table("rules")?;
        let other_edges = step.optional("other_edges", |node| node.choice("choice", &OtherEdges::NAMES))?;
        let mut rules = Vec::new();
        for entry in entries {
            rules.push(entry.node.scanner()?.parse_all(parse_rule)?);
        }
        Ok(Self {
            axiom,
            rules,
            rule_names: entries.iter().map(|entry| entry.key.as_str().into()).collect(),
            other_edges: other_edges.unwrap_or(OtherEdges::Remove),
            schedule: Schedule::read(step)?,
        })
    }

    #[cfg(feature = "app")]
    pub fn attribute_uses(&self) -> Vec<super::words::AttributeUse<'_>> {
        let mut uses: Vec<_> =
            self.axiom.iter().flat_map(|axiom| super::words::of_replacement(axiom, None)).collect();
        for (rule, name) in self.rules.iter().zip(&self.rule_names) {
            uses.extend(super::words::of_rule(rule, name));
        }
        uses
    }

    pub fn has_axiom(&self) -> bool {
        self.axiom.is_some()
    }

    /// Rewrites the axiom, or `graph` if there is none. `string` is what the schedule's `@string` reads.
    pub fn run(
        &self,
        mut graph: Graph,
        string: &[Symbol],
        rng: &mut Rng,
        observer: &mut Observer<'_>,
    ) -> Result<Graph> {
        if let Some(axiom) = &self.axiom {
            graph = Graph::default();
            let nodes = write_nodes(&mut graph, &[], axiom, &[]);
            add_edges(&mut graph, &nodes, axiom, &[]);
        }
        let mut rewriter = GraphRewriter {
            grammar: self,
            graph,
            comparisons: 0,
            last_written: Vec::new(),
            last_alternative: 0,
            added_by: "added_by".into(),
            named_by: "named_by".into(),
        };
        self.schedule.run(&mut rewriter, string, rng, observer)?;
        Ok(rewriter.graph)
    }
}

/// A graph while it is rewritten.
struct GraphRewriter<'a> {
    grammar: &'a GraphGrammar,
    graph: Graph,
    /// The work done so far, for [`limits::MATCHING`].
    comparisons: usize,
    /// By slot, the nodes of the last right side.
    last_written: Vec<NodeIndex>,
    /// Which of its rule's right sides that was.
    last_alternative: usize,
    /// The name of the attribute that says which rule added a node.
    added_by: Symbol,
    /// The name of the attribute that says which rule last changed a node's symbol.
    named_by: Symbol,
}

impl GraphRewriter<'_> {
    fn count_rewriting_work(&mut self, rule: &GraphRule, matched: &[NodeIndex]) {
        let attributes: usize = matched.iter().map(|&node| self.graph[node].attributes.iter().count()).sum();
        self.comparisons += COMPARISONS_PER_ITEM * (rule.alternatives.len() + attributes);
    }

    /// Notes the rule's name on the nodes that it has just added or renamed.
    fn record_rule(&mut self, rule: RuleId, replacement: &GraphReplacement) {
        let rule_name = &self.grammar.rule_names[rule.index()];
        for (&node, written) in self.last_written.iter().zip(&replacement.nodes) {
            let attribute = match written.origin {
                NodeOrigin::Added(_) => &self.added_by,
                NodeOrigin::Renamed(..) => &self.named_by,
                NodeOrigin::Kept(_) => continue,
            };
            self.graph[node].attributes.set(attribute, Attribute::Word(rule_name.clone()));
        }
    }
}

impl Rewriter for GraphRewriter<'_> {
    fn weight(&self, rule: RuleId) -> f64 {
        self.grammar.rules[rule.index()].weight
    }

    fn apply(&mut self, id: RuleId, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<bool> {
        let rule = &self.grammar.rules[id.index()];

        // Step 1.
        let Some(matched) = find_match(&self.graph, &rule.left, rng, &mut self.comparisons)? else {
            return Ok(false);
        };
        self.count_rewriting_work(rule, &matched);

        // Formulas see the graph as it was matched, so their inputs are read before anything changes.
        let inputs =
            read_inputs(&self.graph, &rule.inputs, |slot| matched.get(slot).copied()).unwrap_or_default();
        let weights = rule.alternatives.iter().map(|alternative| alternative.weight.eval(&inputs));
        let Some(chosen) = rng.weighted(weights) else { return Ok(false) };
        let replacement = &rule.alternatives[chosen];
        observer.emit(|listener| listener.on_match(&|| sketch(&self.graph, &matched, chosen)));
        self.last_alternative = chosen;

        // Step 2.
        remove_inner_edges(&mut self.graph, &matched, &rule.left, self.grammar.other_edges);
        // Step 3.
        self.last_written = write_nodes(&mut self.graph, &matched, replacement, &inputs);
        remove_dropped_nodes(&mut self.graph, &matched, &self.last_written);
        // Step 4.
        add_edges(&mut self.graph, &self.last_written, replacement, &inputs);

        self.record_rule(id, replacement);
        limits::NODES.check(self.graph.node_count())?;
        limits::EDGES.check(self.graph.edge_count())?;
        Ok(true)
    }

    fn preview(&self) -> Preview {
        sketch(&self.graph, &self.last_written, self.last_alternative)
    }

    fn size(&self) -> usize {
        self.graph.node_count()
    }
}

/// Removes the edges between matched nodes: all of them, or only those that `left` mentions.
fn remove_inner_edges(
    graph: &mut Graph,
    matched: &[NodeIndex],
    left: &GraphPattern,
    other_edges: OtherEdges,
) {
    let mut to_remove = Vec::new();
    for edge in matched.iter().flat_map(|&node| graph.edges(node)) {
        let is_removed = match other_edges {
            OtherEdges::Remove => matched.contains(&edge.target()),
            OtherEdges::Keep => left.edges.iter().any(|pattern| {
                matched[pattern.from] == edge.source()
                    && matched[pattern.to] == edge.target()
                    && pattern.matches(edge.weight(), None)
            }),
        };
        if is_removed {
            to_remove.push(edge.id());
        }
    }
    for edge in to_remove {
        graph.remove_edge(edge);
    }
}

/// Renames and adds nodes, and sets their attributes. Returns the node in each slot of `replacement`.
fn write_nodes(
    graph: &mut Graph,
    matched: &[NodeIndex],
    replacement: &GraphReplacement,
    inputs: &[f64],
) -> Vec<NodeIndex> {
    let mut nodes = Vec::with_capacity(replacement.nodes.len());
    for written in &replacement.nodes {
        let node = match &written.origin {
            NodeOrigin::Kept(slot) => matched[*slot],
            NodeOrigin::Renamed(slot, symbol) => {
                graph[matched[*slot]].symbol = symbol.clone();
                matched[*slot]
            }
            NodeOrigin::Added(symbol) => graph.add_node(Vertex::new(symbol.clone())),
        };
        assign(&mut graph[node].attributes, &written.assignments, inputs);
        nodes.push(node);
    }
    nodes
}

/// Removes the matched nodes that the right side leaves out. One that still has an edge stays, or that
/// edge would lose an end.
fn remove_dropped_nodes(graph: &mut Graph, matched: &[NodeIndex], kept: &[NodeIndex]) {
    for &node in matched {
        if !kept.contains(&node) && graph.neighbors_undirected(node).next().is_none() {
            graph.remove_node(node);
        }
    }
}

/// `nodes` holds the node in each slot of `replacement`.
fn add_edges(graph: &mut Graph, nodes: &[NodeIndex], replacement: &GraphReplacement, inputs: &[f64]) {
    for written in &replacement.edges {
        let mut edge = Edge::from(written.kind);
        assign(&mut edge.attributes, &written.assignments, inputs);
        graph.add_edge(nodes[written.from], nodes[written.to], edge);
    }
}

fn assign(attributes: &mut Attributes, assignments: &[AttributeAssignment], inputs: &[f64]) {
    for assignment in assignments {
        attributes.set(&assignment.name, assignment.value.evaluate(inputs));
    }
}
