//! The whole map with a cursor on it, beside what is known of that tile.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Modifier;
use ratatui::text::Line;
use ratatui::widgets::{Paragraph, Wrap};

use super::map::MapView;
use super::panel;
use crate::base::geometry::Pos;
use crate::base::text::printable;
use crate::level::terrain::Hue;
use crate::tui::app::Switches;
use crate::tui::game::ShownGame;
use crate::tui::theme::Theme;
use crate::tui::tools::inspect::Inspect;

pub const ADVICE: &str = "{west}{south}{north}{east} or a click points  {relayout} new layout  {redecorate} new decoration  Esc closes";

/// Returns where the map is, and the tile in its corner.
pub fn draw(
    frame: &mut Frame<'_>,
    area: Rect,
    inspect: &Inspect,
    game: &ShownGame,
    theme: Theme,
) -> (Rect, Pos) {
    let [left, right] =
        Layout::horizontal([Constraint::Fill(1), Constraint::Length(30.min(area.width / 2))]).areas(area);
    let (block, view) = (
        panel("", theme),
        MapView { game, switches: Switches { reveal: true, ..Switches::default() }, theme },
    );
    let inner = block.inner(left);
    frame.render_widget(block, left);
    let corner = view.draw(inspect.cursor, inner, frame.buffer_mut());
    for cell in inner.positions() {
        let (at, cell) = (
            corner + Pos::new((cell.x - inner.x).into(), (cell.y - inner.y).into()),
            &mut frame.buffer_mut()[cell],
        );
        if at == inspect.cursor {
            cell.set_style(theme.solid(Some(Hue::Magenta)).add_modifier(Modifier::UNDERLINED));
        } else if inspect.is_near(at) && cell.symbol() == "·" {
            cell.set_char('•').set_style(theme.accent());
        }
    }
    let facts = inspect.facts(&game.play.level).into_iter().flat_map(|(heading, text)| {
        let text = (!text.is_empty()).then(|| Line::raw(printable(&text)));
        [Line::styled(printable(&heading), theme.accent())].into_iter().chain(text)
    });
    frame.render_widget(
        Paragraph::new(facts.collect::<Vec<_>>()).wrap(Wrap { trim: true }).block(panel("Inspect", theme)),
        right,
    );
    (inner, corner)
}
