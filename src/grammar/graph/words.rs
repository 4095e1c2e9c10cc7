//! The attributes that a graph grammar writes and reads, for lint to match them up.

use super::rule::{GraphReplacement, GraphRule};
use crate::base::name::Symbol;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    SetOnNode,
    SetOnEdge,
    Read,
}

/// One mention of an attribute.
pub struct AttributeUse<'a> {
    pub name: &'a Symbol,
    pub access: Access,
    /// `None` in the axiom.
    pub rule: Option<&'a Symbol>,
}

pub(super) fn of_replacement<'a>(
    side: &'a GraphReplacement,
    rule: Option<&'a Symbol>,
) -> Vec<AttributeUse<'a>> {
    let on_nodes = side.nodes.iter().flat_map(|node| &node.assignments).map(|set| (set, Access::SetOnNode));
    let on_edges = side.edges.iter().flat_map(|edge| &edge.assignments).map(|set| (set, Access::SetOnEdge));
    on_nodes.chain(on_edges).map(|(set, access)| AttributeUse { name: &set.name, access, rule }).collect()
}

pub(super) fn of_rule<'a>(rule: &'a GraphRule, name: &'a Symbol) -> Vec<AttributeUse<'a>> {
    let node_tests = rule.left.nodes.iter().flat_map(|node| &node.tests);
    let tests = node_tests.chain(rule.left.edges.iter().flat_map(|edge| &edge.tests));
    let read = tests.map(|test| &test.name).chain(rule.inputs.iter().map(|input| &input.name));
    let mut uses: Vec<_> =
        read.map(|read| AttributeUse { name: read, access: Access::Read, rule: Some(name) }).collect();
    for alternative in &rule.alternatives {
        uses.extend(of_replacement(alternative, Some(name)));
    }
    uses
}
