//! Reads a mission from TOML or JSON: as a file of its own, or as the `mission` of a level.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::grammar::graph::EdgeKind;
use crate::level::entity_table::read_name;
use crate::level::fields::take_field;
use crate::level::mission::{Mission, Relation, Task};
use crate::search::curve::CurveFit;

/// Reads a whole file, which may have a curve's fit and custom fields besides the graph.
pub fn read(file: &Node) -> Result<Mission> {
    let mut extra = file.custom_fields(&["format", "kind", "nodes", "edges"], &["nodes", "edges"])?;
    let curve_fit = CurveFit::take_from(&mut extra);
    Ok(Mission { curve_fit, extra, ..read_graph(file)? })
}

/// Reads a level's `mission` table, which holds the graph alone.
pub fn read_in_level(table: &Node) -> Result<Mission> {
    read_graph(table.allow_keys(&["nodes", "edges"])?)
}

fn read_graph(table: &Node) -> Result<Mission> {
    Ok(Mission {
        nodes: table.list_of("nodes", read_task)?,
        edges: table.list_of("edges", read_relation)?,
        ..Mission::default()
    })
}

fn read_task(task: &Node) -> Result<Task> {
    let mut extra = task.custom_fields(&["id", "label", "difficulty", "room"], &[])?;
    Ok(Task {
        id: read_name(task.require("id")?)?,
        label: read_name(task.require("label")?)?,
        difficulty: task.optional("difficulty", |node| node.number(f64::MIN..=f64::MAX))?.unwrap_or(0.0),
        room: task.optional("room", read_name)?,
        order: take_field(&mut extra, "order"),
        extra,
    })
}

fn read_relation(edge: &Node) -> Result<Relation> {
    Ok(Relation {
        from: read_name(edge.require("from")?)?,
        to: read_name(edge.require("to")?)?,
        kind: match edge.get("kind") {
            Some(kind) => kind.choice("kind of edge", &EdgeKind::NAMES)?,
            None => EdgeKind::Follows,
        },
        extra: edge.custom_fields(&["from", "to", "kind"], &[])?,
    })
}
