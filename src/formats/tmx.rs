//! Maps for Tiled, and for the engines that load them.

use serde_json::Value;

use super::json::unquoted;
use super::scenery::{Scenery, SceneryGroup, SceneryLayer, SceneryObject};
use super::tileset::{COLUMNS, TILE_SIDE, TileId, Tileset};
use crate::base::document::Fields;
use crate::base::error::{Error, Result};
use crate::base::geometry::Pos;
use crate::base::text::printable;
use crate::recipe::Artifact;

/// Tiled's number for the first tile of the tileset. 0 means no tile.
const FIRST_GID: usize = 1;

pub fn write(artifact: &Artifact) -> Result<String> {
    let scenery = match artifact {
        Artifact::Dungeon(level) => Scenery::of_level(level)?,
        Artifact::Strip(strip) => Scenery::of_strip(strip)?,
        _ => return Err(Error::input("`tmx` is for dungeons and strips")),
    };
    let mut writer = TmxWriter::default();
    writer.map(&scenery, Tileset::get()?);
    Ok(writer.xml)
}

/// Writes XML indented as Tiled does, with a method for each element.
#[derive(Default)]
struct TmxWriter {
    xml: String,
    /// How many elements are open.
    depth: usize,
    /// Ids count from 1. Tile layers and object groups share theirs.
    last_layer_id: usize,
    last_object_id: usize,
}

impl TmxWriter {
    fn line(&mut self, text: &str) {
        self.xml.extend(std::iter::repeat_n(' ', self.depth));
        self.xml.push_str(text);
        self.xml.push('\n');
    }

    fn open(&mut self, start_tag: &str) {
        self.line(start_tag);
        self.depth += 1;
    }

    fn close(&mut self, end_tag: &str) {
        self.depth -= 1;
        self.line(end_tag);
    }

    fn map(&mut self, scenery: &Scenery, tileset: &Tileset) {
        let Pos { x: width, y: height } = scenery.size;
        let background = scenery.background;
        let next_layer_id = scenery.layers.len() + scenery.groups.len() + 1;
        let next_object_id = scenery.groups.iter().map(|group| group.objects.len()).sum::<usize>() + 1;
        self.line(r#"<?xml version="1.0" encoding="UTF-8"?>"#);
        self.open(&format!(
            "<map version=\"1.10\" orientation=\"orthogonal\" renderorder=\"right-down\" \
             width=\"{width}\" height=\"{height}\" tilewidth=\"{TILE_SIDE}\" tileheight=\"{TILE_SIDE}\" \
             infinite=\"0\" backgroundcolor=\"{background}\" \
             nextlayerid=\"{next_layer_id}\" nextobjectid=\"{next_object_id}\">"
        ));
        self.properties(&scenery.properties);
        self.tileset(tileset, &scenery.tile_properties);
        for layer in &scenery.layers {
            self.layer(layer, scenery.size);
        }
        for group in &scenery.groups {
            self.object_group(group);
        }
        self.close("</map>");
    }

    fn tileset(&mut self, tileset: &Tileset, tile_properties: &[(TileId, Fields)]) {
        let count = tileset.rows() * COLUMNS;
        self.open(&format!(
            "<tileset firstgid=\"{FIRST_GID}\" name=\"mossgate\" tilewidth=\"{TILE_SIDE}\" \
             tileheight=\"{TILE_SIDE}\" tilecount=\"{count}\" columns=\"{COLUMNS}\" \
             objectalignment=\"topleft\">"
        ));
        let width = COLUMNS * TILE_SIDE as usize;
        let height = tileset.rows() * TILE_SIDE as usize;
        self.line(&format!(
            r#"<image source="{}" width="{width}" height="{height}"/>"#,
            Tileset::file_name()
        ));

        // Where two kinds of terrain share a tile, the first gives it its properties.
        let mut tiles: Vec<_> = tile_properties.iter().collect();
        tiles.sort_by_key(|(tile, _)| *tile);
        tiles.dedup_by_key(|(tile, _)| *tile);
        for (tile, properties) in tiles {
            self.open(&format!(r#"<tile id="{}">"#, tile.index()));
            self.properties(properties);
            self.close("</tile>");
        }
        self.close("</tileset>");
    }

    fn layer(&mut self, layer: &SceneryLayer, size: Pos) {
        self.last_layer_id += 1;
        self.open(&format!(
            r#"<layer id="{}" name="{}" width="{}" height="{}">"#,
            self.last_layer_id, layer.name, size.x, size.y
        ));
        let rows: Vec<String> = layer.tiles.rows().map(csv_row).collect();
        self.line(&format!("<data encoding=\"csv\">\n{}\n</data>", rows.join(",\n")));
        self.close("</layer>");
    }

    fn object_group(&mut self, group: &SceneryGroup) {
        self.last_layer_id += 1;
        self.open(&format!(r#"<objectgroup id="{}" name="{}">"#, self.last_layer_id, group.name));
        for object in &group.objects {
            self.object(object);
        }
        self.close("</objectgroup>");
    }

    fn object(&mut self, object: &SceneryObject) {
        self.last_object_id += 1;
        let id = self.last_object_id;
        let name = escape(&object.name);
        let class = escape(&object.class);
        self.open(&format!(r#"<object id="{id}" name="{name}" type="{class}" {}>"#, placement(object)));
        self.properties(&object.properties);
        if object.tile.is_none() {
            self.line("<point/>");
        }
        self.close("</object>");
    }

    fn properties(&mut self, fields: &Fields) {
        if fields.is_empty() {
            return;
        }
        self.open("<properties>");
        for (name, value) in fields {
            let name = escape(name);
            let text = escape(&property_text(value));
            self.line(&format!(
                r#"<property name="{name}" type="{}" value="{text}"/>"#,
                property_type(value)
            ));
        }
        self.close("</properties>");
    }
}

/// Tiled's "global id" for a tile.
fn gid(tile: TileId) -> usize {
    tile.index() + FIRST_GID
}

fn csv_row(row: &[Option<TileId>]) -> String {
    let gids: Vec<String> = row.iter().map(|tile| tile.map_or(0, gid).to_string()).collect();
    gids.join(",")
}

/// The attributes that place an object, in pixels. A sprite covers its tile, and a point is in the middle.
fn placement(object: &SceneryObject) -> String {
    let x = object.at.x * TILE_SIDE;
    let y = object.at.y * TILE_SIDE;
    match object.tile {
        Some(tile) => {
            format!(r#"gid="{}" x="{x}" y="{y}" width="{TILE_SIDE}" height="{TILE_SIDE}""#, gid(tile))
        }
        None => format!(r#"x="{}" y="{}""#, x + TILE_SIDE / 2, y + TILE_SIDE / 2),
    }
}

/// Tiled's `int` has 32 bits.
fn property_type(value: &Value) -> &'static str {
    match value {
        Value::Bool(_) => "bool",
        Value::Number(number) if number.as_i64().is_some_and(|whole| i32::try_from(whole).is_ok()) => "int",
        Value::Number(_) => "float",
        _ => "string",
    }
}

/// Tiled has no lists, so one of plain items is joined by commas, and any other is JSON.
fn property_text(value: &Value) -> String {
    if let Value::Array(items) = value {
        let items: Vec<String> = items.iter().map(unquoted).collect();
        if !items.iter().any(|item| item.contains([',', '[', '{'])) {
            return items.join(",");
        }
    }
    unquoted(value)
}

/// Makes text safe as an attribute's value.
fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for letter in printable(text).chars() {
        match letter {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            // XML forbids these two.
            '\u{fffe}' | '\u{ffff}' => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(letter),
        }
    }
    escaped
}
