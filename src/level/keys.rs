//! The keys that a level file reserves. The parser and the builder both go by these lists.

use super::entity::EntityType;
use crate::base::error::{Error, Result, nearest};

pub const LEVEL: [&str; 13] = [
    "format", "kind", "map", "legend", "start", "goal", "entities", "rooms", "links", "mission", "solution",
    "recipe", "seed",
];
/// Where one of these is absent, a custom field that is nearly its name is taken for a misspelling.
pub const LEVEL_OPTIONAL: [&str; 4] = ["legend", "entities", "start", "goal"];
/// Each type adds its own: see [`EntityType::keys`].
pub const ENTITY: [&str; 4] = ["type", "at", "name", "room"];
pub const ROOM: [&str; 2] = ["id", "at"];
pub const LINK: [&str; 4] = ["from", "to", "gated", "at"];
pub const TERRAIN: [&str; 4] = ["name", "walkable", "opaque", "colour"];
pub const TERRAIN_OPTIONAL: [&str; 2] = ["opaque", "colour"];

/// An entity may be of any type, but a misspelling such as `dor` with a `needs` must not pass for scenery.
pub fn check_type_name(name: &str, has_key: impl Fn(&str) -> bool) -> Result<()> {
    const RULE_KEYS: [&str; 5] = ["gives", "needs", "dir", "channel", "to"];
    let with_rules =
        || EntityType::ALL.into_iter().filter(|known| !known.keys().is_empty()).map(EntityType::name);
    if RULE_KEYS.into_iter().any(has_key) && nearest(name, with_rules()).is_some() {
        return Err(Error::unknown("type", name, with_rules()));
    }
    Ok(())
}
