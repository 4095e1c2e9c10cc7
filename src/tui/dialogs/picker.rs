//! A list to choose from: saved levels, or the entries of a Fractint file.

use std::path::{Path, PathBuf};

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::Line;
use ratatui::widgets::Paragraph;

use super::{centred, draw_box, rows_moved};
use crate::base::error::Result;
use crate::base::text::printable;
use crate::tui::component::{Component, KeyPress, Reply, Request};
use crate::tui::context::Context;
use crate::tui::screens::garden::editing;

const WIDTH: u16 = 60;

struct PickerItem {
    name: String,
    /// What to open. Without one, it is an entry of the file on show.
    source: Option<PathBuf>,
}

/// It always has an item.
pub struct Picker {
    title: &'static str,
    items: Vec<PickerItem>,
    selected: usize,
}

impl Picker {
    /// `None` if the folder has no level.
    pub fn levels(folder: &Path) -> Option<Self> {
        let mut items = Vec::new();
        for entry in std::fs::read_dir(folder).ok()?.flatten() {
            let name = entry.file_name().to_string_lossy().into_owned();
            if [".toml", ".json"].iter().any(|ending| name.to_lowercase().ends_with(ending)) {
                items.push(PickerItem { name, source: Some(entry.path()) });
            }
        }
        items.sort_by(|one, other| one.name.cmp(&other.name));
        (!items.is_empty()).then_some(Self { title: "Open", items, selected: 0 })
    }

    pub fn entries(names: &[String], current: &str) -> Option<Self> {
        let item = |name: &String| PickerItem { name: name.clone(), source: None };
        let selected = names.iter().position(|name| name == current).unwrap_or(0);
        (!names.is_empty()).then(|| Self {
            title: "Entries",
            items: names.iter().map(item).collect(),
            selected,
        })
    }

    fn accept(&self, context: &Context) -> Result<Reply> {
        let item = &self.items[self.selected];
        Ok(match (&item.source, context.order()) {
            (Some(source), _) => Reply::CloseAnd(Request::Open(source.clone())),
            (None, Some(order)) => {
                Reply::CloseAnd(Request::Order(Box::new(editing::choose_entry(order, &item.name)?)))
            }
            (None, None) => Reply::Close,
        })
    }
}

impl Component for Picker {
    fn draw(&self, frame: &mut Frame<'_>, window: Rect, context: &Context) {
        let area = centred(window, WIDTH, self.items.len());
        let list = draw_box(frame, area, self.title, "↑↓ choose · Enter opens · Esc cancels", context.theme);
        let first = (self.selected + 1).saturating_sub(list.height.into());
        let mut lines = Vec::new();
        for (index, item) in self.items.iter().enumerate().skip(first) {
            lines.push(if index == self.selected {
                Line::styled(format!("▸ {}", printable(&item.name)), context.theme.accent())
            } else {
                Line::raw(format!("  {}", printable(&item.name)))
            });
        }
        frame.render_widget(Paragraph::new(lines), list);
    }

    fn press(&mut self, key: KeyPress, _window: Rect, context: &mut Context) -> Result<Reply> {
        match key.code() {
            KeyCode::Esc | KeyCode::Char('q') => return Ok(Reply::Close),
            KeyCode::Enter => return self.accept(context),
            _ => {}
        }
        if let Some(moved) = rows_moved(key) {
            self.selected = self.selected.saturating_add_signed(moved).min(self.items.len() - 1);
        }
        Ok(Reply::Handled)
    }
}
