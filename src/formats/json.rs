//! Results as the fields that both JSON and TOML files hold.

use serde_json::{Map, Value, json};

use super::figure;
use crate::base::document::{FORMAT, json_number};
use crate::base::geometry::Dir;
use crate::base::grid::Grid;
use crate::grammar::canvas::Tiles;
use crate::level::Level;
use crate::level::Room;
use crate::level::entity::{Entity, EntityKind};
use crate::level::mission::Mission;
use crate::level::mission::Task;
use crate::level::terrain::{Legend, Terrain};
use crate::recipe::Artifact;
use crate::search::curve::CurveFit;
use crate::skirmish::{Battlefield, OBJECTIVES, Skirmish};

pub use crate::base::document::Fields;

pub fn fields(artifact: &Artifact) -> Fields {
    let (kind, body) = match artifact {
        Artifact::Dungeon(dungeon) => ("dungeon", level(dungeon)),
        Artifact::Mission(graph) => ("mission", mission(graph)),
        Artifact::Tiles(grid) => ("tiles", tiles(grid)),
        Artifact::Skirmish(maps) => ("skirmish", skirmish(maps)),
        Artifact::Drawing(drawing) => ("drawing", figure::drawing(drawing)),
        Artifact::Relief(relief) => ("terrain", figure::relief(relief)),
        Artifact::Rock(rock) => ("rock", figure::rock(rock)),
        Artifact::Strip(strip) => ("strip", super::strip_file::fields(strip)),
        Artifact::Text(text) => ("string", object(json!({ "string": text }), &Map::new())),
    };
    [("format".to_owned(), FORMAT.into()), ("kind".to_owned(), kind.into())].into_iter().chain(body).collect()
}

/// The fields of `known` that have a value, then `extra`.
pub fn object(known: Value, extra: &Fields) -> Fields {
    let Value::Object(known) = known else { return extra.clone() };
    known.into_iter().filter(|(_, value)| !value.is_null()).chain(extra.clone()).collect()
}

fn level(level: &Level) -> Fields {
    let plain = Legend::default();
    let legend = level.legend.iter().filter(|kind| plain.get(kind.glyph) != Some(kind));
    let rooms =
        level.rooms.iter().map(|room| object(json!({ "id": room.id, "at": room.at }), &room_details(room)));
    let links = level.links.iter().map(|link| {
        object(json!({ "from": link.from, "to": link.to, "gated": link.gated, "at": link.at, "stairs": link.stairs.then_some(true) }), &link.extra)
    });
    let known = json!({
        "recipe": level.recipe,
        "seed": level.seed,
        "start": level.start,
        "goal": level.goal,
        "map": level.map.rows().map(String::from_iter).collect::<Vec<_>>(),
        "legend": legend.map(|kind| (kind.glyph.to_string(), terrain(kind))).collect::<Value>(),
        "entities": level.entities.iter().map(entity).collect::<Value>(),
        "rooms": (!level.rooms.is_empty()).then(|| rooms.collect::<Value>()),
        "links": (!level.rooms.is_empty()).then(|| links.collect::<Value>()),
        "mission": level.mission.as_ref().map(mission),
        "solution": level.solution.as_deref().map(Dir::to_letters),
    });
    object(known, &level_details(level))
}

/// The fields of a level that follow its `solution`.
pub fn level_details(level: &Level) -> Fields {
    let windows = (!level.windows.is_empty()).then_some(&level.windows);
    let mut fields = object(json!({ "windows": windows }), &level.extra);
    if let Some(fit) = &level.curve_fit {
        fields.extend(fit.to_fields());
    }
    fields.extend(level.settings.clone());
    fields
}

/// The fields of a room other than its `id` and `at`.
pub fn room_details(room: &Room) -> Fields {
    object(json!({ "task": room.task, "shape": room.shape }), &room.extra)
}

/// The fields of a task other than its `id`, `label`, `difficulty` and `room`.
pub fn task_attributes(task: &Task) -> Fields {
    object(json!({ "order": task.order }), &task.extra)
}

/// The first map's fields, and the whole `front`.
fn skirmish(maps: &Skirmish) -> Fields {
    let one = |field: &Battlefield| {
        let scores = OBJECTIVES
            .iter()
            .zip(&field.scores)
            .map(|(name, score)| (name.replace(' ', "_"), Value::from(*score)));
        let map: Value = field.map.rows().map(String::from_iter).collect();
        object(
            json!({ "map": map, "bases": field.bases, "objectives": scores.collect::<Fields>() }),
            &Map::new(),
        )
    };
    let front: Value = maps.front.iter().map(one).collect();
    maps.front.iter().take(1).flat_map(one).chain([("front".to_owned(), front)]).collect()
}

fn tiles(tiles: &Tiles) -> Fields {
    let rows = |grid: &Grid<char>| grid.rows().map(String::from_iter).collect::<Value>();
    let layers: Fields = tiles.layers.iter().map(|(name, layer)| (name.to_string(), rows(layer))).collect();
    let stacked = (!layers.is_empty()).then(|| (rows(&tiles.ground), layers)).unzip();
    object(json!({ "map": tiles.rows(), "ground": stacked.0, "layers": stacked.1 }), &tiles.notes)
}

pub fn terrain(kind: &Terrain) -> Fields {
    let opaque = (kind.opaque == kind.walkable).then_some(kind.opaque);
    object(
        json!({ "name": kind.name, "walkable": kind.walkable, "opaque": opaque, "colour": kind.colour }),
        &kind.extra,
    )
}

pub fn entity(entity: &Entity) -> Fields {
    let rule = match &entity.kind {
        EntityKind::Door { needs, consumes, secret } => {
            json!({ "needs": needs, "consumes": consumes, "secret": secret })
        }
        EntityKind::Valve { dir } => json!({ "dir": dir.letter() }),
        EntityKind::Switch { channel } => json!({ "channel": channel }),
        EntityKind::Barrier { channel, open_when } => json!({ "channel": channel, "open_when": open_when }),
        EntityKind::Stairs { to } => json!({ "to": to }),
        kind => json!({ "gives": kind.gives() }),
    };
    let labels = object(
        json!({
            "name": entity.name,
            "room": entity.room,
            "terrain": entity.crosses,
            "between": entity.between,
            "stocked": entity.stocked.then_some(true),
        }),
        &entity.extra,
    );
    object(json!({ "type": entity.kind.type_name(), "at": entity.at }), &object(rule, &labels))
}

fn mission(mission: &Mission) -> Fields {
    let nodes = mission.nodes.iter().map(|task| {
        object(json!({ "id": task.id, "label": task.label, "difficulty": json_number(task.difficulty), "room": task.room }), &task_attributes(task))
    });
    let edges = mission
        .edges
        .iter()
        .map(|edge| object(json!({ "from": edge.from, "to": edge.to, "kind": edge.kind }), &edge.extra));
    let mut details = mission.curve_fit.as_ref().map(CurveFit::to_fields).unwrap_or_default();
    details.extend(mission.extra.clone());
    object(json!({ "nodes": nodes.collect::<Value>(), "edges": edges.collect::<Value>() }), &details)
}
