//! Reads an entity from a table, in a level file or in a recipe.

use super::entity::{Entity, EntityKind, EntityType};
use super::fields::{take_field, take_flag};
use super::keys;
use crate::base::document::{FORMAT, Node, Value};
use crate::base::error::Result;
use crate::base::geometry::{Dir, Pos};

const DIRECTIONS: [(&str, Dir); 4] =
    [("N", Dir::North), ("E", Dir::East), ("S", Dir::South), ("W", Dir::West)];

/// `format` is that of the level that it is for.
pub fn read_entity(node: &Node, at: Pos, format: i64) -> Result<Entity> {
    let kind = read_entity_kind(node)?;
    let rule_keys = kind.entity_type().map(EntityType::keys).unwrap_or_default();
    let extra = node.custom_fields(&[rule_keys, &keys::ENTITY].concat(), rule_keys)?;
    let mut entity = Entity {
        name: node.optional("name", Node::text)?.map(str::to_owned),
        room: node.optional("room", read_name)?,
        extra,
        ..Entity::new(at, kind)
    };
    take_typed_fields(&mut entity);
    // In format 1, `size` and `flips` are custom fields like any other.
    if format > FORMAT
        && entity.kind.fills_doorway()
        && let Some(size) = node.optional("size", Node::pos)?
    {
        entity.size = size;
        entity.extra.shift_remove("size");
    }
    if format > FORMAT && entity.kind.is_key_or_lever() {
        entity.flips = node.optional("flips", read_name)?;
        entity.extra.shift_remove("flips");
    }
    Ok(entity)
}

/// These keys are not reserved, so each is a typed field only on the types that mossgate writes it for.
/// A chest's `terrain` or a shop's `stocked` is its designer's own.
fn take_typed_fields(entity: &mut Entity) {
    match entity.kind {
        EntityKind::Door { .. } => {
            entity.crosses = take_field(&mut entity.extra, "terrain");
            entity.between = take_field(&mut entity.extra, "between");
        }
        EntityKind::Valve { .. } | EntityKind::Barrier { .. } => {
            entity.between = take_field(&mut entity.extra, "between");
        }
        EntityKind::Monster { .. } | EntityKind::Trap => {
            entity.stocked = take_flag(&mut entity.extra, "stocked");
        }
        _ => {}
    }
}

fn read_entity_kind(node: &Node) -> Result<EntityKind> {
    let type_node = node.require("type")?;
    let type_name = type_node.text()?;
    Ok(match EntityType::named(type_name) {
        Some(EntityType::Key) => EntityKind::Key { gives: read_name(node.require("gives")?)? },
        Some(EntityType::Lever) => EntityKind::Lever { gives: read_name(node.require("gives")?)? },
        Some(EntityType::Monster) => EntityKind::Monster { gives: node.optional("gives", read_name)? },
        Some(EntityType::Door) => EntityKind::Door {
            needs: node.list_of("needs", read_name)?,
            consumes: read_flag(node, "consumes")?,
            secret: read_flag(node, "secret")?,
        },
        Some(EntityType::Valve) => {
            EntityKind::Valve { dir: node.require("dir")?.choice("direction", &DIRECTIONS)? }
        }
        Some(EntityType::Switch) => EntityKind::Switch { channel: read_name(node.require("channel")?)? },
        Some(EntityType::Barrier) => EntityKind::Barrier {
            channel: read_name(node.require("channel")?)?,
            open_when: node.require("open_when")?.boolean()?,
        },
        Some(EntityType::Stairs) => EntityKind::Stairs { to: node.require("to")?.pos()? },
        Some(EntityType::Treasure | EntityType::Potion | EntityType::Trap | EntityType::Checkpoint)
        | None => {
            keys::check_type_name(type_name, |key| node.get(key).is_some())
                .map_err(|error| error.at(&type_node.span))?;
            EntityKind::from_type_name(type_name)
        }
    })
}

/// An absent flag is false.
pub fn read_flag(table: &Node, key: &str) -> Result<bool> {
    Ok(table.optional(key, Node::boolean)?.unwrap_or(false))
}

/// A name, which a person may well write as a bare number.
pub fn read_name<T: for<'a> From<&'a str>>(node: &Node) -> Result<T> {
    match (node.whole(), &node.value) {
        (Some(number), _) => Ok(T::from(&number.to_string())),
        (None, Value::Unsigned(number)) => Ok(T::from(&number.to_string())),
        _ => node.text().map(T::from),
    }
}
