//! Where the parts of the dungeon screen go.
//!
//! ```text
//!  side bar │ the floor's name, if it has one │ mission
//!           │ map
//!           │ why it is not playable, if it is not
//! ```

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Position, Rect};
use ratatui::text::Line;
use ratatui::widgets::{Clear, Paragraph, Wrap};

use super::map::MapView;
use super::overview::Overview;
use super::{DungeonScreen, MissionPane, ShownGame, messages, side_bar};
use crate::base::geometry::{self, Pos};
use crate::base::text::printable;
use crate::tui::context::Context;
use crate::tui::settings::Theme;
use crate::tui::widgets::{Viewport, inside, panel, size_of, wrap, wrapped_height};

const SIDE_BAR_WIDTH: u16 = 23;
/// The side bar is left out rather than leave less for the map.
const LEAST_MAP_WIDTH: u16 = 30;
/// The mission is left out rather than leave less for a map that scrolls.
const ROOMY_MAP_WIDTH: u16 = 64;
/// A whole map is shrunk for the mission's sake, but to no less than this.
const ROOMY_WHOLE_MAP_WIDTH: u16 = 90;
const MOST_REASON_ROWS: u16 = 4;
const MOST_MESSAGE_ROWS: usize = 3;

/// All but the map may be empty.
pub struct DungeonAreas {
    side_bar: Rect,
    heading: Rect,
    map: Rect,
    pub mission: Rect,
    reason: Rect,
}

/// How one floor of a level is put into an area.
#[derive(Clone, Copy)]
pub struct Framing {
    /// The floor, or all of a level that has none.
    bounds: geometry::Rect,
    pub zoom: Zoom,
}

#[derive(Clone, Copy)]
pub enum Zoom {
    FullSize(Viewport),
    Shrunk(Overview),
}

impl Framing {
    /// All of a floor, at full size if it fits.
    pub fn whole(bounds: geometry::Rect, area: Rect) -> Self {
        if fits(bounds.size(), area) {
            Self::around(bounds.min, bounds, area)
        } else {
            Self::shrunk(bounds, area)
        }
    }

    pub fn around(focus: Pos, bounds: geometry::Rect, area: Rect) -> Self {
        Self { bounds, zoom: Zoom::FullSize(Viewport::within(focus, bounds, area)) }
    }

    /// For the dark, where a view that stopped at the edge of the map would show where that is.
    fn centred(focus: Pos, bounds: geometry::Rect, area: Rect) -> Self {
        Self { bounds, zoom: Zoom::FullSize(Viewport::centred(focus, area)) }
    }

    fn shrunk(bounds: geometry::Rect, area: Rect) -> Self {
        Self { bounds, zoom: Zoom::Shrunk(Overview::new(bounds, area)) }
    }

    fn on_show(self) -> geometry::Rect {
        match self.zoom {
            Zoom::FullSize(viewport) => viewport.window().intersection(self.bounds),
            Zoom::Shrunk(_) => self.bounds,
        }
    }

    pub fn draw(self, frame: &mut Frame<'_>, view: &mut MapView<'_>) {
        let all = std::mem::replace(&mut view.bounds, self.bounds);
        match self.zoom {
            Zoom::FullSize(viewport) => view.draw(viewport, frame.buffer_mut()),
            Zoom::Shrunk(overview) => overview.draw(view, frame.buffer_mut()),
        }
        view.bounds = all;
    }

    /// Of the tiles under a cell, the one that the player most likely means.
    pub fn tile_at(self, cell: Position, shown: &ShownGame) -> Option<Pos> {
        let game = &shown.game;
        match self.zoom {
            Zoom::FullSize(viewport) => viewport.tile_at(cell).filter(|&at| self.bounds.contains(at)),
            Zoom::Shrunk(overview) => {
                let tiles = overview.tiles_at(cell)?.intersection(self.bounds).tiles();
                let is_special = |at: Pos| game.board.entity_at(at).is_some() || at == game.level.goal;
                tiles.max_by_key(|&at| (game.level.is_walkable(at), is_special(at)))
            }
        }
    }
}

fn fits(size: Pos, area: Rect) -> bool {
    size.x <= size_of(area).x && size.y <= size_of(area).y
}

pub fn draw_thumbnail(frame: &mut Frame<'_>, area: Rect, shown: &ShownGame, theme: Theme) {
    let mut view = MapView::new(shown, theme, false);
    for (floor, pane) in shown.floor_panes(area) {
        view.bounds = floor;
        Overview::new(floor, pane).draw_plan(&mut view, frame.buffer_mut());
    }
}

impl DungeonScreen {
    pub fn map_view(&self, context: &Context) -> MapView<'_> {
        let mut view = MapView::new(&self.shown, context.theme, self.is_dark(context));
        view.has_outline = context.switches.outline && self.run.is_none();
        view.lit_room = self.pointed_room.as_ref();
        view.marks = &self.marks;
        view
    }

    pub(super) fn draw_in_play(&self, frame: &mut Frame<'_>, area: Rect, context: &Context) {
        let areas = self.areas(area, context);
        let framing = self.framing(area, context);
        let mut view = self.map_view(context);
        framing.draw(frame, &mut view);
        if !areas.heading.is_empty() {
            frame.render_widget(self.shown.floor_heading(self.focus(), view.is_dark, context), areas.heading);
        }
        if !areas.side_bar.is_empty() {
            let lives = self.run.as_ref().map(|run| run.lives());
            side_bar::draw(frame, areas.side_bar, &view, framing.on_show(), lives);
        }
        if !areas.mission.is_empty() {
            self.mission_pane(area, context).draw(frame, context.theme);
        }
        if let Some(text) = self.reason(context) {
            let reason = Paragraph::new(text).wrap(Wrap { trim: true }).block(panel("Why", context.theme));
            frame.render_widget(reason, areas.reason);
        }
        // The last row of a message is the status line. Any before it lie over the foot of the screen.
        let mut rows = self.message_rows(area.width, context);
        rows.pop();
        let [_, overflow] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(rows.len() as u16)]).areas(area);
        frame.render_widget(Clear, overflow);
        frame.render_widget(Paragraph::new(rows), overflow);
    }

    pub(super) fn mission_pane(&self, area: Rect, context: &Context) -> MissionPane<'_> {
        MissionPane {
            shown: &self.shown,
            is_dark: self.is_dark(context),
            lit_room: self.pointed_room.as_ref(),
            area: self.areas(area, context).mission,
        }
    }

    pub fn draw_whole(&self, frame: &mut Frame<'_>, area: Rect, context: &Context) {
        let mut view = MapView::new(&self.shown, context.theme, false);
        for (floor, pane) in self.shown.floor_panes(area) {
            Framing::whole(floor, pane).draw(frame, &mut view);
        }
    }

    pub(super) fn message_rows(&self, width: u16, context: &Context) -> Vec<Line<'static>> {
        let (text, style) = messages::message(&self.shown, self.is_dark(context), context);
        let rows = wrap(&text, usize::from(width.saturating_sub(1)));
        rows.into_iter().take(MOST_MESSAGE_ROWS).map(|row| Line::styled(format!(" {row}"), style)).collect()
    }

    /// The tile that the map keeps in view, and so the floor that it shows.
    pub(super) fn focus(&self) -> Pos {
        self.pointed_tile.or(self.paged_to).unwrap_or(self.shown.game.state.at)
    }

    fn known_bounds(&self, at: Pos, context: &Context) -> geometry::Rect {
        let has_outline = context.switches.outline && self.run.is_none();
        self.shown.known_bounds(at, self.is_dark(context) && !has_outline)
    }

    pub fn framing(&self, area: Rect, context: &Context) -> Framing {
        let (game, map) = (&self.shown.game, self.areas(area, context).map);
        let frame = if self.is_dark(context) { Framing::centred } else { Framing::around };
        let around = |tile| frame(tile, game.level.floor_bounds_at(tile), map);
        let usual = around(self.paged_to.unwrap_or(game.state.at));
        if self.shows_whole {
            Framing::whole(self.known_bounds(self.focus(), context), map)
        } else if usual.on_show().contains(self.focus()) {
            usual
        } else {
            around(self.focus())
        }
    }

    /// The map has first call on the width, then the side bar, then the mission.
    pub fn areas(&self, area: Rect, context: &Context) -> DungeonAreas {
        let level = &self.shown.game.level;
        // By the hero's floor, so that nothing moves under the mouse when another is pointed at.
        let size = level.floor_bounds_at(self.shown.game.state.at).size();
        let heading_height = u16::from(!level.floors.is_empty());
        let rows = Rect { height: area.height.saturating_sub(heading_height), ..area };
        let beside_bar = Rect { width: area.width.saturating_sub(SIDE_BAR_WIDTH), ..area };
        let (least_width, roomy_width) = if self.shows_whole {
            let size = self.known_bounds(self.shown.game.state.at, context).size();
            let width = if fits(size, rows) { size.x as u16 } else { Overview::width_for(size, rows.height) };
            (width, width.min(ROOMY_WHOLE_MAP_WIDTH))
        } else {
            (LEAST_MAP_WIDTH.min(size.x as u16), ROOMY_MAP_WIDTH.min(size.x as u16))
        };
        let bar_width = if beside_bar.width >= least_width { SIDE_BAR_WIDTH } else { 0 };
        // By the level's width and not the view's, so that the graph keeps its shape when the view changes.
        let spare = beside_bar.width.saturating_sub(size.x as u16 + 2);
        let mission_width = MissionPane::width(&self.shown, spare, context)
            .filter(|width| bar_width + roomy_width + width <= area.width)
            .unwrap_or(0);
        let columns = [Constraint::Length(bar_width), Constraint::Fill(1), Constraint::Length(mission_width)];
        let [side_bar, middle, mission] = Layout::horizontal(columns).areas(area);

        let reason_height = match self.reason(context) {
            Some(text) => wrapped_height(&text, inside(middle).width).min(MOST_REASON_ROWS) + 2,
            None => 0,
        };
        let rows =
            [Constraint::Length(heading_height), Constraint::Fill(1), Constraint::Length(reason_height)];
        let [heading, map, reason] = Layout::vertical(rows).areas(middle);
        DungeonAreas { side_bar, heading, map, mission, reason }
    }

    fn reason(&self, context: &Context) -> Option<String> {
        let proof = &self.shown.proof;
        let offer = if proof.trap.is_some() { "; {replay-trap} replays it" } else { "" };
        Some(format!("{}{}.", printable(proof.reason.as_ref()?), context.keymap.fill(offer)))
    }
}
