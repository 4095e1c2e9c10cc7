//! What the symbols of a mission mean: a step's `tasks` table.

use crate::base::document::{Entry, Node, Value};
use crate::base::error::Result;
use crate::base::geometry::Pos;
use crate::base::name::Symbol;
use crate::level::NEWEST_FORMAT;
use crate::level::entity::{Entity, EntityKind, EntityType, Item};
use crate::level::entity_table::read_entity;

/// The entry whose `bookkeeping` holds for every node and edge.
const EVERY_TASK: &str = "*";

/// What a task's room is to the level as a whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TaskRole {
    Start,
    Goal,
}

/// What one symbol means.
#[derive(Clone, Debug, Default)]
pub struct TaskMeaning {
    pub role: Option<TaskRole>,
    /// The entities in its room, still without their tiles. The first carries the item, if the task
    /// unlocks anything.
    pub holds: Vec<Entity>,
    /// What to call the first.
    pub name: Option<String>,
    /// Names for its item. When they run out they are numbered.
    pub items: Vec<Item>,
    /// Whether all tasks of this kind give the same item, which locks use up.
    pub spent: bool,
    /// Whether its door looks like wall.
    pub secret: bool,
    /// Whether only its own successors may open off its room.
    pub private: bool,
    /// The terrain that its item crosses, which stands in place of its locks' doors.
    pub crosses: Option<String>,
    /// What to call the gates that lead into its room.
    pub gate: Option<String>,
    /// Whether a barrier into its room covers the last passage before it, and not the doorway.
    pub gate_fills: bool,
    /// Whether no later room may lie in front of the wall that its room is entered by.
    pub front: bool,
    /// The attributes of its nodes that only the rules use, and that no entity gets.
    bookkeeping: Vec<Symbol>,
}

impl TaskMeaning {
    const KEYS: &[&str] = &[
        "role",
        "holds",
        "name",
        "items",
        "spent",
        "secret",
        "private",
        "crosses",
        "gate",
        "gate_fills",
        "front",
        "bookkeeping",
    ];

    fn read(node: &Node) -> Result<Self> {
        let node = node.allow_keys(Self::KEYS)?;
        let flag = |key| node.optional(key, Node::boolean).map(Option::unwrap_or_default);
        let roles = [("start", TaskRole::Start), ("goal", TaskRole::Goal)];
        Ok(Self {
            role: node.optional("role", |role| role.choice("role", &roles))?,
            holds: read_holds(node)?,
            name: node.optional("name", Node::text)?.map(str::to_owned),
            items: node.list_of("items", |item| item.text().map(Item::from))?,
            spent: flag("spent")?,
            secret: flag("secret")?,
            private: flag("private")?,
            gate_fills: flag("gate_fills")?,
            front: flag("front")?,
            gate: node.optional("gate", Node::text)?.map(str::to_owned),
            crosses: node.optional("crosses", Node::text)?.map(str::to_owned),
            bookkeeping: node.list_of("bookkeeping", |name| name.text().map(Symbol::from))?,
        })
    }

    /// The type of the first thing that it holds, unless that is a designer's own.
    pub fn first_held_type(&self) -> Option<EntityType> {
        EntityType::named(self.holds.first()?.kind.type_name())
    }

    /// The item or channel that the table of its first entity names.
    pub fn own_item(&self) -> Option<Item> {
        let kind = &self.holds.first()?.kind;
        kind.gives().cloned().or_else(|| kind.channel().map(|channel| channel.as_str().into()))
    }
}

/// Each is the name of a type, or a table as in a level file.
fn read_holds(task: &Node) -> Result<Vec<Entity>> {
    let mut entities = Vec::new();
    for node in task.get("holds").map_or(&[][..], Node::items) {
        let type_node = if matches!(node.value, Value::Table(_)) { node.require("type")? } else { node };
        let type_name = type_node.text()?;
        if EntityType::named(type_name).is_some_and(|known| !EntityType::HOLDABLE.contains(&known)) {
            return Err(type_node.error("this belongs between rooms, not in one"));
        }
        if let Some(place) = node.get("at").or(node.get("room")) {
            return Err(place.error("the layout chooses where a task's entities go").hint("leave this out"));
        }
        let plain = Entity::new(Pos::default(), EntityKind::from_type_name(type_name));
        entities.push(match node.value {
            Value::Table(_) if entities.is_empty() => read_first_held(node, plain)?,
            Value::Table(_) => read_entity(node, Pos::default(), NEWEST_FORMAT)?,
            _ => plain,
        });
    }
    Ok(entities)
}

/// A task's first key, lever or switch need not say what it gives, since the mission does. Until then it
/// has the kind of `plain`.
fn read_first_held(table: &Node, plain: Entity) -> Result<Entity> {
    let rule_keys = EntityType::named(plain.kind.type_name()).map(EntityType::keys).unwrap_or_default();
    let Some(&missing) = rule_keys.iter().find(|key| table.get(key).is_none()) else {
        return read_entity(table, Pos::default(), NEWEST_FORMAT);
    };
    table.custom_fields(&[], &[missing])?;
    let stand_in = table.require("type")?.clone();
    let mut entries = table.entries()?.to_vec();
    entries.push(Entry { key: missing.to_owned(), key_span: table.span.clone(), node: stand_in });
    let completed = Node { span: table.span.clone(), value: Value::Table(entries) };
    Ok(Entity { kind: plain.kind, ..read_entity(&completed, Pos::default(), NEWEST_FORMAT)? })
}

/// The meanings of all symbols.
#[derive(Clone, Debug, Default)]
pub struct TaskTable {
    meanings: Vec<(Symbol, TaskMeaning)>,
    empty_room: TaskMeaning,
}

impl TaskTable {
    pub fn read(step: &Node) -> Result<Self> {
        let mut table = Self::default();
        for entry in step.table("tasks")? {
            table.meanings.push((entry.key.as_str().into(), TaskMeaning::read(&entry.node)?));
        }
        Ok(table)
    }

    /// The attributes that stay off the entities of a task or, with `None`, off the gate of an edge.
    pub fn bookkeeping(&self, task: Option<&TaskMeaning>) -> Vec<Symbol> {
        let meanings = task.into_iter().chain([self.meaning(&EVERY_TASK.into())]);
        meanings.flat_map(|meaning| meaning.bookkeeping.clone()).collect()
    }

    /// A symbol that is not listed is an empty room.
    pub fn meaning(&self, symbol: &Symbol) -> &TaskMeaning {
        match self.meanings.iter().find(|(listed, _)| listed == symbol) {
            Some((_, meaning)) => meaning,
            None => &self.empty_room,
        }
    }
}
