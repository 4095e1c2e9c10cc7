//! Which tiles of a sheet show a terrain or an entity, by their classes and properties.

use std::collections::BTreeMap;

use serde_json::Value;

use super::brush::Match;
use super::sheet::{LABEL_KEYS, Sheet, SheetTile, simplified};
use super::wang::Colour;
use crate::base::document::Fields;
use crate::formats::json::unquoted;
use crate::level::terrain::Terrain;

/// A tile with one of these properties is only for entities that have the field.
pub const REQUIRED_FIELDS: [&str; 6] = ["name", "species", "gives", "needs", "dir", "channel"];
/// A key of the wrong colour is still better than none.
const PREFERRED_FIELDS: [&str; 2] = ["colour", "color"];

/// The tiles and Wang colours that have the first of `names` that any has, or else the terrain's glyph.
pub fn match_terrain<'a>(sheet: &Sheet, terrain: &'a Terrain, names: &[&str]) -> Match<'a> {
    for name in names {
        let label = simplified(name);
        let found = with_colours(sheet, terrain, sheet.labelled(&label).collect(), &label);
        if !found.tiles.is_empty() || !found.colours.is_empty() {
            return found;
        }
    }
    let glyph = terrain.glyph.to_string();
    let has_glyph =
        |tile: &SheetTile| tile.property("glyph") == Some(&glyph) && tile.property("terrain").is_none();
    let tiles = sheet.tiles.iter().filter(|(_, tile)| has_glyph(tile)).map(|(&id, _)| id);
    with_colours(sheet, terrain, tiles.collect(), "")
}

/// A colour shows a terrain if it has its label, or if it fills one of the terrain's `tiles`.
fn with_colours<'a>(sheet: &Sheet, terrain: &'a Terrain, tiles: Vec<u32>, label: &str) -> Match<'a> {
    let mut colours = BTreeMap::new();
    for (index, set) in sheet.wang_sets.iter().enumerate() {
        let named = set.colours.iter().position(|colour| colour.labels.iter().any(|own| own == label));
        let filling = || {
            let mut own_tiles = set.tiles.iter().filter(|tile| tiles.binary_search(&tile.id).is_ok());
            own_tiles.find_map(|tile| set.only_colour(tile))
        };
        if let Some(colour) = named.map(|position| position as Colour + 1).or_else(filling) {
            colours.insert(index, colour);
        }
    }
    Match { terrain, tiles, colours }
}

/// The tiles that best show something with these `names`, from the most exact, and these `fields`.
pub fn match_sprite(sheet: &Sheet, names: &[&str], fields: &Fields, free: impl Fn(u32) -> bool) -> Vec<u32> {
    let labels: Vec<String> = names.iter().copied().map(simplified).collect();
    for label in &labels {
        let candidates = sheet.labelled(label).filter(|&id| free(id));
        let fits: Vec<_> =
            candidates.filter_map(|id| Some((fit(&sheet.tiles[&id], &labels, fields)?, id))).collect();
        if let Some(&(best, _)) = fits.iter().max() {
            return fits.iter().filter(|(fit, _)| *fit == best).map(|&(_, id)| id).collect();
        }
    }
    Vec::new()
}

/// How well a tile's properties agree with an entity's fields. More is better.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    agreements: i32,
    /// Less than zero by the number of properties that may mean that it is for something more special.
    generality: i32,
}

/// `None` if the tile is for something else.
fn fit(tile: &SheetTile, labels: &[String], fields: &Fields) -> Option<Fit> {
    let mut fit = Fit::default();
    for (name, text) in &tile.properties {
        let value = simplified(text);
        if LABEL_KEYS.contains(&name.as_str()) && labels.contains(&value) {
            continue;
        }
        match fields.get(name) {
            Some(field) if is_written_as(field, text, &value) => fit.agreements += 1,
            Some(_) if !PREFERRED_FIELDS.contains(&name.as_str()) => return None,
            None if REQUIRED_FIELDS.contains(&name.as_str()) => return None,
            _ => fit.generality -= 1,
        }
    }
    Some(fit)
}

fn is_written_as(field: &Value, text: &str, simplified_text: &str) -> bool {
    match field {
        Value::Number(number) => text.parse().ok() == number.as_f64(),
        Value::Array(items) => {
            simplified(&items.iter().map(unquoted).collect::<Vec<_>>().join(",")) == simplified_text
        }
        _ => simplified(&unquoted(field)) == simplified_text,
    }
}
