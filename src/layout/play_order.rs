//! The order in which a player is likely to meet the tasks of any mission.

use petgraph::Direction::Incoming;
use petgraph::stable_graph::NodeIndex;
use petgraph::visit::{EdgeRef, NodeIndexable};

use crate::grammar::graph::{EdgeKind, Graph};

/// Depth first from the first task that nothing leads to. A locked task waits until all that unlock it are
/// done, and of the open ways, the one with fewest ways on is taken first, as an explorer clears
/// side rooms before going on.
pub fn play_order(mission: &Graph) -> Vec<NodeIndex> {
    let leads_on = |kind: EdgeKind| kind.is_way() || kind == EdgeKind::Contains;
    let next_tasks =
        |node| mission.edges(node).filter(|edge| leads_on(edge.weight().kind)).map(|edge| edge.target());
    let is_led_to = |node| mission.edges_directed(node, Incoming).any(|edge| leads_on(edge.weight().kind));
    let start = mission.node_indices().find(|&node| !is_led_to(node)).or(mission.node_indices().next());

    let mut is_seen = vec![false; mission.node_bound()];
    let mut is_done = is_seen.clone();
    let mut in_view: Vec<NodeIndex> = start.into_iter().collect();
    let mut order = Vec::new();
    while !in_view.is_empty() {
        let is_open = |node: &NodeIndex| {
            let mut incoming = mission.edges_directed(*node, Incoming);
            incoming.all(|edge| edge.weight().kind != EdgeKind::Unlocks || is_done[edge.source().index()])
        };
        // A barrier may be open until its switch is met, so if all seem shut, the one seen first will do.
        let node = in_view.remove(in_view.iter().rposition(is_open).unwrap_or(0));
        (is_seen[node.index()], is_done[node.index()]) = (true, true);
        order.push(node);
        let mut newly_seen: Vec<NodeIndex> = next_tasks(node).filter(|next| !is_seen[next.index()]).collect();
        newly_seen.sort_by_key(|&next| (std::cmp::Reverse(next_tasks(next).count()), next));
        newly_seen.dedup();
        for &next in &newly_seen {
            is_seen[next.index()] = true;
        }
        in_view.extend(newly_seen);
    }
    order
}
