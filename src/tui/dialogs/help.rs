//! The keys, and a legend for the level on show.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Paragraph;

use super::{RowScroll, SCROLL_KEYS, WIDE, centred, draw_box};
use crate::base::error::Result;
use crate::game::Command;
use crate::tui::component::{Component, KeyPress, Reply};
use crate::tui::context::Context;
use crate::tui::screens::Screen;
use crate::tui::screens::dungeon::legend;
use crate::tui::settings::{Action, BINDINGS, Scope};

const KEYS_WIDTH: u16 = 30;
/// Arrows, vi keys and WASD.
const MOVE_KEY_SETS: usize = 3;

pub struct Help {
    keys: Vec<Line<'static>>,
    legend: Vec<Line<'static>>,
    scroll: RowScroll,
}

impl Help {
    pub fn new(screen: &Screen, context: &Context) -> Self {
        let keys = key_lines(screen.scope(), context);
        let legend =
            screen.dungeon().map(|dungeon| legend(&dungeon.shown, context.theme)).unwrap_or_default();
        Self { scroll: RowScroll { rows: keys.len().max(legend.len()), first: 0 }, keys, legend }
    }
}

fn key_lines(scope: Scope, context: &Context) -> Vec<Line<'static>> {
    let line = |key: String, meaning: &str| {
        Line::from_iter([Span::styled(key, context.theme.accent()), Span::raw(format!(" {meaning}"))])
    };
    let mut move_keys = vec![String::new(); MOVE_KEY_SETS];
    let mut lines = Vec::new();
    for binding in BINDINGS {
        let mut keys = context.keymap.keys(binding, scope);
        if matches!(binding.action, Action::Play(Command::Move(_))) {
            for (set, key) in move_keys.iter_mut().zip(keys) {
                set.push_str(&key.to_string());
            }
        } else if let Some(key) = keys.next() {
            lines.push(line(key.to_string(), binding.help));
        }
    }
    lines.insert(0, line(move_keys.join(" ").trim_end().to_owned(), "move"));
    lines
}

impl Component for Help {
    fn draw(&self, frame: &mut Frame<'_>, window: Rect, context: &Context) {
        let area = centred(window, WIDE, self.scroll.rows);
        let area = draw_box(frame, area, "Keys and legend", SCROLL_KEYS, context.theme);
        let [left, right] =
            Layout::horizontal([Constraint::Length(KEYS_WIDTH), Constraint::Fill(1)]).areas(area);
        let first = self.scroll.first_shown(window);
        for (lines, column) in [(&self.keys, left), (&self.legend, right)] {
            frame.render_widget(Paragraph::new(lines.get(first..).unwrap_or_default()), column);
        }
    }

    fn press(&mut self, key: KeyPress, window: Rect, _context: &mut Context) -> Result<Reply> {
        Ok(self.scroll.press(key, window))
    }
}
