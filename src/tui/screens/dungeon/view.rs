//! Where the parts of the dungeon screen go: the map, the mission, the messages, and why the level is
//! not playable, if it is not.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::widgets::{Paragraph, Wrap};

use super::map::MapView;
use super::{DungeonScreen, ShownGame, hud, mission, overview};
use crate::base::text::printable;
use crate::tui::context::{Context, Switches};
use crate::tui::settings::Theme;
use crate::tui::widgets::{Viewport, inside, panel, size_of, wrapped_height};

const MISSION_WIDTH: u16 = 22;
/// In a narrower window the mission would leave too little for the map.
const MISSION_FROM_WIDTH: u16 = 60;
/// From this height there is a row to spare for a second line of messages.
const TALL: u16 = 27;
const MOST_REASON_ROWS: u16 = 4;

struct DungeonAreas {
    map: Rect,
    /// These two may be empty.
    mission: Rect,
    reason: Rect,
}

pub fn draw_thumbnail(frame: &mut Frame<'_>, area: Rect, shown: &ShownGame, theme: Theme) {
    overview::draw(&MapView::revealed(shown, theme), area, frame.buffer_mut());
}

impl DungeonScreen {
    pub(super) fn draw_in_play(&self, frame: &mut Frame<'_>, area: Rect, context: &Context) {
        let [above, messages] = self.split_off_messages(area);
        self.draw_level(frame, above, context.switches, context);
        hud::draw_messages(frame, messages, &self.shown, context);
    }

    pub fn draw_whole(&self, frame: &mut Frame<'_>, area: Rect, context: &Context) {
        self.draw_level(frame, area, Switches { reveal: true, overview: true, ..context.switches }, context);
    }

    /// `None` while the map is shrunk.
    pub fn viewport(&self, area: Rect, context: &Context) -> Option<Viewport> {
        let [above, _] = self.split_off_messages(area);
        self.viewport_in(inside(self.areas(above, context).map), context.switches)
    }

    fn viewport_in(&self, area: Rect, switches: Switches) -> Option<Viewport> {
        let game = &self.shown.game;
        let (size, window) = (game.level.map.size(), size_of(area));
        let fits = size.x <= window.x && size.y <= window.y;
        (fits || !switches.overview).then(|| Viewport::around(game.state.at, size, area))
    }

    fn split_off_messages(&self, area: Rect) -> [Rect; 2] {
        let rows = if self.run.is_some() || area.height >= TALL { 2 } else { 1 };
        Layout::vertical([Constraint::Fill(1), Constraint::Length(rows)]).areas(area)
    }

    fn areas(&self, area: Rect, context: &Context) -> DungeonAreas {
        let mut width = 0;
        if context.switches.mission && !self.shown.outline.is_empty() && area.width >= MISSION_FROM_WIDTH {
            width = MISSION_WIDTH + (area.width - MISSION_FROM_WIDTH).min(80) / 10;
        }
        let [left, mission] =
            Layout::horizontal([Constraint::Fill(1), Constraint::Length(width)]).areas(area);
        let height = match self.reason(context) {
            Some(text) => wrapped_height(&text, inside(left).width).min(MOST_REASON_ROWS) + 2,
            None => 0,
        };
        let [map, reason] = Layout::vertical([Constraint::Fill(1), Constraint::Length(height)]).areas(left);
        DungeonAreas { map, mission, reason }
    }

    fn reason(&self, context: &Context) -> Option<String> {
        let proof = &self.shown.proof;
        let offer = if proof.trap.is_some() { "; {replay-trap} replays it" } else { "" };
        Some(format!("{}{}.", printable(proof.reason.as_ref()?), context.keymap.fill(offer)))
    }

    fn draw_level(&self, frame: &mut Frame<'_>, area: Rect, switches: Switches, context: &Context) {
        let (areas, theme) = (self.areas(area, context), context.theme);
        if let Some(text) = self.reason(context) {
            let reason = Paragraph::new(text).wrap(Wrap { trim: true }).block(panel("Why", theme));
            frame.render_widget(reason, areas.reason);
        }
        if !areas.mission.is_empty() {
            mission::draw(frame, areas.mission, &self.shown, theme);
        }
        frame.render_widget(panel(if switches.overview { "Overview" } else { "" }, theme), areas.map);
        let view = MapView { shown: &self.shown, switches, theme };
        match self.viewport_in(inside(areas.map), switches) {
            Some(viewport) => view.draw(viewport, frame.buffer_mut()),
            None => overview::draw(&view, inside(areas.map), frame.buffer_mut()),
        }
    }
}
