//! The `instructions` step: reads a string as orders to a builder, one room for each symbol.
//!
//! `entrance hall ( key ) lock goal` is a corridor of four rooms, with the key in a side room.

use petgraph::stable_graph::NodeIndex;

use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::name::Symbol;
use crate::grammar::graph::{EdgeKind, Graph, Vertex};

#[derive(Clone, Debug)]
pub struct Instructions {
    /// A lock's symbol with its key's. They pair off as brackets do.
    pairs: Vec<(Symbol, Symbol)>,
}

impl Instructions {
    pub const KEYS: &[&str] = &["locks"];

    pub fn read(step: &Node) -> Result<Self> {
        let pairs = step
            .table("locks")?
            .iter()
            .map(|entry| Ok((entry.key.as_str().into(), entry.node.text()?.into())));
        Ok(Self { pairs: pairs.collect::<Result<_>>()? })
    }

    pub fn run(&self, string: &[Symbol]) -> Result<Graph> {
        let mut graph = Graph::default();
        let (mut here, mut forks, mut keys) = (None, Vec::new(), Vec::<NodeIndex>::new());
        for symbol in string {
            match symbol.as_str() {
                "(" => forks.push(here),
                ")" => {
                    here = forks
                        .pop()
                        .ok_or_else(|| Error::input("the string has a `)` with no `(` before it"))?
                }
                _ => {
                    let node = graph.add_node(Vertex::new(symbol.clone()));
                    limits::NODES.check(graph.node_count())?;
                    if let Some(before) = here.replace(node) {
                        graph.add_edge(before, node, EdgeKind::Tight.into());
                    }
                    if let Some((_, key)) = self.pairs.iter().find(|(lock, _)| lock == symbol) {
                        let latest = keys.iter().rposition(|&node| graph[node].symbol == *key);
                        let latest = latest.ok_or_else(|| {
                            Error::input(format!("the string has a `{symbol}` with no `{key}` before it"))
                        })?;
                        graph.add_edge(keys.remove(latest), node, EdgeKind::Unlocks.into());
                    }
                    keys.extend(self.pairs.iter().any(|(_, key)| key == symbol).then_some(node));
                }
            }
        }
        Ok(graph)
    }
}

#[cfg(test)]
mod tests {
    use petgraph::visit::{EdgeRef, IntoEdgeReferences};

    use super::*;
    use crate::base::document::toml;

    fn build(string: &str) -> Result<Vec<String>> {
        let string: Vec<Symbol> = string.split(' ').map(Symbol::from).collect();
        let graph = Instructions::read(&toml("locks.L = 'k'"))?.run(&string)?;
        let edges = graph.edge_references();
        Ok(edges
            .map(|edge| {
                format!("{} {} {}", edge.source().index(), edge.weight().kind.name(), edge.target().index())
            })
            .collect())
    }

    #[test]
    fn brackets_branch_and_a_lock_takes_the_latest_key() {
        assert_eq!(
            build("k ( k ) L L").unwrap(),
            ["0 tight 1", "0 tight 2", "1 unlocks 2", "2 tight 3", "0 unlocks 3"]
        );
    }

    #[test]
    fn unpaired_symbols_are_errors() {
        assert!(build("a )").unwrap_err().message().contains("no `(`"));
        assert!(build("a L k").unwrap_err().message().contains("no `k`"));
    }
}
