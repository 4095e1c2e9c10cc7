//! Generates off the main thread, so that a slow recipe never freezes the app.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, channel};
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::{Duration, Instant};

use super::film::Film;
use super::order::{Job, Order, Product};
use crate::base::error::Result;
use crate::base::observer::{Event, Observer, Progress};
use crate::recipe::Artifact;
use crate::tui::screens::Evolution;

/// Most results come sooner than this, and then no frame is spent on saying that one is coming.
/// Tests always wait, so that they do not depend on the clock.
const PATIENCE: Duration = if cfg!(test) { Duration::from_secs(60) } else { Duration::from_millis(40) };

/// A search is shown as it goes once it has run this long, so that a quick one does not flash by.
const SHOWN_AFTER: Duration = Duration::from_millis(600);
/// A picture of the best so far takes time from the search, so they are at least this far apart.
const BETWEEN_PICTURES: Duration = Duration::from_millis(200);

/// An order, and what came of it.
pub struct Finished {
    pub order: Order,
    pub result: Result<Product>,
    pub film: Film,
    pub took: Duration,
    pub notice: Option<String>,
}

/// Works on one order at a time. Of those that come meanwhile, only the last is kept.
#[derive(Default)]
pub struct Worker {
    running: Option<OrderThread>,
    waiting: Option<Order>,
    /// Made ahead, in case it is asked for.
    spare: Option<OrderThread>,
    /// A spare that is not started until the frame has been drawn, so as not to hold that up.
    planned: Option<Order>,
}

impl Worker {
    pub fn is_busy(&self) -> bool {
        self.running.is_some()
    }

    pub fn progress(&self) -> Option<Progress> {
        *self.running.as_ref()?.shared.progress.lock().ok()?
    }

    /// The generations so far of a search that has run long enough to watch.
    pub fn evolution(&self) -> Option<MutexGuard<'_, Evolution>> {
        self.running.as_ref()?.shared.evolution.lock().ok().filter(|evolution| evolution.has_picture())
    }

    /// A search ends with the best that it has.
    pub fn stop(&self) {
        if let Some(thread) = &self.running {
            thread.stop();
        }
    }

    /// Returns the result if it comes at once. If not, [`Self::poll`] will.
    pub fn request(&mut self, order: Order) -> Option<Finished> {
        if self.is_busy() {
            self.stop();
            self.waiting = Some(order);
            return None;
        }
        self.wait_for(OrderThread::start(order, Priority::Normal))
    }

    /// The spare, if there is one, in place of `order`.
    pub fn request_any(&mut self, order: Order) -> Option<Finished> {
        match self.spare.take() {
            Some(spare) if !self.is_busy() => self.wait_for(spare),
            _ => self.request(order),
        }
    }

    /// Drops the spare, and sets the next.
    pub fn plan_ahead(&mut self, order: Option<Order>) {
        self.spare = None;
        self.planned = order;
    }

    pub fn work_ahead(&mut self) {
        if let Some(order) = self.planned.take() {
            self.spare = Some(OrderThread::start(order, Priority::Low));
        }
    }

    pub fn poll(&mut self) -> Option<Finished> {
        let finished = self.running.as_ref()?.receiver.try_recv().ok()?;
        self.running = None;
        match self.waiting.take() {
            Some(order) => self.request(order),
            None => Some(finished),
        }
    }

    fn wait_for(&mut self, thread: OrderThread) -> Option<Finished> {
        let finished = thread.receiver.recv_timeout(PATIENCE).ok();
        if finished.is_none() {
            self.running = Some(thread);
        }
        finished
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Priority {
    Normal,
    /// Lets the keys and the screen go first.
    Low,
}

/// A thread that fills one order. Dropping this tells it to stop.
struct OrderThread {
    receiver: Receiver<Finished>,
    shared: Arc<SharedState>,
}

#[derive(Default)]
struct SharedState {
    stop: AtomicBool,
    progress: Mutex<Option<Progress>>,
    evolution: Mutex<Evolution>,
}

impl OrderThread {
    fn start(order: Order, priority: Priority) -> Self {
        let (sender, receiver) = channel();
        let shared = Arc::<SharedState>::default();
        let theirs = Arc::clone(&shared);
        std::thread::spawn(move || {
            if priority == Priority::Low {
                lower_priority();
            }
            // The app may no longer want it.
            let _ = sender.send(fill(order, &theirs));
        });
        Self { receiver, shared }
    }

    fn stop(&self) {
        self.shared.stop.store(true, Ordering::Relaxed);
    }
}

impl Drop for OrderThread {
    fn drop(&mut self) {
        self.stop();
    }
}

fn fill(mut order: Order, shared: &SharedState) -> Finished {
    let began = Instant::now();
    let is_filmed = order.recipe.makes_grids();
    let mut film = Film::default();
    let mut notice = None;
    let is_watched = matches!(order.job, Job::One);
    let mut next_picture = began + SHOWN_AFTER;
    let mut listener = |event: Event<'_>| match event {
        Event::Frame(frame) | Event::Done(frame) if is_filmed => film.offer(frame),
        // There is room for one, and the first is often the cause of the rest.
        Event::Notice(text) if notice.is_none() => notice = Some(text.to_owned()),
        Event::Retry(_) => film = Film::default(),
        Event::Progress(progress) if let Ok(mut shown) = shared.progress.lock() => *shown = Some(progress),
        Event::Generation(generation, best) if is_watched => {
            let mut picture = None;
            if Instant::now() >= next_picture {
                picture = best().and_then(Artifact::from_specimen);
                next_picture = Instant::now() + BETWEEN_PICTURES;
            }
            if let Ok(mut evolution) = shared.evolution.lock() {
                evolution.push(generation, picture);
            }
        }
        _ => {}
    };
    let result = order.fill(&mut Observer::new(&mut listener).stopped_by(&shared.stop));
    Finished { order, result, film, took: began.elapsed(), notice }
}

/// Only Linux has a priority for each thread.
pub fn lower_priority() {
    #[cfg(target_os = "linux")]
    let _ = rustix::process::nice(10);
}
