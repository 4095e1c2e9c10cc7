//! Maps for Tiled, and for the engines that load them.

use serde_json::Value;

use super::json::Fields;
use super::scenery::{Object, Scenery};
use super::tileset::{COLUMNS, SIDE, TileId, Tileset};
use crate::base::error::{Error, Result};
use crate::base::geometry::Pos;
use crate::base::text::printable;
use crate::recipe::Artifact;

pub fn write(artifact: &Artifact) -> Result<String> {
    let scenery = match artifact {
        Artifact::Dungeon(level) => Scenery::of_level(level)?,
        Artifact::Strip(strip) => Scenery::of_strip(strip)?,
        _ => return Err(Error::input("`tmx` is for dungeons and strips")),
    };
    let Scenery { size: Pos { x: width, y: height }, backdrop, layers, groups, .. } = &scenery;
    let mut lines = vec![
        r#"<?xml version="1.0" encoding="UTF-8"?>"#.to_owned(),
        format!(
            r#"<map version="1.10" orientation="orthogonal" renderorder="right-down" width="{width}" height="{height}" tilewidth="{SIDE}" tileheight="{SIDE}" infinite="0" backgroundcolor="{backdrop}" nextlayerid="{}" nextobjectid="{}">"#,
            layers.len() + groups.len() + 1,
            groups.iter().map(|(_, objects)| objects.len()).sum::<usize>() + 1,
        ),
    ];
    lines.extend(properties(&scenery.properties, " "));
    lines.extend(tileset(&scenery)?);
    for (id, (name, tiles)) in (1..).zip(layers) {
        let row = |row: &[Option<TileId>]| {
            row.iter().map(|tile| tile.map_or(0, gid).to_string()).collect::<Vec<_>>().join(",")
        };
        lines.push(format!(r#" <layer id="{id}" name="{name}" width="{width}" height="{height}">"#));
        lines.push(format!(
            "  <data encoding=\"csv\">\n{}\n</data>\n </layer>",
            tiles.rows().map(row).collect::<Vec<_>>().join(",\n")
        ));
    }
    let mut ids = 1..;
    for (id, (name, objects)) in (layers.len() + 1..).zip(groups) {
        lines.push(format!(r#" <objectgroup id="{id}" name="{name}">"#));
        lines.extend(objects.iter().zip(&mut ids).flat_map(|(it, id)| object(it, id)));
        lines.push(" </objectgroup>".to_owned());
    }
    Ok(lines.join("\n") + "\n</map>\n")
}

fn gid(tile: TileId) -> usize {
    tile.index() + 1
}

fn tileset(scenery: &Scenery) -> Result<Vec<String>> {
    let (count, side) = (Tileset::get()?.tiles.len().next_multiple_of(COLUMNS), SIDE as usize);
    let mut lines = vec![
        format!(
            r#" <tileset firstgid="1" name="mossgate" tilewidth="{SIDE}" tileheight="{SIDE}" tilecount="{count}" columns="{COLUMNS}" objectalignment="topleft">"#
        ),
        format!(
            r#"  <image source="{}" width="{}" height="{}"/>"#,
            Tileset::file_name(),
            COLUMNS * side,
            count / COLUMNS * side
        ),
    ];
    let mut meanings: Vec<_> = scenery.meanings.iter().collect();
    meanings.sort_by_key(|(tile, _)| *tile);
    meanings.dedup_by_key(|(tile, _)| *tile);
    for (tile, fields) in meanings {
        lines.push(format!(r#"  <tile id="{}">"#, tile.index()));
        lines.extend(properties(fields, "   "));
        lines.push("  </tile>".to_owned());
    }
    lines.push(" </tileset>".to_owned());
    Ok(lines)
}

fn object(object: &Object, id: usize) -> Vec<String> {
    let (x, y) = (object.at.x * SIDE, object.at.y * SIDE);
    let place = match object.tile {
        Some(tile) => format!(r#"gid="{}" x="{x}" y="{y}" width="{SIDE}" height="{SIDE}""#, gid(tile)),
        None => format!(r#"x="{}" y="{}""#, x + SIDE / 2, y + SIDE / 2),
    };
    let mut lines = vec![format!(
        r#"  <object id="{id}" name="{}" type="{}" {place}>"#,
        escaped(&object.name),
        escaped(&object.class)
    )];
    lines.extend(properties(&object.properties, "   "));
    lines.extend(object.tile.is_none().then(|| "   <point/>".to_owned()));
    lines.push("  </object>".to_owned());
    lines
}

/// Tiled has no lists, so one of plain items is parted by commas, and any other is JSON.
fn properties(fields: &Fields, indent: &str) -> Vec<String> {
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    let property = |(name, value): (&String, &Value)| {
        let (kind, value) = match value {
            Value::Bool(_) => ("bool", text(value)),
            Value::Number(number) if number.as_i64().is_some_and(|whole| i32::try_from(whole).is_ok()) => {
                ("int", text(value))
            }
            Value::Number(_) => ("float", text(value)),
            Value::Array(items) if items.iter().all(|item| !text(item).contains([',', '[', '{'])) => {
                ("string", items.iter().map(text).collect::<Vec<_>>().join(","))
            }
            _ => ("string", text(value)),
        };
        format!(r#"{indent} <property name="{}" type="{kind}" value="{}"/>"#, escaped(name), escaped(&value))
    };
    if fields.is_empty() {
        return Vec::new();
    }
    [format!("{indent}<properties>")]
        .into_iter()
        .chain(fields.iter().map(property))
        .chain([format!("{indent}</properties>")])
        .collect()
}

fn escaped(text: &str) -> String {
    let entities = [
        ('&', "&amp;"),
        ('<', "&lt;"),
        ('>', "&gt;"),
        ('"', "&quot;"),
        ('\u{fffe}', "\u{fffd}"),
        ('\u{ffff}', "\u{fffd}"),
    ];
    entities.into_iter().fold(printable(text), |text, (letter, entity)| text.replace(letter, entity))
}
