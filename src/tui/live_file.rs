//! The file behind what is on show, which is read again whenever it is saved.

use std::path::{Path, PathBuf};

use crate::base::error::{Error, Result};
use crate::files::{MapOptions, Opened, open_noting_links};

/// Ticks of quiet before a file is read, since an editor may save in several moves.
const SETTLING_TICKS: u8 = 2;

#[derive(Debug, Default)]
pub struct LiveFile {
    path: Option<PathBuf>,
    /// The shapes, tilesets and templates that it refers to.
    linked: Vec<PathBuf>,
    /// What is wrong with the file. It stays until that is put right.
    pub error: Option<Error>,
    ticks_to_reload: u8,
    /// The file that the command line named, and what it said of it as a plain map.
    pub described: Option<(PathBuf, MapOptions)>,
}

impl LiveFile {
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    pub fn follow(&mut self, path: Option<&Path>) {
        if self.path() != path {
            self.path = path.map(Path::to_owned);
            self.error = None;
            self.linked.clear();
            if let Some(path) = path {
                // Only its links are wanted. What it holds is already on show.
                let _ = self.reopen(path, &mut drop);
            }
        }
    }

    /// The file, and those that it refers to.
    pub fn watched(&self) -> Vec<PathBuf> {
        self.path.iter().chain(&self.linked).cloned().collect()
    }

    /// Opens a file by its path, so that one named as a built-in recipe is not mistaken for that.
    pub fn reopen(&mut self, file: &Path, warn: &mut dyn FnMut(Error)) -> Result<Opened> {
        let source = if file.extension().is_some() { file.to_owned() } else { Path::new(".").join(file) };
        self.linked.clear();
        let described = self.described.as_ref().filter(|(path, _)| path == file);
        let options = described.map(|(_, options)| options.clone()).unwrap_or_default();
        open_noting_links(&source, &options, &mut self.linked, warn)
    }

    /// Notes that the file has been written.
    pub fn touch(&mut self) {
        self.ticks_to_reload = SETTLING_TICKS;
    }

    pub fn is_settling(&self) -> bool {
        self.ticks_to_reload > 0
    }

    /// Returns the file's path, once it has settled after a save.
    pub fn tick(&mut self) -> Option<PathBuf> {
        let has_settled = self.ticks_to_reload == 1;
        self.ticks_to_reload = self.ticks_to_reload.saturating_sub(1);
        if has_settled { self.path.clone() } else { None }
    }
}
