//! A map as a level. It becomes the fields of a level file, so that it gets the same checks as one.

use std::path::Path;

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::Reader;
use super::edits::{self, DIGEST};
use super::map::TiledMap;
use super::object::{MapObject, Outline, SPRITE_CLASS, is_stand_in};
use super::terrain::TerrainReader;
use crate::base::document::{self, FORMAT, Fields, Node};
use crate::base::error::{Error, Result, Source, Span};
use crate::base::geometry::{Pos, Rect};
use crate::base::limits;
use crate::formats::json::{grid_rows, legend_fields};
use crate::formats::level_file;
use crate::formats::tiled::properties::Encoding;
use crate::level::entity::ONE_TILE;
use crate::level::terrain::{Legend, Terrain};
use crate::level::{Level, NEWEST_FORMAT};

/// The fields of a level that come from a map's layers, and so cannot be its properties.
const DRAWN_KEYS: [&str; 7] = ["kind", "map", "start", "goal", "entities", "rooms", "links"];

pub fn read_level(file_name: &str, text: &str, reader: &mut Reader<'_>) -> Result<Level> {
    let path = Path::new(file_name);
    let root = reader.parse(path, text, "map")?;
    let map = TiledMap::read(&root, path, reader).map_err(|error| error.context(file_name))?;
    drop(root);
    let warn = &mut |warning: Error| reader.warn(warning.context(file_name));
    level_of(map, file_name, warn).map_err(|error| error.context(file_name))
}

fn level_of(mut map: TiledMap, file_name: &str, warn: &mut dyn FnMut(Error)) -> Result<Level> {
    if ["ledges", "solid"].iter().all(|name| map.layers.iter().any(|layer| layer.name == *name)) {
        return Err(Error::input("this is a strip, and only a dungeon can be read back from Tiled")
            .hint("keep a strip as TOML, JSON or `mario-ai`"));
    }
    let is_from_first_release =
        !map.properties.values.contains_key("format") && map.tilesets.is_from_first_release();
    if is_from_first_release {
        map.properties.guess_types();
        for object in &mut map.objects {
            object.properties.guess_types();
        }
    }
    let area = map.full_area();
    let saved_digest = map.properties.take(DIGEST);
    let shift = edits::shift_since_saved(&map.objects) - area.min;
    let objects = LevelObjects::sort(&map.objects, warn)?;

    let mut fields = map.properties.clone().into_fields();
    if let Some(key) = DRAWN_KEYS.iter().find(|key| fields.contains_key(**key)) {
        return Err(Error::input(format!("the map's property `{key}` has a name that a level needs")));
    }
    let mut terrain = TerrainReader::new(&map, read_legend(&fields, file_name)?)?;
    fields.insert("map".to_owned(), grid_rows(&terrain.read(area, warn)?));
    fields.insert("legend".to_owned(), legend_fields(&terrain.legend).into());
    fields.insert("kind".to_owned(), "dungeon".into());
    // The first release wrote no format. Any other map with none was drawn for the present rules.
    fields.entry("format").or_insert(if is_from_first_release { FORMAT } else { NEWEST_FORMAT }.into());
    if terrain.legend.iter().any(|terrain| !terrain.needs.is_empty()) {
        allow_newer_rules(&mut fields);
    }
    edits::shift_level_fields(&mut fields, shift);

    let mut file = LevelFile { origin: area.min, shift, titles: Vec::new(), fields };
    file.add_objects(&objects, &map.objects, warn)?;
    let mut level = file.read(file_name)?;
    let is_edited = saved_digest.is_none_or(|saved| saved != edits::digest(&level));
    if is_edited {
        edits::bring_up_to_date(&mut level, warn);
    }
    level.drop_stale_solution();
    Ok(level)
}

/// An edit may bring a rule that the level did not have when its map was written.
fn allow_newer_rules(fields: &mut Fields) {
    if fields["format"] == FORMAT {
        fields["format"] = NEWEST_FORMAT.into();
    }
}

fn read_legend(fields: &Fields, file_name: &str) -> Result<Legend> {
    let mut legend = Legend::default();
    let Some(written) = fields.get("legend") else { return Ok(legend) };
    let format = fields.get("format").and_then(Value::as_i64).unwrap_or(NEWEST_FORMAT);
    let table = Node::from_value(written.clone(), &nowhere_in(file_name));
    let in_legend = |error: Error| error.context("property `legend`");
    for entry in table.entries().map_err(in_legend)? {
        legend.insert(Terrain::read(entry, format).map_err(in_legend)?);
    }
    Ok(legend)
}

/// A place for values that have no line of their own. An error there shows only the name.
pub fn nowhere_in(name: &str) -> Span {
    Span::new(&Source::new(name, ""), 0..0)
}

/// A map's objects, by what they are to a level.
struct LevelObjects<'a> {
    start: &'a MapObject,
    goal: &'a MapObject,
    entities: Vec<&'a MapObject>,
    rooms: Vec<&'a MapObject>,
    links: Vec<&'a MapObject>,
}

impl<'a> LevelObjects<'a> {
    fn sort(objects: &'a [MapObject], warn: &mut dyn FnMut(Error)) -> Result<Self> {
        let mut sorted = Self {
            start: only(objects, "start")?,
            goal: only(objects, "goal")?,
            entities: Vec::new(),
            rooms: Vec::new(),
            links: Vec::new(),
        };
        let by_id = objects_by_id(objects);
        for object in objects {
            match role(object) {
                "room" => sorted.rooms.push(object),
                "link" => sorted.links.push(object),
                SPRITE_CLASS => check_sprite(object, &by_id, warn),
                "start" | "goal" | "outline" => {}
                _ if object.is_classless(warn) => {}
                _ => sorted.entities.push(object),
            }
        }
        limits::ENTITIES.check(sorted.entities.len())?;
        Ok(sorted)
    }
}

/// An object's class, unless it is a designer's entity whose type happens to be one of ours.
pub fn role(object: &MapObject) -> &str {
    let is_among_entities = object.layer.rsplit('/').next() == Some("entities");
    let is_entity = match object.class.as_str() {
        "start" | "goal" => object.properties.values.contains_key("field:type"),
        "room" | "link" | "outline" => is_among_entities,
        SPRITE_CLASS => {
            is_among_entities && !object.properties.references.iter().any(|name| name == "entity")
        }
        _ => false,
    };
    if is_entity { "entity" } else { &object.class }
}

fn only<'a>(objects: &'a [MapObject], class: &str) -> Result<&'a MapObject> {
    let mut found = objects.iter().filter(|object| role(object) == class);
    let Some(first) = found.next() else {
        return Err(Error::input(format!("the level has no {class}")).hint(format!(
            "add an object of class `{class}`; a room's shape is opened by a recipe that names it"
        )));
    };
    match found.next() {
        Some(second) => {
            Err(second.error(format!("a second {class}")).hint(format!("the first is {}", first.title)))
        }
        None => Ok(first),
    }
}

fn objects_by_id(objects: &[MapObject]) -> FxHashMap<i64, &MapObject> {
    objects.iter().filter_map(|object| Some((i64::from(object.id?), object))).collect()
}

/// While the sprites are locked, one that is apart from its entity has only been left behind.
fn check_sprite(sprite: &MapObject, by_id: &FxHashMap<i64, &MapObject>, warn: &mut dyn FnMut(Error)) {
    let entity = sprite.properties.values.get("entity").and_then(|id| by_id.get(&id.as_i64()?));
    if !sprite.is_locked && entity.is_some_and(|entity| !entity.area.overlaps(sprite.area)) {
        let title = entity.map_or("", |entity| &entity.title);
        warn(
            sprite
                .error("a sprite is only a picture, and this one is not on its entity")
                .hint(format!("it is {title} that counts")),
        );
    }
}

/// The fields of a level file, as they are collected.
struct LevelFile {
    /// The tile of the map that is the level's `[0, 0]`.
    origin: Pos,
    /// What to add to the tiles that properties name.
    shift: Pos,
    /// For errors: the key of each field or list that is made from objects, and their titles.
    titles: Vec<(&'static str, Vec<String>)>,
    fields: Fields,
}

impl LevelFile {
    fn add_objects(
        &mut self,
        objects: &LevelObjects<'_>,
        all: &[MapObject],
        warn: &mut dyn FnMut(Error),
    ) -> Result<()> {
        let by_id = objects_by_id(all);
        let mut entities = Vec::new();
        for object in &objects.entities {
            entities.push(self.entity(object, &by_id, warn)?);
        }
        let has_wide_gate =
            objects.entities.iter().zip(&entities).any(|(object, fields)| is_wide(object, fields));
        if has_wide_gate {
            allow_newer_rules(&mut self.fields);
        }
        let rooms = objects.rooms.iter().map(|room| self.room(room)).collect::<Result<_>>()?;
        let links = objects.links.iter().map(|link| self.link(link)).collect::<Result<_>>()?;
        self.add("entities", &objects.entities, entities.into());
        self.add("rooms", &objects.rooms, rooms);
        self.add("links", &objects.links, links);
        for (key, object) in [("start", objects.start), ("goal", objects.goal)] {
            self.add(key, &[object], self.place(object, object.tile())?);
        }
        Ok(())
    }

    fn add(&mut self, key: &'static str, objects: &[&MapObject], value: Value) {
        self.titles.push((key, objects.iter().map(|object| object.title.clone()).collect()));
        self.fields.insert(key.to_owned(), value);
    }

    /// Tiles past the other two edges are refused along with the rest of the level's flaws.
    fn place(&self, object: &MapObject, tile: Pos) -> Result<Value> {
        let at = tile - self.origin;
        let side = limits::GRID_SIDE.max as i32;
        if !Rect::new(Pos::default(), side, side).contains(at) {
            return Err(object.error(format!("{tile} is outside the map")));
        }
        Ok(json!(at))
    }

    fn entity(
        &self,
        object: &MapObject,
        by_id: &FxHashMap<i64, &MapObject>,
        warn: &mut dyn FnMut(Error),
    ) -> Result<Fields> {
        let mut fields = object.entity_fields(warn);
        let at = if is_wide(object, &fields) { object.area.min } else { object.tile() };
        fields.insert("at".to_owned(), self.place(object, at)?);
        if object.class == "stairs"
            && let Some(to) = fields.get_mut("to")
        {
            if object.properties.references.iter().any(|name| name == "to") {
                let target = to.as_i64().and_then(|id| by_id.get(&id));
                let target = target.ok_or_else(|| object.error("its `to` refers to no object"))?;
                *to = self.place(target, target.tile())?;
            } else {
                edits::shift_place(to, self.shift);
            }
        }
        Ok(fields)
    }

    fn room(&self, object: &MapObject) -> Result<Fields> {
        let mut properties = object.properties.clone();
        properties.split("bounds", Encoding::Values, |numbers| numbers.len() == 4);
        properties.split("cell", Encoding::Values, |numbers| numbers.len() == 2);
        let mut fields = properties.into_fields();
        if !fields.get("id").and_then(Value::as_str).is_some_and(|id| is_stand_in(id, &object.name)) {
            fields.insert("id".to_owned(), object.name.as_str().into());
        }
        fields.insert("at".to_owned(), self.place(object, object.tile())?);
        edits::shift_room_fields(&mut fields, self.shift);
        Ok(fields)
    }

    fn link(&self, object: &MapObject) -> Result<Fields> {
        let mut fields = object.properties.clone().into_fields();
        if object.outline != Outline::Point {
            fields.insert("at".to_owned(), self.place(object, object.area.min)?);
            if object.area.size() != ONE_TILE {
                fields.insert("size".to_owned(), json!(object.area.size()));
            }
        }
        Ok(fields)
    }

    /// An error in a part that was made from an object names that object.
    fn read(mut self, file_name: &str) -> Result<Level> {
        let mut entries = Vec::new();
        for (key, titles) in &self.titles {
            let mut spans = titles.iter().map(|title| nowhere_in(&format!("{file_name}, {title}")));
            let node = match self.fields.shift_remove(*key).unwrap_or_default() {
                Value::Array(items) if !["start", "goal"].contains(key) => {
                    let items =
                        items.into_iter().zip(spans).map(|(item, span)| Node::from_value(item, &span));
                    Node { span: nowhere_in(file_name), value: document::Value::List(items.collect()) }
                }
                place => Node::from_value(place, &spans.next().unwrap_or_else(|| nowhere_in(file_name))),
            };
            entries.push(document::Entry { key: (*key).to_owned(), key_span: node.span.clone(), node });
        }
        let mut file = Node::from_value(self.fields.into(), &nowhere_in(file_name));
        if let document::Value::Table(others) = &mut file.value {
            others.extend(entries);
        }
        level_file::read(&file)
    }
}

fn is_wide(object: &MapObject, fields: &Fields) -> bool {
    object.area.size() != ONE_TILE && fields.get("size") == Some(&json!(object.area.size()))
}
