//! Makes many results on all cores, and hands them over in order and in constant memory.

use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::console::CommandError;
use crate::base::error::Error;

/// Results are made in chunks of this many for each thread. Larger chunks take more memory, and smaller
/// ones leave threads waiting for the slowest result more often.
const RESULTS_PER_THREAD: u64 = 32;

/// A number of results to make, with a progress bar that is cleared when this is dropped.
pub struct Batch {
    count: u64,
    /// The number of threads, if the user gave one.
    jobs: Option<u16>,
    pub bar: ProgressBar,
}

impl Batch {
    /// A batch that shows no progress.
    pub fn hidden(count: u64, jobs: Option<u16>) -> Self {
        Self { count, jobs, bar: ProgressBar::hidden() }
    }

    /// A batch that shows its progress, if it has more than one result to make.
    pub fn with_bar(count: u64, jobs: Option<u16>) -> Self {
        if count <= 1 {
            return Self::hidden(count, jobs);
        }
        let style = bar_style("{wide_bar} {human_pos}/{human_len}, {eta} left");
        Self { count, jobs, bar: ProgressBar::new(count).with_style(style) }
    }

    /// Calls `make` with each index on any thread, and `consume` with each index and result on this one.
    pub fn run<T: Send>(
        &self,
        make: impl Fn(u64) -> T + Sync,
        mut consume: impl FnMut(u64, T) -> Result<(), CommandError>,
    ) -> Result<(), CommandError> {
        let pool = self.thread_pool()?;
        let make_and_count = |index| {
            let result = make(index);
            self.bar.inc(1);
            result
        };
        let chunk_size = RESULTS_PER_THREAD * pool.current_num_threads() as u64;
        for start in (0..self.count).step_by(chunk_size as usize) {
            let end = self.count.min(start.saturating_add(chunk_size));
            let results: Vec<T> = pool.install(|| (start..end).into_par_iter().map(make_and_count).collect());
            for (index, result) in (start..end).zip(results) {
                consume(index, result)?;
            }
        }
        Ok(())
    }

    fn thread_pool(&self) -> Result<ThreadPool, Error> {
        let builder = match self.jobs {
            Some(jobs) => ThreadPoolBuilder::new().num_threads(jobs.into()),
            None if self.count == 1 => ThreadPoolBuilder::new().num_threads(1),
            None => ThreadPoolBuilder::new(),
        };
        builder.build().map_err(|error| Error::input(format!("cannot start threads: {error}")))
    }
}

impl Drop for Batch {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

/// The style with this template, or the default if the template is malformed.
pub fn bar_style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar())
}
