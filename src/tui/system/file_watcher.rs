//! Tells the app when a file is saved.
//!
//! The system's notices come at once, but on network and WSL drives they silently never come. So the files
//! are polled as well.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex};
use std::time::{Duration, SystemTime};

use notify::event::{EventKind, ModifyKind};
use notify::{RecommendedWatcher, RecursiveMode, Watcher};

use super::events::AppEvent;

const POLL_INTERVAL: Duration = Duration::from_secs(1);

pub struct FileWatcher {
    sender: Sender<AppEvent>,
    files: Vec<PathBuf>,
    watcher: Option<RecommendedWatcher>,
    /// Polling ends when this is dropped.
    polling: Option<Sender<()>>,
}

impl FileWatcher {
    pub fn new(sender: Sender<AppEvent>) -> Self {
        Self { sender, files: Vec::new(), watcher: None, polling: None }
    }

    /// Does nothing if they are the same files as before.
    pub fn follow(&mut self, files: Vec<PathBuf>) {
        if self.files == files {
            return;
        }
        self.files = files;
        self.watcher = None;
        self.polling = None;
        if !self.files.is_empty() {
            let stamps = Arc::new(Stamps::new(self.files.clone()));
            // If the system has no watches left, polling is enough.
            self.watcher = self.watch(stamps.clone()).ok();
            self.polling = Some(poll(stamps, self.sender.clone(), POLL_INTERVAL));
        }
    }

    /// It is the folders that are watched, since many editors save by putting a new file in the old one's
    /// place.
    fn watch(&self, stamps: Arc<Stamps>) -> notify::Result<RecommendedWatcher> {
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
                // So that polling does not report the same save again.
                stamps.refresh();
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

/// When a file was written, and its length. `None` if it is not there.
type Stamp = Option<(SystemTime, u64)>;

/// How some files were when they were last looked at.
struct Stamps {
    files: Vec<PathBuf>,
    seen: Mutex<Vec<Stamp>>,
}

impl Stamps {
    fn new(files: Vec<PathBuf>) -> Self {
        let stamps = Self { files, seen: Mutex::default() };
        stamps.refresh();
        stamps
    }

    /// Returns whether any has changed.
    fn refresh(&self) -> bool {
        let stamp = |file: &PathBuf| {
            let metadata = file.metadata().ok()?;
            Some((metadata.modified().ok()?, metadata.len()))
        };
        let Ok(mut seen) = self.seen.lock() else { return false };
        let before = std::mem::replace(&mut *seen, self.files.iter().map(stamp).collect());
        before != *seen
    }
}

/// Goes on until the sender that it returns is dropped.
fn poll(stamps: Arc<Stamps>, sender: Sender<AppEvent>, interval: Duration) -> Sender<()> {
    let (polling, stopped) = channel();
    std::thread::spawn(move || {
        while stopped.recv_timeout(interval) == Err(RecvTimeoutError::Timeout) {
            if stamps.refresh() && sender.send(AppEvent::Saved).is_err() {
                return;
            }
        }
    });
    polling
}

/// A file that a recipe names may have yet to be saved. Then its folder is enough.
fn real_path(file: &Path) -> Option<PathBuf> {
    let in_real_folder =
        || Some(Path::new(".").join(file).parent()?.canonicalize().ok()?.join(file.file_name()?));
    file.canonicalize().ok().or_else(in_real_folder)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn polling_alone_sees_a_save_and_ends_when_it_is_dropped() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("map.txt");
        let stamps = Arc::new(Stamps::new(vec![file.clone()]));
        std::fs::write(&file, "@.>").unwrap();
        let (sender, receiver) = channel();
        let polling = poll(stamps, sender, Duration::from_millis(1));
        assert!(matches!(receiver.recv(), Ok(AppEvent::Saved)));
        drop(polling);
        assert!(receiver.recv().is_err());
    }
}
