//! Small pieces that several components draw with.

pub mod diagram;
mod pixels;
mod viewport;

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Span;
use ratatui::widgets::{Block, BorderType};

pub use self::pixels::{Pixels, draw_picture, draw_pixels, pixel_size};
pub use self::viewport::{Scroll, Viewport, first_shown, size_of};
use super::settings::Theme;
pub use crate::base::text::wrap;

/// A box with a title, which may be empty.
pub fn panel(title: &str, theme: Theme) -> Block<'static> {
    let block = Block::bordered().border_type(BorderType::Rounded).border_style(theme.faint());
    if title.is_empty() {
        return block;
    }
    block.title(Span::styled(format!(" {title} "), theme.strong(None).not_dim()))
}

/// The area within a [`panel`]'s border.
pub fn inside(area: Rect) -> Rect {
    Block::bordered().inner(area)
}

/// About how many rows `text` takes when it is wrapped between words.
pub fn wrapped_height(text: &str, width: u16) -> u16 {
    /// What wrapping may leave unused at the end of a row.
    const LONG_WORD: u16 = 8;
    let length = u16::try_from(text.chars().count()).unwrap_or(u16::MAX);
    if length <= width.max(1) { 1 } else { length.div_ceil(width.saturating_sub(LONG_WORD).max(1)) }
}

/// Equal cells, in reading order.
pub fn grid_cells(area: Rect, columns: usize, rows: usize) -> Vec<Rect> {
    let mut cells = Vec::new();
    for &row in Layout::vertical(vec![Constraint::Fill(1); rows]).split(area).iter() {
        cells.extend(Layout::horizontal(vec![Constraint::Fill(1); columns]).split(row).iter());
    }
    cells
}
