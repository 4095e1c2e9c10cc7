//! Mends what an edit in Tiled leaves stale: the properties that say where things are.

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Value, json};

use super::level::role;
use super::object::MapObject;
use crate::base::document::Fields;
use crate::base::error::Error;
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;
use crate::base::random::hash;
use crate::level::entity::{Entity, EntityKind};
use crate::level::terrain::WALL;
use crate::level::{Level, RoomId};

/// The map's property that holds its [`digest`].
pub const DIGEST: &str = "mossgate:digest";

/// Tells whether terrain or entities have changed since a map was written. If not, nothing is mended, so
/// a level reads back as it was, however odd its rooms and links are.
pub fn digest(level: &Level) -> String {
    let terrain = level.map.cells().iter().flat_map(|&glyph| u32::from(glyph).to_le_bytes());
    let has_rule = |entity: &Entity| entity.kind.is_gate() || has_idle_flips(entity);
    let entities: Vec<_> = level.entities.iter().map(|entity| (entity.area(), has_rule(entity))).collect();
    format!("{:016x}", hash(terrain.chain(json!(entities).to_string().bytes())))
}

/// Resizing a map moves its objects, but not the tiles that their properties name. An outline has both a
/// place and `bounds`, so the outlines tell how far, if they all agree.
pub fn shift_since_saved(objects: &[MapObject]) -> Pos {
    let mut drawn: FxHashMap<(Option<&str>, &str), Rect> = FxHashMap::default();
    for outline in objects.iter().filter(|object| role(object) == "outline") {
        if let Some(bounds) = outline.properties.text("bounds") {
            let area = drawn.entry((outline.properties.text("room"), bounds)).or_insert(outline.area);
            *area = area.union(outline.area);
        }
    }
    // The outlines alone may have been moved.
    let by_room: FxHashMap<&str, Rect> =
        drawn.iter().filter_map(|((room, _), area)| Some(((*room)?, *area))).collect();
    let is_left_behind =
        |room: &MapObject| by_room.get(room.name.as_str()).is_some_and(|area| !area.contains(room.tile()));
    if objects.iter().filter(|object| role(object) == "room").any(is_left_behind) {
        return Pos::default();
    }
    let mut shifts = drawn.iter().map(|((_, bounds), area)| {
        let mut numbers = bounds.split(',').map(|number| number.trim().parse::<u16>().ok().map(i32::from));
        Some(area.min - Pos::new(numbers.next()??, numbers.next()??))
    });
    let first = shifts.next().flatten();
    first.filter(|_| shifts.all(|shift| shift == first)).unwrap_or_default()
}

/// Moves a list that starts with an x and a y.
pub fn shift_place(place: &mut Value, shift: Pos) {
    for (number, step) in place.as_array_mut().into_iter().flatten().zip([shift.x, shift.y]) {
        if let Some(whole) = number.as_i64() {
            *number = whole.saturating_add(step.into()).into();
        }
    }
}

pub fn shift_level_fields(fields: &mut Fields, shift: Pos) {
    for (list, key) in [("floors", "bounds"), ("windows", "at")] {
        let items = fields.get_mut(list).and_then(Value::as_array_mut).into_iter().flatten();
        for place in items.filter_map(|item| item.get_mut(key)) {
            shift_place(place, shift);
        }
    }
}

pub fn shift_room_fields(fields: &mut Fields, shift: Pos) {
    if let Some(bounds) = fields.get_mut("bounds") {
        shift_place(bounds, shift);
    }
    for run in fields.get_mut("tiles").and_then(Value::as_array_mut).into_iter().flatten() {
        shift_place(run, shift);
    }
}

pub fn bring_up_to_date(level: &mut Level, warn: &mut dyn FnMut(Error)) {
    if !level.rooms.is_empty() && level.rooms.iter().all(|room| !room.tiles.is_empty()) {
        update_rooms(level);
    }
    update_gates(level);
    check_stairs(level, warn);
    for key in level.entities.iter().filter(|entity| has_idle_flips(entity)) {
        let message = format!("the `flips` of {} has no effect in format 1", level.describe(key));
        warn(Error::input(message).hint("set the map's property `format` to 2"));
    }
}

/// In format 1, `flips` is a custom field.
fn has_idle_flips(entity: &Entity) -> bool {
    entity.kind.is_key_or_lever() && entity.extra.contains_key("flips")
}

/// Rooms lose the tiles that are now wall and gain those that were dug, and entities the room they are in.
fn update_rooms(level: &mut Level) {
    let mut owners = level.room_of_each_tile();
    let listed = (0..).zip(&level.rooms).flat_map(|(index, room)| room.tiles().map(move |at| (index, at)));
    for (index, at) in listed.take(level.map.cells().len()).filter(|&(_, at)| level.map[at] != WALL) {
        owners[at].get_or_insert(index);
    }
    level.set_room_extents(|at| owners[at].map(|index| index as usize));

    let doorways = link_of_each_tile(level);
    for entity in
        level.entities.iter_mut().filter(|entity| entity.room.is_some() && doorways[entity.at].is_none())
    {
        entity.room = owners[entity.at].map(|index| level.rooms[index as usize].id.clone());
    }
}

/// By tile, the index of the link whose doorway it is.
fn link_of_each_tile(level: &Level) -> Grid<Option<u32>> {
    let mut links = level.map.map(|_| None);
    for (index, link) in (0..).zip(&level.links) {
        for at in link.doorway().into_iter().flat_map(Rect::tiles) {
            links[at] = Some(index);
        }
    }
    links
}

/// A gate that was moved or copied is between other rooms, and other links are gated.
fn update_gates(level: &mut Level) {
    let doorways = link_of_each_tile(level);
    let ends = |one: &RoomId, other: &RoomId| (one.min(other).clone(), one.max(other).clone());
    let with_doorways = level.links.iter().filter(|link| link.at.is_some());
    let joined_by_doorway: FxHashSet<_> = with_doorways.map(|link| ends(&link.from, &link.to)).collect();
    let mut gated = FxHashSet::default();
    for entity in level.entities.iter_mut().filter(|entity| entity.kind.fills_doorway()) {
        let link = entity.area().tiles().find_map(|at| doorways[at]);
        gated.extend(link.filter(|_| entity.kind.is_gate()));
        let Some([from, to]) = &entity.between else { continue };
        match link.map(|index| &level.links[index as usize]) {
            Some(link) if ends(&link.from, &link.to) != ends(from, to) => {
                entity.between = Some([link.from.clone(), link.to.clone()]);
            }
            None if joined_by_doorway.contains(&ends(from, to)) => entity.between = None,
            _ => {}
        }
    }
    for (index, link) in (0..).zip(&mut level.links).filter(|(_, link)| link.at.is_some()) {
        let needs_items = |at| !level.legend.terrain(level.map[at]).needs.is_empty();
        link.gated =
            gated.contains(&index) || link.doorway().into_iter().flat_map(Rect::tiles).any(needs_items);
    }
}

/// When one end of a staircase is moved, the other still leads to where it was.
fn check_stairs(level: &Level, warn: &mut dyn FnMut(Error)) {
    let flights = level.entities.iter().filter_map(|entity| match entity.kind {
        EntityKind::Stairs { to } => Some((entity.at, to)),
        _ => None,
    });
    let destinations: FxHashMap<Pos, Pos> = flights.clone().collect();
    for (moved, other) in flights {
        if let Some(old) = destinations.get(&other).filter(|old| !destinations.contains_key(old)) {
            let message = format!("the stairs at {other} lead to {old}, not back to those at {moved}");
            warn(
                Error::input(message)
                    .hint(format!("to join them, set their `to` to {},{}", moved.x, moved.y)),
            );
        }
    }
}
