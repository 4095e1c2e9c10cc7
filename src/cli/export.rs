//! Turns a result into the bytes that `mossgate generate` writes, by `--format`, `--mission` and `--tileset`.

use std::path::Path;

use super::args::GenerateArgs;
use crate::base::error::{Error, Result};
use crate::base::geometry::Pos;
use crate::files::open_tileset;
use crate::formats::art::built_in::TILE_SIZE;
use crate::formats::art::sheet::Sheet;
use crate::formats::tiled::tsx::ImageUse;
use crate::formats::{Format, drawn_map};
use crate::recipe::Artifact;

/// One result, ready to write.
pub struct Export {
    pub bytes: Vec<u8>,
    /// If it refers to the image of the built-in tileset, the size of the tiles in that.
    pub built_in_tile_size: Option<Pos>,
    /// What the user's tileset lacks.
    pub notes: Vec<String>,
}

pub struct Exporter {
    format: Format,
    writes_mission: bool,
    /// With the name of its file.
    tileset: Option<(String, Sheet)>,
}

impl Exporter {
    /// `folder` is where the results will lie.
    pub fn new(args: &GenerateArgs, format: Format, folder: &Path) -> Result<Self> {
        let mut exporter = Self { format, writes_mission: args.mission, tileset: None };
        if let Some(path) = &args.tileset {
            let image_use = match format {
                Format::Png => ImageUse::Drawn,
                Format::Tmx | Format::Tmj => ImageUse::Named,
                _ => return Err(Error::input(format!("`--tileset` is for tmx, tmj and png, not {format}"))),
            };
            exporter.tileset = Some((path.display().to_string(), open_tileset(path, folder, image_use)?));
        }
        Ok(exporter)
    }

    pub fn export(&self, artifact: &Artifact) -> Result<Export> {
        let format = self.format;
        let is_map = matches!(format, Format::Tmx | Format::Tmj);
        let Some((name, sheet)) = &self.tileset else {
            let bytes =
                if self.writes_mission { artifact.export_mission(format) } else { artifact.export(format) };
            return Ok(Export {
                bytes: bytes?,
                built_in_tile_size: is_map.then_some(TILE_SIZE),
                notes: Vec::new(),
            });
        };
        let scenery = drawn_map::scenery(artifact, format, Some(sheet))?;
        Ok(Export {
            bytes: drawn_map::write(&scenery, format)?,
            built_in_tile_size: (is_map && scenery.art.uses_built_in()).then_some(sheet.tile_size),
            notes: scenery.art.shortfalls().iter().map(|lack| format!("{name} has {lack}")).collect(),
        })
    }
}
