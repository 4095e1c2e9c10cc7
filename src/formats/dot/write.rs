//! Missions as Graphviz DOT.

use crate::base::error::{Error, Result};
use crate::base::text::printable;
use crate::formats::json::Fields;
use crate::grammar::graph::EdgeKind;
use crate::level::Level;
use crate::level::mission::Mission;
use crate::recipe::Artifact;

pub fn write(artifact: &Artifact) -> Result<String> {
    let lines = match artifact {
        Artifact::Mission(graph) => mission(graph),
        Artifact::Dungeon(level) => match &level.mission {
            Some(graph) => mission(graph),
            None if !level.rooms.is_empty() => rooms(level),
            None => return Err(Error::input("this level has no mission and no rooms to draw as `dot`")),
        },
        _ => return Err(Error::input("`dot` is for dungeons and missions")),
    };
    let body: String = lines.iter().map(|line| format!("  {line};\n")).collect();
    Ok(format!("digraph mission {{\n  node [shape=box, style=rounded];\n{body}}}\n"))
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", printable(text).replace('\\', "\\\\").replace('"', "\\\""))
}

fn attributes(fields: &Fields) -> String {
    let text = |value: &serde_json::Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    fields.iter().map(|(name, value)| format!(", {}={}", quoted(name), quoted(&text(value)))).collect()
}

fn mission(mission: &Mission) -> Vec<String> {
    let nodes = mission.nodes.iter().map(|task| {
        let label = quoted(task.label.as_str());
        let difficulty = if task.difficulty == 0.0 {
            String::new()
        } else {
            format!(", difficulty=\"{}\"", task.difficulty)
        };
        format!(
            "{} [label={label}, task={label}{difficulty}{}]",
            quoted(task.id.as_str()),
            attributes(&crate::formats::json::task_attributes(task))
        )
    });
    let edges = mission.edges.iter().map(|edge| {
        let look = match edge.kind {
            EdgeKind::Follows => "",
            EdgeKind::Tight => ", style=bold",
            EdgeKind::Unlocks => ", style=dashed, color=darkorange, constraint=false",
            EdgeKind::Borders => ", style=dotted, arrowhead=none",
            EdgeKind::Contains => ", style=dotted, arrowhead=odiamond",
        };
        format!(
            "{} -> {} [kind={}{look}{}]",
            quoted(edge.from.as_str()),
            quoted(edge.to.as_str()),
            edge.kind.name(),
            attributes(&edge.extra)
        )
    });
    nodes.chain(edges).collect()
}

fn rooms(level: &Level) -> Vec<String> {
    let links = level.links.iter().map(|link| {
        format!(
            "{} -> {}{}",
            quoted(link.from.as_str()),
            quoted(link.to.as_str()),
            if link.gated { " [color=darkorange]" } else { "" }
        )
    });
    level.rooms.iter().map(|room| quoted(room.id.as_str())).chain(links).collect()
}
