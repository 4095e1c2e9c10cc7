//! Stepping forward and back through the making of a result.

mod graph;
mod rule;
mod view;

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::Rect;

use super::close_on_escape;
use crate::base::error::Result;
use crate::base::geometry::Dir;
use crate::recipe::story::Story;
use crate::tui::component::{Component, KeyPress, Reply};
use crate::tui::context::Context;
use crate::tui::generation::Job;
use crate::tui::screens::{Evolution, Thumbnail};
use crate::tui::settings::Action;
use crate::tui::widgets::{inside, panel};

/// This many presses of a page key cross the whole story.
const LEAPS: usize = 20;
/// Played by itself, even the longest story is over in about this many ticks.
const MOST_TICKS: usize = 400;

#[derive(Default)]
pub struct Explain {
    story: Story,
    /// The frame asked for, which may not have arrived yet.
    wanted: usize,
    is_playing: bool,
    /// The story's generations, and the number of the frame of each.
    evolution: Evolution,
    generation_frames: Vec<usize>,
    result: Option<Thumbnail>,
}

impl Explain {
    pub fn show(&mut self, mut story: Story) {
        self.evolution = Evolution::default();
        self.generation_frames.clear();
        for frame in std::mem::take(&mut story.generations) {
            self.evolution.push(frame.generation, frame.best);
            self.generation_frames.push(frame.number);
        }
        self.result = story.result.take().map(|result| Thumbnail::new(Ok(result)));
        self.story = story;
        self.wanted = self.wanted.min(self.last_frame());
    }

    pub fn order(&self, context: &Context) -> Reply {
        context.order().map_or(Reply::Close, |order| Reply::order(order.with_job(Job::Story(self.wanted))))
    }

    /// Goes to the wanted frame. A generation is at hand, and any other has to be made.
    fn go_to_wanted(&mut self, context: &Context) -> Reply {
        if self.generation_frames.contains(&self.wanted) {
            self.story.moment.number = self.wanted;
            return Reply::Handled;
        }
        self.order(context)
    }

    fn last_frame(&self) -> usize {
        self.story.length.saturating_sub(1)
    }

    /// The frame that a key leads to, which may be past the end.
    fn frame_for(&self, key: KeyPress) -> Option<usize> {
        let now = self.wanted;
        let leap = self.story.length.div_ceil(LEAPS);
        let mut step_starts = self.story.steps.iter().map(|(_, first)| *first);
        Some(match (key.direction(), key.code()) {
            (Some(Dir::East), _) | (None, KeyCode::Enter) => now + 1,
            (Some(Dir::West), _) | (None, KeyCode::Backspace | KeyCode::Delete) => now.saturating_sub(1),
            (Some(Dir::South), _) => step_starts.find(|&first| first > now).unwrap_or(self.last_frame()),
            (Some(Dir::North), _) => step_starts.rfind(|&first| first < now).unwrap_or(0),
            (None, KeyCode::PageDown) => now + leap,
            (None, KeyCode::PageUp) => now.saturating_sub(leap),
            (None, KeyCode::End) => self.last_frame(),
            (None, KeyCode::Home) => 0,
            _ => return None,
        })
    }
}

impl Component for Explain {
    fn draw(&self, frame: &mut Frame<'_>, area: Rect, context: &Context) {
        let main = view::draw_steps_beside(frame, area, &self.story, context.theme);
        match self.generation_frames.iter().position(|&number| number == self.story.moment.number) {
            Some(index) => self.evolution.draw(frame, main, index, context.theme),
            None if let Some(result) = &self.result => {
                frame.render_widget(panel("The result", context.theme), main);
                result.draw(frame, inside(main), context.theme);
            }
            None => view::draw(frame, main, &self.story, context.theme),
        }
    }

    fn press(&mut self, key: KeyPress, _area: Rect, context: &mut Context) -> Result<Reply> {
        if let Some(wanted) = self.frame_for(key) {
            self.wanted = wanted.min(self.last_frame());
            self.is_playing = false;
            return Ok(self.go_to_wanted(context));
        }
        if key.action != Some(Action::Autoplay) {
            return Ok(close_on_escape(key));
        }
        self.is_playing = !self.is_playing;
        if self.wanted == self.last_frame() {
            self.wanted = 0;
        }
        Ok(Reply::Handled)
    }

    fn is_moving(&self) -> bool {
        self.is_playing
    }

    fn tick(&mut self, context: &mut Context) -> Result<Reply> {
        if !self.is_playing {
            return Ok(Reply::Handled);
        }
        self.wanted = (self.wanted + self.story.length.div_ceil(MOST_TICKS)).min(self.last_frame());
        self.is_playing = self.wanted < self.last_frame();
        Ok(self.go_to_wanted(context))
    }

    fn advice(&self, _context: &Context) -> String {
        let unit = if self.generation_frames.contains(&self.wanted) { "generation" } else { "rule" };
        format!(
            "{{west}} {{east}} {unit}  {{north}} {{south}} step  PgUp PgDn leap  {{autoplay}} play  Esc closes"
        )
    }
}
