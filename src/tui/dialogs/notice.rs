//! A report too long for the status line, and a question before a file is replaced.

use std::path::PathBuf;

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::Line;
use ratatui::widgets::{Paragraph, Wrap};

use super::{WIDE, centred, draw_box};
use crate::base::error::Result;
use crate::base::text::printable;
use crate::tui::component::{Component, KeyPress, Reply, Request};
use crate::tui::context::Context;
use crate::tui::widgets::wrapped_height;

pub struct Notice(String);

impl Notice {
    pub fn new(text: String) -> Self {
        Self(text)
    }
}

impl Component for Notice {
    fn draw(&self, frame: &mut Frame<'_>, window: Rect, context: &Context) {
        draw_text(frame, window, &self.0, "any key closes", context);
    }

    fn press(&mut self, _key: KeyPress, _window: Rect, _context: &mut Context) -> Result<Reply> {
        Ok(Reply::Close)
    }
}

pub struct ConfirmOverwrite(PathBuf);

impl ConfirmOverwrite {
    pub fn new(path: PathBuf) -> Self {
        Self(path)
    }
}

impl Component for ConfirmOverwrite {
    fn draw(&self, frame: &mut Frame<'_>, window: Rect, context: &Context) {
        let question = format!("{} exists. Replace it?", self.0.display());
        draw_text(frame, window, &question, "y replaces · any other key keeps it", context);
    }

    fn press(&mut self, key: KeyPress, _window: Rect, _context: &mut Context) -> Result<Reply> {
        Ok(match key.code() {
            KeyCode::Char('y' | 'Y') => Reply::CloseAnd(Request::Overwrite(self.0.clone())),
            _ => Reply::Close,
        })
    }
}

fn draw_text(frame: &mut Frame<'_>, window: Rect, text: &str, keys: &str, context: &Context) {
    let width = WIDE.min(window.width).saturating_sub(4);
    let rows = text.lines().map(|line| usize::from(wrapped_height(line, width))).sum();
    let area = draw_box(frame, centred(window, WIDE, rows), "", keys, context.theme);
    let lines: Vec<Line<'_>> = text.lines().map(|line| printable(line).into()).collect();
    frame.render_widget(Paragraph::new(lines).wrap(Wrap { trim: false }), area);
}
