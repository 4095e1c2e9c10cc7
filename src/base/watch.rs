//! Lets a caller follow a generation as it happens, at the cost of one branch when nobody does.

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
    /// Something that the user should hear of.
    Notice(&'a str),
    /// The attempt fell short, and another follows.
    Retry(&'a Error),
}

#[derive(Default)]
pub struct Watch<'a>(Option<&'a mut dyn FnMut(Event<'_>)>);

impl<'a> Watch<'a> {
    pub fn new(observer: &'a mut dyn FnMut(Event<'_>)) -> Self {
        Self(Some(observer))
    }

    pub fn tell(&mut self, event: Event<'_>) {
        if let Some(observer) = &mut self.0 {
            observer(event);
        }
    }
}
