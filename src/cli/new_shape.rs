//! `mossgate new NAME.tmx`: a room's shape to draw in Tiled.

use std::path::Path;

use super::console::{CommandError, ExitStatus, print_message};
use crate::base::error::Error;
use crate::base::text::printable;
use crate::files::{Existing, open_tileset, save};
use crate::formats::scenery::starter_shape;
use crate::formats::tiled::tsx::ImageUse;
use crate::formats::{Format, drawn_map, png};
use crate::recipe::Recipe;

/// `None` unless the name is that of a map for Tiled.
pub fn format_of(path: &Path) -> Option<Format> {
    let format = Format::for_extension(path.extension()?.to_str()?).ok()?;
    matches!(format, Format::Tmx | Format::Tmj).then_some(format)
}

/// No map is overwritten.
pub fn write(
    path: &Path,
    format: Format,
    from: &Path,
    tileset: Option<&Path>,
) -> Result<ExitStatus, CommandError> {
    if from != Path::new(Recipe::STARTER) {
        return Err(Error::input("`--from` is for a recipe, and this name is for a room's shape").into());
    }
    let folder = path.parent().unwrap_or(path);
    let sheet = tileset.map(|tileset| open_tileset(tileset, folder, ImageUse::Named)).transpose()?;
    let scenery = starter_shape(sheet.as_ref())?;
    save(path, &drawn_map::write(&scenery, format)?, Existing::Keep)?;
    if scenery.art.uses_built_in() {
        let (name, bytes) = png::write_tileset(scenery.art.tile_size())?;
        save(&folder.join(name), &bytes, Existing::Replace)?;
    }
    let name = printable(&path.to_string_lossy());
    print_message(format_args!(
        "wrote {name}; draw it in Tiled, then give a recipe's shape `file = \"{name}\"`"
    ));
    Ok(ExitStatus::Success)
}
