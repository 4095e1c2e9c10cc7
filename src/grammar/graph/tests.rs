//! Tests of graph rules, from their text to the rewritten graph.

use petgraph::stable_graph::NodeIndex;
use petgraph::visit::{EdgeRef, IntoEdgeReferences};

use super::*;
use crate::base::document::toml;
use crate::base::error::Result;
use crate::base::observer::Observer;
use crate::base::random::Rng;

/// Runs a step as if an earlier one had made the string `r r`.
fn run_step(step: &str) -> Result<Graph> {
    let grammar = GraphGrammar::read(&toml(step))?;
    let string = ["r".into(), "r".into()];
    grammar.run(Graph::default(), &string, &mut Rng::new(0), &mut Observer::default())
}

/// Runs a grammar whose only rule is named `r`.
fn rewrite(axiom: &str, rule: &str, apply: &str) -> Result<Graph> {
    run_step(&format!("axiom = '{axiom}'\napply = '{apply}'\nrules.r = '{rule}'"))
}

/// The result's sorted edges, then any node that has none.
fn describe(axiom: &str, rule: &str, apply: &str) -> String {
    let graph = rewrite(axiom, rule, apply).unwrap();
    let name = |node: NodeIndex| graph[node].symbol.to_string();
    let mut parts = Vec::new();
    for edge in graph.edge_references() {
        parts.push(format!("{} {} {}", name(edge.source()), edge.weight().kind.name(), name(edge.target())));
    }
    parts.sort();
    for node in graph.node_indices() {
        if graph.neighbors_undirected(node).count() == 0 {
            parts.push(name(node));
        }
    }
    parts.join(", ")
}

#[test]
fn outside_edges_stay_with_their_numbered_node() {
    assert_eq!(
        describe("A -> B -> C", "0:A -> 1:B => 0:A -> 2:D -> 1:B, 2 ->> 3:E", "r"),
        "A follows D, B follows C, D follows B, D tight E"
    );
}

#[test]
fn every_edge_between_matched_nodes_is_removed() {
    assert_eq!(describe("1:A -> 2:B, 1 ~> 2", "1:A -> 2:B => 2 +> 1", "r"), "B contains A");
}

#[test]
fn a_node_is_removed_only_without_outside_edges() {
    assert_eq!(describe("A -> B", "1:A -> 2:B => 1", "r"), "A");
    assert_eq!(describe("A -> B -> C", "1:A -> 2:B => 1", "r"), "B follows C, A");
}

#[test]
fn wildcards_match_anything_and_change_nothing() {
    assert_eq!(
        describe("A -> B -> G", "1:* -> 2:G => 1:* -> 3:T -> 2:*", "r"),
        "A follows B, B follows T, T follows G"
    );
}

#[test]
fn edge_kinds_and_attributes_must_match() {
    assert_eq!(describe("A ->> B", "1:A -> 2:B => 1:X -> 2", "r"), "A tight B");
    assert_eq!(
        describe("A ->(hidden) B -> C", "1 ->(hidden) 2 => 1:X -> 2", "r *"),
        "B follows C, X follows B"
    );
    assert_eq!(describe("A(hue=red) -> B(hue=blue)", "1:A/B(hue=blue, out=0) => 1:X", "r *"), "A follows X");
}

#[test]
fn formulas_read_the_matched_nodes() {
    let graph = rewrite("T(depth=1)", "1:T(depth<4) => 1:t -> 2:T(depth=@1.depth+1)", "r *").unwrap();
    let depths: Vec<_> = graph.node_weights().map(|node| node.attributes.number("depth").unwrap()).collect();
    assert_eq!(depths, [1.0, 2.0, 3.0, 4.0]);
}

#[test]
fn a_string_sets_the_order_of_rules() {
    assert_eq!(describe("T", "1:T => 1:t -> 2:T", "@string"), "t follows T, t follows t");
}

#[test]
fn mistakes_are_explained() {
    for (rule, message) in [
        ("1:A => 1 -> 2", "this node is new, so it needs a symbol"),
        ("1:A -> 1:B => 1", "this node is already `A`"),
        ("1:A > 2:B => 1", "expected `=>`, `,` or an arrow, found `>`"),
        ("1:A => 1(d=@2.d)", "`@2.d` is not an attribute of a matched node"),
        ("1:A => 1 -> 2:A", "rule `r`: past the limit of 5000 nodes in a graph"),
    ] {
        assert_eq!(rewrite("A", rule, "r *").unwrap_err().message(), message);
    }
}

#[test]
fn edges_that_a_rule_does_not_mention_can_be_kept() {
    let step = "axiom = '1:A -> 2:B, 1 ~> 2'\nother_edges = 'keep'\nrules.r = '1:A -> 2:B => 1, 2'";
    let kinds: Vec<_> = run_step(step).unwrap().edge_weights().map(|edge| edge.kind).collect();
    assert_eq!(kinds, [EdgeKind::Unlocks]);
}

#[test]
fn a_test_can_compare_two_nodes() {
    assert_eq!(
        describe("A(n=2), B(n=1), C(n=3), D(n=4)", "1:A, 2:*(n=@1.n+1) => 1 -- 2", "r"),
        "A borders C, B, D"
    );
}
