//! Lets a caller follow a generation as it happens, at the cost of one branch when nobody does.

#[cfg(feature = "app")]
mod event;

use std::any::Any;
use std::sync::atomic::{AtomicBool, Ordering};

#[cfg(feature = "app")]
pub use self::event::{Event, Progress, RuleSite};
use super::edge_kind::EdgeKind;
use super::error::Error;
use super::geometry::{Pos, Rect};
use super::grid::Grid;

/// Hears what a run does, and ignores whatever it has no method for.
pub trait Listener {
    /// The step with this index began. With step 0, so does an attempt.
    fn on_step(&mut self, _index: usize) {}

    /// A string or a graph just before a rule is applied, with the match marked.
    fn on_match(&mut self, _draw: LazyPreview<'_>) {}

    /// The rule of this name was applied.
    fn on_rule(&mut self, _name: &str) {}

    /// Where on a grid the rules since the last site or frame were applied, and which tiles there were
    /// written and not only matched.
    fn on_site(&mut self, _area: Rect, _writes: &dyn Fn(Pos) -> bool) {}

    /// The work changed.
    fn on_frame(&mut self, _draw: LazyPreview<'_>) {}

    /// The step ended, with this result.
    fn on_done(&mut self, _draw: LazyPreview<'_>) {}

    /// A search has made `done` of its `total` evaluations, and `best` is the lowest cost so far.
    fn on_progress(&mut self, _done: usize, _total: usize, _best: f64) {}

    /// A search has ended a generation. `best` makes the finished result of its best genome so far.
    fn on_generation(&mut self, _generation: Generation, _best: LazySpecimen<'_>) {}

    /// Something that the user should hear of.
    fn on_notice(&mut self, _text: &str) {}

    /// The attempt fell short, and another follows.
    fn on_retry(&mut self, _error: &Error) {}
}

/// Drawing takes time, so it is left to the observer to call for it.
pub type LazyPreview<'a> = &'a dyn Fn() -> Preview;

/// A search's result, such as a drawing or a height map. Only the recipes know all their types.
pub type Specimen = Box<dyn Any + Send>;
pub type LazySpecimen<'a> = &'a dyn Fn() -> Option<Specimen>;

/// Where a search stands. A method without generations reports as often as if it had them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Generation {
    /// Counted from 0 in each search.
    pub number: usize,
    pub evaluations: usize,
    /// The lowest cost so far.
    pub best: f64,
    /// The median cost of those evaluated since the last report.
    pub median: f64,
}

/// Work in progress, for people to look at.
#[derive(Clone, Debug, PartialEq)]
pub enum Preview {
    Grid(Grid<char>),
    /// Lines of words.
    Text(Vec<Vec<PreviewWord>>),
    Graph(GraphPreview),
}

/// A graph that is being rewritten, or one side of a rule.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct GraphPreview {
    pub nodes: Vec<PreviewNode>,
    pub edges: Vec<PreviewEdge>,
    /// The ids of the nodes that a rule matched or wrote, in the order in which its side names them.
    pub marked: Vec<usize>,
    /// Which of the rule's right sides wrote them.
    pub alternative: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct PreviewNode {
    /// It stays the same while the graph is rewritten.
    pub id: usize,
    /// In a rule, the number that it is written with.
    pub number: Option<String>,
    pub label: String,
    /// Attributes, tests or assignments, such as `depth=2`.
    pub notes: Vec<String>,
}

/// Its ends are the ids of nodes.
#[derive(Clone, Debug, PartialEq)]
pub struct PreviewEdge {
    pub from: usize,
    pub to: usize,
    pub kind: EdgeKind,
    pub notes: Vec<String>,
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

/// Handed to every engine. The default one listens to nothing and never stops the work.
#[derive(Default)]
pub struct Observer<'a> {
    listener: Option<&'a mut dyn Listener>,
    stop: Option<&'a AtomicBool>,
}

impl<'a> Observer<'a> {
    pub fn with_listener(listener: &'a mut dyn Listener) -> Self {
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

    pub fn emit(&mut self, tell: impl FnOnce(&mut dyn Listener)) {
        if let Some(listener) = &mut self.listener {
            tell(*listener);
        }
    }
}
