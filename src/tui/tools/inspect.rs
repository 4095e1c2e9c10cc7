//! Pointing at a tile, to learn what is there and why.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Position, Rect};
use ratatui::style::Modifier;
use ratatui::text::Line;
use ratatui::widgets::{Paragraph, Wrap};

use super::close_on_escape;
use crate::base::error::Result;
use crate::base::geometry::{self, Pos};
use crate::base::text::printable;
use crate::game::Seen;
use crate::level::entity::Entity;
use crate::level::mission::Task;
use crate::level::terrain::Hue;
use crate::level::{Level, Room};
use crate::recipe::story::Origins;
use crate::tui::component::{Component, KeyPress, Reply};
use crate::tui::context::Context;
use crate::tui::screens::dungeon::{MapView, MissionPane, ShownGame, Thing, nearest_within};
use crate::tui::settings::Action;
use crate::tui::widgets::{Viewport, inside, panel};

const FACTS_WIDTH: u16 = 30;
/// The rows of the facts, where the mission is below them.
const FACTS_HEIGHT: u16 = 14;
/// The mission is left out rather than leave less for the map, or have fewer rows itself.
const ROOMY_MAP_WIDTH: u16 = 64;
const LEAST_MISSION_HEIGHT: u16 = 12;

pub struct Inspect {
    shown: ShownGame,
    /// Whether it keeps to what the hero has seen.
    is_dark: bool,
    cursor: Pos,
    /// Empty until the worker has traced them.
    pub origins: Origins,
}

/// A heading, and what there is to say under it.
struct Fact(String, String);

impl Inspect {
    pub fn new(shown: ShownGame, is_dark: bool) -> Self {
        Self { cursor: shown.game.state.at, origins: Origins::default(), is_dark, shown }
    }

    /// Keeps the cursor where it is on another level.
    pub fn follow(&mut self, shown: ShownGame) {
        let cursor = self.cursor;
        *self = Self::new(shown, self.is_dark);
        self.point_at(cursor);
    }

    pub fn point_at(&mut self, at: Pos) {
        self.cursor = nearest_within(at, self.level().map.bounds());
    }

    /// The tiles of the floor that the cursor is on.
    fn floor(&self) -> geometry::Rect {
        self.level().floor_bounds_at(self.cursor)
    }

    fn level(&self) -> &Level {
        &self.shown.game.level
    }

    /// A pillar or a wall goes with a room beside it.
    fn room(&self, view: &MapView<'_>) -> Option<&Room> {
        let near = [self.cursor].into_iter().chain(self.cursor.neighbours8());
        let id =
            near.filter(|&at| view.seen(at) != Seen::Never).find_map(|at| self.shown.game.room_at(at))?;
        self.level().rooms.iter().find(|room| room.id == *id)
    }

    fn facts(&self, view: &MapView<'_>) -> Vec<Fact> {
        let level = self.level();
        if view.seen(self.cursor) == Seen::Never {
            return vec![Fact(format!("Tile {}", self.cursor), "You have not seen it.".to_owned())];
        }
        let thing = view.thing_at(self.cursor).unwrap_or(Thing::Ground(level.map[self.cursor]));
        let mut things = vec![view.name(thing)];
        if let Thing::Monster(index) = thing {
            let monster = &self.shown.game.monsters[index];
            let (health, full, habit) = (monster.health, monster.full_health, monster.species.words());
            things[0] += &format!(" ({health}/{full}; {habit})");
        }
        if !matches!(thing, Thing::Ground(_)) {
            things.push(level.terrain(self.cursor).name.clone());
        }
        let mut facts = vec![Fact(format!("Tile {}", self.cursor), things.join(", on "))];
        match thing {
            Thing::Entity(id) | Thing::Spent(id) => facts.extend(data_fact(self.shown.game.entity(id))),
            Thing::Monster(index) => {
                facts.extend(data_fact(self.shown.game.entity(self.shown.game.monsters[index].entity)));
            }
            _ => {}
        }
        // In the dark, a room that has only been glimpsed keeps its task to itself.
        let is_known = |room: &&Room| !self.is_dark || self.shown.game.visited.contains(&room.id);
        if let Some(room) = self.room(view).filter(is_known) {
            let shape = room.shape.as_ref().map(|shape| format!("shape {shape}"));
            facts.push(Fact(format!("Room {}", room.id), shape.unwrap_or_default()));
            for (index, task) in level.mission.iter().flat_map(|mission| &mission.nodes).enumerate() {
                if task.room.as_ref() == Some(&room.id) && (!self.is_dark || self.shown.has_seen_task(index))
                {
                    facts.push(task_fact(task));
                }
            }
        }
        for cause in self.origins.at(self.cursor).filter(|_| !self.is_dark) {
            facts.push(Fact(format!("Step {}, {}", cause.step + 1, cause.kind), cause.rules.join(" › ")));
        }
        facts
    }

    /// The areas of the map, the facts and the mission. The last may be empty.
    fn split(&self, area: Rect, context: &Context) -> [Rect; 3] {
        let spare = area.width.saturating_sub(self.floor().width() as u16 + 2);
        let has_room = |width: &u16| {
            area.width >= ROOMY_MAP_WIDTH + width && area.height >= FACTS_HEIGHT + LEAST_MISSION_HEIGHT
        };
        let (width, height) = match MissionPane::width(&self.shown, spare, context).filter(has_room) {
            Some(width) => (width, FACTS_HEIGHT),
            None => (FACTS_WIDTH.min(area.width / 2), area.height),
        };
        let [map, side] = Layout::horizontal([Constraint::Fill(1), Constraint::Length(width)]).areas(area);
        let [facts, mission] =
            Layout::vertical([Constraint::Length(height), Constraint::Fill(1)]).areas(side);
        [map, facts, mission]
    }

    fn viewport(&self, map_area: Rect) -> Viewport {
        if self.is_dark {
            return Viewport::centred(self.cursor, inside(map_area));
        }
        Viewport::within(self.cursor, self.floor(), inside(map_area))
    }

    fn mission_pane(&self, area: Rect, view: &MapView<'_>) -> MissionPane<'_> {
        let lit_room = self.room(view).map(|room| &room.id);
        MissionPane { shown: &self.shown, is_dark: self.is_dark, lit_room, area }
    }
}

/// A designer's own fields.
fn data_fact(entity: &Entity) -> Option<Fact> {
    let fields: Vec<String> = entity.fields().map(|(name, value)| format!("{name}={value}")).collect();
    (!fields.is_empty()).then(|| Fact("Data".to_owned(), fields.join(", ")))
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
        let [left, right, mission] = self.split(area, context);
        frame.render_widget(panel(&self.shown.floor_name(self.cursor), theme), left);
        let viewport = self.viewport(left);
        let mut view = MapView::new(&self.shown, theme, self.is_dark);
        view.lit_room = self.room(&view).map(|room| &room.id);
        view.bounds = self.floor();
        view.draw(viewport, frame.buffer_mut());
        if let Some((cell, _)) = viewport.cells().find(|(_, at)| *at == self.cursor) {
            let glyph = view.thing_at(self.cursor).map_or(' ', |thing| view.look(thing).styled(theme).0);
            frame.buffer_mut()[cell].reset();
            frame.buffer_mut()[cell]
                .set_char(glyph)
                .set_style(theme.solid(Some(Hue::Magenta)).add_modifier(Modifier::UNDERLINED));
        }
        self.mission_pane(mission, &view).draw(frame, theme);
        let mut lines = Vec::new();
        for Fact(heading, text) in self.facts(&view) {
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
        if key.action == Some(Action::NextFloor) {
            self.cursor = self.shown.on_next_floor(self.cursor, self.is_dark).unwrap_or(self.cursor);
            return Ok(Reply::Handled);
        }
        let Some(dir) = key.direction() else { return Ok(close_on_escape(key)) };
        self.cursor = nearest_within(self.cursor.step(dir), self.floor());
        Ok(Reply::Handled)
    }

    fn click(&mut self, cell: Position, area: Rect, context: &mut Context) -> Result<Reply> {
        let [map, _, mission] = self.split(area, context);
        let view = MapView::new(&self.shown, context.theme, self.is_dark);
        let task_room = self.mission_pane(mission, &view).room_at(cell);
        let task_tile = task_room.and_then(|room| self.shown.tile_of(room, self.is_dark));
        let on_map = self.viewport(map).tile_at(cell).map(|at| nearest_within(at, self.floor()));
        if let Some(tile) = on_map.or(task_tile) {
            self.point_at(tile);
        }
        Ok(Reply::Handled)
    }

    fn advice(&self, context: &Context) -> String {
        let floors = if self.level().floors.is_empty() { "" } else { "{next-floor} floor  " };
        // A run, or a level from a file, cannot be rerolled.
        let rerolls = context.order().map_or("", |_| "{relayout} new layout  {redecorate} new decoration  ");
        ["{west}{south}{north}{east} or a click points  ", floors, rerolls, "Esc closes"].concat()
    }
}
