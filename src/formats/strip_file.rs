//! Strips: as the Mario AI Framework's text, and as the fields of TOML and JSON.

use serde_json::json;

use super::json::object;
use crate::base::document::{Fields, Node};
use crate::base::error::{Error, Result, Source};
use crate::base::limits;
use crate::base::text::normalise;
use crate::recipe::Artifact;
use crate::strip::glyph::AIR;
use crate::strip::level::{ROWS, Strip, StripTile};
use crate::strip::physics::StripInput;

/// A text is taken for a strip if more than this share of its glyphs are a strip's.
const STRIP_GLYPH_PERCENT: usize = 90;

impl Strip {
    /// Reads a strip's file: TOML, JSON or the text of the Mario AI Framework. The text itself tells
    /// which, and `file_name` only appears in errors.
    ///
    /// ```
    /// let strip = mossgate::Strip::parse("gap.txt", "M----F\nXX--XX\n")?;
    /// assert_eq!(strip.rows(), ["M----F", "XX--XX"]);
    /// # Ok::<(), mossgate::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the text is not a strip in one of those formats, or is past a limit on size.
    pub fn parse(file_name: &str, text: &str) -> Result<Self> {
        limits::FILE_BYTES.check(text.len()).map_err(|error| error.context(file_name))?;
        let text = normalise(text);
        // TOML has a `=` and JSON a `{`, and neither is a strip's glyph.
        if !text.contains(['=', '{']) {
            return read_mario_ai(&text).map_err(|error| error.context(file_name));
        }
        read(&Node::from_either(&Source::new(file_name, &text))?)
    }
}

/// Reads a strip's TOML or JSON.
pub fn read(file: &Node) -> Result<Strip> {
    file.check_format()?;
    file.require("kind")?.choice("kind of strip", &[("strip", ())])?;
    let map = file.require("map")?;
    let solution = file.optional("solution", |node| {
        StripInput::parse(node.text()?).ok_or_else(|| node.expected("a hexadecimal digit for each tick"))
    })?;
    let notes = file.custom_fields(&["format", "kind", "map", "solution"], &[])?;
    let strip = Strip::from_rows(&map.rows()?).map_err(|error| error.at(&map.span))?;
    Ok(Strip { solution, notes, ..strip })
}

/// The fields of a strip's TOML or JSON, after `format` and `kind`.
pub fn strip_fields(strip: &Strip) -> Fields {
    let solution = strip.solution.as_deref().map(StripInput::to_digits);
    object(json!({ "map": strip.rows(), "solution": solution }), &strip.notes)
}

/// Whether `text` is mostly rows of a strip's glyphs, with air among them.
pub fn is_mario_ai(text: &str) -> bool {
    if !text.contains(AIR) || text.contains('=') {
        return false;
    }
    let glyphs = text.chars().filter(|glyph| !glyph.is_whitespace());
    let known = glyphs.clone().filter(|&glyph| StripTile::of(glyph).is_some()).count();
    known * 100 > glyphs.count() * STRIP_GLYPH_PERCENT
}

pub fn read_mario_ai(text: &str) -> Result<Strip> {
    // One row past the limit is enough to be refused.
    let rows = text.trim_end().lines().skip_while(|row| row.trim().is_empty()).filter(|row| !row.is_empty());
    let rows: Vec<&str> = rows.take(limits::STRIP_ROWS.max + 1).collect();
    // An indent that all rows share is no part of the strip. Any other space is air, as in the framework.
    let indents = rows.iter().filter_map(|row| row.find(|glyph| !matches!(glyph, ' ' | '\t')));
    let indent = indents.min().unwrap_or(0);
    let unindented = rows.iter().map(|row| row.get(indent..).unwrap_or_default().trim_end());
    let rows: Vec<String> = unindented.map(|row| row.replace(' ', &AIR.to_string())).collect();
    Strip::from_rows(&Vec::from_iter(rows.iter().map(String::as_str)))
}

/// That engine wants 16 rows, so a lower strip gets more sky.
pub fn write_mario_ai(artifact: &Artifact) -> Result<String> {
    let Artifact::Strip(strip) = artifact else { return Err(Error::input("`mario-ai` is for strips")) };
    let sky: String = (0..strip.map.width()).map(|_| AIR).collect();
    let missing_rows = (ROWS - strip.map.height()).max(0) as usize;
    let rows = std::iter::repeat_n(sky, missing_rows).chain(strip.rows());
    Ok(rows.map(|row| row + "\n").collect())
}
