//! Which floor of a level is on show, and what it is called.

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};

use super::ShownGame;
use crate::base::geometry::{self, Pos};
use crate::base::text::printable;
use crate::game::Seen;
use crate::tui::context::Context;
use crate::tui::widgets::size_of;

impl ShownGame {
    /// The tile at the same place as `from` on the next floor down that the player may know of, wrapping
    /// round to the top. `None` if there is no other.
    pub fn on_next_floor(&self, from: Pos, is_dark: bool) -> Option<Pos> {
        let level = &self.game.level;
        let current = level.floor_at(from)?;
        let others = level.floors[current + 1..].iter().chain(&level.floors[..current]);
        let is_known = |at| !is_dark || self.game.seen[at] != Seen::Never;
        let next = others.map(|floor| floor.bounds).find(|bounds| bounds.tiles().any(is_known))?;
        Some(nearest_within(next.min + (from - level.floors[current].bounds.min), next))
    }

    /// The floor that `at` is on or, in the dark, as much of it as has been seen.
    pub fn known_bounds(&self, at: Pos, is_dark: bool) -> geometry::Rect {
        let floor = self.game.level.floor_bounds_at(at);
        if !is_dark {
            return floor;
        }
        geometry::Rect::bounding(floor.tiles().filter(|&at| self.game.seen[at] != Seen::Never))
            .unwrap_or(floor)
    }

    /// That of the floor that `at` is on. It is empty if the level has none.
    pub fn floor_name(&self, at: Pos) -> String {
        self.game.level.floor_of(at).map(|floor| printable(&floor.name)).unwrap_or_default()
    }

    /// The line over the map of the floor that `at` is on. The dark hides how many there are.
    pub(super) fn floor_heading(&self, at: Pos, is_dark: bool, context: &Context) -> Line<'static> {
        let (level, hero) = (&self.game.level, self.game.state.at);
        let mut notes = String::new();
        if let Some(index) = level.floor_at(at).filter(|_| !is_dark) {
            notes += &format!(" · {}/{}", index + 1, level.floors.len());
        }
        if level.floor_at(at) != level.floor_at(hero) {
            notes += &format!(" · you are on {}", self.floor_name(hero));
        }
        if self.on_next_floor(at, is_dark).is_some() {
            notes += &context.keymap.fill(" · {next-floor} next");
        }
        let name = Span::styled(self.floor_name(at), context.theme.accent());
        Line::from_iter([name, Span::styled(notes, context.theme.faint())]).centered()
    }

    /// Shares `area` out among all the floors, in as many columns as shrink them least.
    pub(super) fn floor_panes(&self, area: Rect) -> Vec<(geometry::Rect, Rect)> {
        let level = &self.game.level;
        let Some(first) = level.floors.first() else { return vec![(level.map.bounds(), area)] };
        let count = level.floors.len();
        let scale = |columns: usize| {
            let across = f64::from(size_of(area).x) / columns as f64 / f64::from(first.bounds.width());
            // A cell holds two pixels.
            let pixels_down = f64::from(2 * size_of(area).y) / count.div_ceil(columns) as f64;
            across.min(pixels_down / f64::from(first.bounds.height()))
        };
        let columns = (1..=count).max_by(|&one, &other| scale(one).total_cmp(&scale(other))).unwrap_or(1);
        let rows = Layout::vertical(vec![Constraint::Fill(1); count.div_ceil(columns)]).split(area);
        let across = Layout::horizontal(vec![Constraint::Fill(1); columns]).spacing(1);
        let panes = rows.iter().flat_map(|&row| across.split(row).to_vec());
        level.floors.iter().map(|floor| floor.bounds).zip(panes).collect()
    }
}

pub fn nearest_within(at: Pos, bounds: geometry::Rect) -> Pos {
    Pos::new(at.x.min(bounds.max.x - 1).max(bounds.min.x), at.y.min(bounds.max.y - 1).max(bounds.min.y))
}
