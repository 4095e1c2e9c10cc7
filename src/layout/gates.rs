//! What stands in the ways of a mission: locks, barriers, secret doors and valves.

use petgraph::Direction::Incoming;
use petgraph::stable_graph::NodeIndex;
use petgraph::visit::EdgeRef;

use super::tasks::Tasks;
use crate::base::error::{Error, Result};
use crate::base::geometry::{Dir, Pos};
use crate::grammar::graph::{Attributes, EdgeKind, Graph};
use crate::level::entity::{Entity, EntityKind, Item};

fn gate(kind: EntityKind) -> Entity {
    Entity::new(Pos::default(), kind)
}

/// The gates on each way into `node`, from the tasks that unlock it. `items` is by node.
pub fn of_task(graph: &Graph, tasks: &Tasks, node: NodeIndex, items: &[Option<Item>]) -> Result<Vec<Entity>> {
    let keys = graph.edges_directed(node, Incoming).filter(|edge| edge.weight().kind == EdgeKind::Unlocks);
    let (mut gates, mut needs, mut spent, mut terrain) = (Vec::new(), Vec::new(), 0, None);
    for (edge, item) in keys.filter_map(|edge| Some((edge, items[edge.source().index()].as_ref()?))) {
        let meaning = tasks.meaning(&graph[edge.source()].symbol);
        if meaning.is_switch() {
            let open_when = !edge.weight().attributes.flag("off");
            gates.push(gate(EntityKind::Barrier { channel: item.as_str().into(), open_when }));
        } else {
            needs.push(item.clone());
            spent += usize::from(meaning.spent);
            terrain = terrain.or(meaning.crosses.clone());
        }
    }
    if spent > 0 && spent < needs.len() {
        return Err(Error::input(format!(
            "`{}` needs both items that are spent and items that are kept",
            graph[node].symbol
        ))
        .hint("a door spends all that it needs or none; make it two locks"));
    }
    needs.sort();
    let secret = tasks.meaning(&graph[node].symbol).secret;
    if secret || !needs.is_empty() {
        let door = gate(EntityKind::Door { needs, consumes: spent > 0, secret });
        gates.push(Entity { name: terrain.clone(), crosses: terrain, ..door });
    }
    Ok(gates)
}

/// Adds the gates that an edge's attributes ask for. A valve comes last, so that nobody is caught
/// between it and a lock; its direction is set when it is placed.
pub fn add_own(gates: &mut Vec<Entity>, attributes: &Attributes) {
    let items = |name| attributes.word(name).map(|list| list.as_str().split('+').map(Item::from).collect());
    for (needs, consumes) in [(items("needs"), false), (items("spends"), true)] {
        gates.extend(needs.map(|needs| gate(EntityKind::Door { needs, consumes, secret: false })));
    }
    if let Some(channel) = attributes.word("barrier") {
        gates.push(gate(EntityKind::Barrier {
            channel: channel.as_str().into(),
            open_when: !attributes.flag("off"),
        }));
    }
    if attributes.flag("secret") {
        match gates.iter_mut().map(|gate| &mut gate.kind).find(|kind| matches!(kind, EntityKind::Door { .. }))
        {
            Some(EntityKind::Door { secret, .. }) => *secret = true,
            _ => gates.push(gate(EntityKind::door(true))),
        }
    }
    gates.extend(attributes.flag("valve").then(|| gate(EntityKind::Valve { dir: Dir::North })));
}
