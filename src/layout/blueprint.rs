//! A mission read as rooms and the ways between them, with no tiles yet.

use petgraph::Direction::{Incoming, Outgoing};
use petgraph::stable_graph::NodeIndex;
use petgraph::visit::{EdgeRef, IntoEdgeReferences, NodeIndexable};
use rustc_hash::FxHashMap;

use super::gates;
use super::tasks::{Meaning, Role, Tasks};
use crate::base::error::{Error, Result};
use crate::base::geometry::Pos;
use crate::base::name::{Symbol, id_type};
use crate::base::random::hash;
use crate::grammar::graph::{Edge, EdgeKind, Graph};
use crate::level::RoomId;
use crate::level::entity::{Entity, EntityKind, Item};
use crate::level::mission::Mission;

id_type! {
    /// A room's place in a blueprint, and in the level made from it.
    PlanId
}

#[derive(Clone, Debug)]
pub struct RoomPlan {
    pub id: RoomId,
    pub symbol: Symbol,
    pub difficulty: f64,
    /// Their tiles are chosen later.
    pub things: Vec<Entity>,
    pub private: bool,
}

#[derive(Clone, Debug)]
pub struct Way {
    pub from: PlanId,
    pub to: PlanId,
    pub tight: bool,
    /// What stands in it, in the order met.
    pub gates: Vec<Entity>,
    /// Whether it can only be seen through.
    pub window: bool,
}

impl Way {
    /// For a step that has only a doorway to put gates in.
    pub fn single(&self) -> Result<&Self> {
        let crowded = || {
            Error::input("a way has more than one gate in it")
                .hint("put a room between them, or use the `layout` step")
        };
        if self.gates.len() > 1 { Err(crowded()) } else { Ok(self) }
    }

    pub fn is_open(&self) -> bool {
        self.gates.is_empty() && !self.window
    }
}

#[derive(Clone, Debug)]
pub struct Blueprint {
    pub rooms: Vec<RoomPlan>,
    pub ways: Vec<Way>,
    pub start: PlanId,
    pub goal: PlanId,
    pub mission: Mission,
}

impl Blueprint {
    pub fn new(graph: &Graph, tasks: &Tasks) -> Result<Self> {
        let meaning = |node: NodeIndex| tasks.meaning(&graph[node].symbol);
        let items = items(graph, tasks);
        let mut mission = Mission::from_graph(graph);
        let (mut rooms, mut room_of) = (Vec::new(), vec![PlanId::new(0); graph.node_bound()]);
        let homes = graph.node_indices().map(|node| home(graph, node)).collect::<Result<Vec<_>>>()?;
        for (node, _) in graph.node_indices().zip(&homes).filter(|(node, home)| node == *home) {
            room_of[node.index()] = PlanId::new(rooms.len());
            let named = graph[node].attributes.word("id").map(Symbol::to_string);
            let (id, symbol) = (
                named.unwrap_or_else(|| rooms.len().to_string()).as_str().into(),
                graph[node].symbol.clone(),
            );
            rooms.push(RoomPlan {
                id,
                symbol,
                difficulty: 0.0,
                things: Vec::new(),
                private: meaning(node).private,
            });
        }
        for ((node, home), task) in graph.node_indices().zip(&homes).zip(&mut mission.nodes) {
            room_of[node.index()] = room_of[home.index()];
            let room = &mut rooms[room_of[node.index()].index()];
            room.things.extend(things(meaning(node), items[node.index()].as_ref()));
            room.difficulty = room.difficulty.max(task.difficulty);
            task.room = Some(room.id.clone());
        }
        let mut ways = Vec::new();
        for edge in graph.edge_references() {
            let (from, to) = (room_of[edge.source().index()], room_of[edge.target().index()]);
            let Edge { kind, attributes } = edge.weight();
            let (window, mut own) = (*kind == EdgeKind::Borders && attributes.flag("window"), Vec::new());
            if from == to || !(window || kind.is_way()) {
                continue;
            }
            if !window {
                let inside =
                    graph.edges(edge.target()).filter(|edge| edge.weight().kind == EdgeKind::Contains);
                for task in [edge.target()]
                    .into_iter()
                    .chain(inside.map(|edge| edge.target()))
                    .filter(|_| !attributes.flag("free"))
                {
                    own.extend(gates::of_task(graph, tasks, task, &items)?);
                }
                gates::add_own(&mut own, attributes);
            }
            ways.push(Way { from, to, tight: *kind == EdgeKind::Tight, gates: own, window });
        }
        let with_role = |role| {
            graph
                .node_indices()
                .find(|&node| meaning(node).role == Some(role))
                .map(|node| room_of[node.index()])
        };
        let missing = |what: &str, symbol: &str| {
            Error::input(format!("the mission has no {what}")).hint(format!(
                "give it a node `{symbol}`, or give one of its symbols `role = \"{what}\"` in `tasks`"
            ))
        };
        let start = with_role(Role::Start).ok_or_else(|| missing("start", "entrance"))?;
        let goal = with_role(Role::Goal).ok_or_else(|| missing("goal", "goal"))?;
        Ok(Self { rooms, ways, start, goal, mission })
    }
}

/// The outermost node that contains `node`, whose room it shares.
fn home(graph: &Graph, node: NodeIndex) -> Result<NodeIndex> {
    let container = |&node: &NodeIndex| {
        graph
            .edges_directed(node, Incoming)
            .find(|edge| edge.weight().kind == EdgeKind::Contains)
            .map(|edge| edge.source())
    };
    let outermost = std::iter::successors(Some(node), container).take(graph.node_count()).last();
    outermost
        .filter(|home| container(home).is_none())
        .ok_or_else(|| Error::input(format!("`{}` contains itself", graph[node].symbol)))
}

/// By node: the item that it gives. Tasks of one kind that open the same locks share one.
fn items(graph: &Graph, tasks: &Tasks) -> Vec<Option<Item>> {
    let mut items = vec![None; graph.node_bound()];
    let mut shared: FxHashMap<(&Symbol, Vec<NodeIndex>), Item> = FxHashMap::default();
    let mut drawn: FxHashMap<&Symbol, usize> = FxHashMap::default();
    let mut uses: FxHashMap<Item, usize> = FxHashMap::default();
    // The names depend on the mission alone, so that a new layout keeps them.
    let spelling = graph.node_weights().flat_map(|node| node.symbol.as_str().bytes());
    let offset = (hash(spelling.chain(graph.edge_references().map(|edge| edge.source().index() as u8))) >> 24
        & 0xffff) as usize;
    for node in graph.node_indices() {
        let (symbol, meaning) = (&graph[node].symbol, tasks.meaning(&graph[node].symbol));
        let pooled = |index: usize| {
            meaning.items.get(index % meaning.items.len().max(1)).cloned().unwrap_or(symbol.as_str().into())
        };
        let unlocked =
            graph.edges_directed(node, Outgoing).filter(|edge| edge.weight().kind == EdgeKind::Unlocks);
        let mut locks: Vec<NodeIndex> = unlocked.map(|edge| edge.target()).collect();
        locks.sort();
        items[node.index()] = if let Some(named) = graph[node].attributes.word("item") {
            Some(named.as_str().into())
        } else if meaning.spent {
            Some(pooled(0))
        } else if locks.is_empty()
            && !meaning
                .holds
                .first()
                .is_some_and(|first| matches!(first.as_str(), "key" | "lever" | "switch"))
        {
            None
        } else {
            let fresh = || {
                let name = pooled(offset + *drawn.entry(symbol).and_modify(|count| *count += 1).or_default());
                match *uses.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1) {
                    1 => name,
                    count => format!("{name} {count}").as_str().into(),
                }
            };
            Some(shared.entry((symbol, locks)).or_insert_with(fresh).clone())
        };
    }
    items
}

fn things(meaning: &Meaning, item: Option<&Item>) -> Vec<Entity> {
    let mut kinds: Vec<EntityKind> =
        meaning.holds.iter().map(|thing| EntityKind::from_type_name(thing.as_str())).collect();
    if let Some(gives) = item.cloned() {
        match kinds.first().map(EntityKind::type_name) {
            Some("key") => kinds[0] = EntityKind::Key { gives },
            Some("lever") => kinds[0] = EntityKind::Lever { gives },
            Some("switch") => kinds[0] = EntityKind::Switch { channel: gives.as_str().into() },
            Some("monster") => kinds[0] = EntityKind::Monster { gives: Some(gives) },
            _ => kinds.insert(0, EntityKind::Key { gives }),
        }
    }
    let mut things: Vec<Entity> = kinds.into_iter().map(|kind| Entity::new(Pos::default(), kind)).collect();
    if let Some(first) = things.first_mut() {
        first.name.clone_from(&meaning.name);
    }
    things
}
