//! A Pareto front of strategy maps, to browse.

mod land;

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Paragraph;

pub use self::land::draw_map;
use self::land::{GROUND, marker};
use crate::base::error::Result;
use crate::base::geometry::Dir;
use crate::level::terrain::Hue;
use crate::skirmish::{GAS, MINERALS, MOUNTAIN, OBJECTIVES, Skirmish};
use crate::tui::component::{Component, KeyPress, Reply};
use crate::tui::context::Context;
use crate::tui::settings::Theme;
use crate::tui::widgets::{inside, panel};

const SIDE_WIDTH: u16 = 24;
const BAR_WIDTH: usize = 16;

pub struct SkirmishScreen {
    maps: Skirmish,
    pub shown: usize,
}

impl SkirmishScreen {
    pub fn new(maps: Skirmish) -> Self {
        Self { maps, shown: 0 }
    }

    pub fn shown_alone(&self) -> Skirmish {
        Skirmish { front: self.maps.front.get(self.shown).into_iter().cloned().collect() }
    }
}

impl Component for SkirmishScreen {
    fn draw(&self, frame: &mut Frame<'_>, area: Rect, context: &Context) {
        let Some(shown) = self.maps.front.get(self.shown) else { return };
        let theme = context.theme;
        let [left, right] =
            Layout::horizontal([Constraint::Fill(1), Constraint::Length(SIDE_WIDTH)]).areas(area);
        frame.render_widget(
            panel(&format!("Map {} of {}", self.shown + 1, self.maps.front.len()), theme),
            left,
        );
        draw_map(frame.buffer_mut(), inside(left), &shown.map, theme);
        draw_scores(frame, right, &shown.scores, theme);
    }

    fn press(&mut self, key: KeyPress, _area: Rect, _context: &mut Context) -> Result<Reply> {
        let count = self.maps.front.len().max(1);
        self.shown = match key.direction() {
            Some(Dir::East | Dir::South) => (self.shown + 1) % count,
            Some(Dir::West | Dir::North) => (self.shown + count - 1) % count,
            None => return Ok(Reply::Ignored),
        };
        Ok(Reply::Handled)
    }

    fn advice(&self, _context: &Context) -> String {
        "{west} {east} browse the front, {save} saves this map. None beats another on all five.".to_owned()
    }
}

pub fn legend(theme: Theme) -> Vec<Line<'static>> {
    let names = [
        ('1', " a player's base"),
        (MINERALS, " minerals"),
        (GAS, " gas"),
        (MOUNTAIN, " mountains"),
        (GROUND, " open ground"),
    ];
    names.map(|(glyph, name)| Line::from_iter([marker(glyph, theme), Span::raw(name)])).into()
}

fn draw_scores(frame: &mut Frame<'_>, area: Rect, scores: &[f64], theme: Theme) {
    let mut lines = Vec::new();
    for (name, score) in OBJECTIVES.iter().zip(scores) {
        let full = ((score * BAR_WIDTH as f64).round() as usize).min(BAR_WIDTH);
        lines.push(Line::raw(*name));
        lines.push(Line::from_iter([
            Span::styled("━".repeat(full), theme.hue(Some(Hue::Green))),
            Span::styled("─".repeat(BAR_WIDTH - full), theme.faint()),
            Span::raw(format!(" {score:.2}")),
        ]));
    }
    lines.push(Line::default());
    lines.extend(legend(theme));
    frame.render_widget(Paragraph::new(lines).block(panel("Objectives", theme)), area);
}
