//! The diagrams of a graph rule's side, and of a graph while it is rewritten. A caption's task is its
//! node's id.

use rustc_hash::{FxHashMap, FxHashSet};

use super::boxes::{DiagramOptions, place_boxes};
use super::layout::DiagramLayout;
use super::model::{Badge, BadgeKind, Caption, Diagram, DiagramEdge, DiagramNode};
use crate::base::geometry::{Pos, Rect};
use crate::base::observer::{GraphPreview, PreviewEdge};
use crate::grammar::graph::EdgeKind;

/// The rows between boxes that stay put: one for a badge and one for an arrowhead.
const FIXED_ROW_GAP: i32 = 2;
/// The columns between the boxes of nodes that do not last.
const SPARE_GAP: i32 = 4;

impl Diagram {
    /// With every number, test and assignment.
    pub fn of_rule_side(side: &GraphPreview) -> Self {
        let mut diagram = Self::default();
        for node in &side.nodes {
            let title = node.number.iter().chain([&node.label]).cloned().collect::<Vec<_>>().join(":");
            let mut captions = vec![Caption::of_task(&title, node.id)];
            captions.extend(node.notes.iter().map(|note| Caption::new(note)));
            diagram.nodes.push(DiagramNode { captions, hue: None });
        }
        for PreviewEdge { from, to, kind, notes } in &side.edges {
            let mut edge = DiagramEdge::of_kind(*from, *to, *kind);
            if !notes.is_empty() {
                edge.badges.push(Badge::new(BadgeKind::Remark, &notes.join(","), None));
            }
            diagram.edges.push(edge);
        }
        diagram
    }

    /// What a node contains is listed in its box. Which areas border on which would hide the rest, so that
    /// is drawn only where it is marked.
    pub fn of_growing_graph(graph: &GraphPreview) -> Self {
        let is_marked = |id| graph.marked.contains(&id);
        let is_drawn = |edge: &PreviewEdge| {
            edge.kind != EdgeKind::Borders
                || has_flag(edge, "window")
                || (is_marked(edge.from) && is_marked(edge.to))
        };
        let ends = |drawn| -> FxHashSet<usize> {
            graph
                .edges
                .iter()
                .filter(|edge| is_drawn(edge) == drawn)
                .flat_map(|edge| [edge.from, edge.to])
                .collect()
        };
        let (joined, bordering) = (ends(true), ends(false));
        let containers = containers(graph);

        let mut diagram = Self::default();
        let mut boxes = FxHashMap::default();
        let (inner, outer): (Vec<_>, Vec<_>) =
            graph.nodes.iter().partition(|node| containers.contains_key(&node.id));
        for node in outer {
            if joined.contains(&node.id) || !bordering.contains(&node.id) || is_marked(node.id) {
                boxes.insert(node.id, diagram.nodes.len());
                diagram
                    .nodes
                    .push(DiagramNode { captions: vec![Caption::of_task(&node.label, node.id)], hue: None });
            }
        }
        for node in inner {
            let Some(&index) = boxes.get(&containers[&node.id]) else { continue };
            boxes.insert(node.id, index);
            diagram.nodes[index].captions.push(Caption::of_task(&node.label, node.id));
        }
        for edge in graph.edges.iter().filter(|edge| is_drawn(edge)) {
            let is_listed = edge.kind == EdgeKind::Contains && containers.get(&edge.to) == Some(&edge.from);
            if let (false, Some(&from), Some(&to)) = (is_listed, boxes.get(&edge.from), boxes.get(&edge.to)) {
                let mut drawn = DiagramEdge::of_kind(from, to, edge.kind);
                drawn.mark_gates(|name| has_flag(edge, name));
                diagram.edges.push(drawn);
            }
        }
        diagram.find_start_and_goal();
        diagram
    }
}

fn has_flag(edge: &PreviewEdge, name: &str) -> bool {
    edge.notes
        .iter()
        .filter_map(|note| note.split_once('='))
        .any(|(known, value)| known == name && value != "0")
}

/// By id, the node that contains each, if that is not itself inside another.
fn containers(graph: &GraphPreview) -> FxHashMap<usize, usize> {
    let edges = || graph.edges.iter().filter(|edge| edge.kind == EdgeKind::Contains);
    let contained: FxHashSet<usize> = edges().map(|edge| edge.to).collect();
    edges().filter(|edge| !contained.contains(&edge.from)).map(|edge| (edge.to, edge.from)).collect()
}

impl DiagramLayout {
    /// Puts each box of a growing graph where it will be in `finished`, so that none moves while the graph
    /// grows. Those that will be gone by then get a row at the foot.
    pub fn growing_into(diagram: &Diagram, finished: &Diagram, options: DiagramOptions) -> Self {
        let id = |node: &DiagramNode| node.captions.first().and_then(|caption| caption.task);
        let planned = place_boxes(finished, options, FIXED_ROW_GAP);
        let page = planned.iter().copied().reduce(Rect::union).map_or(Pos::default(), |all| all.max);
        let places: FxHashMap<_, _> = finished.nodes.iter().map(id).zip(planned).collect();

        let mut boxes = Vec::new();
        let mut spare = Pos::new(SPARE_GAP / 2, page.y + FIXED_ROW_GAP);
        let mut bottom = page.y;
        for node in &diagram.nodes {
            if let Some(&place) = places.get(&id(node)) {
                boxes.push(place);
                continue;
            }
            let size = options.form.size_of(node);
            if spare.x + size.x > options.width {
                spare = Pos::new(SPARE_GAP / 2, bottom + FIXED_ROW_GAP);
            }
            boxes.push(Rect::new(spare, size.x, size.y));
            spare.x += size.x + SPARE_GAP;
            bottom = bottom.max(spare.y + size.y);
        }
        Self::round_boxes(diagram, boxes, page, options)
    }
}
