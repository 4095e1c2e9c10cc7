//! Tells the app when a file is saved.

use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;

use notify::event::{EventKind, ModifyKind};
use notify::{RecommendedWatcher, RecursiveMode, Watcher};

use super::events::AppEvent;
use crate::base::error::{Error, Result};

pub struct FileWatcher {
    sender: Sender<AppEvent>,
    file: Option<PathBuf>,
    watcher: Option<RecommendedWatcher>,
}

impl FileWatcher {
    pub fn new(sender: Sender<AppEvent>) -> Self {
        Self { sender, file: None, watcher: None }
    }

    /// Does nothing if it is the same file as before.
    pub fn follow(&mut self, file: Option<&Path>) -> Result<()> {
        if self.file.as_deref() == file {
            return Ok(());
        }
        self.file = file.map(Path::to_owned);
        self.watcher = None;
        if let Some(file) = file {
            let failed = |error| Error::input(format!("cannot watch {}: {error}", file.display()));
            self.watcher = Some(self.watch(file).map_err(failed)?);
        }
        Ok(())
    }

    /// It is the folder that is watched, since many editors save by putting a new file in the old one's place.
    fn watch(&self, file: &Path) -> notify::Result<RecommendedWatcher> {
        let (file, sender) = (file.canonicalize()?, self.sender.clone());
        let name = file.file_name().map(ToOwned::to_owned);
        let mut watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            let is_save = |event: notify::Event| {
                !matches!(event.kind, EventKind::Access(_) | EventKind::Modify(ModifyKind::Metadata(_)))
                    && event.paths.iter().any(|path| path.file_name() == name.as_deref())
            };
            if event.is_ok_and(is_save) {
                // The app may have ended.
                let _ = sender.send(AppEvent::Saved);
            }
        })?;
        watcher.watch(file.parent().unwrap_or(&file), RecursiveMode::NonRecursive)?;
        Ok(watcher)
    }
}
