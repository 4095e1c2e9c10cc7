//! What stands in the ways of a mission: locks, barriers, secret doors and valves.

use petgraph::Direction::Incoming;
use petgraph::stable_graph::NodeIndex;
use petgraph::visit::EdgeRef;

use super::attributes::{GraphPart, pass_on};
use super::tasks::TaskTable;
use crate::base::error::{Error, Result};
use crate::base::geometry::{Dir, Pos};
use crate::grammar::graph::{Attributes, EdgeKind, Graph};
use crate::level::entity::{Entity, EntityKind, EntityType, Item};

/// The gates on an edge into `target`, in the order met. `items` is by node.
///
/// They come from the tasks that unlock `target` or what it contains, unless the edge is marked `free`,
/// and then from the edge's own attributes. The first gets those that are a designer's data.
pub fn gates_on_edge(
    graph: &Graph,
    tasks: &TaskTable,
    items: &[Option<Item>],
    target: NodeIndex,
    attributes: &Attributes,
) -> Result<Vec<Entity>> {
    let mut gates = Vec::new();
    if !attributes.flag("free") {
        gates.extend(gates_of_task(graph, tasks, items, target)?);
        for contains in graph.edges(target).filter(|edge| edge.weight().kind == EdgeKind::Contains) {
            gates.extend(gates_of_task(graph, tasks, items, contains.target())?);
        }
    }
    add_attribute_gates(&mut gates, attributes);
    for gate in gates.iter_mut().filter(|gate| gate.name.is_none() && !attributes.flag("free")) {
        gate.name.clone_from(&tasks.meaning(&graph[target].symbol).gate);
    }
    if let Some(first) = gates.first_mut() {
        pass_on(attributes, GraphPart::Edge, &tasks.bookkeeping(None), first);
    }
    Ok(gates)
}

/// A barrier for each switch or `flip` edge that unlocks `node`, and then one door for all the other tasks that do.
fn gates_of_task(
    graph: &Graph,
    tasks: &TaskTable,
    items: &[Option<Item>],
    node: NodeIndex,
) -> Result<Vec<Entity>> {
    let mut gates = Vec::new();
    let mut needs = Vec::new();
    let mut spent_count = 0;
    let mut crosses = None;
    for edge in graph.edges_directed(node, Incoming).filter(|edge| edge.weight().kind == EdgeKind::Unlocks) {
        let Some(item) = &items[edge.source().index()] else { continue };
        let unlocker = tasks.meaning(&graph[edge.source()].symbol);
        if unlocker.first_held_type() == Some(EntityType::Switch) || edge.weight().attributes.flag("flip") {
            gates.push(barrier(item.as_str(), &edge.weight().attributes));
            continue;
        }
        needs.push(item.clone());
        if unlocker.spent {
            spent_count += 1;
        }
        if crosses.is_none() {
            crosses.clone_from(&unlocker.crosses);
        }
    }

    let symbol = &graph[node].symbol;
    let consumes = spent_count > 0;
    if consumes && spent_count < needs.len() {
        return Err(Error::input(format!(
            "`{symbol}` needs both items that are spent and items that are kept"
        ))
        .hint("a door spends all that it needs or none; make it two locks"));
    }
    needs.sort();
    let secret = tasks.meaning(symbol).secret;
    if secret || !needs.is_empty() {
        let door = unplaced(EntityKind::Door { needs, consumes, secret });
        gates.push(Entity { name: crosses.clone(), crosses, ..door });
    }
    Ok(gates)
}

/// Adds the gates that an edge's attributes ask for.
fn add_attribute_gates(gates: &mut Vec<Entity>, attributes: &Attributes) {
    if let Some(needs) = item_list(attributes, "needs") {
        gates.push(unplaced(EntityKind::Door { needs, consumes: false, secret: false }));
    }
    if let Some(needs) = item_list(attributes, "spends") {
        gates.push(unplaced(EntityKind::Door { needs, consumes: true, secret: false }));
    }
    if let Some(channel) = attributes.word("barrier") {
        gates.push(barrier(channel.as_str(), attributes));
    }
    if attributes.flag("secret") {
        make_secret(gates);
    }
    // A valve comes last, so that nobody is caught between it and a lock. Its direction is set when it
    // is placed.
    if attributes.flag("valve") {
        gates.push(unplaced(EntityKind::Valve { dir: Dir::North }));
    }
}

/// Makes the first door look like wall, or adds such a door if there is none.
fn make_secret(gates: &mut Vec<Entity>) {
    for gate in gates.iter_mut() {
        if let EntityKind::Door { secret, .. } = &mut gate.kind {
            *secret = true;
            return;
        }
    }
    gates.push(unplaced(EntityKind::door(true)));
}

/// Reads an attribute such as `needs = "bow+arrow"`.
fn item_list(attributes: &Attributes, name: &str) -> Option<Vec<Item>> {
    Some(attributes.word(name)?.as_str().split('+').map(Item::from).collect())
}

/// A barrier that is open while its channel is on, or while it is off if the edge says `off`.
fn barrier(channel: &str, edge: &Attributes) -> Entity {
    unplaced(EntityKind::Barrier { channel: channel.into(), open_when: !edge.flag("off") })
}

/// An entity whose tile is chosen later.
fn unplaced(kind: EntityKind) -> Entity {
    Entity::new(Pos::default(), kind)
}
