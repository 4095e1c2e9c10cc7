//! Reads Tiled's maps as levels and as room shapes. `docs/tiled.md` says what is understood.
//!
//! ```text
//! xml, json --> Element --> TiledMap: tile layers and objects --> level
//!                           (tilesets, tile_data, object, fields)  `--> shape --> shape_files
//! ```

mod edits;
mod fields;
mod json;
mod level;
mod map;
mod object;
mod shape;
mod shape_files;
mod terrain;
mod tile_data;
mod tilesets;
pub mod xml;

use std::path::{Path, PathBuf};

pub use self::edits::{DIGEST, digest};
pub use self::level::read_level;
pub use self::shape_files::inline_shapes;
use super::element::Element;
use crate::base::error::{Error, Result};
use crate::base::limits;

/// Gives the text of a file that another refers to.
pub type ReadFile<'a> = &'a mut dyn FnMut(&Path) -> Result<String>;

/// One reading of a map, or of all the maps of a recipe. Its limits hold for all their files together.
pub struct Reader<'a> {
    read_file: ReadFile<'a>,
    warn: &'a mut dyn FnMut(Error),
    warnings: usize,
    files: usize,
    bytes: usize,
    /// Elements and attributes.
    parts: usize,
    /// In tile layers.
    cells: usize,
    /// The bytes that objects hold, with what they take from templates and tiles.
    copied: usize,
}

impl<'a> Reader<'a> {
    /// One mistake may be repeated in every object of a map.
    const MAX_WARNINGS: usize = 20;

    pub fn new(read_file: ReadFile<'a>, warn: &'a mut dyn FnMut(Error)) -> Self {
        Self { read_file, warn, warnings: 0, files: 0, bytes: 0, parts: 0, cells: 0, copied: 0 }
    }

    fn warn(&mut self, warning: Error) {
        self.warnings += 1;
        if self.warnings <= Self::MAX_WARNINGS {
            (self.warn)(warning);
        } else if self.warnings == Self::MAX_WARNINGS + 1 {
            (self.warn)(Error::input("further warnings are left out"));
        }
    }

    /// Reads a file whose root element must have this tag.
    fn open(&mut self, path: &Path, tag: &str) -> Result<Element> {
        self.files += 1;
        limits::LINKED_FILES.check(self.files)?;
        let text = (self.read_file)(path)?;
        self.parse(path, &text, tag)
    }

    /// The text tells XML from JSON.
    fn parse(&mut self, path: &Path, text: &str, tag: &str) -> Result<Element> {
        let name = path.to_string_lossy();
        let is_json = text.trim_start().starts_with('{');
        // A tree takes many times the memory of its text, so its parts are counted before it is built.
        let marks = if is_json { [b'{', b':'] } else { [b'<', b'='] };
        self.parts += text.bytes().filter(|byte| marks.contains(byte)).count();
        self.bytes += text.len();
        let within_limits = limits::FILE_BYTES.check(self.bytes).and(limits::TILED_PARTS.check(self.parts));
        within_limits.map_err(|error| error.context(&name))?;

        let root = if is_json { json::parse(&name, text, tag)? } else { xml::parse(&name, text)? };
        if root.tag != tag {
            return Err(Error::input(format!("{name} holds a `{}`, not a `{tag}` from Tiled", root.tag)));
        }
        Ok(root)
    }
}

/// Where a path leads that is written in `file`.
fn beside(file: &Path, path: &str) -> PathBuf {
    file.parent().unwrap_or(file).join(path)
}

/// An attribute that counts pixels or degrees. Tiled leaves out a zero.
fn measure(element: &Element, name: &str) -> Result<f64> {
    // Far past any map, and small enough for sums of tiles to fit an `i32`.
    const MAX: f64 = 1e7;
    match element.get(name).map(|text| text.trim().parse::<f64>()) {
        None => Ok(0.0),
        Some(Ok(number)) if number.abs() <= MAX => Ok(number),
        Some(_) => Err(Error::input(format!("`{name}` should be a number from -{MAX} to {MAX}"))),
    }
}

/// Tiled 1.9 wrote `class` where the versions before and after it write `type`.
fn class_of(element: &Element) -> Option<&str> {
    ["class", "type"].into_iter().find_map(|key| element.get(key).filter(|class| !class.is_empty()))
}
