//! Tells the app when a file is saved.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;

use notify::event::{EventKind, ModifyKind};
use notify::{RecommendedWatcher, RecursiveMode, Watcher};

use super::events::AppEvent;
use crate::base::error::{Error, Result};

pub struct FileWatcher {
    sender: Sender<AppEvent>,
    files: Vec<PathBuf>,
    watcher: Option<RecommendedWatcher>,
}

impl FileWatcher {
    pub fn new(sender: Sender<AppEvent>) -> Self {
        Self { sender, files: Vec::new(), watcher: None }
    }

    /// Does nothing if they are the same files as before.
    pub fn follow(&mut self, files: Vec<PathBuf>) -> Result<()> {
        if self.files == files {
            return Ok(());
        }
        self.files = files;
        self.watcher = None;
        if let Some(file) = self.files.first() {
            let failed = |error| Error::input(format!("cannot watch {}: {error}", file.display()));
            self.watcher = Some(self.watch().map_err(failed)?);
        }
        Ok(())
    }

    /// It is the folders that are watched, since many editors save by putting a new file in the old one's
    /// place.
    fn watch(&self) -> notify::Result<RecommendedWatcher> {
        let files: Vec<PathBuf> = self.files.iter().filter_map(|file| real_path(file)).collect();
        let folders: BTreeSet<&Path> = files.iter().filter_map(|file| file.parent()).collect();
        let names: Vec<_> = files.iter().filter_map(|file| file.file_name()).map(ToOwned::to_owned).collect();
        let sender = self.sender.clone();
        let mut watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            let is_save = |event: notify::Event| {
                !matches!(event.kind, EventKind::Access(_) | EventKind::Modify(ModifyKind::Metadata(_)))
                    && event.paths.iter().any(|path| names.iter().any(|name| path.file_name() == Some(name)))
            };
            if event.is_ok_and(is_save) {
                // The app may have ended.
                let _ = sender.send(AppEvent::Saved);
            }
        })?;
        for folder in folders {
            watcher.watch(folder, RecursiveMode::NonRecursive)?;
        }
        Ok(watcher)
    }
}

/// A file that a recipe names may have yet to be saved. Then its folder is enough.
fn real_path(file: &Path) -> Option<PathBuf> {
    let in_real_folder =
        || Some(Path::new(".").join(file).parent()?.canonicalize().ok()?.join(file.file_name()?));
    file.canonicalize().ok().or_else(in_real_folder)
}
