//! A mission as it is stored and shown: the tasks of a level and how they bear on each other.

use petgraph::stable_graph::NodeIndex;
use petgraph::visit::{EdgeRef, IntoEdgeReferences};

use super::RoomId;
use super::fields::{custom_fields, take_field};
use crate::base::document::{Fields, json_number};
use crate::base::name::{Symbol, name_type};
use crate::grammar::graph::{Attribute, Attributes, EdgeKind, Graph};
use crate::search::curve::CurveFit;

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
    /// Only a mission that is a result by itself has these two; in a level they are the level's.
    pub(crate) curve_fit: Option<CurveFit>,
    pub(crate) extra: Fields,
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
    /// Its place along the difficulty curve, from 0, if it was fitted to one.
    pub order: Option<usize>,
    /// The other attributes that the grammar gave its node.
    pub(crate) extra: Fields,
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
    pub(crate) extra: Fields,
}

custom_fields!(Task);
custom_fields!(Relation);

/// Attributes that mossgate's own steps and recipes set, and that it shows.
impl Task {
    #[cfg(feature = "app")]
    pub(crate) fn is_goal(&self) -> bool {
        self.label.as_str() == "goal"
    }

    /// The graph rule that added its node.
    #[cfg(feature = "app")]
    pub(crate) fn added_by(&self) -> Option<&str> {
        self.field("added_by")?.as_str()
    }

    /// The graph rule that gave its node its label.
    #[cfg(feature = "app")]
    pub(crate) fn named_by(&self) -> Option<&str> {
        self.field("named_by")?.as_str()
    }

    /// The attribute that holds a task's difficulty of one kind.
    pub(crate) fn attribute_for_kind(kind: &str) -> String {
        format!("{kind}_difficulty")
    }

    /// The share of its difficulty that is of this kind, if it was fitted to a curve of that kind.
    pub(crate) fn share_of_kind(&self, kind: &str, fit: &CurveFit) -> Option<f64> {
        let of_kind = |kind: &str| self.field(&Self::attribute_for_kind(kind))?.as_f64();
        let own = of_kind(kind).filter(|_| fit.kinds.iter().any(|(known, _)| known.as_str() == kind))?;
        let total: f64 = fit.kinds.iter().filter_map(|(kind, _)| of_kind(kind.as_str())).sum();
        Some(if total > 0.0 { (own / total).clamp(0.0, 1.0) } else { 0.0 })
    }

    /// The loop pattern that it is part of.
    fn pattern(&self) -> Option<&str> {
        self.field("pattern")?.as_str()
    }

    /// Whether it stands for an area of the map that tasks were plotted on, and not for something to do.
    pub(crate) fn is_area(&self) -> bool {
        self.field("area").is_some()
    }
}

impl Mission {
    /// Nodes without an `id` are numbered from 0, in the graph's order.
    pub(crate) fn from_graph(graph: &Graph) -> Self {
        let nodes: Vec<_> = graph.node_indices().collect();
        let names: Vec<_> = nodes.iter().map(|&node| graph[node].attributes.word("id")).collect();
        // Where some nodes have names, the numbers of the rest must not be mistaken for them.
        let prefix = if names.iter().any(Option::is_some) { "task " } else { "" };
        let id = |node| {
            let index = nodes.partition_point(|&other| other < node);
            TaskId::from(names[index].map_or_else(|| format!("{prefix}{index}"), Symbol::to_string).as_str())
        };
        let task = |&node: &NodeIndex| {
            let attributes = &graph[node].attributes;
            let mut extra = to_fields(attributes, &["id", "label", "difficulty", "room"]);
            Task {
                id: id(node),
                label: graph[node].symbol.clone(),
                difficulty: attributes.number("difficulty").unwrap_or(0.0),
                room: None,
                order: take_field(&mut extra, "order"),
                extra,
            }
        };
        let edges = graph.edge_references().map(|edge| Relation {
            from: id(edge.source()),
            to: id(edge.target()),
            kind: edge.weight().kind,
            extra: to_fields(&edge.weight().attributes, &["from", "to", "kind"]),
        });
        Self { nodes: nodes.iter().map(task).collect(), edges: edges.collect(), ..Self::default() }
    }

    /// Whether it was plotted on the areas of a map.
    pub(crate) fn is_on_areas(&self) -> bool {
        self.nodes.iter().any(Task::is_area) && self.edges.iter().any(|edge| edge.kind == EdgeKind::Contains)
    }

    /// The tasks with their indices, but for any areas that they were plotted on.
    pub(crate) fn things_to_do(&self) -> impl Iterator<Item = (usize, &Task)> {
        let is_on_areas = self.is_on_areas();
        self.nodes.iter().enumerate().filter(move |(_, task)| !(is_on_areas && task.is_area()))
    }

    /// The loop patterns that its tasks are marked with, each once, the outermost first.
    pub(crate) fn patterns(&self) -> Vec<&str> {
        let mut patterns = Vec::new();
        for pattern in self.nodes.iter().filter_map(Task::pattern) {
            if !patterns.contains(&pattern) {
                patterns.push(pattern);
            }
        }
        patterns
    }
}

/// The attributes as fields, but for those whose names are `reserved`.
fn to_fields(attributes: &Attributes, reserved: &[&str]) -> Fields {
    let mut fields = Fields::new();
    for (name, attribute) in attributes.iter().filter(|(name, _)| !reserved.contains(&name.as_str())) {
        let value = match attribute {
            Attribute::Number(number) => json_number(*number),
            Attribute::Word(word) => word.as_str().into(),
        };
        fields.insert(name.to_string(), value);
    }
    fields
}
