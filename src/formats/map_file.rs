//! Reads a plain picture of a dungeon, such as another generator prints.

use std::sync::Arc;

use serde_json::json;

use super::level_file;
use crate::base::document::Node;
use crate::base::error::{Result, Source, Span};
use crate::base::limits;
use crate::game::GameConfig;
use crate::game::appearance::{GOAL, PLAYER};
use crate::level::Level;
use crate::level::terrain::{FLOOR, Legend};

const UP_STAIRS: char = '<';

/// The part before the legend that our own pictures end with.
fn picture(text: &str) -> &str {
    text.split_once(&format!("\n{PLAYER} start ")).map_or(text, |(picture, _)| picture)
}

/// Whether `text` is mostly terrain, or has a start and a goal and looks like nothing else.
pub fn is_map(text: &str) -> bool {
    let (legend, glyphs) = (Legend::standard().unwrap_or_default(), || {
        picture(text).chars().filter(|glyph| !glyph.is_whitespace()).take(100_000)
    });
    let terrain = glyphs().filter(|&glyph| legend.get(glyph).is_some() || [PLAYER, GOAL].contains(&glyph));
    let has_ends = text.contains(PLAYER)
        && text.contains(GOAL)
        && !text.contains(['=', '{'])
        && (text.contains(FLOOR) || !text.contains("--"));
    (has_ends || terrain.count() * 10 > glyphs().count() * 6) && !text.contains("format")
}

pub fn read(source: &Arc<Source>) -> Result<Level> {
    let (text, usual) = (picture(&source.text), Legend::standard()?);
    let mut legend = json!({
        "+": { "type": "door" },
        "%": { "type": "door", "secret": true },
        "$": { "type": "treasure" },
        "!": { "type": "potion" },
        "_": { "type": "trap" },
        "*": { "type": "checkpoint" },
        "m": { "type": "monster" },
    });
    for species in GameConfig::get().monster.iter().filter(|species| species.threat.is_some()) {
        legend[species.glyph.to_string()] = json!({ "type": "monster", "name": species.name });
    }
    for terrain in usual.iter().filter(|terrain| text.contains(terrain.glyph)) {
        legend[terrain.glyph.to_string()] = super::json::terrain(terrain).into();
    }
    // One flight up is where the player came in. More are pairs, and the picture does not say which.
    let way_in = text.matches(UP_STAIRS).count() == 1;
    let is_known = |glyph: char| {
        [' ', '\n', PLAYER, GOAL].contains(&glyph)
            || usual.get(glyph).is_some()
            || (glyph == UP_STAIRS && way_in)
            || legend.get(glyph.encode_utf8(&mut [0; 4]) as &str).is_some()
    };
    let is_stray = |&(at, glyph): &(usize, char)| {
        !is_known(glyph) && (glyph != '\t' || !text[at..].trim_start_matches([' ', '\t']).starts_with('\n'))
    };
    if let Some((at, glyph)) = text.char_indices().find(is_stray) {
        let is_paired = text.contains(char::is_lowercase) && text.contains(char::is_uppercase);
        let as_toml = "save the level as TOML where it was made, or write it as a level file with a `legend`";
        let (why, advice) = match glyph {
            'a'..='z' | 'A'..='Z' | '&' if is_paired || glyph == '&' => {
                ("a picture has lost which key fits which lock", as_toml)
            }
            '/' | '=' | '^' | '{' | '}' | UP_STAIRS => {
                ("a picture has lost how its switches, barriers, valves and stairs work", as_toml)
            }
            _ => (
                "it is no terrain that mossgate knows",
                "walls are `#` and floor is `.`; for anything more, save the level as TOML with a `legend`",
            ),
        };
        return Err(Span::new(source, at..at + 1)
            .error(format!("cannot read `{glyph}` in a plain map: {why}"))
            .hint(advice));
    }
    let text = text.replace(UP_STAIRS, &if text.contains(PLAYER) { FLOOR } else { PLAYER }.to_string());
    let map: Vec<&str> = text
        .lines()
        .map(str::trim_end)
        .filter(|row| !row.is_empty())
        .take(limits::GRID_SIDE.max + 1)
        .collect();
    let file = json!({ "format": 1, "kind": "dungeon", "map": map, "legend": legend });
    level_file::read(&Node::from_value(file, &Span::new(source, 0..0)))
}
