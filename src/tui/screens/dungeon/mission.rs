//! The mission beside the map: its graph, the names of its loops and its difficulty curve.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Position, Rect};
use ratatui::text::Line;
use ratatui::widgets::Paragraph;

use super::graph::GraphView;
use super::{ShownGame, chart};
use crate::base::text::printable;
use crate::diagram::{BoxForm, DiagramOptions, Heading};
use crate::level::RoomId;
use crate::tui::context::Context;
use crate::tui::settings::Theme;
use crate::tui::widgets::{Viewport, inside, panel, wrap};

/// Three short boxes side by side, within a border.
const LEAST_WIDTH: u16 = 38;
const MOST_WIDTH: u16 = 64;
/// A graph with more would hold up each new level, so it is drawn only when it is asked for.
const MOST_ROOMS: usize = 120;
const MOST_CHART_ROWS: u16 = 10;

#[derive(Clone, Copy)]
pub struct MissionPane<'a> {
    pub shown: &'a ShownGame,
    pub is_dark: bool,
    /// The room that is pointed at.
    pub lit_room: Option<&'a RoomId>,
    pub area: Rect,
}

impl<'a> MissionPane<'a> {
    /// The columns that it takes of those that are `spare`, or more if they are too few. `None` if it is
    /// switched off or has nothing to show.
    pub fn width(shown: &ShownGame, spare: u16, context: &Context) -> Option<u16> {
        let level = &shown.game.level;
        let is_wanted =
            context.switches.mission && level.mission.is_some() && level.rooms.len() <= MOST_ROOMS;
        is_wanted.then_some(spare.clamp(LEAST_WIDTH, MOST_WIDTH))
    }

    pub fn draw(self, frame: &mut Frame<'_>, theme: Theme) {
        let [graph, loops, curve] = self.areas();
        chart::draw(frame, curve, self.shown, self.is_dark, theme);
        let names: Vec<Line<'_>> = self.loop_names().into_iter().map(Line::raw).collect();
        frame.render_widget(Paragraph::new(names).block(panel("Loops", theme)), loops);
        if graph.is_empty() {
            return;
        }
        let (view, viewport) = self.view();
        let more = Line::raw(view.overflow(viewport)).right_aligned();
        frame.render_widget(panel(&view.title(), theme).title_bottom(more), graph);
        view.draw(frame.buffer_mut(), viewport, theme);
    }

    /// The room of the task that is drawn in `cell`.
    pub fn room_at(self, cell: Position) -> Option<&'a RoomId> {
        if !self.area.contains(cell) {
            return None;
        }
        let (view, viewport) = self.view();
        view.room_of(view.node_at(cell, viewport)?)
    }

    /// It follows the hero, and scrolls from there only as far as it takes to show the lit task.
    fn view(self) -> (GraphView<'a>, Viewport) {
        let area = inside(self.areas()[0]);
        let form = BoxForm::fitting(&self.shown.graph().parts.diagram, area.area() as usize);
        let options = DiagramOptions {
            form,
            heading: Heading::Down,
            width: area.width.into(),
            height: area.height.into(),
        };
        let mut view = GraphView::new(self.shown, options, self.is_dark);
        view.lit = self.lit_room.and_then(|room| view.node_of(room));
        let mut viewport = view.viewport(view.here(), area);
        // A box that is partly on show stays still, or it would slip from under the mouse.
        let lit_box = view.lit.map(|node| view.layout.boxes[node]);
        if let Some(lit_box) = lit_box.filter(|lit_box| !lit_box.overlaps(viewport.window())) {
            viewport.reveal(lit_box);
        }
        (view, viewport)
    }

    /// Those of the graph, the loops and the curve.
    fn areas(self) -> [Rect; 3] {
        let most = self.area.height / 4;
        let loop_rows = self.loop_names().len().min(most.into()) as u16;
        let loops = if loop_rows == 0 { 0 } else { loop_rows + 2 };
        let curve = if self.shown.game.level.curve_fit.is_none() { 0 } else { most.min(MOST_CHART_ROWS) };
        let rows = [Constraint::Fill(1), Constraint::Length(loops), Constraint::Length(curve)];
        Layout::vertical(rows).areas(self.area)
    }

    /// In rows. In the dark there are none, since a name such as `false-goal` tells what lies ahead.
    fn loop_names(self) -> Vec<String> {
        let mission = self.shown.game.level.mission.as_ref().filter(|_| !self.is_dark);
        let names = mission.map(|mission| mission.patterns()).unwrap_or_default();
        if names.is_empty() {
            return Vec::new();
        }
        wrap(&printable(&names.join(", ")), inside(self.area).width.into())
    }
}
