//! The `instructions` step: reads a string as orders to a builder, one room for each symbol.
//!
//! `entrance hall ( key ) lock goal` is a line of four rooms, with the key in a side room.

use petgraph::stable_graph::NodeIndex;

use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::name::Symbol;
use crate::grammar::graph::{EdgeKind, Graph, Vertex};

/// The settings of an `instructions` step.
#[derive(Clone, Debug)]
pub struct Instructions {
    locks: Vec<LockAndKey>,
}

/// Two symbols that pair off as brackets do: a lock takes the latest key that is not yet used.
#[derive(Clone, Debug)]
struct LockAndKey {
    lock: Symbol,
    key: Symbol,
}

impl Instructions {
    pub const KEYS: &[&str] = &["locks"];

    pub fn read(step: &Node) -> Result<Self> {
        let mut locks = Vec::new();
        for entry in step.table("locks")? {
            locks.push(LockAndKey { lock: entry.key.as_str().into(), key: entry.node.text()?.into() });
        }
        Ok(Self { locks })
    }

    /// The mission that `string` describes.
    pub fn run(&self, string: &[Symbol]) -> Result<Graph> {
        let mut graph = Graph::default();
        // The room that the next one opens off, and what that was at each open bracket.
        let mut current = None;
        let mut forks = Vec::new();
        let mut unused_keys = Vec::new();
        for symbol in string {
            match symbol.as_str() {
                "(" => forks.push(current),
                ")" => {
                    current = forks
                        .pop()
                        .ok_or_else(|| Error::input("the string has a `)` with no `(` before it"))?;
                }
                _ => {
                    let node = graph.add_node(Vertex::new(symbol.clone()));
                    limits::NODES.check(graph.node_count())?;
                    if let Some(previous) = current {
                        graph.add_edge(previous, node, EdgeKind::Tight.into());
                    }
                    current = Some(node);
                    self.pair_keys(&mut graph, node, &mut unused_keys)?;
                }
            }
        }
        Ok(graph)
    }

    /// Gives a new node its key if it is a lock, and remembers it if it is a key. It may be both.
    fn pair_keys(&self, graph: &mut Graph, node: NodeIndex, unused_keys: &mut Vec<NodeIndex>) -> Result<()> {
        let symbol = graph[node].symbol.clone();
        if let Some(LockAndKey { key, .. }) = self.locks.iter().find(|pair| pair.lock == symbol) {
            let Some(latest) = unused_keys.iter().rposition(|&unused| graph[unused].symbol == *key) else {
                return Err(Error::input(format!("the string has a `{symbol}` with no `{key}` before it")));
            };
            graph.add_edge(unused_keys.remove(latest), node, EdgeKind::Unlocks.into());
        }
        if self.locks.iter().any(|pair| pair.key == symbol) {
            unused_keys.push(node);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use petgraph::visit::{EdgeRef, IntoEdgeReferences};

    use super::*;
    use crate::base::document::toml;

    /// The edges of the mission for `string`, in which `k` is the key of `L`.
    fn edges_of(string: &str) -> Result<Vec<String>> {
        let string: Vec<Symbol> = string.split(' ').map(Symbol::from).collect();
        let graph = Instructions::read(&toml("locks.L = 'k'"))?.run(&string)?;
        let mut edges = Vec::new();
        for edge in graph.edge_references() {
            let kind = edge.weight().kind.name();
            edges.push(format!("{} {kind} {}", edge.source().index(), edge.target().index()));
        }
        Ok(edges)
    }

    #[test]
    fn brackets_branch_and_a_lock_takes_the_latest_key() {
        assert_eq!(
            edges_of("k ( k ) L L").unwrap(),
            ["0 tight 1", "0 tight 2", "1 unlocks 2", "2 tight 3", "0 unlocks 3"]
        );
    }

    #[test]
    fn unpaired_symbols_are_errors() {
        assert!(edges_of("a )").unwrap_err().message().contains("no `(`"));
        assert!(edges_of("a L k").unwrap_err().message().contains("no `k`"));
    }
}
