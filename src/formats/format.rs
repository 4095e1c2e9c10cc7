//! The names of the formats that a result can be written in, and the writer for each.

use std::fmt;
use std::str::FromStr;

use super::art::built_in::TILE_SIZE;
use super::diagram::MissionSheet;
use super::{ascii, dot, drawn_map, json, obj, png, strip_file, svg, toml};
use crate::base::error::{Error, Result};
use crate::level::mission::Mission;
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
    /// A drawing's lines, or a mission as a graph.
    Svg,
    /// A mesh of triangles.
    Obj,
    /// A strip as the Mario AI Framework reads it.
    MarioAi,
    /// A map for Tiled. It needs its [`companion`](Self::companion) beside it.
    Tmx,
    /// The same map in Tiled's JSON, which Phaser reads.
    Tmj,
}

impl Format {
    /// Every format, after its name and its file extension.
    pub(crate) const ALL: [(&str, &str, Self); 10] = [
        Self::Ascii.with_names(),
        Self::Toml.with_names(),
        Self::Json.with_names(),
        Self::Dot.with_names(),
        Self::Png.with_names(),
        Self::Svg.with_names(),
        Self::Obj.with_names(),
        Self::MarioAi.with_names(),
        Self::Tmx.with_names(),
        Self::Tmj.with_names(),
    ];

    /// The name and bytes of the file that must lie beside those in this format, if there is one: for
    /// [`Tmx`](Self::Tmx) and [`Tmj`](Self::Tmj), the image of their tiles. It is the same for every level.
    pub fn companion(self) -> Result<Option<(String, Vec<u8>)>> {
        match self {
            Self::Tmx | Self::Tmj => png::write_tileset(TILE_SIZE).map(Some),
            _ => Ok(None),
        }
    }

    const fn with_names(self) -> (&'static str, &'static str, Self) {
        (self.name(), self.extension(), self)
    }

    /// What `--format` calls it.
    const fn name(self) -> &'static str {
        match self {
            Self::Ascii => "ascii",
            Self::Toml => "toml",
            Self::Json => "json",
            Self::Dot => "dot",
            Self::Png => "png",
            Self::Svg => "svg",
            Self::Obj => "obj",
            Self::MarioAi => "mario-ai",
            Self::Tmx => "tmx",
            Self::Tmj => "tmj",
        }
    }

    pub(crate) const fn extension(self) -> &'static str {
        match self {
            Self::Ascii | Self::MarioAi => "txt",
            _ => self.name(),
        }
    }

    /// The first format with this extension or name. An unknown one is an error, since text under the name
    /// of a picture would only mislead.
    #[cfg(feature = "app")]
    pub(crate) fn for_extension(wanted: &str) -> Result<Self> {
        for (name, extension, format) in Self::ALL {
            if wanted.eq_ignore_ascii_case(name) || wanted.eq_ignore_ascii_case(extension) {
                return Ok(format);
            }
        }
        let extensions = Self::ALL.map(|(_, extension, _)| extension).join(", ");
        Err(Error::input(format!("no format has the extension `{wanted}`"))
            .hint(format!("use one of {extensions}, or give `--format`")))
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        for (name, _, format) in Self::ALL {
            if text.eq_ignore_ascii_case(name) {
                return Ok(format);
            }
        }
        Err(Error::unknown("format", text, Self::ALL.map(|(name, ..)| name)))
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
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
            Format::Toml => match self {
                // An evolved plant is saved as the recipe that grows it.
                Self::Drawing(Drawing { genome: Some(genome), .. }) => genome.recipe(),
                _ => toml::write(&json::artifact_fields(self)),
            },
            Format::Json => format!("{}\n", serde_json::Value::from(json::artifact_fields(self))),
            Format::Dot => dot::write(self)?,
            Format::Png => return png::write(self),
            Format::Svg => svg::write(self)?,
            Format::Obj => obj::write(self)?,
            Format::MarioAi => strip_file::write_mario_ai(self)?,
            Format::Tmx | Format::Tmj => {
                return drawn_map::write(&drawn_map::scenery(self, format, None)?, format);
            }
        };
        Ok(text.into_bytes())
    }

    /// As [`Self::export`], but of a dungeon it writes the mission in place of the map.
    ///
    /// # Errors
    /// If the result has no mission, or the format cannot hold one.
    pub fn export_mission(&self, format: Format) -> Result<Vec<u8>> {
        if matches!(format, Format::Obj | Format::MarioAi | Format::Tmx | Format::Tmj) {
            return Err(Error::input(format!("`{format}` cannot hold a mission"))
                .hint("use ascii, svg, png, dot, toml or json"));
        }
        let level = match self {
            Self::Mission(_) => return self.export(format),
            Self::Dungeon(level) => level,
            _ => return Err(Error::input("only a dungeon has a mission")),
        };
        let Some(mission) = &level.mission else { return Err(Error::input("this level has no mission")) };
        match format {
            Format::Ascii => Ok(ascii::join_lines(&MissionSheet::of_level(level).text()).into_bytes()),
            Format::Svg => Ok(MissionSheet::of_level(level).svg().into_bytes()),
            Format::Png => MissionSheet::of_level(level).png(),
            _ => Self::Mission(Mission { curve_fit: level.curve_fit.clone(), ..mission.clone() })
                .export(format),
        }
    }
}
