//! The boxes that open over a screen and take all keys until they close.

mod ending;
mod help;
mod log;
mod notice;
mod picker;
mod prompt;
mod recipe_picker;

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::{Constraint, Rect};
use ratatui::text::Line;
use ratatui::widgets::{Clear, Padding};

pub use self::ending::Ending;
pub use self::help::Help;
pub use self::log::Log;
pub use self::notice::{ConfirmOverwrite, Notice};
pub use self::picker::Picker;
pub use self::prompt::{Prompt, PromptFor};
pub use self::recipe_picker::RecipePicker;
use super::component::{KeyPress, Reply};
use super::settings::Theme;
use super::widgets::panel;

/// Fits a window of 80 columns, with a margin.
const WIDE: u16 = 76;
const SCROLL_KEYS: &str = "↑↓ scroll · any other key closes";

/// A box in the middle of the window, with room for `rows` within its border.
fn centred(window: Rect, width: u16, rows: usize) -> Rect {
    let height = u16::try_from(rows + 2).unwrap_or(u16::MAX);
    window.centered(Constraint::Length(width), Constraint::Length(height))
}

/// Draws an empty box with `keys` on its lower edge, and returns its inside.
fn draw_box(frame: &mut Frame<'_>, area: Rect, title: &str, keys: &str, theme: Theme) -> Rect {
    let block = panel(title, theme)
        .border_style(theme.accent().not_bold())
        .padding(Padding::horizontal(1))
        .title_bottom(Line::from(format!(" {keys} ")).right_aligned());
    let inner = block.inner(area);
    frame.render_widget(Clear, area);
    frame.render_widget(block, area);
    inner
}

/// How many rows down a key moves through a list.
fn rows_moved(key: KeyPress) -> Option<isize> {
    const PAGE: isize = 10;
    match key.code() {
        KeyCode::Up | KeyCode::Char('k' | 'w') => Some(-1),
        KeyCode::Down | KeyCode::Char('j' | 's') => Some(1),
        KeyCode::PageUp => Some(-PAGE),
        KeyCode::PageDown => Some(PAGE),
        _ => None,
    }
}

/// How far the rows of a dialog that may not fit its window have been scrolled.
#[derive(Clone, Copy, Debug)]
struct RowScroll {
    rows: usize,
    first: usize,
}

impl RowScroll {
    fn first_shown(self, window: Rect) -> usize {
        let visible = usize::from(window.height.saturating_sub(2));
        self.first.min(self.rows.saturating_sub(visible))
    }

    /// Any key that does not scroll closes the dialog.
    fn press(&mut self, key: KeyPress, window: Rect) -> Reply {
        let Some(moved) = rows_moved(key) else { return Reply::Close };
        self.first = self.first_shown(window).saturating_add_signed(moved);
        Reply::Handled
    }
}
