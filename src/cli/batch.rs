//! Many results on all cores, handed over in order and in constant memory.

use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;

use super::console::Stop;
use crate::base::error::Error;

/// Results held at once for each thread.
const HELD: u64 = 32;

pub struct Batch {
    count: u64,
    jobs: Option<u16>,
    pub bar: ProgressBar,
}

impl Batch {
    pub fn new(count: u64, jobs: Option<u16>, shows_bar: bool) -> Self {
        let style = ProgressStyle::with_template("{wide_bar} {human_pos}/{human_len}, {eta} left")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = if count > 1 && shows_bar {
            ProgressBar::new(count).with_style(style)
        } else {
            ProgressBar::hidden()
        };
        Self { count, jobs, bar }
    }

    pub fn run<T: Send>(
        &self,
        make: impl Fn(u64) -> T + Sync,
        mut take: impl FnMut(u64, T) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let threads = self.jobs.map_or(usize::from(self.count == 1), usize::from);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let pool = pool.map_err(|error| Error::input(format!("cannot start threads: {error}")))?;
        let size = HELD * pool.current_num_threads() as u64;
        for start in (0..self.count).step_by(size as usize) {
            let indices = start..self.count.min(start.saturating_add(size));
            let results: Vec<T> = pool.install(|| {
                indices.clone().into_par_iter().map(&make).inspect(|_| self.bar.inc(1)).collect()
            });
            indices.zip(results).try_for_each(|(index, result)| take(index, result))?;
        }
        Ok(())
    }
}

impl Drop for Batch {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
