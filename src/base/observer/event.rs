//! What a [`Listener`] hears, as a value, so that a closure can listen.

use super::{Generation, LazyPreview, LazySpecimen, Listener, Observer};
use crate::base::error::Error;
use crate::base::geometry::{Pos, Rect};

/// Something that a run did. Each is described at its method of [`Listener`].
#[derive(Clone, Copy)]
pub enum Event<'a> {
    Step(usize),
    Match(LazyPreview<'a>),
    Rule(&'a str),
    Site(RuleSite<'a>),
    Frame(LazyPreview<'a>),
    Done(LazyPreview<'a>),
    Progress(Progress),
    Generation(Generation, LazySpecimen<'a>),
    Notice(&'a str),
    Retry(&'a Error),
}

/// Where on a grid a rule was applied.
#[derive(Clone, Copy)]
pub struct RuleSite<'a> {
    pub area: Rect,
    /// Whether a tile of the area was written, and not only matched.
    pub writes: &'a dyn Fn(Pos) -> bool,
}

/// How far a search has come.
#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    pub done: usize,
    pub total: usize,
    /// The lowest cost so far.
    pub best: f64,
}

impl<'a> Observer<'a> {
    pub fn new(on_event: &'a mut impl FnMut(Event<'_>)) -> Self {
        Self::with_listener(on_event)
    }
}

impl<F: FnMut(Event<'_>)> Listener for F {
    fn on_step(&mut self, index: usize) {
        self(Event::Step(index));
    }

    fn on_match(&mut self, draw: LazyPreview<'_>) {
        self(Event::Match(draw));
    }

    fn on_rule(&mut self, name: &str) {
        self(Event::Rule(name));
    }

    fn on_site(&mut self, area: Rect, writes: &dyn Fn(Pos) -> bool) {
        self(Event::Site(RuleSite { area, writes }));
    }

    fn on_frame(&mut self, draw: LazyPreview<'_>) {
        self(Event::Frame(draw));
    }

    fn on_done(&mut self, draw: LazyPreview<'_>) {
        self(Event::Done(draw));
    }

    fn on_progress(&mut self, done: usize, total: usize, best: f64) {
        self(Event::Progress(Progress { done, total, best }));
    }

    fn on_generation(&mut self, generation: Generation, best: LazySpecimen<'_>) {
        self(Event::Generation(generation, best));
    }

    fn on_notice(&mut self, text: &str) {
        self(Event::Notice(text));
    }

    fn on_retry(&mut self, error: &Error) {
        self(Event::Retry(error));
    }
}
