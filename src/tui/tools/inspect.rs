//! Pointing at a tile, to learn what is there and why.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Position, Rect};
use ratatui::style::Modifier;
use ratatui::text::Line;
use ratatui::widgets::{Paragraph, Wrap};

use super::close_on_escape;
use crate::base::error::Result;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::text::printable;
use crate::game::appearance::meaning;
use crate::level::mission::Task;
use crate::level::terrain::Hue;
use crate::level::{Level, Room};
use crate::recipe::story::Origins;
use crate::tui::component::{Component, KeyPress, Reply};
use crate::tui::context::Context;
use crate::tui::screens::dungeon::{MapView, ShownGame};
use crate::tui::widgets::{Viewport, inside, panel};

const FACTS_WIDTH: u16 = 30;

pub struct Inspect {
    shown: ShownGame,
    cursor: Pos,
    /// Empty until the worker has traced them.
    pub origins: Origins,
    /// By tile, its room's index.
    rooms: Grid<Option<u32>>,
}

/// A heading, and what there is to say under it.
struct Fact(String, String);

impl Inspect {
    pub fn new(shown: ShownGame) -> Self {
        let rooms = shown.game.level.room_of_each_tile();
        Self { cursor: shown.game.state.at, origins: Origins::default(), rooms, shown }
    }

    /// Keeps the cursor where it is on another level.
    pub fn follow(&mut self, shown: ShownGame) {
        let cursor = self.cursor;
        *self = Self::new(shown);
        self.point_at(cursor);
    }

    pub fn point_at(&mut self, at: Pos) {
        let last = self.rooms.size() - Pos::new(1, 1);
        self.cursor = Pos::new(at.x.min(last.x).max(0), at.y.min(last.y).max(0));
    }

    fn level(&self) -> &Level {
        &self.shown.game.level
    }

    fn is_in_cursors_room(&self, at: Pos) -> bool {
        self.rooms.get(at).is_some_and(|room| room.is_some() && Some(room) == self.rooms.get(self.cursor))
    }

    /// A pillar or a wall goes with a room beside it.
    fn room(&self) -> Option<&Room> {
        let mut near = [self.cursor].into_iter().chain(self.cursor.neighbours8());
        let index = near.find_map(|at| *self.rooms.get(at)?)?;
        self.level().rooms.get(index as usize)
    }

    fn facts(&self) -> Vec<Fact> {
        let level = self.level();
        let mut things = Vec::new();
        for (at, name) in [(level.start, "the start"), (level.goal, "the goal")] {
            if at == self.cursor {
                things.push(name.to_owned());
            }
        }
        things.extend(level.entity_at(self.cursor).map(meaning));
        things.push(level.terrain(self.cursor).name.clone());
        let mut facts = vec![Fact(format!("Tile {}", self.cursor), things.join(", on "))];
        if let Some(room) = self.room() {
            let shape = room.shape.as_ref().map(|shape| format!("shape {shape}"));
            facts.push(Fact(format!("Room {}", room.id), shape.unwrap_or_default()));
            let tasks = level.mission.iter().flat_map(|mission| &mission.nodes);
            facts.extend(tasks.filter(|task| task.room.as_ref() == Some(&room.id)).map(task_fact));
        }
        for cause in self.origins.at(self.cursor) {
            facts.push(Fact(format!("Step {}, {}", cause.step + 1, cause.kind), cause.rules.join(" › ")));
        }
        facts
    }

    /// The map's area, and that of the facts.
    fn split(area: Rect) -> [Rect; 2] {
        Layout::horizontal([Constraint::Fill(1), Constraint::Length(FACTS_WIDTH.min(area.width / 2))])
            .areas(area)
    }

    fn viewport(&self, area: Rect) -> Viewport {
        Viewport::around(self.cursor, self.rooms.size(), inside(Self::split(area)[0]))
    }
}

fn task_fact(task: &Task) -> Fact {
    let mut notes = Vec::new();
    notes.extend(task.added_by().map(|rule| format!("added by rule {rule}")));
    notes.extend(task.named_by().map(|rule| format!("named by rule {rule}")));
    if task.difficulty > 0.0 {
        notes.push(format!("difficulty {:.0}", task.difficulty));
    }
    Fact(format!("Task {}", task.label), notes.join(", "))
}

impl Component for Inspect {
    fn draw(&self, frame: &mut Frame<'_>, area: Rect, context: &Context) {
        let theme = context.theme;
        let [left, right] = Self::split(area);
        frame.render_widget(panel("", theme), left);
        let viewport = self.viewport(area);
        MapView::revealed(&self.shown, theme).draw(viewport, frame.buffer_mut());
        for (cell, at) in viewport.cells() {
            let cell = &mut frame.buffer_mut()[cell];
            if at == self.cursor {
                cell.set_style(theme.solid(Some(Hue::Magenta)).add_modifier(Modifier::UNDERLINED));
            } else if self.is_in_cursors_room(at) && cell.symbol() == "·" {
                cell.set_char('•').set_style(theme.accent());
            }
        }
        let mut lines = Vec::new();
        for Fact(heading, text) in self.facts() {
            lines.push(Line::styled(printable(&heading), theme.accent()));
            if !text.is_empty() {
                lines.push(Line::raw(printable(&text)));
            }
        }
        frame.render_widget(
            Paragraph::new(lines).wrap(Wrap { trim: true }).block(panel("Inspect", theme)),
            right,
        );
    }

    fn press(&mut self, key: KeyPress, _area: Rect, _context: &mut Context) -> Result<Reply> {
        let Some(dir) = key.direction() else { return Ok(close_on_escape(key)) };
        self.point_at(self.cursor.step(dir));
        Ok(Reply::Handled)
    }

    fn click(&mut self, cell: Position, area: Rect, _context: &mut Context) -> Result<Reply> {
        if let Some(tile) = self.viewport(area).tile_at(cell) {
            self.point_at(tile);
        }
        Ok(Reply::Handled)
    }

    fn advice(&self, _context: &Context) -> String {
        "{west}{south}{north}{east} or a click points  {relayout} new layout  {redecorate} new decoration  Esc closes"
            .to_owned()
    }
}
