//! The things that stand on a level's tiles.

use super::RoomId;
use super::fields::custom_fields;
use crate::base::document::Fields;
use crate::base::geometry::{Dir, Pos, Rect};
use crate::base::name::{Symbol, id_type, name_type};

name_type! {
    /// Something that the player can hold, such as `red key`.
    Item
}

name_type! {
    /// What ties switches to the barriers that they work.
    Channel
}

id_type! {
    /// An entity's place in its level's list.
    EntityId
}

pub const ONE_TILE: Pos = Pos::new(1, 1);

/// A thing on a tile.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Entity {
    /// Its tile, which no other entity shares. For a wide gate, the top left of its [`area`](Self::area).
    pub at: Pos,
    /// What it is and does.
    pub kind: EntityKind,
    /// For a key or a lever, a channel that taking it also flips, once.
    pub flips: Option<Channel>,
    /// What to call it, such as `guardian`.
    pub name: Option<String>,
    /// The room that it stands in.
    pub room: Option<RoomId>,
    /// For a door that stands for an obstacle, what it is, such as `deep water`. `terrain` in a file.
    pub crosses: Option<String>,
    /// For a gate, the rooms on either side.
    pub between: Option<[RoomId; 2]>,
    /// Whether it was put here to match a difficulty, and so may be taken away when that changes.
    pub stocked: bool,
    /// Tiles across and down.
    pub(crate) size: Pos,
    pub(crate) extra: Fields,
}

custom_fields!(Entity, settable);

impl Entity {
    /// An entity with no name and no room.
    pub fn new(at: Pos, kind: EntityKind) -> Self {
        Self {
            at,
            kind,
            flips: None,
            name: None,
            room: None,
            crosses: None,
            between: None,
            stocked: false,
            size: ONE_TILE,
            extra: Fields::new(),
        }
    }

    /// Makes a door, valve or barrier cover a rectangle from `at`. A door still opens, and is paid for,
    /// once. A level with such a gate is written in format 2.
    #[must_use]
    pub fn with_size(mut self, width: i32, height: i32) -> Self {
        self.size = Pos::new(width, height);
        self
    }

    /// The tiles that it covers: just `at`, unless it is a wide gate.
    pub fn area(&self) -> Rect {
        Rect::new(self.at, self.size.x, self.size.y)
    }

    /// The channel that it flips or depends on.
    pub(crate) fn channel(&self) -> Option<&Channel> {
        self.kind.channel().or(self.flips.as_ref())
    }

    pub(crate) fn is_large(&self) -> bool {
        self.size != ONE_TILE
    }

    /// The same entity, moved and sized to cover `area`.
    pub(crate) fn covering(self, area: Rect) -> Self {
        Self { at: area.min, size: area.size(), ..self }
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

/// The values of `type` that mossgate knows: an [`EntityKind`] without its fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EntityType {
    Key,
    Lever,
    Monster,
    Door,
    Valve,
    Switch,
    Barrier,
    Stairs,
    Treasure,
    Potion,
    Trap,
    /// Programs know it as [`EntityKind::Other`], so it has no variant there.
    Checkpoint,
}

impl EntityType {
    pub const ALL: [Self; 12] = [
        Self::Key,
        Self::Lever,
        Self::Monster,
        Self::Door,
        Self::Valve,
        Self::Switch,
        Self::Barrier,
        Self::Stairs,
        Self::Treasure,
        Self::Potion,
        Self::Trap,
        Self::Checkpoint,
    ];
    /// Those that a task can put in its room.
    pub const HOLDABLE: [Self; 8] = [
        Self::Key,
        Self::Lever,
        Self::Switch,
        Self::Monster,
        Self::Treasure,
        Self::Potion,
        Self::Trap,
        Self::Checkpoint,
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|known| known.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Key => "key",
            Self::Lever => "lever",
            Self::Monster => "monster",
            Self::Door => "door",
            Self::Valve => "valve",
            Self::Switch => "switch",
            Self::Barrier => "barrier",
            Self::Stairs => "stairs",
            Self::Treasure => "treasure",
            Self::Potion => "potion",
            Self::Trap => "trap",
            Self::Checkpoint => "checkpoint",
        }
    }

    /// The keys in a level file that say what it does.
    pub fn keys(self) -> &'static [&'static str] {
        match self {
            Self::Key | Self::Lever | Self::Monster => &["gives"],
            Self::Door => &["needs", "consumes", "secret"],
            Self::Valve => &["dir"],
            Self::Switch => &["channel"],
            Self::Barrier => &["channel", "open_when"],
            Self::Stairs => &["to"],
            Self::Treasure | Self::Potion | Self::Trap | Self::Checkpoint => &[],
        }
    }
}

impl EntityKind {
    /// The `type` in a level file.
    pub fn type_name(&self) -> &str {
        match self {
            Self::Other { name } => name.as_str(),
            known => known.entity_type().map_or("", EntityType::name),
        }
    }

    /// `None` for a designer's own type.
    pub(crate) fn entity_type(&self) -> Option<EntityType> {
        Some(match self {
            Self::Key { .. } => EntityType::Key,
            Self::Lever { .. } => EntityType::Lever,
            Self::Monster { .. } => EntityType::Monster,
            Self::Door { .. } => EntityType::Door,
            Self::Valve { .. } => EntityType::Valve,
            Self::Switch { .. } => EntityType::Switch,
            Self::Barrier { .. } => EntityType::Barrier,
            Self::Stairs { .. } => EntityType::Stairs,
            Self::Treasure => EntityType::Treasure,
            Self::Potion => EntityType::Potion,
            Self::Trap => EntityType::Trap,
            Self::Other { name } if name.as_str() == EntityType::Checkpoint.name() => EntityType::Checkpoint,
            Self::Other { .. } => return None,
        })
    }

    pub(crate) fn is_checkpoint(&self) -> bool {
        self.entity_type() == Some(EntityType::Checkpoint)
    }

    /// The kind with this `type` and no other fields: `monster`, `treasure`, `potion`, `trap`, or else
    /// [`Self::Other`], for a type of your own such as `chest`.
    pub fn from_type_name(name: &str) -> Self {
        match EntityType::named(name) {
            Some(EntityType::Monster) => Self::Monster { gives: None },
            Some(EntityType::Treasure) => Self::Treasure,
            Some(EntityType::Potion) => Self::Potion,
            Some(EntityType::Trap) => Self::Trap,
            _ => Self::Other { name: name.into() },
        }
    }

    /// A door with no lock.
    pub(crate) fn door(secret: bool) -> Self {
        Self::Door { needs: Vec::new(), consumes: false, secret }
    }

    /// The item that it gives, if it is a key, a lever or a monster that carries one.
    pub fn gives(&self) -> Option<&Item> {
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

    /// The items that it needs, if it is a door.
    pub fn needs(&self) -> &[Item] {
        match self {
            Self::Door { needs, .. } => needs,
            _ => &[],
        }
    }

    pub(crate) fn is_key_or_lever(&self) -> bool {
        matches!(self, Self::Key { .. } | Self::Lever { .. })
    }

    /// Whether it is a door, a valve or a barrier. Only these can cover more than a tile.
    pub(crate) fn fills_doorway(&self) -> bool {
        matches!(self, Self::Door { .. } | Self::Valve { .. } | Self::Barrier { .. })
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
    let with_count = |&(item, count): &(&Item, usize)| {
        if count == 1 { item.to_string() } else { format!("{item} x{count}") }
    };
    counts.iter().map(with_count).collect::<Vec<_>>().join(" and ")
}
