//! Lets a caller follow a generation as it happens, at the cost of one branch when nobody does.

use std::sync::atomic::{AtomicBool, Ordering};

use super::error::Error;
use super::grid::Grid;

/// Something that a run did.
#[derive(Clone, Copy)]
pub enum Event<'a> {
    /// The step with this index began.
    Step(usize),
    /// The rule of this name was applied.
    Rule(&'a str),
    /// A grid changed. Calling this draws it, which takes time.
    Frame(&'a dyn Fn() -> Grid<char>),
    Progress(Progress),
    /// Something that the user should hear of.
    Notice(&'a str),
    /// The attempt fell short, and another follows.
    Retry(&'a Error),
}

/// How far a search has come.
#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    pub done: usize,
    pub total: usize,
    /// The lowest cost so far.
    pub best: f64,
}

#[derive(Default)]
pub struct Watch<'a> {
    observer: Option<&'a mut dyn FnMut(Event<'_>)>,
    stop: Option<&'a AtomicBool>,
}

impl<'a> Watch<'a> {
    pub fn new(observer: &'a mut dyn FnMut(Event<'_>)) -> Self {
        Self { observer: Some(observer), stop: None }
    }

    /// Once `stop` is set, a search ends with the best that it has.
    pub fn stopped_by(self, stop: &'a AtomicBool) -> Self {
        Self { stop: Some(stop), ..self }
    }

    pub fn is_stopped(&self) -> bool {
        self.stop.is_some_and(|stop| stop.load(Ordering::Relaxed))
    }

    pub fn tell(&mut self, event: Event<'_>) {
        if let Some(observer) = &mut self.observer {
            observer(event);
        }
    }
}
