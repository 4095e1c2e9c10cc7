//! The mission's graph on the whole screen, beside a small map that shows where the chosen task is.

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Position, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Paragraph;

use super::close_on_escape;
use crate::base::error::Result;
use crate::base::geometry::{Dir, Pos};
use crate::diagram::{Badge, BoxForm, DiagramOptions, Heading};
use crate::level::terrain::Hue;
use crate::tui::component::{Component, KeyPress, Reply};
use crate::tui::context::Context;
use crate::tui::screens::dungeon::{Framing, GraphView, MapView, ShownGame};
use crate::tui::settings::{Action, Theme};
use crate::tui::widgets::{Viewport, inside, panel};

/// A narrower window has only the graph.
const SIDE_FROM_WIDTH: u16 = 64;
const LEAST_SIDE_WIDTH: u16 = 24;
/// The columns of one entry in the key.
const ENTRY_WIDTH: u16 = 20;

pub struct MissionTool {
    shown: ShownGame,
    /// Whether it keeps to what the hero has seen.
    is_dark: bool,
    /// The node that the view follows. At first it is the hero's.
    chosen: Option<usize>,
    /// The node under the mouse, which is lit without scrolling.
    pointed: Option<usize>,
    /// The cell of the graph that the wheel has brought to the middle, until a key picks a task.
    scrolled_to: Option<Pos>,
    /// `None` leaves it to the size of the window.
    form: Option<BoxForm>,
}

struct MissionAreas {
    graph: Rect,
    map: Rect,
    key: Rect,
}

impl MissionTool {
    pub fn new(shown: ShownGame, is_dark: bool) -> Self {
        Self { shown, is_dark, chosen: None, pointed: None, scrolled_to: None, form: None }
    }

    /// Keeps the size of the boxes on another level.
    pub fn follow(&mut self, shown: ShownGame, is_dark: bool) {
        *self = Self { form: self.form, ..Self::new(shown, is_dark) };
    }

    fn areas(&self, area: Rect) -> MissionAreas {
        let width =
            if area.width < SIDE_FROM_WIDTH { 0 } else { (area.width / 10 * 3).max(LEAST_SIDE_WIDTH) };
        let [graph, side] = Layout::horizontal([Constraint::Fill(1), Constraint::Length(width)]).areas(area);
        let key_rows = key_lines(&self.shown, inside(side).width, Theme::default()).len() as u16;
        let [map, key] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(key_rows + 2)]).areas(side);
        MissionAreas { graph, map, key }
    }

    fn view(&self, area: Rect) -> (GraphView<'_>, Viewport) {
        let area = inside(self.areas(area).graph);
        let fitting = BoxForm::fitting(&self.shown.graph().parts.diagram, area.area() as usize);
        let form = self.form.unwrap_or(fitting);
        let options = DiagramOptions {
            form,
            heading: Heading::Across,
            width: area.width.into(),
            height: area.height.into(),
        };
        let mut view = GraphView::new(&self.shown, options, self.is_dark);
        let chosen = self.chosen.or(view.here()).or(view.nodes().next());
        view.lit = self.pointed.or(chosen);
        let viewport = match self.scrolled_to {
            Some(middle) => view.viewport_at(middle, area),
            None => view.viewport(chosen, area),
        };
        (view, viewport)
    }

    /// A tile on the floor that the map shows: that of the lit task, unless the dark hides where that is.
    fn focus(&self, view: &GraphView<'_>) -> Pos {
        let room = view.lit.and_then(|node| view.room_of(node));
        room.and_then(|room| self.shown.tile_of(room, self.is_dark)).unwrap_or(self.shown.game.state.at)
    }

    fn map_framing(&self, view: &GraphView<'_>, area: Rect) -> Framing {
        Framing::whole(self.shown.known_bounds(self.focus(view), self.is_dark), inside(self.areas(area).map))
    }

    /// The node that is drawn in `cell`, or whose room is.
    fn node_at(&self, cell: Position, area: Rect) -> Option<usize> {
        let (view, viewport) = self.view(area);
        let on_map = || {
            let tile = self.map_framing(&view, area).tile_at(cell, &self.shown)?;
            view.node_of(self.shown.game.room_at(tile)?)
        };
        view.node_at(cell, viewport).or_else(on_map)
    }

    /// The node that a key leads to. Left and right go through all of them, in reading order.
    fn node_for(&self, key: KeyPress, area: Rect) -> Option<usize> {
        let (view, viewport) = self.view(area);
        let place = |node: usize| Pos::new(view.layout.centre_of(node).x, view.layout.boxes[node].min.y);
        let mut nodes: Vec<usize> = view.nodes().collect();
        nodes.sort_by_key(|&node| (place(node).y, place(node).x));
        let index = nodes.iter().position(|&node| Some(node) == view.lit)?;
        let from = place(nodes[index]);
        // The nearest to the place `rows` down, of those that lie that way. A cell is twice as tall as wide.
        let toward = |rows: i32| {
            let ahead = nodes.iter().filter(|&&node| (place(node).y - from.y).signum() == rows.signum());
            ahead.min_by_key(|&&node| {
                (place(node).x - from.x).abs() + 2 * (place(node).y - from.y - rows).abs()
            })
        };
        let page = i32::from(viewport.area.height);
        let next = match (key.direction(), key.code()) {
            (Some(Dir::East), _) => nodes.get(index + 1),
            (Some(Dir::West), _) => nodes.get(index.saturating_sub(1)),
            (Some(Dir::South), _) => toward(1),
            (Some(Dir::North), _) => toward(-1),
            (None, KeyCode::PageDown) => toward(page),
            (None, KeyCode::PageUp) => toward(-page),
            (None, KeyCode::Home) => nodes.first(),
            (None, KeyCode::End) => nodes.last(),
            _ => return None,
        };
        Some(*next.unwrap_or(&nodes[index]))
    }
}

/// What the marks mean, in as many columns as fit.
fn key_lines(shown: &ShownGame, width: u16, theme: Theme) -> Vec<Line<'static>> {
    let badge = |badge: Badge| Span::styled(badge.upright_text().to_owned(), theme.strong(badge.hue));
    let yellow = Some(Hue::Yellow);
    let lock = vec![Span::styled("a╌▸", theme.hue(yellow)), Span::styled("A", theme.solid(yellow))];
    let mut entries = vec![
        (vec![Span::raw("━━━━")], "main route"),
        (lock, "key and lock"),
        (vec![badge(Badge::one_way())], "one way"),
        (vec![badge(Badge::secret())], "secret way"),
        (vec![badge(Badge::window())], "window"),
        (vec![Span::styled("✓", theme.hue(Some(Hue::Green)))], "done"),
        (vec![Span::styled("task", theme.solid(None))], "you are here"),
        (vec![Span::styled("task", theme.accent().reversed())], "lit on the map"),
    ];
    let level = &shown.game.level;
    if level.links.iter().any(|link| link.stairs) {
        entries.push((vec![badge(Badge::stairs())], "stairs"));
    }
    if !level.floors.is_empty() {
        entries.push((vec![Span::raw(Badge::floor(0).upright_text().to_owned())], "its floor"));
    }
    let mut lines = Vec::new();
    for row in entries.chunks((width / ENTRY_WIDTH).max(1).into()) {
        let mut line = Line::default();
        for (sample, words) in row {
            let indent = 5 - sample.iter().map(Span::width).sum::<usize>();
            line.push_span(" ".repeat(indent));
            line.extend(sample.clone());
            line.push_span(format!(" {words:14}"));
        }
        lines.push(line);
    }
    lines
}

impl Component for MissionTool {
    fn draw(&self, frame: &mut Frame<'_>, area: Rect, context: &Context) {
        let (theme, areas) = (context.theme, self.areas(area));
        let (view, viewport) = self.view(area);
        let more = Line::raw(view.overflow(viewport)).right_aligned();
        frame.render_widget(panel(&view.title(), theme).title_bottom(more), areas.graph);
        view.draw(frame.buffer_mut(), viewport, theme);

        let name = view.lit.map_or("", |node| view.diagram.nodes[node].title());
        frame.render_widget(
            panel(name, theme).title_bottom(Line::raw(self.shown.floor_name(self.focus(&view))).centered()),
            areas.map,
        );
        let mut map = MapView::new(&self.shown, theme, self.is_dark);
        map.lit_room = view.lit.and_then(|node| view.room_of(node));
        self.map_framing(&view, area).draw(frame, &mut map);
        let key = Paragraph::new(key_lines(&self.shown, inside(areas.key).width, theme));
        frame.render_widget(key.block(panel("Key", theme)), areas.key);
    }

    fn press(&mut self, key: KeyPress, area: Rect, _context: &mut Context) -> Result<Reply> {
        if let Some(node) = self.node_for(key, area) {
            (self.chosen, self.pointed, self.scrolled_to) = (Some(node), None, None);
            return Ok(Reply::Handled);
        }
        match key.action {
            Some(Action::Overview) => {
                self.scrolled_to = None;
                let is_framed = self.view(area).0.layout.form == BoxForm::Framed;
                self.form = Some(if is_framed { BoxForm::Compact } else { BoxForm::Framed });
                Ok(Reply::Handled)
            }
            Some(Action::Mission) => Ok(Reply::Close),
            _ => Ok(close_on_escape(key)),
        }
    }

    fn click(&mut self, cell: Position, area: Rect, _context: &mut Context) -> Result<Reply> {
        (self.chosen, self.pointed) = (self.node_at(cell, area).or(self.chosen), None);
        Ok(Reply::Handled)
    }

    fn wheel(&mut self, dir: Dir, area: Rect, _context: &mut Context) -> Result<Reply> {
        const ROWS_A_NOTCH: i32 = 3;
        let window = self.view(area).1.window();
        let middle = window.min + Pos::new(window.width() / 2, window.height() / 2);
        self.scrolled_to = Some(middle + Pos::new(0, ROWS_A_NOTCH * dir.offset().y));
        self.pointed = None;
        Ok(Reply::Handled)
    }

    fn hover(&mut self, cell: Position, area: Rect, _context: &mut Context) -> Result<Reply> {
        self.pointed = self.node_at(cell, area);
        Ok(Reply::Handled)
    }

    fn advice(&self, _context: &Context) -> String {
        "{west}{south}{north}{east} or a click picks a task  PgUp PgDn scroll  {overview} box size  Esc closes"
            .to_owned()
    }
}
