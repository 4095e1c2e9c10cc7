//! Generates off the main thread, so that a slow recipe never freezes the app.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, channel};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::film::Film;
use super::order::{Order, Product};
use crate::base::error::Result;
use crate::base::observer::{Event, Observer, Progress};

/// Most results come sooner than this, and then no frame is spent on saying that one is coming.
const PATIENCE: Duration = if cfg!(test) { Duration::from_secs(60) } else { Duration::from_millis(40) };

pub struct Made {
    pub order: Order,
    pub result: Result<Product>,
    pub film: Film,
    pub took: Duration,
    pub notice: Option<String>,
}

/// What the worker and the app share.
#[derive(Default)]
struct Desk {
    stop: AtomicBool,
    progress: Mutex<Option<Progress>>,
}

impl Desk {
    fn make(&self, mut order: Order) -> Made {
        let began = Instant::now();
        let (mut film, mut notice, is_filmed) = (Film::default(), None, order.recipe.makes_grids());
        let mut observer = |event: Event<'_>| match event {
            Event::Frame(frame) | Event::Done(frame) if is_filmed => film.offer(frame),
            Event::Notice(text) => notice = Some(text.to_owned()),
            Event::Retry(_) => film = Film::default(),
            Event::Progress(progress) => {
                self.progress.lock().into_iter().for_each(|mut shown| *shown = Some(progress))
            }
            _ => {}
        };
        let result = order.fill(&mut Observer::new(&mut observer).stopped_by(&self.stop));
        Made { result, film, took: began.elapsed(), notice, order }
    }
}

/// An order that a thread is working on.
struct Task {
    made: Receiver<Made>,
    desk: Arc<Desk>,
}

impl Task {
    /// `first` runs on the new thread.
    fn start(order: Order, first: fn()) -> Self {
        let ((sender, made), desk) = (channel(), Arc::<Desk>::default());
        let shared = Arc::clone(&desk);
        std::thread::spawn(move || {
            first();
            _ = sender.send(shared.make(order))
        });
        Self { made, desk }
    }

    fn stop(&self) {
        self.desk.stop.store(true, Ordering::Relaxed);
    }
}

/// Lets the keys and the screen go first. Only Linux has a priority for each thread.
fn give_way() {
    #[cfg(target_os = "linux")]
    let _ = rustix::process::nice(10);
}

impl Drop for Task {
    fn drop(&mut self) {
        self.stop();
    }
}

/// Works on one order at a time. Of those that come meanwhile, only the last is kept.
#[derive(Default)]
pub struct Worker {
    running: Option<Task>,
    next: Option<Order>,
    /// Made ahead, in case it is asked for.
    spare: Option<Task>,
    /// A spare that is not started until the frame has been drawn, so as not to hold that up.
    planned: Option<Order>,
}

impl Worker {
    pub fn is_busy(&self) -> bool {
        self.running.is_some()
    }

    pub fn progress(&self) -> Option<Progress> {
        *self.running.as_ref()?.desk.progress.lock().ok()?
    }

    /// A search ends with the best that it has.
    pub fn stop(&self) {
        self.running.iter().for_each(Task::stop);
    }

    pub fn request(&mut self, order: Order) -> Option<Made> {
        if self.is_busy() {
            self.stop();
            self.next = Some(order);
            return None;
        }
        self.wait_for(Task::start(order, || ()))
    }

    /// Sets the spare, or drops it.
    pub fn prepare(&mut self, order: Option<Order>) {
        (self.spare, self.planned) = (None, order);
    }

    pub fn work_ahead(&mut self) {
        self.spare = self.planned.take().map(|order| Task::start(order, give_way)).or(self.spare.take());
    }

    /// The spare, if there is one, in place of `order`.
    pub fn request_any(&mut self, order: Order) -> Option<Made> {
        match self.spare.take().filter(|_| !self.is_busy()) {
            Some(spare) => self.wait_for(spare),
            None => self.request(order),
        }
    }

    fn wait_for(&mut self, task: Task) -> Option<Made> {
        let made = task.made.recv_timeout(PATIENCE).ok();
        self.running = made.is_none().then_some(task);
        made
    }

    pub fn poll(&mut self) -> Option<Made> {
        let made = self.running.as_ref()?.made.try_recv().ok()?;
        self.running = None;
        match self.next.take() {
            Some(order) => self.request(order),
            None => Some(made),
        }
    }
}
