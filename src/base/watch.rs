//! Lets a caller follow a generation as it happens, at the cost of one branch when nobody does.

/// Something that a run did.
#[derive(Clone, Copy, Debug)]
pub enum Event<'a> {
    /// The step with this index began.
    Step(usize),
    /// The rule of this name was applied.
    Rule(&'a str),
    /// The attempt fell short, and another follows.
    Retry(&'a super::error::Error),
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
