//! Names the items that a mission's tasks give, such as `red key`.

use petgraph::stable_graph::NodeIndex;
use petgraph::visit::{EdgeRef, IntoEdgeReferences, NodeIndexable};
use rustc_hash::FxHashMap;

use super::tasks::{TaskMeaning, TaskTable};
use crate::base::name::Symbol;
use crate::base::random::hash;
use crate::grammar::graph::{EdgeKind, Graph};
use crate::level::entity::{EntityType, Item};

/// By node: the item that it gives, if any. Tasks of one kind that open the same locks share one.
pub fn assign_items(graph: &Graph, tasks: &TaskTable) -> Vec<Option<Item>> {
    let mut items = vec![None; graph.node_bound()];
    let mut namer = ItemNamer::new(graph);
    let mut shared: FxHashMap<(&Symbol, Vec<NodeIndex>), Item> = FxHashMap::default();
    for node in graph.node_indices() {
        let symbol = &graph[node].symbol;
        let meaning = tasks.meaning(symbol);
        let locks = locks_opened_by(graph, node);
        items[node.index()] = if let Some(name) = graph[node].attributes.word("item") {
            Some(name.as_str().into())
        } else if let Some(item) = meaning.own_item() {
            Some(item)
        } else if meaning.spent {
            Some(listed_name(symbol, meaning, 0))
        } else if !locks.is_empty() || always_has_item(meaning) {
            let item = shared.entry((symbol, locks)).or_insert_with(|| namer.next_name(symbol, meaning));
            Some(item.clone())
        } else {
            None
        };
    }
    items
}

/// Sorted, so that two tasks' lists can be compared.
fn locks_opened_by(graph: &Graph, node: NodeIndex) -> Vec<NodeIndex> {
    let unlocks = graph.edges(node).filter(|edge| edge.weight().kind == EdgeKind::Unlocks);
    let mut locks: Vec<NodeIndex> = unlocks.map(|edge| edge.target()).collect();
    locks.sort();
    locks
}

/// These entities cannot exist without an item or a channel, even if they open nothing.
fn always_has_item(meaning: &TaskMeaning) -> bool {
    matches!(meaning.first_held_type(), Some(EntityType::Key | EntityType::Lever | EntityType::Switch))
}

/// One of a task's item names, wrapping round. A task that lists none gives its own symbol.
fn listed_name(symbol: &Symbol, meaning: &TaskMeaning, index: usize) -> Item {
    if meaning.items.is_empty() {
        return symbol.as_str().into();
    }
    meaning.items[index % meaning.items.len()].clone()
}

/// Hands out item names in turn, and numbers those that come round again.
struct ItemNamer<'a> {
    /// Where in each task's list of names to begin.
    offset: usize,
    /// By task: how many names it has been given.
    given: FxHashMap<&'a Symbol, usize>,
    /// By name: how often it has been given.
    uses: FxHashMap<Item, usize>,
}

impl<'a> ItemNamer<'a> {
    /// The offset is a hash of the mission and not a random draw, so that a new layout keeps the names.
    fn new(graph: &Graph) -> Self {
        let symbols = graph.node_weights().flat_map(|node| node.symbol.as_str().bytes());
        let edge_sources = graph.edge_references().map(|edge| edge.source().index() as u8);
        let middle_bits = (hash(symbols.chain(edge_sources)) >> 24) & 0xffff;
        Self { offset: middle_bits as usize, given: FxHashMap::default(), uses: FxHashMap::default() }
    }

    fn next_name(&mut self, symbol: &'a Symbol, meaning: &TaskMeaning) -> Item {
        let given = self.given.entry(symbol).or_default();
        let name = listed_name(symbol, meaning, self.offset + *given);
        *given += 1;

        let uses = self.uses.entry(name.clone()).or_default();
        *uses += 1;
        if *uses == 1 { name } else { format!("{name} {uses}").as_str().into() }
    }
}
