//! Stepping forward and back through the making of a result.

use super::Nudge;
use crate::base::geometry::Dir;
use crate::recipe::story::Story;

/// A leap is this share of the whole story.
const LEAPS: usize = 20;
/// Played by itself, even the longest story is over in about this many ticks.
const TICKS: usize = 400;

#[derive(Default)]
pub struct Explain {
    pub story: Story,
    /// The moment asked for, which may not have arrived yet.
    pub wanted: usize,
    pub plays: bool,
}

impl Explain {
    fn last(&self) -> usize {
        self.story.length.saturating_sub(1)
    }

    pub fn show(&mut self, story: Story) {
        self.story = story;
        self.wanted = self.wanted.min(self.last());
    }

    pub fn nudge(&mut self, nudge: Nudge) {
        let mut starts = self.story.steps.iter().map(|(_, first)| *first);
        self.plays = false;
        self.wanted = match nudge {
            Nudge::Step(Dir::East) | Nudge::Accept => self.wanted + 1,
            Nudge::Step(Dir::West) | Nudge::Clear => self.wanted.saturating_sub(1),
            Nudge::Step(Dir::South) => starts.find(|&first| first > self.wanted).unwrap_or(usize::MAX),
            Nudge::Step(Dir::North) => starts.rfind(|&first| first < self.wanted).unwrap_or(0),
            Nudge::Leap(way) => self
                .wanted
                .saturating_add_signed(isize::from(way) * self.story.length.div_ceil(LEAPS) as isize),
            Nudge::End(way) => usize::from(way > 0) * self.last(),
        }
        .min(self.last());
    }

    /// From the end, it starts again.
    pub fn toggle_play(&mut self) {
        self.plays ^= true;
        self.wanted %= self.last().max(1);
    }

    pub fn advance(&mut self) {
        self.wanted = (self.wanted + self.story.length.div_ceil(TICKS)).min(self.last());
        self.plays = self.wanted < self.last();
    }
}
