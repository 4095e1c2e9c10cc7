//! Turns the nodes of a DOT file into the tasks of a mission.

use super::read::{DotWarnings, copy_attributes, copy_data, set_word};
use super::syntax::{DotGraph, DotNode};
use super::vocabulary::{RoomContent, label_words};
use crate::base::error::{Error, Result};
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
struct UniqueTask {
    task: &'static str,
    /// What designers call it.
    word: &'static str,
    /// The task that any further one becomes.
    substitute: &'static str,
}

const START: UniqueTask = UniqueTask { task: "entrance", word: "start", substitute: "room" };
const GOAL: UniqueTask = UniqueTask { task: "goal", word: "goal", substitute: "treasure" };

/// A node, and what its label puts in it.
struct LabelledRoom<'a> {
    node: &'a DotNode,
    contents: Vec<RoomContent>,
}

/// Fills the empty `mission` so that its node n is the most important task of the file's node n. The
/// rooms' other tasks come after all of those, each on a `contains` edge.
pub fn add_rooms(dot: &DotGraph, mission: &mut Graph, warnings: &mut DotWarnings) -> Result<()> {
    if dot.nodes.is_empty() {
        return Err(Error::input("the graph has no rooms"));
    }
    let mut rooms = Vec::new();
    for node in &dot.nodes {
        rooms.push(LabelledRoom { node, contents: read_contents(node, warnings) });
    }
    ensure_exactly_one(&START, 0, &mut rooms, warnings);
    ensure_exactly_one(&GOAL, dot.nodes.len() - 1, &mut rooms, warnings);

    let mut contained = Vec::new();
    for room in rooms {
        let mut tasks = to_tasks(&room);
        tasks.sort_by_key(importance);
        let mut main = tasks.pop().unwrap_or_else(|| Vertex::new("room".into()));
        set_word(&mut main.attributes, "id", &room.node.name);
        let container = mission.add_node(main);
        contained.extend(tasks.into_iter().map(|task| (container, task)));
    }
    for (container, task) in contained {
        let inside = mission.add_node(task);
        mission.add_edge(container, inside, EdgeKind::Contains.into());
    }
    Ok(())
}

fn read_contents(node: &DotNode, warnings: &mut DotWarnings) -> Vec<RoomContent> {
    // Our own files name the task.
    if let Some(task) = node.attributes.value("task") {
        return vec![RoomContent::new(task)];
    }
    // With no label, a name such as `start` serves as one.
    if node.attributes.value("label").is_none() && node.name.len() >= MIN_MEANINGFUL_NAME {
        return RoomContent::from_word(&node.name).into_iter().collect();
    }
    let mut contents = Vec::new();
    for word in label_words(&node.attributes) {
        if let Some(content) = RoomContent::from_word(word) {
            contents.push(content);
        } else {
            let place = format!("room {}", node.name);
            warnings.add_unknown_word(&place, &node.attributes, word, RoomContent::suggested_words());
            contents.extend(read_two_letters(word).unwrap_or_default());
        }
    }
    contents
}

/// Reads `ep` as `e,p` with the comma forgotten. The start and the goal are never guessed at.
fn read_two_letters(word: &str) -> Option<Vec<RoomContent>> {
    if word.len() != 2 || word.contains(['s', 't']) {
        return None;
    }
    word.chars().map(|letter| RoomContent::from_word(&letter.to_string())).collect()
}

/// Keeps only the first of a task or, if there is none, adds one to the room with the index `fallback`.
fn ensure_exactly_one(
    unique: &UniqueTask,
    fallback: usize,
    rooms: &mut [LabelledRoom<'_>],
    warnings: &mut DotWarnings,
) {
    let UniqueTask { task, word, substitute } = *unique;
    let mut found = false;
    for room in rooms.iter_mut() {
        for content in room.contents.iter_mut().filter(|content| content.task.as_str() == task) {
            if found {
                warnings.add(format!("room {} is a second {word}; the first is used", room.node.name));
                content.task = substitute.into();
            }
            found = true;
        }
    }
    if !found {
        let room = &mut rooms[fallback];
        warnings.add(format!("no room is labelled `{word}`, so room {} is used", room.node.name));
        room.contents.push(RoomContent::new(task));
    }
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
        copy_attributes(attributes, &mut main.attributes);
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
