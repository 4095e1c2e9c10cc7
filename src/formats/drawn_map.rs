//! Writes a dungeon or a strip in the formats that have art: `tmx`, `tmj` and `png`.

use super::art::sheet::Sheet;
use super::scenery::Scenery;
use super::tiled::{self, tmj, tmx};
use super::{Format, map_image, png};
use crate::base::error::{Error, Result};
use crate::recipe::Artifact;

/// `own` is a user's tileset.
pub fn scenery<'a>(artifact: &Artifact, format: Format, own: Option<&'a Sheet>) -> Result<Scenery<'a>> {
    match artifact {
        Artifact::Dungeon(level) => Scenery::of_level(level, own),
        Artifact::Strip(strip) => Scenery::of_strip(strip, own),
        _ if own.is_some() => Err(Error::input("`--tileset` is for dungeons and strips")),
        _ => Err(Error::input(format!("`{format}` is for dungeons and strips"))),
    }
}

pub fn write(scenery: &Scenery<'_>, format: Format) -> Result<Vec<u8>> {
    match format {
        Format::Tmx => Ok(tmx::write(&tiled::map::build(scenery)?).into_bytes()),
        Format::Tmj => Ok(tmj::write(&tiled::map::build(scenery)?).into_bytes()),
        _ => png::in_colour(map_image::paint_scenery(scenery)?),
    }
}
