//! The keys in groups, and a legend for the screen on show.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Paragraph;

use super::{RowScroll, SCROLL_KEYS, centred, draw_box};
use crate::base::error::Result;
use crate::base::geometry::Dir;
use crate::tui::component::{Component, KeyPress, Reply};
use crate::tui::context::Context;
use crate::tui::screens::Screen;
use crate::tui::settings::{Action, BINDINGS, Binding, KeyGroup, Scope};

const KEYS_WIDTH: u16 = 40;
/// Of the column of keys within that.
const CHORDS_WIDTH: usize = 10;
/// A window this wide has room for two columns of keys beside the legend.
const WIDEST: u16 = 2 * KEYS_WIDTH + 50;

pub struct Help {
    /// The lines of each group, with its heading and a blank line after.
    groups: Vec<Vec<Line<'static>>>,
    legend: Vec<Line<'static>>,
    first_row: usize,
}

impl Help {
    pub fn new(screen: &Screen, context: &Context) -> Self {
        let heading = |title| Line::styled(title, context.theme.strong(None));
        let mut groups = Vec::new();
        for (group, title) in KeyGroup::TITLES {
            let lines = key_lines(group, screen.scope(), context);
            groups.push([vec![heading(title)], lines, vec![Line::default()]].concat());
        }
        let mut legend = screen.legend(context);
        if !legend.is_empty() {
            legend.insert(0, heading("Legend"));
        }
        Self { groups, legend, first_row: 0 }
    }

    /// The keys in one column or two, and then the legend.
    fn columns(&self, window: Rect) -> Vec<Vec<Line<'static>>> {
        let is_wide = window.width >= WIDEST || (self.legend.is_empty() && window.width >= 2 * KEYS_WIDTH);
        let (left, right) = self.groups.split_at(if is_wide { 2 } else { self.groups.len() });
        let mut columns = vec![left.concat(), right.concat(), self.legend.clone()];
        columns.retain(|column| !column.is_empty());
        columns
    }

    fn scroll(&self, window: Rect) -> RowScroll {
        RowScroll {
            rows: self.columns(window).iter().map(Vec::len).max().unwrap_or(0),
            first: self.first_row,
        }
    }
}

fn key_lines(group: KeyGroup, scope: Scope, context: &Context) -> Vec<Line<'static>> {
    let here: Vec<&Binding> = BINDINGS.iter().filter(|binding| binding.group == group).collect();
    let mut lines = Vec::new();
    for bindings in here.chunk_by(|one, next| one.help == next.help) {
        // Where several actions share a line, so do their second keys: `←↓↑→ hjkl`.
        let nth_keys = |nth: usize| -> String {
            let keys = bindings.iter().filter_map(|binding| context.keymap.keys(binding, scope).nth(nth));
            keys.map(|key| key.to_string()).collect()
        };
        let keys = if bindings.len() > 1 { format!("{} {}", nth_keys(0), nth_keys(1)) } else { nth_keys(0) };
        if !keys.trim().is_empty() {
            let keys = Span::styled(format!("{keys:CHORDS_WIDTH$}"), context.theme.accent());
            lines.push(Line::from_iter([keys, Span::raw(help_in(bindings[0], scope))]));
        }
    }
    lines
}

fn help_in(binding: &Binding, scope: Scope) -> &'static str {
    match (binding.action, scope) {
        (Action::Reveal, Scope::Dungeon) => "play in the dark, or reveal",
        (Action::Reveal, Scope::Strip) => "show the solver's path",
        (Action::Reveal, Scope::Garden) => "braille; land from above",
        _ => binding.help,
    }
}

impl Component for Help {
    fn draw(&self, frame: &mut Frame<'_>, window: Rect, context: &Context) {
        let (columns, scroll) = (self.columns(window), self.scroll(window));
        let width = if columns.len() > 2 { WIDEST } else { 2 * KEYS_WIDTH };
        let area = draw_box(frame, centred(window, width, scroll.rows), "Help", SCROLL_KEYS, context.theme);
        let mut widths = vec![Constraint::Length(KEYS_WIDTH - 2); columns.len().saturating_sub(1)];
        widths.push(Constraint::Fill(1));
        for (lines, column) in columns.iter().zip(Layout::horizontal(widths).split(area).iter()) {
            frame.render_widget(
                Paragraph::new(lines.get(scroll.first_shown(window)..).unwrap_or_default()),
                *column,
            );
        }
    }

    fn wheel(&mut self, dir: Dir, window: Rect, context: &mut Context) -> Result<Reply> {
        self.press(KeyPress::of_wheel(dir), window, context)
    }

    fn press(&mut self, key: KeyPress, window: Rect, _context: &mut Context) -> Result<Reply> {
        let mut scroll = self.scroll(window);
        let reply = scroll.press(key, window);
        self.first_row = scroll.first;
        Ok(reply)
    }
}
