//! A dungeon being played: its map, its mission and why it is not playable, if it is not.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::widgets::{Paragraph, Wrap};

use super::{map, mission, overview, panel, wrapped_height};
use crate::base::geometry::Pos;
use crate::base::text::printable;
use crate::tui::app::App;
use crate::tui::game::ShownGame;

const PANEL_WIDTH: u16 = 22;
/// In a narrower window the mission would leave too little for the map.
const PANEL_FROM: u16 = 60;

/// Returns where the map is, and the tile in its corner, if it is drawn at full size.
pub fn draw(frame: &mut Frame<'_>, area: Rect, game: &ShownGame, app: &App) -> Option<(Rect, Pos)> {
    let has_panel = app.switches.mission && !game.outline.is_empty() && area.width >= PANEL_FROM;
    let width = if has_panel { PANEL_WIDTH + (area.width - PANEL_FROM).min(80) / 10 } else { 0 };
    let [mut left, right] = Layout::horizontal([Constraint::Fill(1), Constraint::Length(width)]).areas(area);
    if let Some(reason) = &game.proof.reason {
        let text = format!(
            "{}{}.",
            printable(reason),
            if game.proof.trap.is_some() {
                app.keymap.fill("; {replay-trap} replays it")
            } else {
                String::new()
            }
        );
        let height = wrapped_height(&text, left.width.saturating_sub(2)).min(4) + 2;
        let [above, below] = Layout::vertical([Constraint::Fill(1), Constraint::Length(height)]).areas(left);
        frame.render_widget(
            Paragraph::new(text).wrap(Wrap { trim: true }).block(panel("Why", app.theme)),
            below,
        );
        left = above;
    }
    let block = panel(if app.switches.overview { "Overview" } else { "" }, app.theme);
    let inner = block.inner(left);
    frame.render_widget(block, left);
    let view = map::MapView { game, switches: app.switches, theme: app.theme };
    let fits =
        game.play.level.width() <= inner.width.into() && game.play.level.height() <= inner.height.into();

    if has_panel {
        mission::draw(frame, right, game, app.theme);
    }
    if app.switches.overview && !fits {
        overview::draw(&view, inner, frame.buffer_mut());
        return None;
    }
    Some((inner, view.draw(game.play.state.at, inner, frame.buffer_mut())))
}
