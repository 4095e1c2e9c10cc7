//! The game's messages so far and, in a run, how it has adapted.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use ratatui::widgets::Paragraph;

use super::{RowScroll, SCROLL_KEYS, centred, draw_box};
use crate::base::error::Result;
use crate::base::geometry::Dir;
use crate::base::text::printable;
use crate::game::Game;
use crate::game::campaign::Campaign;
use crate::recipe::Recipe;
use crate::tui::component::{Component, KeyPress, Reply};
use crate::tui::context::Context;
use crate::tui::settings::Theme;

const WIDTH: u16 = 96;

pub struct Log {
    lines: Vec<Line<'static>>,
    scroll: RowScroll,
}

impl Log {
    /// Opens at its end.
    pub fn new(game: &Game, run: Option<&Campaign<Recipe>>, theme: Theme) -> Self {
        let mut lines = Vec::new();
        for (turn, words) in &game.log {
            lines.push(Line::from_iter([
                Span::styled(format!("{turn:5} "), theme.faint()),
                Span::raw(printable(words)),
            ]));
        }
        if let Some(Campaign { record, rules, .. }) = run {
            let curve = printable(&rules.curves[record.director.curve].name);
            let state = if record.adapts { "on" } else { "off" };
            let summary = format!(
                "Adaptation is {state}. The curve is `{curve}`, shifted by {}.",
                record.director.shift
            );
            lines.extend([Line::default(), Line::styled(summary, theme.accent())]);
            for decision in &record.decisions {
                lines.extend(decision.split_inclusive(':').map(|part| Line::raw(printable(part))));
            }
        }
        Self { scroll: RowScroll { rows: lines.len(), first: lines.len() }, lines }
    }
}

impl Component for Log {
    fn draw(&self, frame: &mut Frame<'_>, window: Rect, context: &Context) {
        let area = centred(window, WIDTH, self.lines.len().max(1));
        let area = draw_box(frame, area, "Log", SCROLL_KEYS, context.theme);
        frame.render_widget(Paragraph::new(&self.lines[self.scroll.first_shown(window)..]), area);
    }

    fn wheel(&mut self, dir: Dir, window: Rect, context: &mut Context) -> Result<Reply> {
        self.press(KeyPress::of_wheel(dir), window, context)
    }

    fn press(&mut self, key: KeyPress, window: Rect, _context: &mut Context) -> Result<Reply> {
        Ok(self.scroll.press(key, window))
    }
}
