//! A result that is only text, to scroll through.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::Line;
use ratatui::widgets::Paragraph;

use crate::base::error::Result;
use crate::base::geometry::Pos;
use crate::tui::component::{Component, KeyPress, Reply};
use crate::tui::context::Context;
use crate::tui::widgets::{Scroll, inside, panel};

pub struct TextScreen {
    lines: Vec<String>,
    /// The longest line's length, and how many there are.
    size: Pos,
    scroll: Scroll,
}

impl TextScreen {
    pub fn new(text: &str) -> Self {
        let lines: Vec<String> = text.lines().map(|line| line.replace('\t', "    ")).collect();
        let width = lines.iter().map(|line| line.chars().count()).max().unwrap_or(0);
        Self { size: Pos::new(width as i32, lines.len() as i32), lines, scroll: Scroll::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }
}

impl Component for TextScreen {
    fn draw(&self, frame: &mut Frame<'_>, area: Rect, context: &Context) {
        let inner = inside(area);
        let corner = self.scroll.corner(self.size, inner);
        let mut shown = Vec::new();
        // Cut here, since a paragraph cannot scroll past 65,535.
        for line in self.lines.iter().skip(corner.y as usize).take(inner.height.into()) {
            let part: String = line.chars().skip(corner.x as usize).take(inner.width.into()).collect();
            shown.push(Line::raw(part));
        }
        frame.render_widget(Paragraph::new(shown).block(panel("", context.theme)), area);
    }

    fn press(&mut self, key: KeyPress, area: Rect, _context: &mut Context) -> Result<Reply> {
        let Some(dir) = key.direction() else { return Ok(Reply::Ignored) };
        self.scroll.step(dir, self.size, inside(area));
        Ok(Reply::Handled)
    }
}
