//! The scenery of a dungeon. It holds the whole level, so that a Tiled map can be read back.

use serde_json::json;

use super::outline::outlines;
use super::{GroupStyle, ObjectLayers, ObjectShape, Scenery, SceneryLayer, SceneryObject};
use crate::base::document::Fields;
use crate::base::error::Result;
use crate::base::geometry::{Dir, Pos, Rect};
use crate::formats::art::Art;
use crate::formats::json::{self, present_fields};
use crate::formats::tiled::element::Element;
use crate::formats::tiled::properties::{Owner, properties};
use crate::formats::tiled::tmx::is_allowed;
use crate::game::appearance::{Appearances, sprite_name};
use crate::level::entity::{Entity, EntityKind};
use crate::level::terrain::FLOOR;
use crate::level::{Level, Link, Room};

impl Scenery {
    pub fn of_level(level: &Level) -> Result<Self> {
        let mut art = Art::new()?;
        let layers = terrain_layers(level, &mut art)?;

        let appearances = Appearances::new(level);
        let mut objects = ObjectLayers::default();
        let mut letters = Vec::new();
        for entity in &level.entities {
            let appearance = appearances.of(entity);
            objects.add_entity(entity_object(entity), art.sprite(sprite_name(entity), appearance.hue));
            let is_key = matches!(entity.kind, EntityKind::Key { .. } | EntityKind::Lever { .. });
            if is_key || !entity.kind.needs().is_empty() {
                letters.push((entity.area().max - Pos::new(1, 1), appearance.glyph));
            }
        }
        for (at, class) in [(level.start, "start"), (level.goal, "goal")] {
            objects.add_entity(SceneryObject::covering(Rect::new(at, 1, 1), class), art.sprite(class, None));
        }
        objects.add_group("rooms", GroupStyle::Markers, level.rooms.iter().map(room_object).collect());
        objects.add_group("outlines", GroupStyle::Hidden, outline_objects(level));
        let links = level.links.iter().map(|link| link_object(link, level));
        objects.add_group("links", GroupStyle::Hidden, links.collect());

        Ok(Self {
            size: level.map.size(),
            background: art.built_in.night,
            art,
            layers,
            groups: objects.finish(),
            floors: level.floors.clone(),
            letters,
            properties: level_properties(level),
        })
    }
}

/// Floor under everything that can be seen, then other ground that can be walked on, then what cannot.
fn terrain_layers(level: &Level, art: &mut Art) -> Result<Vec<SceneryLayer>> {
    let tiles = art.terrain_tiles(&level.legend)?;
    let tile_of = |glyph: char| tiles.get(&glyph).copied();
    let size = level.map.size();
    let floor =
        SceneryLayer::new("floor", size, |at| if level.is_buried(at) { None } else { tile_of(FLOOR) });
    let details = SceneryLayer::new("details", size, |at| {
        let is_detail = level.map[at] != FLOOR && level.is_walkable(at);
        if is_detail { tile_of(level.map[at]) } else { None }
    });
    let walls = SceneryLayer::new("walls", size, |at| {
        let is_visible_wall = !level.is_walkable(at) && !level.is_buried(at);
        if is_visible_wall { tile_of(level.map[at]) } else { None }
    });
    Ok(vec![floor, details, walls])
}

fn level_properties(level: &Level) -> Vec<Element> {
    let own = present_fields(json!({
        "recipe": level.recipe,
        "seed": level.seed,
        "solution": level.solution.as_deref().map(Dir::to_letters),
        "format": level.format(),
        "legend": json::legend_fields(&level.legend),
        "mission": level.mission.as_ref().map(json::mission_fields),
    }));
    properties(Owner::Map, &own, &json::level_details(level))
}

/// Those of `fields` that are neither `custom` nor `held` by the object in some other way.
fn own_fields(mut fields: Fields, custom: &Fields, held: &[&str]) -> Fields {
    fields.retain(|key, _| !custom.contains_key(key) && !held.contains(&key.as_str()));
    fields
}

/// Whether a name comes through unchanged as an object's name or class.
fn is_writable(name: &str) -> bool {
    name.chars().all(is_allowed)
}

fn entity_object(entity: &Entity) -> SceneryObject {
    let class = entity.kind.type_name();
    // Where the object's class or name would be read as something else, a property repeats it.
    let mut held = vec!["at", "size"];
    if is_writable(class) && !["start", "goal"].contains(&class) {
        held.push("type");
    }
    if entity.name.as_deref().is_some_and(|name| is_writable(name) && name != class && !name.is_empty()) {
        held.push("name");
    }
    let own = own_fields(json::entity_fields(entity), &entity.extra, &held);
    SceneryObject::covering(entity.area(), class).named(entity.title()).with_fields(&own, &entity.extra)
}

fn room_object(room: &Room) -> SceneryObject {
    let held: &[&str] = if is_writable(room.id.as_str()) { &["at", "id"] } else { &["at"] };
    let own = own_fields(json::room_fields(room), &room.extra, held);
    SceneryObject::new(room.at, ObjectShape::Point, "room").named(&room.id).with_fields(&own, &room.extra)
}

fn outline_objects(level: &Level) -> Vec<SceneryObject> {
    let mut objects = Vec::new();
    // Rooms in a file may overlap without end, so no more tiles are looked at than there could be.
    let mut tiles_left = level.map.cells().len();
    for room in &level.rooms {
        let tiles: Vec<Pos> = room.tiles().take(tiles_left).collect();
        tiles_left -= tiles.len();
        let fields = present_fields(json!({ "room": room.id, "bounds": room.bounds }));
        for corners in outlines(&tiles) {
            let outline = SceneryObject::new(corners[0], ObjectShape::Polygon(corners), "outline");
            objects.push(outline.with_fields(&fields, &Fields::new()));
        }
    }
    objects
}

/// A link with no doorway is a point in the room that it leads from.
fn link_object(link: &Link, level: &Level) -> SceneryObject {
    let object = match link.doorway() {
        Some(doorway) => SceneryObject::covering(doorway, "link"),
        None => {
            let room = level.rooms.iter().find(|room| room.id == link.from);
            SceneryObject::new(room.map_or(level.start, |room| room.at), ObjectShape::Point, "link")
        }
    };
    object.with_fields(&own_fields(json::link_fields(link), &link.extra, &["at", "size"]), &link.extra)
}
