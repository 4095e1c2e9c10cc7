//! The diagram of a mission that has not been laid out: its tasks, and its edges as the grammar wrote them.

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::model::{Badge, BadgeKind, Caption, Diagram, DiagramEdge, DiagramNode, LineKind};
use crate::base::text::short_decimal;
use crate::level::mission::{Mission, Relation, Task};
use crate::level::terrain::Hue;

/// Given in turn to the tasks that unlock something, so that their lines can be told apart.
const KEY_HUES: [Hue; 6] = [Hue::Yellow, Hue::Cyan, Hue::Magenta, Hue::Green, Hue::Red, Hue::Blue];

impl Diagram {
    /// A node for each task, in the same order.
    pub fn of_mission(mission: &Mission) -> Self {
        let indices: FxHashMap<_, _> = mission.nodes.iter().map(|task| &task.id).zip(0..).collect();
        let mut diagram = Self::default();
        for (index, task) in mission.nodes.iter().enumerate() {
            diagram.nodes.push(DiagramNode { captions: vec![task_caption(task, index)], hue: None });
        }
        for relation in &mission.edges {
            if let (Some(&from), Some(&to)) = (indices.get(&relation.from), indices.get(&relation.to)) {
                diagram.edges.push(relation_edge(relation, from, to));
            }
        }
        diagram.find_start_and_goal();
        diagram.colour_keys();
        diagram
    }

    /// Goes by the usual labels. With no `entrance`, the start is the first node that only has ways out.
    pub fn find_start_and_goal(&mut self) {
        let find = |label: &str| {
            self.nodes.iter().position(|node| node.captions.iter().any(|caption| caption.text == label))
        };
        let mut has_way_in = vec![false; self.nodes.len()];
        for edge in &self.edges {
            has_way_in[self.ends(edge)[1]] = true;
        }
        let first_source = self.edges.iter().map(|edge| edge.from).filter(|&node| !has_way_in[node]).min();
        (self.start, self.goal) = (find("entrance").or(first_source).unwrap_or(0), find("goal"));
    }

    fn colour_keys(&mut self) {
        let mut hues = FxHashMap::default();
        for edge in self.edges.iter_mut().filter(|edge| edge.kind == LineKind::Dashed) {
            let next = KEY_HUES[hues.len() % KEY_HUES.len()];
            edge.hue = Some(*hues.entry(edge.from).or_insert(next));
        }
    }
}

fn task_caption(task: &Task, index: usize) -> Caption {
    let mut caption = Caption::of_task(task.label.as_str(), index);
    if let Some(item) = task.field("item").and_then(Value::as_str) {
        caption.badges.push(Badge::new(BadgeKind::Item, item, Some(Hue::Yellow)));
    }
    if task.difficulty > 0.0 {
        let space = if caption.badges.is_empty() { "" } else { " " };
        let difficulty = format!("{space}{}", short_decimal(task.difficulty.round()));
        caption.badges.push(Badge::new(BadgeKind::Remark, &difficulty, None));
    }
    caption
}

fn relation_edge(relation: &Relation, from: usize, to: usize) -> DiagramEdge {
    let mut edge = DiagramEdge::of_kind(from, to, relation.kind);
    let is_set = |name| relation.field(name).is_some_and(|value| *value != 0 && *value != false);
    edge.mark_gates(is_set);
    for item in ["needs", "spends"].into_iter().filter_map(|name| relation.field(name)?.as_str()) {
        edge.badges.push(Badge::new(BadgeKind::Lock, item, Some(Hue::Yellow)));
    }
    edge
}

impl DiagramEdge {
    /// Adds the badges for those of a mission edge's flags that are set.
    pub fn mark_gates(&mut self, is_set: impl Fn(&'static str) -> bool) {
        if is_set("valve") {
            self.badges.push(Badge::one_way());
        }
        if is_set("secret") {
            self.badges.push(Badge::secret());
            self.kind = LineKind::Dotted;
        }
        if is_set("window") {
            self.badges.push(Badge::window());
        }
    }
}
