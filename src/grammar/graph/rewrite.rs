//! Applies graph rules by the five steps of Togelius, Shaker and Dormans.

use petgraph::stable_graph::NodeIndex;
use petgraph::visit::EdgeRef;

use super::matcher::{Matcher, edge_fits, inputs};
use super::model::{Attribute, Attributes, Edge, Graph, Vertex};
use super::notation;
use super::outline::sketch;
use super::rule::{Origin, Pattern, Replacement, Rule, Setting};
use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::limits;
use crate::base::name::Symbol;
use crate::base::observer::{Event, Observer, Preview};
use crate::base::random::Rng;
use crate::grammar::schedule::{Rewriter, RuleId, Schedule};

/// What becomes of edges between matched nodes that the left side does not mention.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum OtherEdges {
    Remove,
    Keep,
}

#[derive(Clone, Debug)]
pub struct GraphGrammar {
    axiom: Option<Replacement>,
    rules: Vec<Rule>,
    names: Vec<Symbol>,
    other_edges: OtherEdges,
    pub schedule: Schedule,
}

impl GraphGrammar {
    pub const KEYS: &[&str] = &["axiom", "apply", "rules", "other_edges"];

    pub fn read(step: &Node) -> Result<Self> {
        let axiom = step.optional("axiom", |node| node.scanner()?.parse_all(notation::axiom))?;
        let rules = step.table("rules")?.iter().map(|entry| entry.node.scanner()?.parse_all(notation::rule));
        let choices = [("remove", OtherEdges::Remove), ("keep", OtherEdges::Keep)];
        let other_edges = step
            .optional("other_edges", |node| node.choice("choice", &choices))?
            .unwrap_or(OtherEdges::Remove);
        let names = step.table("rules")?.iter().map(|entry| entry.key.as_str().into()).collect();
        Ok(Self {
            axiom,
            names,
            other_edges,
            rules: rules.collect::<Result<_>>()?,
            schedule: Schedule::read(step)?,
        })
    }

    pub fn has_axiom(&self) -> bool {
        self.axiom.is_some()
    }

    /// Rewrites the axiom, or `graph` if there is none.
    pub fn run(
        &self,
        mut graph: Graph,
        string: &[Symbol],
        rng: &mut Rng,
        observer: &mut Observer<'_>,
    ) -> Result<Graph> {
        if let Some(axiom) = &self.axiom {
            graph = Graph::default();
            replace(&mut graph, &[], axiom, &[]);
        }
        let mut derivation = Derivation {
            grammar: self,
            graph,
            work: 0,
            written: Vec::new(),
            signatures: ["added_by".into(), "named_by".into()],
        };
        self.schedule.run(&mut derivation, string, rng, observer)?;
        Ok(derivation.graph)
    }
}

struct Derivation<'a> {
    grammar: &'a GraphGrammar,
    graph: Graph,
    work: usize,
    /// The nodes of the last right side.
    written: Vec<NodeIndex>,
    /// The attributes that say which rule added a node, and which last changed its symbol.
    signatures: [Symbol; 2],
}

impl Rewriter for Derivation<'_> {
    fn weight(&self, rule: RuleId) -> f64 {
        self.grammar.rules[rule.index()].weight
    }

    fn sketch(&self) -> Preview {
        sketch(&self.graph, &self.written)
    }

    fn apply(&mut self, rule: RuleId, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<bool> {
        let (name, rule) = (&self.grammar.names[rule.index()], &self.grammar.rules[rule.index()]);
        // Step 1: find and mark a match.
        let mut matcher = Matcher { graph: &self.graph, pattern: &rule.left, rng, work: &mut self.work };
        let Some(marked) = matcher.find()? else { return Ok(false) };
        self.work += 8
            * (rule.rights.len()
                + marked.iter().map(|&node| self.graph[node].attributes.iter().count()).sum::<usize>());
        let inputs = inputs(&self.graph, &rule.inputs, |slot| marked.get(slot).copied()).unwrap_or_default();
        let Some(right) = rng.weighted(rule.rights.iter().map(|right| right.weight.eval(&inputs))) else {
            return Ok(false);
        };
        observer.emit(Event::Match(&|| sketch(&self.graph, &marked)));
        cut(&mut self.graph, &marked, &rule.left, self.grammar.other_edges);
        self.written = replace(&mut self.graph, &marked, &rule.rights[right], &inputs);
        for (&node, new) in self.written.iter().zip(&rule.rights[right].nodes) {
            let signature = match new.origin {
                Origin::Added(_) => &self.signatures[0],
                Origin::Matched(_, Some(_)) => &self.signatures[1],
                Origin::Matched(_, None) => continue,
            };
            self.graph[node].attributes.set(signature, Attribute::Word(name.clone()));
        }
        limits::NODES.check(self.graph.node_count())?;
        limits::EDGES.check(self.graph.edge_count())?;
        Ok(true)
    }

    fn size(&self) -> usize {
        self.graph.node_count()
    }
}

/// Step 2: removes the edges between marked nodes.
fn cut(graph: &mut Graph, marked: &[NodeIndex], left: &Pattern, other_edges: OtherEdges) {
    let outgoing = marked.iter().flat_map(|&node| graph.edges(node));
    let mut inner: Vec<_> = outgoing.filter(|edge| marked.contains(&edge.target())).collect();
    if other_edges == OtherEdges::Keep {
        inner.retain(|edge| {
            let ends = (edge.source(), edge.target());
            left.edges
                .iter()
                .any(|it| (marked[it.from], marked[it.to]) == ends && edge_fits(it, edge.weight(), None))
        });
    }
    for edge in inner.iter().map(|edge| edge.id()).collect::<Vec<_>>() {
        graph.remove_edge(edge);
    }
}

/// Steps 3 and 4. The marks of step 5 live only in `marked`.
fn replace(graph: &mut Graph, marked: &[NodeIndex], right: &Replacement, inputs: &[f64]) -> Vec<NodeIndex> {
    // Step 3: change, add and remove nodes. One with an edge to the outside cannot be removed.
    let mut nodes = Vec::with_capacity(right.nodes.len());
    for new in &right.nodes {
        let node = match &new.origin {
            Origin::Added(symbol) => graph.add_node(Vertex::new(symbol.clone())),
            Origin::Matched(slot, None) => marked[*slot],
            Origin::Matched(slot, Some(symbol)) => {
                graph[marked[*slot]].symbol = symbol.clone();
                marked[*slot]
            }
        };
        assign(&mut graph[node].attributes, &new.settings, inputs);
        nodes.push(node);
    }
    for &node in marked {
        if !nodes.contains(&node) && graph.neighbors_undirected(node).next().is_none() {
            graph.remove_node(node);
        }
    }

    // Step 4: copy the right side's edges.
    for new in &right.edges {
        let mut edge = Edge::from(new.kind);
        assign(&mut edge.attributes, &new.settings, inputs);
        graph.add_edge(nodes[new.from], nodes[new.to], edge);
    }
    nodes
}

fn assign(attributes: &mut Attributes, settings: &[(Symbol, Setting)], inputs: &[f64]) {
    for (name, setting) in settings {
        let value = match setting {
            Setting::Word(word) => Attribute::Word(word.clone()),
            Setting::Formula(formula) => {
                Attribute::Number(Some(formula.eval(inputs)).filter(|value| value.is_finite()).unwrap_or(0.0))
            }
        };
        attributes.set(name, value);
    }
}
