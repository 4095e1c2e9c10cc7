//! Reads a plain picture of a dungeon, such as another generator prints.

use std::sync::Arc;

use serde_json::{Value, json};

use super::json::terrain_fields;
use super::level_file;
use crate::base::document::Node;
use crate::base::error::{Error, Result, Source, Span};
use crate::base::limits;
use crate::game::GameConfig;
use crate::game::appearance::{GOAL, MONSTER, PLAYER};
use crate::level::Level;
use crate::level::terrain::{FLOOR, Legend};

const UP_STAIRS: char = '<';

/// A text is taken for a map if more than this share of its glyphs is terrain.
const TERRAIN_PERCENT: usize = 60;
/// Only so many are counted, so that telling what a huge file is stays quick.
const MAX_GLYPHS_COUNTED: usize = 100_000;

/// Whether `text` is mostly terrain, or has a start and a goal and looks like nothing else.
pub fn is_map(text: &str) -> bool {
    // Recipes and level files have a `format`, and may hold a map.
    !text.contains("format") && (has_start_and_goal(text) || is_mostly_terrain(text))
}

fn has_start_and_goal(text: &str) -> bool {
    // Grammars, graphs and strips use `@` and `>` too.
    let looks_like_code = text.contains(['=', '{']);
    let looks_like_strip = text.contains("--") && !text.contains(FLOOR);
    text.contains(PLAYER) && text.contains(GOAL) && !looks_like_code && !looks_like_strip
}

fn is_mostly_terrain(text: &str) -> bool {
    let legend = Legend::standard().unwrap_or_default();
    let glyphs = without_legend(text).chars().filter(|glyph| !glyph.is_whitespace());
    let mut total = 0;
    let mut terrain = 0;
    for glyph in glyphs.take(MAX_GLYPHS_COUNTED) {
        total += 1;
        if legend.get(glyph).is_some() || glyph == PLAYER || glyph == GOAL {
            terrain += 1;
        }
    }
    terrain * 100 > total * TERRAIN_PERCENT
}

/// Cuts off the legend that our own pictures end with.
fn without_legend(text: &str) -> &str {
    text.split_once(&format!("\n{PLAYER} start ")).map_or(text, |(picture, _)| picture)
}

/// Reads the picture as the `map` of a level file in short form, with a legend of the usual glyphs.
pub fn read(source: &Arc<Source>) -> Result<Level> {
    let picture = without_legend(&source.text);
    let standard = Legend::standard()?;
    let legend = legend_for(picture, &standard);
    if let Some((offset, glyph)) = find_unknown_glyph(picture, &standard, &legend) {
        return Err(explain_unknown_glyph(picture, glyph).at(&Span::new(source, offset..offset + 1)));
    }

    let under_stairs = if picture.contains(PLAYER) { FLOOR } else { PLAYER };
    let picture = picture.replace(UP_STAIRS, &under_stairs.to_string());
    // One row past the limit is enough for the level's reader to refuse it.
    let rows = picture.lines().map(str::trim_end).filter(|row| !row.is_empty());
    let rows: Vec<&str> = rows.take(limits::GRID_SIDE.max + 1).collect();
    let file = json!({ "format": 1, "kind": "dungeon", "map": rows, "legend": legend });
    level_file::read(&Node::from_value(file, &Span::new(source, 0..0)))
}

/// The entities that a glyph alone is enough to describe, and the standard terrain that `picture` uses.
fn legend_for(picture: &str, standard: &Legend) -> Value {
    let mut legend = json!({
        "+": { "type": "door" },
        "%": { "type": "door", "secret": true },
        "$": { "type": "treasure" },
        "!": { "type": "potion" },
        "_": { "type": "trap" },
        "*": { "type": "checkpoint" },
        "m": { "type": "monster" },
    });
    for species in
        GameConfig::get().monster.iter().filter(|species| !species.is_boss() && species.glyph != MONSTER)
    {
        legend[species.glyph.to_string()] = json!({ "type": "monster", "name": species.name });
    }
    for terrain in standard.iter().filter(|terrain| picture.contains(terrain.glyph)) {
        legend[terrain.glyph.to_string()] = terrain_fields(terrain).into();
    }
    legend
}

/// The first glyph that cannot be read, after its offset.
fn find_unknown_glyph(picture: &str, standard: &Legend, legend: &Value) -> Option<(usize, char)> {
    // One flight up is where the player came in. More are pairs, and the picture does not say which.
    let has_one_way_in = picture.matches(UP_STAIRS).count() == 1;
    let is_known = |glyph: char| {
        matches!(glyph, ' ' | '\n' | PLAYER | GOAL)
            || standard.get(glyph).is_some()
            || (glyph == UP_STAIRS && has_one_way_in)
            || legend.get(&*glyph.encode_utf8(&mut [0; 4])).is_some()
    };
    picture.char_indices().find(|&(offset, glyph)| !is_known(glyph) && !is_trailing_tab(&picture[offset..]))
}

/// Whether `text` starts with a tab that has only space after it on its line.
fn is_trailing_tab(text: &str) -> bool {
    text.starts_with('\t') && text.trim_start_matches([' ', '\t']).starts_with('\n')
}

/// Tells a glyph of our own pictures, whose meaning is lost, from one that is simply unknown.
fn explain_unknown_glyph(picture: &str, glyph: char) -> Error {
    const SAVE_AS_TOML: &str =
        "save the level as TOML where it was made, or write it as a level file with a `legend`";
    // Keys are drawn as small letters, and their locks as capitals.
    let has_both_cases = picture.contains(char::is_lowercase) && picture.contains(char::is_uppercase);
    let is_key_or_lock = glyph == '&' || (glyph.is_ascii_alphabetic() && has_both_cases);
    let (reason, hint) = if is_key_or_lock {
        ("a picture has lost which key fits which lock", SAVE_AS_TOML)
    } else if matches!(glyph, '/' | '=' | '^' | '{' | '}' | UP_STAIRS) {
        ("a picture has lost how its switches, barriers, valves and stairs work", SAVE_AS_TOML)
    } else {
        let hint =
            "walls are `#` and floor is `.`; for anything more, save the level as TOML with a `legend`";
        ("it is no terrain that mossgate knows", hint)
    };
    Error::input(format!("cannot read `{glyph}` in a plain map: {reason}")).hint(hint)
}
