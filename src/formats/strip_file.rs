//! Strips: as the Mario AI Framework's text, and as the fields of TOML and JSON.

use serde_json::json;

use super::json::{Fields, object};
use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::geometry::Pos;
use crate::base::limits;
use crate::recipe::Artifact;
use crate::strip::level::{AIR, ROWS, Strip, Tile};
use crate::strip::physics::Input;

/// Whether `text` is mostly rows of a strip's glyphs, with air among them.
pub fn is_text(text: &str) -> bool {
    let glyphs = || text.chars().filter(|glyph| !glyph.is_whitespace());
    text.contains('-')
        && !text.contains('=')
        && glyphs().filter(|&glyph| Tile::of(glyph).is_some()).count() * 10 > glyphs().count() * 9
}

pub fn read_text(text: &str) -> Result<Strip> {
    Strip::from_rows(
        &text
            .lines()
            .map(str::trim)
            .filter(|row| !row.is_empty())
            .take(limits::STRIP_ROWS.max + 1)
            .collect::<Vec<_>>(),
    )
}

pub fn read(file: &Node) -> Result<Strip> {
    file.check_format()?;
    let map = file.require("map")?;
    let solution = file.optional("solution", |node| {
        Input::parse(node.text()?).ok_or_else(|| node.expected("a hexadecimal digit for each tick"))
    })?;
    let notes = file.custom_fields(&["format", "kind", "map", "solution"], &[])?;
    Ok(Strip { solution, notes, ..Strip::from_rows(&map.rows()?).map_err(|error| error.at(&map.span))? })
}

pub fn fields(strip: &Strip) -> Fields {
    object(
        json!({ "map": strip.rows(), "solution": strip.solution.as_deref().map(Input::spell) }),
        &strip.notes,
    )
}

/// That engine wants 16 rows, so a lower strip gets more of its top row's sky.
pub fn write_text(artifact: &Artifact) -> Result<String> {
    let Artifact::Strip(strip) = artifact else { return Err(Error::input("`mario-ai` is for strips")) };
    let sky: String = (0..strip.map.width())
        .map(|x| if strip.tile(Pos::new(x, -1)).is_solid() { 'X' } else { AIR })
        .collect();
    let rows = std::iter::repeat_n(sky, (ROWS - strip.map.height()).max(0) as usize).chain(strip.rows());
    Ok(rows.map(|row| row + "\n").collect())
}
