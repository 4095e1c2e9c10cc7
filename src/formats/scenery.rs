//! A dungeon or a strip as layers of sprites and objects, for both PNG and Tiled.

use serde_json::json;

use super::json::{self, Fields, object};
use super::tileset::{TileId, Tileset};
use crate::base::error::Result;
use crate::base::geometry::{Dir, Pos};
use crate::base::grid::Grid;
use crate::game::appearance::{Appearance, Appearances};
use crate::level::Level;
use crate::level::entity::{Entity, EntityKind};
use crate::level::terrain::{FLOOR, Legend, Terrain};
use crate::nature::picture::Rgb;
use crate::strip::Breed;
use crate::strip::level::{Strip, Tile};

pub struct Scenery {
    pub size: Pos,
    pub backdrop: Rgb,
    /// Lowest first.
    pub layers: Vec<(&'static str, Grid<Option<TileId>>)>,
    pub groups: Vec<(&'static str, Vec<Object>)>,
    /// What the tiles in use stand for.
    pub meanings: Vec<(TileId, Fields)>,
    pub properties: Fields,
}

pub struct Object {
    pub at: Pos,
    /// Without one, it is only a point.
    pub tile: Option<TileId>,
    pub class: String,
    pub name: String,
    /// What ties a key to its lock.
    pub letter: Option<char>,
    pub properties: Fields,
}

impl Object {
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
        let (art, usual, marks) = (Tileset::get()?, Legend::standard()?, Appearances::new(level));
        let tiles: Vec<_> = level
            .legend
            .iter()
            .map(|terrain| (terrain, art.terrain(terrain, usual.get(terrain.glyph))))
            .collect();
        let tile =
            |glyph| tiles.iter().find(|(terrain, _)| terrain.glyph == glyph).and_then(|(_, tile)| *tile);
        let layer = |shown: &dyn Fn(Pos) -> Option<char>| {
            Grid::from_fn(level.width(), level.height(), |at| tile(shown(at)?))
        };
        let layers = vec![
            ("floor", layer(&|at| (!level.is_buried(at)).then_some(FLOOR))),
            (
                "details",
                layer(&|at| Some(level.map[at]).filter(|&glyph| glyph != FLOOR && level.is_walkable(at))),
            ),
            (
                "walls",
                layer(&|at| Some(level.map[at]).filter(|_| !level.is_walkable(at) && !level.is_buried(at))),
            ),
        ];
        let entity = |entity: &Entity| {
            let mark = marks.of(entity);
            let mut properties = json::entity(entity);
            properties.retain(|name, _| !["type", "at", "name"].contains(&name.as_str()));
            let is_lettered = !entity.kind.needs().is_empty()
                || matches!(entity.kind, EntityKind::Key { .. } | EntityKind::Lever { .. });
            Object {
                name: entity.title().to_owned(),
                letter: is_lettered.then_some(mark.glyph),
                properties,
                ..Object::new(entity.at, sprite(entity, mark, art), entity.kind.type_name())
            }
        };
        let ends = [(level.start, "start"), (level.goal, "goal")]
            .map(|(at, name)| Object::new(at, art.named(name, None), name));
        let rooms = level.rooms.iter().map(|room| Object {
            name: room.id.to_string(),
            properties: json::room_details(room),
            ..Object::new(room.at, None, "room")
        });
        let meaning = |&(terrain, tile): &(&Terrain, Option<TileId>)| {
            let fields = json!({ "terrain": terrain.name, "glyph": terrain.glyph, "walkable": terrain.walkable, "opaque": terrain.opaque });
            Some((tile?, object(fields, &terrain.extra)))
        };
        let known = json!({ "recipe": level.recipe, "seed": level.seed, "solution": level.solution.as_deref().map(Dir::to_letters) });
        Ok(Self {
            size: level.map.bounds().max,
            backdrop: art.night,
            layers,
            groups: vec![
                ("entities", level.entities.iter().map(entity).chain(ends).collect()),
                ("rooms", rooms.collect()),
            ],
            meanings: tiles.iter().filter_map(meaning).collect(),
            properties: object(known, &json::level_details(level)),
        })
    }

    pub fn of_strip(strip: &Strip) -> Result<Self> {
        let (art, map) = (Tileset::get()?, &strip.map);
        let tile = |at: Pos| match map[at] {
            'X' if map.get(at - Pos::new(0, 1)) != Some(&'X') => art.named("turf", None),
            glyph => art.strip(glyph),
        };
        let layer = |wanted: fn(Tile) -> bool| {
            Grid::from_fn(map.width(), map.height(), |at| tile(at).filter(|_| wanted(strip.tile(at))))
        };
        let layers = vec![
            ("backdrop", layer(|tile| tile == Tile::Air)),
            ("ledges", layer(|tile| tile == Tile::Ledge)),
            ("solid", layer(Tile::is_solid)),
        ];
        let thing = |(at, &glyph): (Pos, &char)| {
            let is_top =
                [Pos::new(1, 0), Pos::new(0, 1)].iter().all(|&back| map.get(at - back) != Some(&glyph));
            let (class, tile, more) = match (Breed::of(glyph), strip.tile(at)) {
                (Some(breed), _) => (
                    "enemy",
                    art.named(breed.name(), None),
                    json!({ "breed": breed.name(), "winged": Breed::is_winged(glyph) }),
                ),
                (_, Tile::Coin) => ("coin", tile(at), json!({})),
                (_, Tile::Box(prize)) => ("box", tile(at), json!({ "gives": prize.name(), "hidden": false })),
                (_, Tile::Hidden(prize)) => {
                    ("box", tile(at), json!({ "gives": prize.name(), "hidden": true }))
                }
                _ if is_top && "*B".contains(glyph) => ("cannon", None, json!({})),
                _ if is_top && glyph == 'T' => ("plant", None, json!({})),
                _ => return None,
            };
            Some(Object { properties: object(more, &Fields::new()), ..Object::new(at, tile, class) })
        };
        let ends = [
            Object::new(strip.start(), art.named("start", None), "start"),
            Object::new(strip.exit(), art.named("flag", None), "goal"),
        ];
        let mut properties = super::strip_file::fields(strip);
        properties.shift_remove("map");
        Ok(Self {
            size: map.bounds().max,
            backdrop: art.sky,
            layers,
            groups: vec![("entities", map.iter().filter_map(thing).chain(ends).collect())],
            meanings: Vec::new(),
            properties,
        })
    }
}

fn sprite(entity: &Entity, mark: Appearance, art: &Tileset) -> Option<TileId> {
    let name = match &entity.kind {
        EntityKind::Valve { dir } => return art.named(&format!("valve-{}", dir.letter()), None),
        EntityKind::Door { needs, .. } if !needs.is_empty() => "lock",
        EntityKind::Door { secret: true, .. } => "secret",
        EntityKind::Monster { .. } if mark.glyph == 'M' => "boss",
        EntityKind::Barrier { open_when: false, .. } => "lowered",
        EntityKind::Other { .. } => "other",
        kind => kind.type_name(),
    };
    art.named(name, mark.hue)
}
