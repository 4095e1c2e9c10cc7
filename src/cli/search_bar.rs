//! The progress bar of a search, which Ctrl-C ends with the best result so far.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use indicatif::ProgressBar;
use signal_hook::consts::SIGINT;
use signal_hook::flag;

use super::batch::bar_style;
use super::console::print_message;
use crate::base::observer::Progress;

/// A search that is over this soon shows no progress.
const DELAY: Duration = Duration::from_millis(300);
/// A cost above this is a penalty for a missed requirement, and would mean nothing to the user.
const MAX_SHOWN_COST: f64 = 1e8;

/// Shows the searches that one result needs.
pub struct SearchBar {
    /// Ctrl-C sets it, and the search reads it.
    stop: Arc<AtomicBool>,
    started: Instant,
    /// Made at the first report, so that Ctrl-C is caught only if there is a search to stop.
    bar: Option<ProgressBar>,
}

impl SearchBar {
    pub fn start() -> Self {
        Self { stop: Arc::default(), started: Instant::now(), bar: None }
    }

    /// The flag that is set when the search should stop.
    pub fn stop_flag(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.stop)
    }

    pub fn update(&mut self, progress: Progress) {
        let bar = self.bar.get_or_insert_with(|| interruptible_bar(&self.stop));
        if self.started.elapsed() <= DELAY {
            return;
        }
        bar.set_length(progress.total as u64);
        if progress.best.abs() < MAX_SHOWN_COST {
            bar.set_message(format!("best cost {:.4}", progress.best));
        } else {
            bar.set_message("requirements not yet met");
        }
        bar.set_position(progress.done as u64);
    }

    /// Clears the bar, and says so if the search was stopped.
    pub fn finish(self) {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
        }
        // With the flag set, Ctrl-C ends the program as usual.
        let was_stopped = self.stop.swap(true, Ordering::Relaxed);
        if was_stopped {
            print_message("note: the search was stopped; this is the best that it had found");
        }
    }
}

/// A new bar. From here on the first Ctrl-C sets `stop`, and a second ends the program.
fn interruptible_bar(stop: &Arc<AtomicBool>) -> ProgressBar {
    let registered = flag::register_conditional_default(SIGINT, Arc::clone(stop))
        .and_then(|_| flag::register(SIGINT, Arc::clone(stop)));
    let template = if registered.is_ok() {
        "{bar:30} {pos}/{len}, {msg}; Ctrl-C keeps it"
    } else {
        "{bar:30} {pos}/{len}, {msg}"
    };
    ProgressBar::no_length().with_style(bar_style(template))
}
