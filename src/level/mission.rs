//! A mission as it is stored and shown: the tasks of a level and how they bear on each other.

use petgraph::visit::{EdgeRef, IntoEdgeReferences};
use rustc_hash::FxHashMap;

use super::entity::RoomId;
use crate::base::name::{Symbol, name_type};
use crate::grammar::graph::outline::{Row, outline};
use crate::grammar::graph::{Attribute, Attributes, EdgeKind, Graph};

name_type! {
    /// The name of a mission's node.
    TaskId
}

/// A graph of tasks.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Mission {
    /// The tasks.
    pub nodes: Vec<Task>,
    /// Their relations.
    pub edges: Vec<Relation>,
    /// Further fields of its file, when it is a result by itself.
    pub(crate) notes: serde_json::Map<String, serde_json::Value>,
}

/// One thing to do.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Task {
    /// Unique in its mission.
    pub id: TaskId,
    /// The grammar's symbol for it, such as `mini-boss`.
    pub label: Symbol,
    /// From 0 to 100.
    pub difficulty: f64,
    /// Where it is done, once the mission is laid out.
    pub room: Option<RoomId>,
    pub(crate) extra: serde_json::Map<String, serde_json::Value>,
}

/// An edge of a mission.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Relation {
    /// The earlier task.
    pub from: TaskId,
    /// The later task.
    pub to: TaskId,
    /// How they are related.
    pub kind: EdgeKind,
    pub(crate) extra: serde_json::Map<String, serde_json::Value>,
}

impl Mission {
    /// Nodes without an `id` are numbered from 0, in the graph's order.
    pub(crate) fn from_graph(graph: &Graph) -> Self {
        let order: Vec<_> = graph.node_indices().collect();
        let names: Vec<_> = order.iter().map(|&node| graph[node].attributes.word("id")).collect();
        // Where some nodes have names, the numbers of the rest must not be mistaken for them.
        let prefix = if names.iter().any(Option::is_some) { "task " } else { "" };
        let id = |node| {
            let index = order.partition_point(|&other| other < node);
            TaskId::from(names[index].map_or_else(|| format!("{prefix}{index}"), Symbol::to_string).as_str())
        };
        let task = |&node| Task {
            id: id(node),
            label: graph[node].symbol.clone(),
            difficulty: graph[node].attributes.number("difficulty").unwrap_or(0.0),
            room: None,
            extra: extras(&graph[node].attributes, &["id", "label", "difficulty", "room"]),
        };
        let edges = graph.edge_references().map(|edge| Relation {
            from: id(edge.source()),
            to: id(edge.target()),
            kind: edge.weight().kind,
            extra: extras(&edge.weight().attributes, &["from", "to", "kind"]),
        });
        Self { nodes: order.iter().map(task).collect(), edges: edges.collect(), notes: Default::default() }
    }

    pub(crate) fn outline(&self) -> Vec<Row> {
        let index: FxHashMap<_, _> = self.nodes.iter().map(|task| &task.id).zip(0..).collect();
        let edges = self
            .edges
            .iter()
            .filter_map(|edge| Some((*index.get(&edge.from)?, edge.kind, *index.get(&edge.to)?)));
        let mut rows = outline(&self.nodes.iter().map(|task| &task.label).collect::<Vec<_>>(), edges);
        // Where a mission is plotted on terrain, the areas only give the tasks their order.
        if self.nodes.iter().any(|task| task.extra.contains_key("area"))
            && self.edges.iter().any(|edge| edge.kind == EdgeKind::Contains)
        {
            rows.retain(|row| !self.nodes[row.node].extra.contains_key("area"));
            rows.iter_mut().for_each(|row| row.stems.clear());
        }
        rows
    }

    /// The loop patterns that its tasks are marked with, each once, the outermost first.
    pub(crate) fn patterns(&self) -> Vec<&str> {
        let mut patterns = Vec::new();
        for pattern in self.nodes.iter().filter_map(|task| task.extra.get("pattern")?.as_str()) {
            patterns.extend((!patterns.contains(&pattern)).then_some(pattern));
        }
        patterns
    }
}

fn extras(attributes: &Attributes, taken: &[&str]) -> serde_json::Map<String, serde_json::Value> {
    let value = |attribute: &Attribute| match attribute {
        Attribute::Number(number) => crate::base::document::json_number(*number),
        Attribute::Word(word) => word.as_str().into(),
    };
    let free = attributes.iter().filter(|(name, _)| !taken.contains(&name.as_str()));
    free.map(|(name, attribute)| (name.to_string(), value(attribute))).collect()
}
