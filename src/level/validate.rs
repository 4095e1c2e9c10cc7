//! What every level must satisfy, wherever it comes from. The rest of the crate relies on it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Level;
use super::entity::{Entity, EntityKind, Item};
use super::terrain::Terrain;
use crate::base::error::{Error, Result};
use crate::base::geometry::{Pos, Rect};
use crate::base::limits;

/// The part of a level that is at fault, so that a parser can point at its place in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LevelPart {
    Map,
    Start,
    Goal,
    /// By index in its list, as are the next two.
    Entity(usize),
    Room(usize),
    Link(usize),
}

#[derive(Debug)]
pub struct Flaw {
    pub part: LevelPart,
    pub error: Error,
}

/// The first flaw of `level`, if it has one.
pub fn check(level: &Level) -> std::result::Result<(), Flaw> {
    let blame = |part| move |error| Flaw { part, error };
    check_map(level).map_err(blame(LevelPart::Map))?;
    check_end(level, level.start, "start").map_err(blame(LevelPart::Start))?;
    check_end(level, level.goal, "goal").map_err(blame(LevelPart::Goal))?;

    let mut taken = FxHashSet::default();
    let mut channels = FxHashSet::default();
    let mut flipping_keys = 0;
    let opened_terrain: FxHashMap<&Item, &Terrain> = level
        .legend
        .iter()
        .flat_map(|terrain| terrain.needs.iter().map(move |item| (item, terrain)))
        .collect();
    for (index, entity) in level.entities.iter().enumerate() {
        let blame = blame(LevelPart::Entity(index));
        check_entity(level, entity).map_err(blame)?;
        if let Some(shared) = entity.area().tiles().find(|&at| !taken.insert(at)) {
            let error = Error::input(format!("a second entity at {shared}"));
            return Err(blame(error.hint("a tile holds at most one")));
        }
        channels.extend(entity.channel());
        // Whether such a key has been taken is kept as a channel of its own.
        flipping_keys += usize::from(entity.flips.is_some());
        limits::CHANNELS.check(channels.len() + flipping_keys).map_err(blame)?;
        check_spending(entity, &opened_terrain).map_err(blame)?;
    }
    for (index, room) in level.rooms.iter().enumerate() {
        check_inside(level, room.at).map_err(blame(LevelPart::Room(index)))?;
    }
    for (index, link) in level.links.iter().enumerate() {
        if let Some(doorway) = link.doorway() {
            check_area(level, doorway).map_err(blame(LevelPart::Link(index)))?;
        }
    }
    Ok(())
}

fn check_map(level: &Level) -> Result<()> {
    limits::GRID_SIDE.check(level.width().max(level.height()) as usize)?;
    for terrain in level.legend.iter() {
        terrain.check_needs()?;
    }
    // The search for the place is slower, so it waits until there is something to find.
    if level.legend.check(&level.map).is_ok() {
        return Ok(());
    }
    match level.map.iter().find(|(_, glyph)| !level.legend.knows(**glyph)) {
        Some((at, glyph)) => Err(Error::input(format!("`{glyph}` at {at} is not in the legend"))),
        None => Ok(()),
    }
}

fn check_end(level: &Level, at: Pos, what: &str) -> Result<()> {
    check_inside(level, at)?;
    if !level.is_walkable(at) {
        return Err(Error::input(format!("the {what} is on a tile that cannot be walked on")));
    }
    Ok(())
}

fn check_entity(level: &Level, entity: &Entity) -> Result<()> {
    let kind = &entity.kind;
    check_area(level, entity.area())?;
    if entity.is_large() && !kind.fills_doorway() {
        return Err(Error::input("only a door, a valve or a barrier can cover more than a tile"));
    }
    if entity.flips.is_some() && !kind.is_key_or_lever() {
        return Err(Error::input("only a key or a lever can have `flips`"));
    }
    limits::NEEDS.check(kind.needs().len())?;
    if let EntityKind::Stairs { to } = kind
        && !level.is_walkable(*to)
    {
        return Err(Error::input(format!("these stairs lead to {to}, which cannot be walked on")));
    }
    Ok(())
}

/// A player who could lose what some terrain needs could be stranded in the middle of it.
fn check_spending(entity: &Entity, opened_terrain: &FxHashMap<&Item, &Terrain>) -> Result<()> {
    let EntityKind::Door { needs, consumes: true, .. } = &entity.kind else { return Ok(()) };
    match needs.iter().find_map(|item| opened_terrain.get_key_value(item)) {
        Some((item, terrain)) => {
            Err(Error::input(format!("this door spends `{item}`, which {} needs", terrain.name))
                .hint("an item that opens terrain must be kept for good"))
        }
        None => Ok(()),
    }
}

/// The tiles of a gate or a doorway.
pub fn check_area(level: &Level, area: Rect) -> Result<()> {
    check_inside(level, area.min)?;
    if area.width() < 1 || area.height() < 1 {
        return Err(Error::input(format!("a size of {} covers no tile", area.size())));
    }
    limits::GATE_SIDE.check(area.width().max(area.height()) as usize)?;
    check_inside(level, area.max - Pos::new(1, 1))
}

pub fn check_inside(level: &Level, at: Pos) -> Result<()> {
    if level.map.contains(at) {
        return Ok(());
    }
    Err(Error::input(format!("{at} is outside the map, which is {} by {}", level.width(), level.height())))
}

/// Stored levels were never held to this, so it is asked only of those built in code.
pub fn check_room_names(level: &Level) -> Result<()> {
    let mut names = FxHashSet::default();
    for room in &level.rooms {
        if !names.insert(&room.id) {
            return Err(Error::input(format!("two rooms are called `{}`", room.id)));
        }
    }
    for link in &level.links {
        if let Some(stranger) = [&link.from, &link.to].into_iter().find(|end| !names.contains(end)) {
            return Err(Error::input(format!("a link leads to `{stranger}`, which is not a room")));
        }
    }
    Ok(())
}
