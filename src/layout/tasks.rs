//! What the symbols of a mission mean: a step's `tasks` table.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::name::Symbol;
use crate::level::entity::Item;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Start,
    Goal,
}

#[derive(Clone, Debug, Default)]
pub struct Meaning {
    pub role: Option<Role>,
    /// Entity types. The first carries the item, if the task unlocks anything.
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
}

impl Meaning {
    pub fn is_switch(&self) -> bool {
        self.holds.first().is_some_and(|first| first.as_str() == "switch")
    }
}

#[derive(Clone, Debug, Default)]
pub struct Tasks {
    meanings: Vec<(Symbol, Meaning)>,
    plain: Meaning,
}

impl Tasks {
    pub fn read(step: &Node) -> Result<Self> {
        let mut tasks = Self::default();
        for entry in step.table("tasks")? {
            let node = entry
                .node
                .allow_keys(&["role", "holds", "name", "items", "spent", "secret", "private", "crosses"])?;
            let flag = |key| node.optional(key, Node::boolean).map(Option::unwrap_or_default);
            let meaning = Meaning {
                role: node.optional("role", |role| {
                    role.choice("role", &[("start", Role::Start), ("goal", Role::Goal)])
                })?,
                holds: node.list_of("holds", |thing| match thing.text()? {
                    "door" | "valve" | "barrier" | "stairs" => {
                        Err(thing.error("this belongs between rooms, not in one"))
                    }
                    name => Ok(name.into()),
                })?,
                name: node.optional("name", Node::text)?.map(str::to_owned),
                items: node.list_of("items", |item| item.text().map(Item::from))?,
                spent: flag("spent")?,
                secret: flag("secret")?,
                private: flag("private")?,
                crosses: node.optional("crosses", Node::text)?.map(str::to_owned),
            };
            tasks.meanings.push((entry.key.as_str().into(), meaning));
        }
        Ok(tasks)
    }

    /// A symbol that is not listed is an empty room.
    pub fn meaning(&self, symbol: &Symbol) -> &Meaning {
        self.meanings.iter().find(|(known, _)| known == symbol).map_or(&self.plain, |(_, meaning)| meaning)
    }
}
