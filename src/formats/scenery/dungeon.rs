//! The scenery of a dungeon. It holds the whole level, so that a Tiled map can be read back.

use serde_json::json;

use super::outline::outlines;
use super::tint::region_tints;
use super::{GroupStyle, ObjectLayers, ObjectShape, Scenery, SceneryLayer, SceneryObject};
use crate::base::document::Fields;
use crate::base::error::Result;
use crate::base::geometry::{Dir, Pos, Rect};
use crate::formats::art::built_in::Tileset;
use crate::formats::art::sheet::Sheet;
use crate::formats::art::{Art, Subject};
use crate::formats::json::{self, present_fields};
use crate::formats::tiled::element::Element;
use crate::formats::tiled::properties::{Owner, properties};
use crate::formats::tiled::read::{DIGEST, digest};
use crate::formats::tiled::tmx::is_allowed;
use crate::game::Monster;
use crate::game::appearance::{Appearances, sprite_name};
use crate::level::entity::{Entity, EntityKind};
use crate::level::terrain::{FLOOR, Hue, WALL};
use crate::level::{Level, Link, Room};

impl<'a> Scenery<'a> {
    /// `own` is a user's tileset.
    pub fn of_level(level: &Level, own: Option<&'a Sheet>) -> Result<Self> {
        let mut art = Art::new(own, level.seed().unwrap_or_default())?;
        art.prepare_terrain(level)?;
        let mut layers = terrain_layers(level, &mut art);
        if own.is_none() {
            tint_by_region(level, &mut layers);
        }

        let appearances = Appearances::new(level);
        let mut objects = ObjectLayers::default();
        let mut letters = Vec::new();
        let wall_hue = level.legend.terrain(WALL).colour;
        let species = species_by_entity(level);
        for (entity, species) in level.entities.iter().zip(species) {
            let appearance = appearances.of(entity);
            let mut subject = entity_subject(entity, species, appearance.hue, art.built_in);
            if sprite_name(entity) == "secret" && wall_hue.is_some() {
                subject.built_in = art.built_in.named("secret tinted", wall_hue);
            }
            objects.add_entity(entity_object(entity), art.sprite(&subject, entity.at));
            if entity.kind.gives().is_some() || !entity.kind.needs().is_empty() {
                let letter = entity.kind.gives().map_or(appearance, |item| appearances.item(item)).glyph;
                letters.push((entity.area().max - Pos::new(1, 1), letter));
            }
        }
        for (at, names) in [(level.start, ["start", "player"]), (level.goal, ["goal", "exit"])] {
            let built_in = art.built_in.named(names[0], None);
            let sprite = art.sprite(&Subject { names: names.to_vec(), fields: Fields::new(), built_in }, at);
            objects.add_entity(SceneryObject::covering(Rect::new(at, 1, 1), names[0]), sprite);
        }
        objects.add_group("rooms", GroupStyle::Markers, level.rooms.iter().map(room_object).collect());
        objects.add_group("outlines", GroupStyle::Hidden, outline_objects(level));
        let links = level.links.iter().map(|link| link_object(link, level));
        objects.add_group("links", GroupStyle::Hidden, links.collect());

        Ok(Self {
            size: level.map.size(),
            background: art.built_in.night,
            art,
            layers: layers.into(),
            groups: objects.finish(),
            floors: level.floors.clone(),
            letters,
            properties: level_properties(level),
        })
    }
}

/// A room's shape to start from in Tiled: terrain, and an object of each kind with no sprite to keep in step.
#[cfg(feature = "app")]
pub fn starter_shape(own: Option<&Sheet>) -> Result<Scenery<'_>> {
    let mut level = Level::parse("starter-shape.toml", include_str!("../../../config/starter-shape.toml"))?;
    // With wall under it, a connector can be moved and leave no gap.
    for connector in level.entities.iter().filter(|entity| entity.kind.type_name() == "connector") {
        level.map[connector.at] = crate::level::terrain::WALL;
    }
    let mut art = Art::new(own, "")?;
    art.prepare_terrain(&level)?;
    let layers = terrain_layers(&level, &mut art);
    let objects =
        (1..).zip(&level.entities).map(|(id, entity)| SceneryObject { id, ..entity_object(entity) });
    Ok(Scenery {
        size: level.map.size(),
        background: art.built_in.night,
        art,
        layers: layers.into(),
        groups: vec![super::SceneryGroup {
            name: "entities",
            style: GroupStyle::Markers,
            objects: objects.collect(),
        }],
        floors: Vec::new(),
        letters: Vec::new(),
        properties: Vec::new(),
    })
}

/// Floor under everything that can be seen, then other ground that can be walked on, then what cannot.
fn terrain_layers(level: &Level, art: &mut Art<'_>) -> [SceneryLayer; 3] {
    let mut layer = |name, glyph_at: &dyn Fn(Pos) -> Option<char>| {
        SceneryLayer::new(name, level.map.size(), |at| art.terrain_tile(level, glyph_at(at)?, at))
    };
    [
        layer("floor", &|at| (!level.is_buried(at)).then_some(FLOOR)),
        layer("details", &|at| (level.map[at] != FLOOR && level.is_walkable(at)).then_some(level.map[at])),
        layer("walls", &|at| (!level.is_walkable(at) && !level.is_buried(at)).then_some(level.map[at])),
    ]
}

fn tint_by_region(level: &Level, [floor, _details, walls]: &mut [SceneryLayer; 3]) {
    let regions = level.region_of_each_tile();
    floor.tints = region_tints(level, &regions, "floor");
    walls.tints = region_tints(level, &regions, "wall");
    // Water and furniture are in that layer too, and keep their colours.
    for (at, _) in level.map.iter().filter(|&(_, &glyph)| glyph != WALL) {
        walls.tints[at] = None;
    }
}

/// A monster's name, or else the species that it is when the level is played. One with no name that
/// carries an item has none, so that it is drawn as a boss.
fn species_by_entity(level: &Level) -> Vec<Option<&str>> {
    let mut species = vec![None; level.entities.len()];
    for monster in Monster::all_in(level) {
        let index = monster.entity.index();
        let entity = &level.entities[index];
        let in_play = entity.kind.gives().is_none().then_some(monster.species.name.as_str());
        species[index] = entity.name.as_deref().or(in_play);
    }
    species
}

/// What an entity's picture is chosen by.
fn entity_subject<'a>(
    entity: &'a Entity,
    species: Option<&'a str>,
    hue: Option<Hue>,
    tileset: &Tileset,
) -> Subject<'a> {
    let look = sprite_name(entity);
    let is_custom = matches!(entity.kind, EntityKind::Other { .. });
    let mut names = Vec::new();
    for name in
        [entity.name.as_deref().or(species), (!is_custom).then_some(look), Some(entity.kind.type_name())]
    {
        names.extend(name.filter(|name| !names.contains(name)));
    }

    let is_locked = !entity.kind.needs().is_empty();
    let mut fields =
        present_fields(json!({ "colour": hue, "color": hue, "species": species, "locked": is_locked }));
    fields.extend(species.map(|name| ("name".to_owned(), name.into())));
    fields.extend(json::entity_fields(entity));
    fields
        .retain(|key, _| !["type", "at", "size", "to", "room", "between", "stocked"].contains(&key.as_str()));

    let species_tile = species.and_then(|name| tileset.named(&format!("monster {name}"), None));
    Subject { names, fields, built_in: species_tile.or_else(|| tileset.named(look, hue)) }
}

fn level_properties(level: &Level) -> Vec<Element> {
    let own = present_fields(json!({
        "recipe": level.recipe,
        "seed": level.seed,
        "solution": level.solution.as_deref().map(Dir::to_letters),
        "format": level.format(),
        "legend": json::legend_fields(&level.legend),
        "mission": level.mission.as_ref().map(json::mission_fields),
        DIGEST: digest(level),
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
        let fields = present_fields(json!({ "room": room.id, "bounds": room.bounds, "region": room.region }));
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
