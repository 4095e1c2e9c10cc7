//! Writes a mission as Graphviz DOT, with all that it takes to read the mission back.

use crate::base::document::Fields;
use crate::base::error::{Error, Result};
use crate::base::text::printable;
use crate::formats::json;
use crate::grammar::graph::EdgeKind;
use crate::level::Level;
use crate::level::mission::{Mission, Relation, Task};
use crate::recipe::Artifact;

/// A dungeon with no mission is drawn by its rooms and links.
pub fn write(artifact: &Artifact) -> Result<String> {
    let statements = match artifact {
        Artifact::Mission(mission) => mission_statements(mission),
        Artifact::Dungeon(level) => match &level.mission {
            Some(mission) => mission_statements(mission),
            None if !level.rooms.is_empty() => room_statements(level),
            None => return Err(Error::input("this level has no mission and no rooms to draw as `dot`")),
        },
        _ => return Err(Error::input("`dot` is for dungeons and missions")),
    };
    let body: String = statements.iter().map(|statement| format!("  {statement};\n")).collect();
    Ok(format!("digraph mission {{\n  node [shape=box, style=rounded];\n{body}}}\n"))
}

fn mission_statements(mission: &Mission) -> Vec<String> {
    let tasks = mission.nodes.iter().map(task_statement);
    let edges = mission.edges.iter().map(edge_statement);
    tasks.chain(edges).collect()
}

fn task_statement(task: &Task) -> String {
    let label = quote(task.label.as_str());
    let mut attributes = format!("label={label}, task={label}");
    if task.difficulty != 0.0 {
        attributes += &format!(", difficulty=\"{}\"", task.difficulty);
    }
    attributes += &further_attributes(&json::task_details(task));
    format!("{} [{attributes}]", quote(task.id.as_str()))
}

fn edge_statement(edge: &Relation) -> String {
    let style = match edge.kind {
        EdgeKind::Follows => "",
        EdgeKind::Tight => ", style=bold",
        EdgeKind::Unlocks => ", style=dashed, color=darkorange, constraint=false",
        EdgeKind::Borders => ", style=dotted, arrowhead=none",
        EdgeKind::Contains => ", style=dotted, arrowhead=odiamond",
    };
    let arrow = arrow(edge.from.as_str(), edge.to.as_str());
    format!("{arrow} [kind={}{style}{}]", edge.kind.name(), further_attributes(&edge.extra))
}

fn room_statements(level: &Level) -> Vec<String> {
    let mut statements: Vec<String> = level.rooms.iter().map(|room| quote(room.id.as_str())).collect();
    for link in &level.links {
        let style = if link.gated { " [color=darkorange]" } else { "" };
        statements.push(arrow(link.from.as_str(), link.to.as_str()) + style);
    }
    statements
}

fn arrow(from: &str, to: &str) -> String {
    format!("{} -> {}", quote(from), quote(to))
}

/// `, "name"="value"` for each field, to go on the end of a list of attributes.
fn further_attributes(fields: &Fields) -> String {
    let mut text = String::new();
    for (name, value) in fields {
        text += &format!(", {}={}", quote(name), quote(&json::unquoted(value)));
    }
    text
}

fn quote(text: &str) -> String {
    format!("\"{}\"", printable(text).replace('\\', "\\\\").replace('"', "\\\""))
}
