//! A dungeon or a strip as layers of tiles and groups of objects, for both PNG and Tiled.

use serde_json::json;

use super::json::{self, object, present_fields};
use super::strip_file::strip_fields;
use super::tileset::{TileId, Tileset};
use crate::base::colour::Rgb;
use crate::base::document::Fields;
use crate::base::error::Result;
use crate::base::geometry::{Dir, Pos};
use crate::base::grid::Grid;
use crate::game::appearance::{Appearance, Appearances, sprite_name};
use crate::level::entity::{Entity, EntityKind};
use crate::level::terrain::{FLOOR, Legend, Terrain};
use crate::level::{Level, Room};
use crate::strip::ActorKind;
use crate::strip::level::{BoxPrize, Strip, StripTile};

/// All that is drawn of a map, in the terms of Tiled.
pub struct Scenery {
    /// In tiles.
    pub size: Pos,
    pub background: Rgb,
    /// Lowest first.
    pub layers: Vec<SceneryLayer>,
    /// These lie above the layers.
    pub groups: Vec<SceneryGroup>,
    /// What the tiles in use stand for.
    pub tile_properties: Vec<(TileId, Fields)>,
    /// Those of the whole map.
    pub properties: Fields,
}

/// A grid of tiles, with gaps.
pub struct SceneryLayer {
    pub name: &'static str,
    pub tiles: Grid<Option<TileId>>,
}

impl SceneryLayer {
    fn new(name: &'static str, size: Pos, tile_at: impl FnMut(Pos) -> Option<TileId>) -> Self {
        Self { name, tiles: Grid::from_fn(size.x, size.y, tile_at) }
    }
}

/// What Tiled calls an object layer.
pub struct SceneryGroup {
    pub name: &'static str,
    pub objects: Vec<SceneryObject>,
}

/// Something on a tile that has properties of its own.
pub struct SceneryObject {
    pub at: Pos,
    /// Without one, it is only a point.
    pub tile: Option<TileId>,
    /// Its type, such as `door`.
    pub class: String,
    pub name: String,
    /// What ties a key to its lock.
    pub letter: Option<char>,
    pub properties: Fields,
}

impl SceneryObject {
    /// An object that is named after its class.
    fn new(at: Pos, tile: Option<TileId>, class: &str) -> Self {
        Self {
            at,
            tile,
            class: class.to_owned(),
            name: class.to_owned(),
            letter: None,
            properties: Fields::new(),
        }
    }
}

impl Scenery {
    pub fn of_level(level: &Level) -> Result<Self> {
        let tileset = Tileset::get()?;
        let standard = Legend::standard()?;
        let mut terrain_tiles = Vec::new();
        let mut tile_properties = Vec::new();
        for terrain in level.legend.iter() {
            if let Some(tile) = tileset.for_terrain(terrain, standard.get(terrain.glyph)) {
                terrain_tiles.push((terrain.glyph, tile));
                tile_properties.push((tile, terrain_properties(terrain)));
            }
        }

        let appearances = Appearances::new(level);
        let mut entities: Vec<SceneryObject> = level
            .entities
            .iter()
            .map(|entity| entity_object(entity, appearances.of(entity), tileset))
            .collect();
        entities.push(SceneryObject::new(level.start, tileset.named("start", None), "start"));
        entities.push(SceneryObject::new(level.goal, tileset.named("goal", None), "goal"));

        Ok(Self {
            size: level.map.size(),
            background: tileset.night,
            layers: level_layers(level, &terrain_tiles),
            groups: vec![
                SceneryGroup { name: "entities", objects: entities },
                SceneryGroup { name: "rooms", objects: level.rooms.iter().map(room_object).collect() },
            ],
            tile_properties,
            properties: level_properties(level),
        })
    }

    pub fn of_strip(strip: &Strip) -> Result<Self> {
        let tileset = Tileset::get()?;
        let tiles = strip.map.bounds().tiles();
        let mut entities: Vec<SceneryObject> =
            tiles.filter_map(|at| strip_object(strip, at, tileset)).collect();
        entities.push(SceneryObject::new(strip.start(), tileset.named("start", None), "start"));
        entities.push(SceneryObject::new(strip.goal(), tileset.named("flag", None), "goal"));

        let mut properties = strip_fields(strip);
        properties.shift_remove("map");
        Ok(Self {
            size: strip.map.size(),
            background: tileset.sky,
            layers: vec![
                strip_layer("backdrop", strip, tileset, |tile| tile == StripTile::Air),
                strip_layer("ledges", strip, tileset, |tile| tile == StripTile::Ledge),
                strip_layer("solid", strip, tileset, StripTile::is_solid),
            ],
            groups: vec![SceneryGroup { name: "entities", objects: entities }],
            tile_properties: Vec::new(),
            properties,
        })
    }
}

/// Floor under everything that can be seen, then other ground that can be walked on, then what cannot.
/// `terrain_tiles` has the tile for each glyph.
fn level_layers(level: &Level, terrain_tiles: &[(char, TileId)]) -> Vec<SceneryLayer> {
    let size = level.map.size();
    let tile_of =
        |glyph: char| terrain_tiles.iter().find(|(known, _)| *known == glyph).map(|&(_, tile)| tile);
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
    vec![floor, details, walls]
}

fn level_properties(level: &Level) -> Fields {
    let solution = level.solution.as_deref().map(Dir::to_letters);
    let known = json!({ "recipe": level.recipe, "seed": level.seed, "solution": solution });
    object(known, &json::level_details(level))
}

fn terrain_properties(terrain: &Terrain) -> Fields {
    let known = json!({
        "terrain": terrain.name,
        "glyph": terrain.glyph,
        "walkable": terrain.walkable,
        "opaque": terrain.opaque,
    });
    object(known, &terrain.extra)
}

fn entity_object(entity: &Entity, appearance: Appearance, tileset: &Tileset) -> SceneryObject {
    let mut properties = json::entity_fields(entity);
    // The object itself holds these.
    properties.retain(|key, _| !matches!(key.as_str(), "type" | "at" | "name"));
    let is_key = matches!(entity.kind, EntityKind::Key { .. } | EntityKind::Lever { .. });
    let is_lock = !entity.kind.needs().is_empty();
    SceneryObject {
        at: entity.at,
        tile: tileset.named(sprite_name(entity), appearance.hue),
        class: entity.kind.type_name().to_owned(),
        name: entity.title().to_owned(),
        letter: (is_key || is_lock).then_some(appearance.glyph),
        properties,
    }
}

fn room_object(room: &Room) -> SceneryObject {
    SceneryObject {
        name: room.id.to_string(),
        properties: json::room_details(room),
        ..SceneryObject::new(room.at, None, "room")
    }
}

/// The layer of those of a strip's tiles that `belongs` accepts.
fn strip_layer(
    name: &'static str,
    strip: &Strip,
    tileset: &Tileset,
    belongs: fn(StripTile) -> bool,
) -> SceneryLayer {
    SceneryLayer::new(name, strip.map.size(), |at| {
        if belongs(strip.tile(at)) { strip_tile(strip, at, tileset) } else { None }
    })
}

/// The top of the ground has turf on it.
fn strip_tile(strip: &Strip, at: Pos, tileset: &Tileset) -> Option<TileId> {
    const GROUND: char = 'X';
    let glyph = strip.map[at];
    if glyph == GROUND && strip.map.get(at.step(Dir::North)) != Some(&GROUND) {
        return tileset.named("turf", None);
    }
    tileset.for_strip_glyph(glyph)
}

/// The enemy, coin, box, cannon or biting plant on a tile.
fn strip_object(strip: &Strip, at: Pos, tileset: &Tileset) -> Option<SceneryObject> {
    let glyph = strip.map[at];
    if let Some(breed) = ActorKind::of(glyph) {
        let mut enemy = SceneryObject::new(at, tileset.named(breed.name(), None), "enemy");
        enemy.properties =
            present_fields(json!({ "breed": breed.name(), "winged": ActorKind::is_winged(glyph) }));
        return Some(enemy);
    }
    let prize_box = |prize: BoxPrize, is_hidden: bool| SceneryObject {
        properties: present_fields(json!({ "gives": prize.name(), "hidden": is_hidden })),
        ..SceneryObject::new(at, strip_tile(strip, at, tileset), "box")
    };
    // A cannon or a pipe covers several tiles, and its object goes on the top left one.
    let is_top_left =
        [Dir::West, Dir::North].into_iter().all(|dir| strip.map.get(at.step(dir)) != Some(&glyph));
    match strip.tile(at) {
        StripTile::Coin => Some(SceneryObject::new(at, strip_tile(strip, at, tileset), "coin")),
        StripTile::Box(prize) => Some(prize_box(prize, false)),
        StripTile::Hidden(prize) => Some(prize_box(prize, true)),
        _ if is_top_left && matches!(glyph, '*' | 'B') => Some(SceneryObject::new(at, None, "cannon")),
        _ if is_top_left && glyph == 'T' => Some(SceneryObject::new(at, None, "plant")),
        _ => None,
    }
}
