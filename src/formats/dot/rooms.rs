//! Turns the nodes of a DOT file into the tasks of a mission.

use rustc_hash::FxHashSet;

use super::graph::{DotGraph, DotNode};
use super::label::{LabelWord, node_words};
use super::read::{ROOM_NAME, copy_attributes, copy_data, keep_name, set_word};
use super::text::unescape;
use super::vocabulary::{NeededItems, RoomContent};
use super::warnings::{DotWarnings, list};
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::grammar::graph::{EdgeKind, Graph, Vertex};
use crate::layout::GraphPart;

/// Least important first, and any task that is not listed comes before them all. A room takes its shape
/// from the most important task in it.
const TASKS_BY_IMPORTANCE: [&str; 9] =
    ["treasure", "small-key", "lever", "key", "item", "mini-boss", "boss", "goal", "entrance"];

/// The tasks that put no entity in their room.
const EMPTY_TASKS: [&str; 5] = ["entrance", "goal", "room", "hub", "puzzle"];

/// A shorter name, such as `b` or `t`, is taken for a mere identifier and not for a word.
const MIN_MEANINGFUL_NAME: usize = 4;

/// A task that a mission has exactly one of.
pub struct UniqueTask {
    task: &'static str,
    /// What designers call it.
    word: &'static str,
    /// The task that any further one becomes.
    substitute: &'static str,
}

pub const START: UniqueTask = UniqueTask { task: "entrance", word: "start", substitute: "room" };
pub const GOAL: UniqueTask = UniqueTask { task: "goal", word: "goal", substitute: "treasure" };

impl UniqueTask {
    /// Whether a node says that it holds the task, by its label or just by its name.
    pub fn is_claimed_by(&self, dot: &DotGraph, node: &DotNode) -> bool {
        if let Some(task) = node.attributes.value("task") {
            return task == self.task;
        }
        let words = node_words(dot, node);
        self.is_name_of(node) || words.iter().any(|word| !is_identifier(word) && self.is_word(&word.text))
    }

    fn is_name_of(&self, node: &DotNode) -> bool {
        node.name.len() >= MIN_MEANINGFUL_NAME && self.is_word(&node.name)
    }

    fn is_word(&self, word: &str) -> bool {
        RoomContent::from_word(word).is_some_and(|content| content.task.as_str() == self.task)
    }
}

fn is_identifier(word: &LabelWord<'_>) -> bool {
    word.span.is_none() && word.text.len() < MIN_MEANINGFUL_NAME
}

/// A node, and what its label puts in it.
struct LabelledRoom<'a> {
    node: &'a DotNode,
    contents: Vec<RoomContent>,
    /// The words of its label that name it.
    names: Vec<String>,
}

/// Fills the empty `mission` so that its node n is the most important task of the file's node n. The
/// rooms' other tasks come after all of those, each on a `contains` edge.
pub fn add_rooms(
    dot: &DotGraph,
    needed: &NeededItems,
    mission: &mut Graph,
    warnings: &mut DotWarnings,
) -> Result<()> {
    if dot.nodes.is_empty() {
        return Err(Error::input("the graph has no rooms"));
    }
    let mut rooms = Vec::new();
    for node in &dot.nodes {
        rooms.push(read_room(dot, node, needed, warnings));
    }
    ensure_exactly_one(&START, 0, &mut rooms, warnings);
    ensure_exactly_one(&GOAL, dot.nodes.len() - 1, &mut rooms, warnings);

    let mut contained = Vec::new();
    let mut ids = FxHashSet::default();
    for room in rooms {
        let mut tasks = to_tasks(&room);
        tasks.sort_by_key(importance);
        let mut main = tasks.pop().unwrap_or_else(|| Vertex::new("room".into()));
        set_word(&mut main.attributes, "id", &unused_id(room.node, &mut ids));
        keep_name(&mut main.attributes, ROOM_NAME, &room.names, ", ");
        let container = mission.add_node(main);
        contained.extend(tasks.into_iter().map(|task| (container, task)));
    }
    limits::EDGES.check(contained.len())?;
    for (container, task) in contained {
        let inside = mission.add_node(task);
        mission.add_edge(container, inside, EdgeKind::Contains.into());
    }
    Ok(())
}

/// A node's name on one line. Names that differ only in their escapes are told apart by a number.
fn unused_id(node: &DotNode, used: &mut FxHashSet<String>) -> String {
    let mut id = unescape(&node.name).replace('\n', " ");
    while used.contains(&id) {
        id = format!("{id} {}", used.len());
    }
    used.insert(id.clone());
    id
}

fn read_room<'a>(
    dot: &DotGraph,
    node: &'a DotNode,
    needed: &NeededItems,
    warnings: &mut DotWarnings,
) -> LabelledRoom<'a> {
    let mut room = LabelledRoom { node, contents: Vec::new(), names: Vec::new() };
    // Our own files name the task.
    if let Some(task) = node.attributes.find("task") {
        room.contents.push(RoomContent::new(&task.value.as_data()));
        return room;
    }
    for word in node_words(dot, node).into_iter().filter(|word| !is_identifier(word)) {
        // A node's name is its id already.
        let is_in_label = word.span.is_some();
        if let Some(content) = RoomContent::from_room_name(&word.text, needed) {
            room.contents.push(content);
        } else if let Some(content) = RoomContent::from_word(&word.text) {
            room.contents.push(content);
            continue;
        } else if is_in_label {
            warnings.add_unknown_word(format!("room {}", node.name), &word, &RoomContent::suggested_words());
            room.contents.extend(read_two_letters(&word.text).unwrap_or_default());
        }
        if is_in_label {
            room.names.push(word.text);
        }
    }
    room
}

/// Reads `ep` as `e,p` with the comma forgotten. The start and the goal are never guessed at.
fn read_two_letters(word: &str) -> Option<Vec<RoomContent>> {
    if word.len() != 2 || word.contains(['s', 't']) {
        return None;
    }
    word.chars().map(|letter| RoomContent::from_word(&letter.to_string())).collect()
}

/// Keeps only the first of a task or, if there is none, adds one to the room that is named for
/// it, or else to the room with the index `fallback`.
fn ensure_exactly_one(
    unique: &UniqueTask,
    fallback: usize,
    rooms: &mut [LabelledRoom<'_>],
    warnings: &mut DotWarnings,
) {
    let UniqueTask { task, word, substitute } = *unique;
    let mut found = false;
    let mut further = Vec::new();
    for room in rooms.iter_mut() {
        for content in room.contents.iter_mut().filter(|content| content.task.as_str() == task) {
            if found {
                further.push(room.node.name.clone());
                content.task = substitute.into();
            }
            found = true;
        }
    }
    match further.as_slice() {
        [] => {}
        [name] => warnings.add(format!("room {name} is a second {word}; the first is used")),
        names => warnings.add(format!("rooms {} are each a second {word}; the first is used", list(names))),
    }
    if found {
        return;
    }
    let named = rooms.iter().position(|room| unique.is_name_of(room.node));
    let room = &mut rooms[named.unwrap_or(fallback)];
    if named.is_none() {
        warnings.add(format!("no room is labelled `{word}`, so room {} is used", room.node.name));
    }
    room.contents.push(RoomContent::new(task));
}

fn importance(task: &Vertex) -> Option<usize> {
    TASKS_BY_IMPORTANCE.iter().position(|&listed| listed == task.symbol.as_str())
}

/// A room's tasks, at least one. The node's data goes to the first that has an entity.
fn to_tasks(room: &LabelledRoom<'_>) -> Vec<Vertex> {
    let mut tasks: Vec<Vertex> = room.contents.iter().map(to_vertex).collect();
    if tasks.is_empty() {
        tasks.push(Vertex::new("room".into()));
    }
    let attributes = &room.node.attributes;
    if attributes.value("task").is_none() {
        let holder = tasks.iter().position(|task| !EMPTY_TASKS.contains(&task.symbol.as_str()));
        copy_data(attributes, &mut tasks[holder.unwrap_or(0)].attributes, GraphPart::Node);
    } else if let Some(main) = tasks.iter_mut().max_by_key(|task| importance(task)) {
        copy_attributes(attributes, &mut main.attributes, GraphPart::Node);
    }
    tasks
}

fn to_vertex(content: &RoomContent) -> Vertex {
    let mut vertex = Vertex::new(content.task.clone());
    if let Some(item) = &content.item {
        set_word(&mut vertex.attributes, "item", item);
    }
    vertex
}
