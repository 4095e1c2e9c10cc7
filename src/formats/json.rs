//! Results as the fields that both JSON and TOML files hold. The order of the fields is that of the file.

use serde_json::{Value, json};

use super::{figure, strip_file};
use crate::base::document::{FORMAT, Fields, json_number};
use crate::base::geometry::{Dir, Pos};
use crate::base::grid::Grid;
use crate::grammar::canvas::Tiles;
use crate::level::entity::{Entity, EntityKind, ONE_TILE};
use crate::level::mission::{Mission, Relation, Task};
use crate::level::terrain::{Legend, Terrain};
use crate::level::{Level, Link, Room};
use crate::recipe::Artifact;
use crate::skirmish::{Battlefield, Objective, Skirmish};

/// All the fields of a result's file.
pub fn artifact_fields(artifact: &Artifact) -> Fields {
    match artifact {
        Artifact::Dungeon(level) => level_fields(level),
        Artifact::Mission(mission) => with_header("mission", mission_fields(mission)),
        Artifact::Tiles(tiles) => with_header("tiles", tiles_fields(tiles)),
        Artifact::Skirmish(skirmish) => with_header("skirmish", skirmish_fields(skirmish)),
        Artifact::Drawing(drawing) => with_header("drawing", figure::drawing_fields(drawing)),
        Artifact::Relief(relief) => with_header("terrain", figure::height_map_fields(relief)),
        Artifact::Rock(rock) => with_header("rock", figure::rock_fields(rock)),
        Artifact::Strip(strip) => with_header("strip", strip_file::strip_fields(strip)),
        Artifact::Text(text) => with_header("string", present_fields(json!({ "string": text }))),
    }
}

/// Puts first the two fields that every file starts with.
fn with_header(kind: &str, body: Fields) -> Fields {
    let mut fields = present_fields(json!({ "format": FORMAT, "kind": kind }));
    fields.extend(body);
    fields
}

/// The fields of a JSON object that are not null, so that a `None` is left out of the file.
pub fn present_fields(value: Value) -> Fields {
    let Value::Object(mut fields) = value else { return Fields::new() };
    fields.retain(|_, value| !value.is_null());
    fields
}

/// The fields of `known` that are not null, then those of `extra`.
pub fn object(known: Value, extra: &Fields) -> Fields {
    let mut fields = present_fields(known);
    fields.extend(extra.clone());
    fields
}

/// A string without its quotes, and any other value as JSON.
pub fn unquoted(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}

/// For a flag that is left out of the file while it is false.
fn only_if_true(flag: bool) -> Option<bool> {
    flag.then_some(true)
}

/// A size is left out of the file while it is one tile.
fn only_if_large(size: Pos) -> Option<Pos> {
    (size != ONE_TILE).then_some(size)
}

pub fn grid_rows(grid: &Grid<char>) -> Value {
    grid.rows().map(String::from_iter).collect()
}

/// All the fields of a level's file.
pub fn level_fields(level: &Level) -> Fields {
    let mut fields = present_fields(json!({
        "recipe": level.recipe,
        "seed": level.seed,
        "start": level.start,
        "goal": level.goal,
    }));
    fields.insert("map".to_owned(), grid_rows(&level.map));
    fields.insert("legend".to_owned(), legend_fields(&level.legend).into());
    fields.insert("entities".to_owned(), level.entities.iter().map(entity_fields).collect());
    if !level.rooms.is_empty() {
        fields.insert("rooms".to_owned(), level.rooms.iter().map(room_fields).collect());
    }
    if !level.rooms.is_empty() || !level.links.is_empty() {
        fields.insert("links".to_owned(), level.links.iter().map(link_fields).collect());
    }
    if let Some(mission) = &level.mission {
        fields.insert("mission".to_owned(), mission_fields(mission).into());
    }
    if let Some(moves) = &level.solution {
        fields.insert("solution".to_owned(), Dir::to_letters(moves).into());
    }
    fields.extend(level_details(level));
    let mut fields = with_header("dungeon", fields);
    fields.insert("format".to_owned(), level.format().into());
    fields
}

/// The fields of a level that follow its `solution`.
pub fn level_details(level: &Level) -> Fields {
    let mut fields = Fields::new();
    if !level.floors.is_empty() {
        fields.insert("floors".to_owned(), json!(level.floors));
    }
    if !level.regions.is_empty() {
        fields.insert("regions".to_owned(), json!(level.regions));
    }
    if !level.windows.is_empty() {
        fields.insert("windows".to_owned(), json!(level.windows));
    }
    fields.extend(level.extra.clone());
    if let Some(fit) = &level.curve_fit {
        fields.extend(fit.to_fields());
    }
    fields.extend(level.settings.clone());
    fields
}

/// By glyph, the terrain other than that which every level has.
pub fn legend_fields(legend: &Legend) -> Fields {
    let implied = Legend::default();
    let mut fields = Fields::new();
    for terrain in legend.iter() {
        if implied.get(terrain.glyph) != Some(terrain) {
            fields.insert(terrain.glyph.to_string(), terrain_fields(terrain).into());
        }
    }
    fields
}

pub fn terrain_fields(terrain: &Terrain) -> Fields {
    // Unless its file says otherwise, terrain is opaque just if it cannot be walked on.
    let is_opacity_unusual = terrain.opaque == terrain.walkable;
    let known = json!({
        "name": terrain.name,
        "walkable": terrain.walkable,
        "opaque": is_opacity_unusual.then_some(terrain.opaque),
        "needs": (!terrain.needs.is_empty()).then_some(&terrain.needs),
        "colour": terrain.colour,
    });
    object(known, &terrain.extra)
}

pub fn entity_fields(entity: &Entity) -> Fields {
    let description = json!({
        "flips": entity.flips,
        "name": entity.name,
        "room": entity.room,
        "terrain": entity.crosses,
        "between": entity.between,
        "stocked": only_if_true(entity.stocked),
    });
    let mut fields = present_fields(json!({
        "type": entity.kind.type_name(),
        "at": entity.at,
        "size": only_if_large(entity.size),
    }));
    fields.extend(rule_fields(&entity.kind));
    fields.extend(object(description, &entity.extra));
    fields
}

/// The fields that say what an entity does.
fn rule_fields(kind: &EntityKind) -> Fields {
    present_fields(match kind {
        EntityKind::Door { needs, consumes, secret } => {
            json!({ "needs": needs, "consumes": consumes, "secret": secret })
        }
        EntityKind::Valve { dir } => json!({ "dir": dir.letter() }),
        EntityKind::Switch { channel } => json!({ "channel": channel }),
        EntityKind::Barrier { channel, open_when } => json!({ "channel": channel, "open_when": open_when }),
        EntityKind::Stairs { to } => json!({ "to": to }),
        _ => json!({ "gives": kind.gives() }),
    })
}

pub fn room_fields(room: &Room) -> Fields {
    let mut fields =
        object(json!({ "id": room.id, "at": room.at, "bounds": room.bounds }), &room_details(room));
    if !room.tiles.is_empty() {
        fields.insert("tiles".to_owned(), json!(room.tiles));
    }
    fields
}

/// The fields of a room other than its `id` and its place: `at`, `bounds` and `tiles`.
fn room_details(room: &Room) -> Fields {
    object(
        json!({ "task": room.task, "shape": room.shape, "region": room.region, "cell": room.cell }),
        &room.extra,
    )
}

pub fn link_fields(link: &Link) -> Fields {
    let known = json!({
        "from": link.from,
        "to": link.to,
        "gated": link.gated,
        "at": link.at,
        "size": only_if_large(link.size),
        "facing": link.facing,
        "stairs": only_if_true(link.stairs),
    });
    object(known, &link.extra)
}

pub fn mission_fields(mission: &Mission) -> Fields {
    let mut fields = Fields::new();
    fields.insert("nodes".to_owned(), mission.nodes.iter().map(task_fields).collect());
    fields.insert("edges".to_owned(), mission.edges.iter().map(relation_fields).collect());
    if let Some(fit) = &mission.curve_fit {
        fields.extend(fit.to_fields());
    }
    fields.extend(mission.extra.clone());
    fields
}

fn task_fields(task: &Task) -> Fields {
    let known = json!({
        "id": task.id,
        "label": task.label,
        "difficulty": json_number(task.difficulty),
        "room": task.room,
    });
    object(known, &task_details(task))
}

/// The fields of a task other than its `id`, `label`, `difficulty` and `room`.
pub fn task_details(task: &Task) -> Fields {
    object(json!({ "order": task.order }), &task.extra)
}

fn relation_fields(edge: &Relation) -> Fields {
    object(json!({ "from": edge.from, "to": edge.to, "kind": edge.kind }), &edge.extra)
}

/// `map` is the view from above. If there are layers, they and the ground are also given separately.
fn tiles_fields(tiles: &Tiles) -> Fields {
    let mut fields = present_fields(json!({ "map": tiles.rows() }));
    if !tiles.layers.is_empty() {
        let layers = tiles.layers.iter().map(|(name, layer)| (name.to_string(), grid_rows(layer)));
        fields.insert("ground".to_owned(), grid_rows(&tiles.ground));
        fields.insert("layers".to_owned(), layers.collect());
    }
    fields.extend(tiles.notes.clone());
    fields
}

/// The first map's fields, then the whole `front`, and the index in it of each of its `ends`.
fn skirmish_fields(skirmish: &Skirmish) -> Fields {
    let mut fields = skirmish.front.first().map(battlefield_fields).unwrap_or_default();
    fields.insert("front".to_owned(), skirmish.front.iter().map(battlefield_fields).collect());
    // A file from before maps had every objective stays as it is.
    if skirmish.front.iter().any(|map| map.scores().count() < Objective::ALL.len()) {
        return fields;
    }
    let ends = skirmish.ends().into_iter().map(|(objective, index)| (objective_key(objective.name()), index));
    fields.insert("ends".to_owned(), ends.collect());
    fields
}

fn battlefield_fields(battlefield: &Battlefield) -> Fields {
    let scores: Value = battlefield.scores().map(|(name, score)| (objective_key(name), score)).collect();
    present_fields(json!({
        "map": grid_rows(&battlefield.map),
        "bases": battlefield.bases,
        "objectives": scores,
    }))
}

/// The key in a file of one of a strategy map's objectives.
pub fn objective_key(name: &str) -> String {
    name.replace(' ', "_")
}
