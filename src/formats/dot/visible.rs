//! Takes out of a graph what is not part of the map: invisible arcs, lone notes and the legend.

use std::mem;

use super::graph::{DotAttributes, DotGraph, DotSubgraph};
use super::label::arc_words;
use super::rooms::{GOAL, START};
use super::warnings::{DotWarnings, list};

/// The names of the colour that draws nothing.
const CLEAR_COLOURS: [&str; 3] = ["transparent", "invis", "none"];

pub fn keep_the_map(dot: &mut DotGraph, warnings: &mut DotWarnings) {
    remove_invisible_arcs(dot, warnings);
    let mut is_kept = vec![false; dot.nodes.len()];
    for arc in dot.arcs.iter().filter(|arc| arc.from != arc.to) {
        is_kept[arc.from] = true;
        is_kept[arc.to] = true;
    }
    let in_legend = find_legend(dot);
    for (kept, in_legend) in is_kept.iter_mut().zip(&in_legend) {
        *kept &= !in_legend;
    }
    // With no edges at all, nothing tells the map from the notes.
    if !is_kept.contains(&true) {
        return;
    }
    // A start or a goal that is cut off is a fault to report, and not a note.
    for unique in [&START, &GOAL] {
        let holders = (0..dot.nodes.len()).filter(|&node| unique.is_claimed_by(dot, &dot.nodes[node]));
        let holders: Vec<usize> = holders.filter(|&node| !in_legend[node]).collect();
        if let Some(&first) = holders.first().filter(|_| !holders.iter().any(|&node| is_kept[node])) {
            is_kept[first] = true;
        }
    }
    warn_of_nodes(dot, |node| in_legend[node], "of the legend", warnings);
    warn_of_nodes(dot, |node| !in_legend[node] && !is_kept[node], "with no edges", warnings);
    retain_nodes(dot, &is_kept);
}

fn has_invisible_style(attributes: &DotAttributes) -> bool {
    let mut styles = attributes.value("style").unwrap_or_default().split([',', ' ']);
    styles.any(|style| matches!(style, "invis" | "invisible"))
}

/// Such arcs are there to steer Graphviz's layout.
fn remove_invisible_arcs(dot: &mut DotGraph, warnings: &mut DotWarnings) {
    for arc in mem::take(&mut dot.arcs) {
        let label = arc_words(dot, &arc).first().and_then(|word| word.span).cloned();
        let is_clear = arc.attributes.value("color").is_some_and(|colour| CLEAR_COLOURS.contains(&colour));
        // A clear line still has its label drawn.
        let is_invisible = has_invisible_style(&arc.attributes) || (is_clear && label.is_none());
        if !is_invisible {
            dot.arcs.push(arc);
        } else if let Some(span) = label {
            let message = format!("{} has a label, but is invisible and so is no way", dot.describe(&arc));
            warnings.add_first(&span, message, "for a hidden door, label a visible edge `secret`");
        }
    }
}

/// Whether each node is in a subgraph that is called a legend, and that no arc leaves.
fn find_legend(dot: &DotGraph) -> Vec<bool> {
    let mut in_legend = vec![false; dot.nodes.len()];
    for subgraph in dot.subgraphs.iter().filter(|subgraph| is_called_legend(subgraph)) {
        for &node in &subgraph.nodes {
            in_legend[node] = true;
        }
    }
    if dot.arcs.iter().any(|arc| in_legend[arc.from] != in_legend[arc.to]) {
        in_legend.fill(false);
    }
    // Lone nodes are left out wherever they are.
    if !dot.arcs.iter().any(|arc| in_legend[arc.from]) {
        in_legend.fill(false);
    }
    in_legend
}

fn is_called_legend(subgraph: &DotSubgraph) -> bool {
    let label = subgraph.attributes.find("label").map(|label| label.value.as_label(&[])).unwrap_or_default();
    let name = subgraph.name.trim_start_matches("cluster").trim_start_matches('_');
    subgraph.parent.is_some() && [name, label.trim()].iter().any(|text| text.eq_ignore_ascii_case("legend"))
}

/// Nobody misses an invisible node, so those go unmentioned.
fn warn_of_nodes(dot: &DotGraph, is_chosen: impl Fn(usize) -> bool, kind: &str, warnings: &mut DotWarnings) {
    let mut names = Vec::new();
    for (index, node) in dot.nodes.iter().enumerate() {
        if is_chosen(index) && !has_invisible_style(&node.attributes) {
            names.push(node.name.clone());
        }
    }
    match names.len() {
        0 => {}
        1 => warnings.add(format!("a node {kind} was left out: {}", list(&names))),
        count => warnings.add(format!("{count} nodes {kind} were left out: {}", list(&names))),
    }
}

fn retain_nodes(dot: &mut DotGraph, is_kept: &[bool]) {
    let mut new_indices = Vec::new();
    for (node, &kept) in mem::take(&mut dot.nodes).into_iter().zip(is_kept) {
        new_indices.push(dot.nodes.len());
        if kept {
            dot.nodes.push(node);
        }
    }
    dot.arcs.retain(|arc| is_kept[arc.from] && is_kept[arc.to]);
    for arc in &mut dot.arcs {
        arc.from = new_indices[arc.from];
        arc.to = new_indices[arc.to];
    }
    // They hold the old indices, and nothing needs them from here on.
    dot.subgraphs.clear();
}
