//! The last check on a level built in code: that its files read back as the same level.
//!
//! A program can put anything in a custom field, and a file cannot hold everything. Asking the readers
//! themselves, and not a copy of their rules, means that no level is written that cannot be read.

use serde_json::Value;

use super::{json, toml};
use crate::base::document::{Fields, Node};
use crate::base::error::{Error, Result, Source};
use crate::level::builder::LevelBuilder;
use crate::level::entity::{Entity, EntityType};
use crate::level::entity_table::read_entity;
use crate::level::terrain::Terrain;
use crate::level::{Level, Link, Room, keys};

impl LevelBuilder {
    /// The finished level. The builder is left as it was, to change and build again.
    ///
    /// This writes and reads the level twice, so make a batch of changes and build once.
    ///
    /// # Errors
    /// The first mistake made with the builder, such as a tile outside the map, or the first part of the
    /// level that would not read back unchanged from its JSON or TOML file.
    pub fn build(&self) -> Result<Level> {
        let level = self.assemble()?;
        check_reserved_keys(&level)?;
        let fields = json::level_fields(&level);
        // TOML goes first, since its errors quote the line at fault.
        check_reads_back(&level, "level.toml", &toml::write(&fields))?;
        check_reads_back(&level, "level.json", &Value::from(fields).to_string())?;
        Ok(level)
    }
}

/// A part of a level that has custom fields.
trait FilePart: PartialEq {
    /// What an error calls it.
    fn describe(&self) -> String;
    fn custom_fields(&self) -> &Fields;
    fn is_reserved(&self, key: &str) -> bool;
}

impl FilePart for Level {
    fn describe(&self) -> String {
        "the level".to_owned()
    }

    fn custom_fields(&self) -> &Fields {
        &self.extra
    }

    fn is_reserved(&self, key: &str) -> bool {
        keys::LEVEL.contains(&key)
    }
}

impl FilePart for Terrain {
    fn describe(&self) -> String {
        format!("the terrain `{}`", self.glyph)
    }

    fn custom_fields(&self) -> &Fields {
        &self.extra
    }

    fn is_reserved(&self, key: &str) -> bool {
        // A legend's entry with a `type` is an entity.
        keys::TERRAIN.contains(&key) || key == "type"
    }
}

impl FilePart for Entity {
    fn describe(&self) -> String {
        format!("the {} at {}", self.kind.type_name(), self.at)
    }

    fn custom_fields(&self) -> &Fields {
        &self.extra
    }

    fn is_reserved(&self, key: &str) -> bool {
        let rule_keys = self.kind.entity_type().map(EntityType::keys).unwrap_or_default();
        keys::ENTITY.contains(&key) || rule_keys.contains(&key)
    }
}

impl FilePart for Room {
    fn describe(&self) -> String {
        format!("the room `{}`", self.id)
    }

    fn custom_fields(&self) -> &Fields {
        &self.extra
    }

    fn is_reserved(&self, key: &str) -> bool {
        keys::ROOM.contains(&key)
    }
}

impl FilePart for Link {
    fn describe(&self) -> String {
        format!("the link from `{}` to `{}`", self.from, self.to)
    }

    fn custom_fields(&self) -> &Fields {
        &self.extra
    }

    fn is_reserved(&self, key: &str) -> bool {
        keys::LINK.contains(&key)
    }
}

/// Reading back would catch these too, but with an error about the field that was overwritten.
fn check_reserved_keys(level: &Level) -> Result<()> {
    check_keys_of([level])?;
    check_keys_of(level.legend.iter())?;
    check_keys_of(&level.entities)?;
    check_keys_of(&level.rooms)?;
    check_keys_of(&level.links)
}

fn check_keys_of<'a, T: FilePart + 'a>(parts: impl IntoIterator<Item = &'a T>) -> Result<()> {
    for part in parts {
        if let Some(key) = part.custom_fields().keys().find(|key| part.is_reserved(key)) {
            let error = Error::input(format!("the custom field `{key}` has a reserved name"));
            return Err(error.hint("give it another name").context(part.describe()));
        }
    }
    Ok(())
}

fn check_reads_back(level: &Level, file_name: &str, text: &str) -> Result<()> {
    let copy = Level::parse(file_name, text).map_err(|error| explain_unreadable(level, error))?;
    for terrain in level.legend.iter() {
        compare(terrain, copy.legend.terrain(terrain.glyph))?;
    }
    compare_each(&level.entities, &copy.entities)?;
    compare_each(&level.rooms, &copy.rooms)?;
    compare_each(&level.links, &copy.links)?;
    compare(level, &copy)
}

/// Names the entity that the reader refuses, if it is one.
fn explain_unreadable(level: &Level, error: Error) -> Error {
    for entity in &level.entities {
        let text = Value::from(json::entity_fields(entity)).to_string();
        let node = Node::from_json(&Source::new("level.json", &text));
        if let Err(error) = node.and_then(|node| read_entity(&node, entity.at, level.format())) {
            return error.context(format!("{} would not read back", entity.describe()));
        }
    }
    error.context("the level would not read back")
}

fn compare_each<T: FilePart>(parts: &[T], copies: &[T]) -> Result<()> {
    for (part, copy) in parts.iter().zip(copies) {
        compare(part, copy)?;
    }
    Ok(())
}

fn compare<T: FilePart>(part: &T, copy: &T) -> Result<()> {
    if part == copy {
        return Ok(());
    }
    let (written, read) = (part.custom_fields(), copy.custom_fields());
    let Some(key) = written.keys().chain(read.keys()).find(|key| written.get(*key) != read.get(*key)) else {
        return Err(Error::input(format!("{} would not read back unchanged", part.describe())));
    };
    let hint = match (written.get(key), read.get(key)) {
        (Some(_), Some(value)) => format!("it would be read as {value}"),
        (Some(_), None) => "mossgate has a field of that name; give yours another".to_owned(),
        (None, _) => "it does not apply to this type of entity".to_owned(),
    };
    let error = Error::input(format!("the field `{key}` would not read back unchanged"));
    Err(error.hint(hint).context(part.describe()))
}
