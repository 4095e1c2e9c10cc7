//! The things that stand on a level's tiles.

use crate::base::geometry::{Dir, Pos};
use crate::base::name::{Symbol, id_type, name_type};

name_type! {
    /// Something that the player can hold, such as `red key`.
    Item
}

name_type! {
    /// What ties switches to the barriers that they work.
    Channel
}

name_type! {
    /// The name of a room.
    RoomId
}

id_type! {
    /// An entity's place in its level's list.
    EntityId
}

/// A thing on a tile.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Entity {
    /// Its tile, which no other entity shares.
    pub at: Pos,
    /// What it is and does.
    pub kind: EntityKind,
    /// What to call it, such as `guardian`.
    pub name: Option<String>,
    /// The room that it stands in.
    pub room: Option<RoomId>,
    /// Fields that mean nothing to the proof, kept for whoever wrote them.
    pub(crate) extra: serde_json::Map<String, serde_json::Value>,
}

impl Entity {
    pub(crate) fn new(at: Pos, kind: EntityKind) -> Self {
        Self { at, kind, name: None, room: None, extra: Default::default() }
    }

    /// Its name, or else its type.
    pub(crate) fn title(&self) -> &str {
        self.name.as_deref().unwrap_or(self.kind.type_name())
    }
}

/// What an entity does when the player moves into it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum EntityKind {
    /// Gives its item, once.
    Key {
        /// The item.
        gives: Item,
    },
    /// As a key, but it stays where it is.
    Lever {
        /// The item.
        gives: Item,
    },
    /// For the proof, stands still and is beaten by stepping on it.
    Monster {
        /// What it drops.
        gives: Option<Item>,
    },
    /// Stays open once it is entered.
    Door {
        /// All of these must be held. An item may be named more than once.
        needs: Vec<Item>,
        /// Whether opening it spends them.
        consumes: bool,
        /// Whether it looks like wall.
        secret: bool,
    },
    /// A one-way passage.
    Valve {
        /// The only move that enters or leaves it.
        dir: Dir,
    },
    /// Flips a channel, and leaves the player in place.
    Switch {
        /// The channel, which starts `false`.
        channel: Channel,
    },
    /// Can be entered only while a channel has a certain value.
    Barrier {
        /// The channel.
        channel: Channel,
        /// The value.
        open_when: bool,
    },
    /// Moves the player.
    Stairs {
        /// Where to. Nothing is triggered there.
        to: Pos,
    },
    /// A reward.
    Treasure,
    /// Heals.
    Potion,
    /// Hurts.
    Trap,
    /// Any other type. It has no effect on the proof.
    #[non_exhaustive]
    Other {
        /// The type's name.
        name: Symbol,
    },
}

impl EntityKind {
    /// The `type` in a level file.
    pub fn type_name(&self) -> &str {
        match self {
            Self::Key { .. } => "key",
            Self::Lever { .. } => "lever",
            Self::Monster { .. } => "monster",
            Self::Door { .. } => "door",
            Self::Valve { .. } => "valve",
            Self::Switch { .. } => "switch",
            Self::Barrier { .. } => "barrier",
            Self::Stairs { .. } => "stairs",
            Self::Treasure => "treasure",
            Self::Potion => "potion",
            Self::Trap => "trap",
            Self::Other { name } => name.as_str(),
        }
    }

    /// The kind of this name, among those that need no fields.
    pub(crate) fn from_type_name(name: &str) -> Self {
        let known = [Self::Monster { gives: None }, Self::Treasure, Self::Potion, Self::Trap];
        known
            .into_iter()
            .find(|kind| kind.type_name() == name)
            .unwrap_or_else(|| Self::Other { name: name.into() })
    }

    pub(crate) fn door(secret: bool) -> Self {
        Self::Door { needs: Vec::new(), consumes: false, secret }
    }

    pub(crate) fn gives(&self) -> Option<&Item> {
        match self {
            Self::Key { gives } | Self::Lever { gives } => Some(gives),
            Self::Monster { gives } => gives.as_ref(),
            _ => None,
        }
    }

    pub(crate) fn channel(&self) -> Option<&Channel> {
        match self {
            Self::Switch { channel } | Self::Barrier { channel, .. } => Some(channel),
            _ => None,
        }
    }

    pub(crate) fn needs(&self) -> &[Item] {
        match self {
            Self::Door { needs, .. } => needs,
            _ => &[],
        }
    }

    /// Whether it is a lock, a valve or a barrier.
    pub(crate) fn is_gate(&self) -> bool {
        !self.needs().is_empty() || matches!(self, Self::Valve { .. } | Self::Barrier { .. })
    }
}

/// "red key", or "lever x2 and bow".
pub fn list_items<'a>(items: impl IntoIterator<Item = &'a Item>) -> String {
    let mut counts: Vec<(&Item, usize)> = Vec::new();
    for item in items {
        match counts.iter_mut().find(|(known, _)| *known == item) {
            Some((_, count)) => *count += 1,
            None => counts.push((item, 1)),
        }
    }
    let spell = |&(item, count): &(&Item, usize)| {
        if count == 1 { item.to_string() } else { format!("{item} x{count}") }
    };
    counts.iter().map(spell).collect::<Vec<_>>().join(" and ")
}
