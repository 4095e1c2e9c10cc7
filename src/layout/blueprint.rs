//! A mission read as rooms and the ways between them, with no tiles yet.
//!
//! Each task gets a room, unless another task contains it; then it shares that one's.

use petgraph::Direction::Incoming;
use petgraph::stable_graph::NodeIndex;
use petgraph::visit::{EdgeRef, IntoEdgeReferences, NodeIndexable};
use rustc_hash::FxHashMap;

use super::attributes::{GraphPart, pass_on};
use super::gates::gates_on_edge;
use super::items::assign_items;
use super::tasks::{TaskMeaning, TaskRole, TaskTable};
use crate::base::error::{Error, Result};
use crate::base::geometry::Pos;
use crate::base::name::{Symbol, id_type};
use crate::grammar::graph::{Edge, EdgeKind, Graph, Vertex};
use crate::level::RoomId;
use crate::level::entity::{Entity, EntityKind, EntityType, Item};
use crate::level::mission::{Mission, Task};

id_type! {
    /// A room's place in a blueprint, and in the level made from it.
    PlanId
}

/// A room that is still to be built.
#[derive(Clone, Debug)]
pub struct RoomPlan {
    pub id: RoomId,
    /// That of its outermost task.
    pub symbol: Symbol,
    /// That of its hardest task.
    pub difficulty: f64,
    /// What its tasks put in it. Their tiles are chosen later.
    pub contents: Vec<Entity>,
    /// Whether only its own successors may open off it.
    pub private: bool,
    /// The `floor` that one of its tasks asks for, counted from 1 and not yet checked.
    pub floor: Option<f64>,
    /// The `region` that one of its tasks asks for.
    pub region: Option<Symbol>,
    /// Whether no later room may lie in front of the wall that it is entered by.
    pub is_front: bool,
    /// Whether a barrier into it covers the last passage before it.
    pub gate_fills: bool,
}

impl RoomPlan {
    /// An empty room. Unless its task gives an `id`, it is named by its index.
    fn new(task: &Vertex, meaning: &TaskMeaning, index: usize) -> Self {
        let id = match task.attributes.word("id") {
            Some(id) => id.as_str().into(),
            None => index.to_string().as_str().into(),
        };
        Self {
            id,
            symbol: task.symbol.clone(),
            difficulty: 0.0,
            contents: Vec::new(),
            private: meaning.private,
            floor: None,
            region: None,
            is_front: meaning.front,
            gate_fills: meaning.gate_fills,
        }
    }
}

/// How two rooms are to be connected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WayKind {
    /// The later room has only to be reachable from the earlier, perhaps through others.
    Loose,
    /// The rooms must be joined directly.
    Tight,
    /// It can only be seen through.
    Window,
    /// Nothing is built for it. The rooms should only lie near each other, for a landmark to join by sight.
    View,
}

impl WayKind {
    /// `None` for an edge that does not connect rooms.
    fn of(edge: &Edge) -> Option<Self> {
        match edge.kind {
            EdgeKind::Borders if edge.attributes.flag("window") => Some(Self::Window),
            EdgeKind::Borders if edge.attributes.flag("view") => Some(Self::View),
            EdgeKind::Tight => Some(Self::Tight),
            kind if kind.is_way() => Some(Self::Loose),
            _ => None,
        }
    }
}

/// A connection between two different rooms that is still to be built.
#[derive(Clone, Debug)]
pub struct Way {
    pub from: PlanId,
    pub to: PlanId,
    pub kind: WayKind,
    /// What stands in it, in the order met.
    pub gates: Vec<Entity>,
    /// Whether its rooms must be on different floors, if there are several.
    pub wants_stairs: bool,
}

impl Way {
    /// One with nothing in it.
    pub fn open(from: PlanId, to: PlanId) -> Self {
        Self { from, to, kind: WayKind::Loose, gates: Vec::new(), wants_stairs: false }
    }

    /// Whether it is only for looking through.
    pub fn is_window(&self) -> bool {
        matches!(self.kind, WayKind::Window | WayKind::View)
    }

    /// Whether it can be walked with nothing in the way.
    pub fn is_open(&self) -> bool {
        self.gates.is_empty() && !self.is_window()
    }

    /// Fails if it has more than one gate. This is for a step that has only a doorway to put gates in.
    pub fn check_fits_doorway(&self) -> Result<()> {
        if self.gates.len() > 1 {
            return Err(Error::input("a way has more than one gate in it")
                .hint("put a room between them, or use the `shape` or `layout` step"));
        }
        Ok(())
    }
}

/// All that a layout has to build.
#[derive(Clone, Debug)]
pub struct Blueprint {
    pub rooms: Vec<RoomPlan>,
    pub ways: Vec<Way>,
    pub start: PlanId,
    pub goal: PlanId,
    /// The mission as the level records it, with each task's room.
    pub mission: Mission,
}

impl Blueprint {
    /// The rooms are in the order of the nodes that nothing contains.
    pub fn new(graph: &Graph, tasks: &TaskTable) -> Result<Self> {
        let mut rooms = Vec::new();
        let mut room_of = vec![PlanId::new(0); graph.node_bound()];
        for node in graph.node_indices().filter(|&node| container_of(graph, node).is_none()) {
            room_of[node.index()] = PlanId::new(rooms.len());
            rooms.push(RoomPlan::new(&graph[node], tasks.meaning(&graph[node].symbol), rooms.len()));
        }

        make_ids_unique(graph, &room_of, &mut rooms)?;

        let items = assign_items(graph, tasks);
        let mut mission = Mission::from_graph(graph);
        for (node, task) in graph.node_indices().zip(&mut mission.nodes) {
            let plan = room_of[outermost_container(graph, node)?.index()];
            room_of[node.index()] = plan;
            let room = &mut rooms[plan.index()];
            room.contents.extend(contents_of(&graph[node], tasks, items[node.index()].as_ref())?);
            record_held_fields(task, tasks.meaning(&graph[node].symbol));
            room.difficulty = room.difficulty.max(task.difficulty);
            room.floor = room.floor.or(graph[node].attributes.number("floor"));
            room.region = room.region.take().or(graph[node].attributes.word("region").cloned());
            task.room = Some(room.id.clone());
        }

        mark_flipping_keys(graph, &items, &room_of, &mut rooms);

        let ways = plan_ways(graph, tasks, &items, &room_of)?;
        let start = room_of[find_role(graph, tasks, TaskRole::Start)?.index()];
        let goal = room_of[find_role(graph, tasks, TaskRole::Goal)?.index()];
        Ok(Self { rooms, ways, start, goal, mission })
    }

    pub fn room(&self, plan: PlanId) -> &RoomPlan {
        &self.rooms[plan.index()]
    }
}

/// Two tasks with one `id` are an error. A room that was only numbered gives way to one that was named.
fn make_ids_unique(graph: &Graph, room_of: &[PlanId], rooms: &mut [RoomPlan]) -> Result<()> {
    let mut named: FxHashMap<&str, &Symbol> = FxHashMap::default();
    for task in graph.node_weights() {
        let Some(id) = task.attributes.word("id") else { continue };
        if let Some(other) = named.insert(id.as_str(), &task.symbol) {
            return Err(Error::input(format!("`{other}` and `{}` both have the id `{id}`", task.symbol))
                .hint("an `id` names one room; use another attribute for what rooms share"));
        }
    }
    for node in graph.node_indices().filter(|&node| container_of(graph, node).is_none()) {
        let room = &mut rooms[room_of[node.index()].index()];
        while graph[node].attributes.word("id").is_none() && named.contains_key(room.id.as_str()) {
            room.id = format!("room {}", room.id).as_str().into();
        }
    }
    Ok(())
}

/// The node that directly contains `node`.
pub fn container_of(graph: &Graph, node: NodeIndex) -> Option<NodeIndex> {
    let mut incoming = graph.edges_directed(node, Incoming);
    incoming.find(|edge| edge.weight().kind == EdgeKind::Contains).map(|edge| edge.source())
}

/// The node whose room `node` is in, which may be itself.
fn outermost_container(graph: &Graph, node: NodeIndex) -> Result<NodeIndex> {
    let mut outermost = node;
    // A chain of more containers than there are nodes has gone round a cycle.
    for _ in 0..graph.node_count() {
        match container_of(graph, outermost) {
            Some(container) => outermost = container,
            None => return Ok(outermost),
        }
    }
    Err(Error::input(format!("`{}` contains itself", graph[node].symbol)))
}

/// A key or lever with a `flip` edge works barriers, on a channel that has the name of its item.
fn mark_flipping_keys(graph: &Graph, items: &[Option<Item>], room_of: &[PlanId], rooms: &mut [RoomPlan]) {
    for edge in graph.edge_references() {
        let node = edge.source().index();
        let is_flip = edge.weight().kind == EdgeKind::Unlocks && edge.weight().attributes.flag("flip");
        let Some(item) = items[node].as_ref().filter(|_| is_flip) else { continue };
        for key in &mut rooms[room_of[node].index()].contents {
            if key.kind.is_key_or_lever() && key.kind.gives() == Some(item) {
                key.flips = Some(item.as_str().into());
            }
        }
    }
}

/// `items` and `room_of` are by node.
fn plan_ways(
    graph: &Graph,
    tasks: &TaskTable,
    items: &[Option<Item>],
    room_of: &[PlanId],
) -> Result<Vec<Way>> {
    let mut ways = Vec::new();
    for edge in graph.edge_references() {
        let Some(kind) = WayKind::of(edge.weight()) else { continue };
        let from = room_of[edge.source().index()];
        let to = room_of[edge.target().index()];
        if from == to {
            continue;
        }
        let gates = if matches!(kind, WayKind::Window | WayKind::View) {
            Vec::new()
        } else {
            gates_on_edge(graph, tasks, items, edge.target(), &edge.weight().attributes)?
        };
        ways.push(Way { from, to, kind, gates, wants_stairs: edge.weight().attributes.flag("stairs") });
    }
    Ok(ways)
}

/// The first node that has `role`.
fn find_role(graph: &Graph, tasks: &TaskTable, role: TaskRole) -> Result<NodeIndex> {
    let has_role = |node: &NodeIndex| tasks.meaning(&graph[*node].symbol).role == Some(role);
    graph.node_indices().find(has_role).ok_or_else(|| match role {
        TaskRole::Start => missing_role_error("start", "entrance"),
        TaskRole::Goal => missing_role_error("goal", "goal"),
    })
}

fn missing_role_error(role: &str, usual_symbol: &str) -> Error {
    Error::input(format!("the mission has no {role}")).hint(format!(
        "give it a node `{usual_symbol}`, or give one of its symbols `role = \"{role}\"` in `tasks`"
    ))
}

/// The entities that a task puts in its room. The first carries its `item`; if it cannot, a key is added.
fn contents_of(task: &Vertex, tasks: &TaskTable, item: Option<&Item>) -> Result<Vec<Entity>> {
    let meaning = tasks.meaning(&task.symbol);
    let mut entities = meaning.holds.clone();
    if let Some(gives) = item.cloned() {
        match meaning.first_held_type() {
            Some(EntityType::Key) => entities[0].kind = EntityKind::Key { gives },
            Some(EntityType::Lever) => entities[0].kind = EntityKind::Lever { gives },
            Some(EntityType::Switch) => {
                entities[0].kind = EntityKind::Switch { channel: gives.as_str().into() };
            }
            Some(EntityType::Monster) => entities[0].kind = EntityKind::Monster { gives: Some(gives) },
            _ => entities.insert(0, Entity::new(Pos::default(), EntityKind::Key { gives })),
        }
    }
    if let Some(first) = entities.first_mut().filter(|first| first.name.is_none()) {
        first.name.clone_from(&meaning.name);
    }
    // An added key gets the attributes only if there is nothing else.
    let first_held = entities.len().saturating_sub(meaning.holds.len().max(1));
    if let Some(entity) = entities.get_mut(first_held) {
        pass_on(&task.attributes, GraphPart::Node, &tasks.bookkeeping(Some(meaning)), entity);
    }
    for entity in &entities {
        if let EntityKind::Other { name } = &entity.kind
            && let Some(key) = EntityType::named(name.as_str()).and_then(|known| known.keys().first())
        {
            return Err(Error::input(format!("`{}` holds a `{name}` with no item", task.symbol))
                .hint(format!("the mission's item goes to the first of `holds`: put the {name} first, or write `{{ type = \"{name}\", {key} = \"...\" }}`")));
        }
    }
    Ok(entities)
}

/// Adds the fields of a task's first entity to the task, so that a mission written by itself has them.
fn record_held_fields(task: &mut Task, meaning: &TaskMeaning) {
    let fields = meaning.holds.iter().take(1).flat_map(|entity| &entity.extra);
    for (name, value) in fields.filter(|(name, _)| GraphPart::Node.is_data(name)) {
        task.extra.entry(name).or_insert_with(|| value.clone());
    }
}
