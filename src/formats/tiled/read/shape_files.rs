//! Turns a recipe's shapes that name a `file` into ordinary ones: a `map`, and entries in the `legend`.
//!
//! So no engine knows of Tiled, and a copy of the recipe needs no other file.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value as Json;

use super::level::nowhere_in;
use super::map::TiledMap;
use super::shape::{DrawnShape, ShapeTile};
use super::terrain::spare_glyphs;
use super::{Reader, beside};
use crate::base::document::{Entry, Fields, Node, Value};
use crate::base::error::{Error, Result, Source, Span};
use crate::formats::json::terrain_fields;
use crate::formats::translation::escape_parameters;
use crate::level::NEWEST_FORMAT;
use crate::level::terrain::{FLOOR, Legend, Terrain, WALL};

/// The keys of a shape that may also be properties of its map. The recipe's count for more.
const SETTINGS: [&str; 4] = ["wider", "taller", "turn", "limit"];
/// These have a meaning of their own in a shape's `map`.
const RESERVED_GLYPHS: [char; 5] = ['+', '*', '^', '<', ' '];

/// Returns whether there were any.
pub fn inline_shapes(recipe: &mut Node, source: &Source, reader: &mut Reader<'_>) -> Result<bool> {
    let mut tables = shape_tables(recipe);
    let has_file = |table: &&mut Node| {
        table.table("shapes").unwrap_or_default().iter().any(|shape| shape.node.get("file").is_some())
    };
    if !tables.iter().any(has_file) {
        return Ok(false);
    }
    let mut inliner = ShapeInliner {
        recipe_file: Path::new(&source.name),
        reader,
        legend: Legend::standard()?,
        entities: FxHashMap::default(),
        taken: source.text.chars().filter(|letter| !letter.is_ascii()).chain(RESERVED_GLYPHS).collect(),
        additions: Vec::new(),
    };
    for entry in tables.iter().flat_map(|table| table.table("legend").unwrap_or_default()) {
        // A mistake in an entry is reported when its step is loaded.
        match Terrain::read(entry, NEWEST_FORMAT) {
            Ok(terrain) if entry.node.get("type").is_none() => inliner.legend.insert(terrain),
            _ => inliner.taken.extend(entry.glyph()),
        }
    }
    for table in &mut tables {
        inliner.inline_all(table)?;
    }
    Ok(true)
}

/// The steps and the parts.
fn shape_tables(recipe: &mut Node) -> Vec<&mut Node> {
    let mut tables = Vec::new();
    for entry in entries_mut(recipe).into_iter().flatten() {
        match (entry.key.as_str(), &entry.node.value) {
            ("step", Value::Table(_)) => tables.push(&mut entry.node),
            ("step" | "part", _) => match &mut entry.node.value {
                Value::List(steps) => tables.extend(steps),
                Value::Table(parts) => tables.extend(parts.iter_mut().map(|part| &mut part.node)),
                _ => {}
            },
            _ => {}
        }
    }
    tables
}

fn entries_mut(table: &mut Node) -> Option<&mut Vec<Entry>> {
    match &mut table.value {
        Value::Table(entries) => Some(entries),
        _ => None,
    }
}

fn child_mut<'a>(table: &'a mut Node, key: &str) -> Option<&'a mut Node> {
    entries_mut(table)?.iter_mut().find(|entry| entry.key == key).map(|entry| &mut entry.node)
}

/// Leaves a key that is already there as it is.
fn add_entry(table: &mut Node, key: &str, value: Json, span: &Span) {
    if let Some(entries) = entries_mut(table).filter(|entries| entries.iter().all(|entry| entry.key != key)) {
        entries.push(Entry {
            key: key.to_owned(),
            key_span: span.clone(),
            node: Node::from_value(value, span),
        });
    }
}

/// Glyphs are shared by the whole recipe, since a step's `legend` is merged with those of its parts.
struct ShapeInliner<'a, 'b> {
    recipe_file: &'a Path,
    reader: &'a mut Reader<'b>,
    /// The standard terrain, the recipe's, and that of the shapes so far.
    legend: Legend,
    /// The glyph of each entity so far, by its fields as JSON.
    entities: FxHashMap<String, char>,
    /// The glyphs that are not free, besides those in `legend`.
    taken: FxHashSet<char>,
    /// What the `legend` of the present step or part needs.
    additions: Vec<(char, Fields, Span)>,
}

impl ShapeInliner<'_, '_> {
    fn inline_all(&mut self, table: &mut Node) -> Result<()> {
        for shape in child_mut(table, "shapes").and_then(entries_mut).into_iter().flatten() {
            if let Some(file) = shape.node.get("file").cloned() {
                self.inline(&mut shape.node, &file).map_err(|error| error.at(&file.span))?;
            }
        }
        for (glyph, fields, span) in self.additions.drain(..) {
            add_entry(table, "legend", Fields::new().into(), &span);
            if let Some(legend) = child_mut(table, "legend") {
                add_entry(legend, &glyph.to_string(), escaped(fields.into()), &span);
            }
        }
        Ok(())
    }

    fn inline(&mut self, table: &mut Node, file: &Node) -> Result<()> {
        if table.get("map").is_some() {
            return Err(file.error("a shape has a `map` or a `file`, not both"));
        }
        let path = beside(self.recipe_file, file.text()?);
        let name = path.to_string_lossy();
        let root = self.reader.open(&path, "map")?;
        let map = TiledMap::read(&root, &path, self.reader).map_err(|error| error.context(&name))?;
        let warn = &mut |warning: Error| self.reader.warn(warning.context(&name));
        let shape =
            DrawnShape::read(&map, self.legend.clone(), warn).map_err(|error| error.context(&name))?;

        add_entry(table, "map", self.picture(&shape, &name)?.into(), &file.span);
        for key in SETTINGS {
            if let Some(value) = map.properties.values.get(key) {
                add_entry(table, key, value.clone(), &nowhere_in(&format!("{name}, property `{key}`")));
            }
        }
        if let Some(entries) = entries_mut(table) {
            entries.retain(|entry| entry.key != "file");
        }
        Ok(())
    }

    /// The shape as it would be typed.
    fn picture(&mut self, shape: &DrawnShape, file_name: &str) -> Result<String> {
        let mut terrain_glyphs = FxHashMap::default();
        let mut text = String::new();
        for (row, &is_marked) in shape.tiles.rows().zip(&shape.marked_rows) {
            for &tile in row {
                text.push(match tile {
                    ShapeTile::Connector => '+',
                    ShapeTile::Spot => '*',
                    ShapeTile::Entity(index) => self.entity_glyph(&shape.entities[index], file_name)?,
                    ShapeTile::Terrain(own) => match terrain_glyphs.get(&own) {
                        Some(&glyph) => glyph,
                        None => *terrain_glyphs
                            .entry(own)
                            .or_insert(self.terrain_glyph(shape.legend.terrain(own), file_name)?),
                    },
                });
            }
            text.push_str(if is_marked { " <\n" } else { "\n" });
        }
        let marks: String =
            shape.marked_columns.iter().map(|&is_marked| if is_marked { '^' } else { ' ' }).collect();
        Ok(text + marks.trim_end())
    }

    fn entity_glyph(&mut self, (title, fields): &(String, Fields), file_name: &str) -> Result<char> {
        let key = Json::from(fields.clone()).to_string();
        let glyph = match self.entities.get(&key) {
            Some(&glyph) => glyph,
            None => self.spare_glyph()?,
        };
        self.entities.insert(key, glyph);
        self.additions.push((glyph, fields.clone(), nowhere_in(&format!("{file_name}, {title}"))));
        Ok(glyph)
    }

    fn terrain_glyph(&mut self, drawn: &Terrain, file_name: &str) -> Result<char> {
        let standard = Legend::standard()?;
        let mut terrain = drawn.clone();
        // Standard terrain is whatever the recipe makes of its glyph, as in a typed shape.
        let is_standard =
            [WALL, FLOOR].contains(&terrain.glyph) || standard.get(terrain.glyph) == Some(&terrain);
        if is_standard && !self.taken.contains(&terrain.glyph) {
            return Ok(terrain.glyph);
        }
        if !std::mem::take(&mut terrain.extra).is_empty() {
            let message = format!(
                "the custom properties of `{}` are left out, since a recipe's terrain has none",
                terrain.name
            );
            self.reader.warn(Error::input(message).context(file_name));
        }
        let is_same = |known: &&Terrain| Terrain { glyph: terrain.glyph, ..(*known).clone() } == terrain;
        if let Some(known) =
            self.legend.iter().find(is_same).filter(|known| !self.taken.contains(&known.glyph))
        {
            terrain.glyph = known.glyph;
        } else if self.legend.get(terrain.glyph).is_some()
            || self.taken.contains(&terrain.glyph)
            || terrain.glyph.is_whitespace()
        {
            terrain.glyph = self.spare_glyph()?;
            self.taken.remove(&terrain.glyph);
        }
        let glyph = terrain.glyph;
        self.additions.push((glyph, terrain_fields(&terrain), nowhere_in(file_name)));
        self.legend.insert(terrain);
        Ok(glyph)
    }

    fn spare_glyph(&mut self) -> Result<char> {
        let glyph =
            spare_glyphs().find(|glyph| !self.taken.contains(glyph) && self.legend.get(*glyph).is_none());
        self.taken.extend(glyph);
        glyph.ok_or_else(|| Error::input("the shapes have too many different entities and kinds of terrain"))
    }
}

/// A `$` that was typed in Tiled names no parameter.
fn escaped(value: Json) -> Json {
    match value {
        Json::String(text) => escape_parameters(&text).into(),
        Json::Array(items) => items.into_iter().map(escaped).collect(),
        Json::Object(fields) => fields.into_iter().map(|(key, value)| (key, escaped(value))).collect(),
        other => other,
    }
}
