//! The formats that are read and written, one file each.

pub mod ascii;
pub mod bnf_file;
pub mod dot;
mod figure;
pub mod json;
pub mod l_file;
pub mod level_file;
pub mod map_file;
pub mod markov;
mod obj;
pub mod png;
pub mod raster;
pub mod run_file;
mod scenery;
pub mod stored;
pub mod strip_file;
mod svg;
mod tileset;
mod tmx;
pub mod toml;

use std::fmt;
use std::str::FromStr;

use crate::base::error::{Error, Result};
use crate::nature::drawing::Drawing;
use crate::recipe::Artifact;

/// A way of writing a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A picture in text, with a legend.
    Ascii,
    /// A level file to read and edit.
    Toml,
    /// The same fields on one line.
    Json,
    /// The mission, for Graphviz.
    Dot,
    /// An image.
    Png,
    /// A drawing's lines.
    Svg,
    /// A mesh of triangles.
    Obj,
    /// A strip as the Mario AI Framework reads it.
    MarioAi,
    /// A map for Tiled. It needs its [`companion`](Self::companion) beside it.
    Tmx,
}

impl Format {
    /// Name, file extension and format.
    pub(crate) const ALL: [(&str, &str, Self); 9] = [
        ("ascii", "txt", Self::Ascii),
        ("toml", "toml", Self::Toml),
        ("json", "json", Self::Json),
        ("dot", "dot", Self::Dot),
        ("png", "png", Self::Png),
        ("svg", "svg", Self::Svg),
        ("obj", "obj", Self::Obj),
        ("mario-ai", "txt", Self::MarioAi),
        ("tmx", "tmx", Self::Tmx),
    ];

    /// The name and bytes of the file that must lie beside those in this format, if there is one: for
    /// [`Tmx`](Self::Tmx), the image of its tiles. It is the same for every level.
    pub fn companion(self) -> Result<Option<(String, Vec<u8>)>> {
        (self == Self::Tmx).then(|| Ok((tileset::Tileset::file_name(), png::tileset()?))).transpose()
    }

    pub(crate) fn extension(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    /// Text under the name of a picture would only mislead, so an unknown extension is an error.
    pub(crate) fn for_extension(extension: &str) -> Result<Self> {
        let found = Self::ALL
            .iter()
            .find(|(name, usual, _)| [name, usual].iter().any(|it| it.eq_ignore_ascii_case(extension)));
        found.map(|known| known.2).ok_or_else(|| {
            let usual = Self::ALL.map(|known| known.1).join(", ");
            Error::input(format!("no format has the extension `{extension}`"))
                .hint(format!("use one of {usual}, or give `--format`"))
        })
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let found = Self::ALL.iter().find(|(name, ..)| name.eq_ignore_ascii_case(text));
        found
            .map(|known| known.2)
            .ok_or_else(|| Error::unknown("format", text, Self::ALL.map(|known| known.0)))
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(Self::ALL[*self as usize].0)
    }
}

impl Artifact {
    /// The bytes of a file in that format.
    ///
    /// # Errors
    /// If the format cannot hold this kind of result.
    pub fn export(&self, format: Format) -> Result<Vec<u8>> {
        let text = match format {
            Format::Ascii => ascii::write(self),
            Format::Toml if let Self::Drawing(Drawing { genome: Some(genome), .. }) = self => genome.recipe(),
            Format::Png => return png::write(self),
            Format::Tmx => tmx::write(self)?,
            Format::Svg => svg::write(self)?,
            Format::MarioAi => strip_file::write_text(self)?,
            Format::Obj => obj::write(self)?,
            Format::Toml => toml::write(&json::fields(self)),
            Format::Json => format!("{}\n", serde_json::Value::from(json::fields(self))),
            Format::Dot => dot::write(self)?,
        };
        Ok(text.into_bytes())
    }
}
