//! Lets a caller follow a generation as it happens, at the cost of one branch when nobody does.

use std::sync::atomic::{AtomicBool, Ordering};

use super::error::Error;
use super::geometry::{Pos, Rect};
use super::grid::Grid;

/// Something that a run did.
#[derive(Clone, Copy)]
pub enum Event<'a> {
    /// The step with this index began. With step 0, so does an attempt.
    Step(usize),
    /// A string or a graph just before a rule is applied, with the match marked.
    Match(LazyPreview<'a>),
    /// The rule of this name was applied.
    Rule(&'a str),
    /// Where on a grid the rules since the last site or frame were applied.
    Site(RuleSite<'a>),
    /// The work changed.
    Frame(LazyPreview<'a>),
    /// The step ended, with this result.
    Done(LazyPreview<'a>),
    Progress(Progress),
    /// Something that the user should hear of.
    Notice(&'a str),
    /// The attempt fell short, and another follows.
    Retry(&'a Error),
}

/// Drawing takes time, so it is left to the observer to call for it.
pub type LazyPreview<'a> = &'a dyn Fn() -> Preview;

/// Work in progress, for people to look at.
#[derive(Clone, Debug, PartialEq)]
pub enum Preview {
    Grid(Grid<char>),
    /// Lines of words.
    Text(Vec<Vec<PreviewWord>>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct PreviewWord {
    pub text: String,
    /// Whether a rule matched or wrote it.
    pub marked: bool,
}

impl PreviewWord {
    pub fn plain(text: impl Into<String>) -> Self {
        Self { text: text.into(), marked: false }
    }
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

/// Handed to every engine. The default one listens to nothing and never stops the work.
#[derive(Default)]
pub struct Observer<'a> {
    listener: Option<&'a mut dyn FnMut(Event<'_>)>,
    stop: Option<&'a AtomicBool>,
}

impl<'a> Observer<'a> {
    pub fn new(listener: &'a mut dyn FnMut(Event<'_>)) -> Self {
        Self { listener: Some(listener), stop: None }
    }

    /// Once `stop` is set, a search ends with the best that it has.
    pub fn stopped_by(self, stop: &'a AtomicBool) -> Self {
        Self { stop: Some(stop), ..self }
    }

    pub fn is_listening(&self) -> bool {
        self.listener.is_some()
    }

    pub fn is_stopped(&self) -> bool {
        self.stop.is_some_and(|stop| stop.load(Ordering::Relaxed))
    }

    pub fn emit(&mut self, event: Event<'_>) {
        if let Some(listener) = &mut self.listener {
            listener(event);
        }
    }
}
