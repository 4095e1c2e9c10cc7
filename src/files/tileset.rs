//! Opens the tileset of `--tileset`, and the images beside it.

use std::fs;
use std::path::{Component, Path, PathBuf};

use super::open::{read_error, read_file};
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::formats::art::sheet::Sheet;
use crate::formats::tiled::tsx::{self, ImageUse, TilesetFiles};

/// `map_folder` is where the maps will be written. It need not exist yet.
pub fn open_tileset(path: &Path, map_folder: &Path, image_use: ImageUse) -> Result<Sheet> {
    if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png")) {
        return Err(Error::input(format!("{} is a picture, and not a tileset", path.display()))
            .hint("make a tileset of it in Tiled, and give the .tsx file"));
    }
    let folders = Folders { tileset: path.parent().unwrap_or(path), map: real_path(map_folder) };
    tsx::read(&path.to_string_lossy(), &read_file(path)?, &folders, image_use)
}

struct Folders<'a> {
    tileset: &'a Path,
    map: PathBuf,
}

impl TilesetFiles for Folders<'_> {
    fn read(&self, path: &str) -> Result<Vec<u8>> {
        let path = self.tileset.join(path);
        let name = path.to_string_lossy();
        let metadata = path.metadata().map_err(|error| read_error(&name, &error))?;
        // A pipe or a device may never end.
        if !metadata.is_file() {
            return Err(Error::input(format!("{name} is not a file")));
        }
        let length = usize::try_from(metadata.len()).unwrap_or(usize::MAX);
        limits::FILE_BYTES.check(length).map_err(|error| error.context(&name))?;
        fs::read(&path).map_err(|error| read_error(&name, &error))
    }

    fn path_from_map(&self, path: &str) -> String {
        let target = real_path(&self.tileset.join(path));
        let shared =
            self.map.components().zip(target.components()).take_while(|(own, other)| own == other).count();
        if shared == 0 {
            // It is on another drive.
            return target.to_string_lossy().into_owned();
        }
        let up = self.map.components().skip(shared).map(|_| Component::ParentDir);
        let parts = up.chain(target.components().skip(shared));
        parts.map(|part| part.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("/")
    }
}

/// From the root, with no links and no `..`, even if its last parts do not exist.
fn real_path(path: &Path) -> PathBuf {
    let mut real = Path::new(".").canonicalize().unwrap_or_default();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir => drop(real.pop()),
            _ => {
                real.push(part);
                real = real.canonicalize().unwrap_or(real);
            }
        }
    }
    real
}
