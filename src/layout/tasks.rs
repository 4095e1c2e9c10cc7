//! What the symbols of a mission mean: a step's `tasks` table.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::name::Symbol;
use crate::level::entity::{EntityType, Item};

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
    /// The types of the entities in its room, which may be a designer's own. The first carries the item,
    /// if the task unlocks anything.
    pub holds: Vec<Symbol>,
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
    /// Whether no later room may lie in front of the wall that its room is entered by.
    pub front: bool,
}

impl TaskMeaning {
    const KEYS: &[&str] =
        &["role", "holds", "name", "items", "spent", "secret", "private", "crosses", "gate", "front"];

    fn read(node: &Node) -> Result<Self> {
        let node = node.allow_keys(Self::KEYS)?;
        let flag = |key| node.optional(key, Node::boolean).map(Option::unwrap_or_default);
        let roles = [("start", TaskRole::Start), ("goal", TaskRole::Goal)];
        Ok(Self {
            role: node.optional("role", |role| role.choice("role", &roles))?,
            holds: node.list_of("holds", read_held_type)?,
            name: node.optional("name", Node::text)?.map(str::to_owned),
            items: node.list_of("items", |item| item.text().map(Item::from))?,
            spent: flag("spent")?,
            secret: flag("secret")?,
            private: flag("private")?,
            front: flag("front")?,
            gate: node.optional("gate", Node::text)?.map(str::to_owned),
            crosses: node.optional("crosses", Node::text)?.map(str::to_owned),
        })
    }

    /// The type of the first thing that it holds, unless that is a designer's own.
    pub fn first_held_type(&self) -> Option<EntityType> {
        EntityType::named(self.holds.first()?.as_str())
    }
}

fn read_held_type(node: &Node) -> Result<Symbol> {
    let name = node.text()?;
    if EntityType::named(name).is_some_and(|known| !EntityType::HOLDABLE.contains(&known)) {
        return Err(node.error("this belongs between rooms, not in one"));
    }
    Ok(name.into())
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

    /// A symbol that is not listed is an empty room.
    pub fn meaning(&self, symbol: &Symbol) -> &TaskMeaning {
        match self.meanings.iter().find(|(listed, _)| listed == symbol) {
            Some((_, meaning)) => meaning,
            None => &self.empty_room,
        }
    }
}
