//! A Pareto front of strategy maps, to browse.

mod map;

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Paragraph;

pub use self::map::draw_map;
use self::map::{marker, road_marker};
use crate::base::error::Result;
use crate::base::geometry::Dir;
use crate::level::terrain::Hue;
use crate::skirmish::{Battlefield, GAS, MINERALS, MOUNTAIN, OPEN, Skirmish};
use crate::tui::component::{Component, KeyPress, Reply};
use crate::tui::context::Context;
use crate::tui::settings::Theme;
use crate::tui::widgets::{grid_cells, inside, panel};

const SIDE_WIDTH: u16 = 32;
const NAME_WIDTH: usize = 16;
const BAR_WIDTH: usize = 8;
/// The rows of a panel's border.
const BORDER: u16 = 2;
/// The ends are shown as small maps too, if there are this many columns to spare for them.
const SMALL_MAPS_WIDTH: u16 = 50;
const SMALL_MAP_COLUMNS: usize = 2;

pub struct SkirmishScreen {
    maps: Skirmish,
    /// The all-rounder and each end of the front: its title and its index.
    picks: Vec<(&'static str, usize)>,
    pub shown: usize,
}

impl SkirmishScreen {
    pub fn new(maps: Skirmish) -> Self {
        let mut picks: Vec<_> =
            maps.ends().into_iter().map(|(objective, end)| (objective.title(), end)).collect();
        if !picks.is_empty() {
            picks.insert(0, ("all-rounder", 0));
        }
        Self { maps, picks, shown: 0 }
    }

    pub fn shown_alone(&self) -> Skirmish {
        Skirmish { front: self.maps.front.get(self.shown).into_iter().cloned().collect() }
    }

    fn title(&self) -> String {
        let place = format!("Map {} of {}", self.shown + 1, self.maps.front.len());
        let titles: Vec<&str> =
            self.picks.iter().filter(|pick| pick.1 == self.shown).map(|pick| pick.0).collect();
        if titles.is_empty() { place } else { format!("{place}: {}", titles.join(", ")) }
    }

    fn draw_side(&self, frame: &mut Frame<'_>, area: Rect, shown: &Battlefield, theme: Theme) {
        let picks = self.picks.iter().zip(1..).map(|(&(title, index), key)| {
            let text = format!("{key} {title}");
            if index == self.shown {
                Line::styled(format!("▸ {text}"), theme.accent())
            } else {
                Line::raw(format!("  {text}"))
            }
        });
        let scores = shown.scores().map(|(name, score)| score_line(name, score, theme));
        let panels = [
            ("Ends of the front", picks.collect()),
            ("Objectives", scores.collect()),
            ("Key", legend(theme)),
        ];
        let mut rest = area;
        for (title, lines) in panels {
            let height = lines.len() as u16 + BORDER;
            if !lines.is_empty() && height <= rest.height {
                let [own, below] =
                    Layout::vertical([Constraint::Length(height), Constraint::Fill(1)]).areas(rest);
                frame.render_widget(Paragraph::new(lines).block(panel(title, theme)), own);
                rest = below;
            }
        }
    }

    fn draw_ends(&self, frame: &mut Frame<'_>, area: Rect, theme: Theme) {
        let rows = (self.picks.len() - 1).div_ceil(SMALL_MAP_COLUMNS);
        let ends = self.picks.iter().zip(1..).skip(1);
        for ((&(title, index), key), cell) in ends.zip(grid_cells(area, SMALL_MAP_COLUMNS, rows)) {
            let border = if index == self.shown { theme.accent() } else { theme.faint() };
            frame.render_widget(panel(&format!("{key} {title}"), theme).border_style(border), cell);
            draw_map(frame.buffer_mut(), inside(cell), &self.maps.front[index], theme);
        }
    }
}

impl Component for SkirmishScreen {
    fn draw(&self, frame: &mut Frame<'_>, area: Rect, context: &Context) {
        let Some(shown) = self.maps.front.get(self.shown) else { return };
        let theme = context.theme;
        // A cell is twice as tall as wide, so this leaves the large map about a square.
        let spare = area.width.saturating_sub(SIDE_WIDTH + area.height.saturating_mul(3) / 2);
        let has_small_maps = spare >= SMALL_MAPS_WIDTH && !self.picks.is_empty();
        let ends_width =
            if has_small_maps { SMALL_MAPS_WIDTH.max(spare.min(area.height * 4 / 3)) } else { 0 };
        let [large, ends, side] = Layout::horizontal([
            Constraint::Fill(1),
            Constraint::Length(ends_width),
            Constraint::Length(SIDE_WIDTH),
        ])
        .areas(area);
        frame.render_widget(panel(&self.title(), theme), large);
        draw_map(frame.buffer_mut(), inside(large), shown, theme);
        if has_small_maps {
            self.draw_ends(frame, ends, theme);
        }
        self.draw_side(frame, side, shown, theme);
    }

    fn press(&mut self, key: KeyPress, _area: Rect, _context: &mut Context) -> Result<Reply> {
        let count = self.maps.front.len().max(1);
        let picked = key.list_index().and_then(|number| self.picks.get(number));
        self.shown = match (picked, key.direction()) {
            (Some(&(_, index)), _) => index,
            (_, Some(Dir::East | Dir::South)) => (self.shown + 1) % count,
            (_, Some(Dir::West | Dir::North)) => (self.shown + count - 1) % count,
            (None, None) => return Ok(Reply::Ignored),
        };
        Ok(Reply::Handled)
    }

    fn advice(&self, _context: &Context) -> String {
        let jump = if self.picks.is_empty() { "" } else { "a digit picks an end, " };
        format!("{{west}} {{east}} browse the front, {jump}{{save}} saves this map.")
    }
}

pub fn legend(theme: Theme) -> Vec<Line<'static>> {
    let names = [
        ('1', " a player's base"),
        (MINERALS, " minerals"),
        (GAS, " gas"),
        (MOUNTAIN, " mountains"),
        (OPEN, " open ground"),
    ];
    let mut lines: Vec<_> =
        names.map(|(glyph, name)| Line::from_iter([marker(glyph, theme), Span::raw(name)])).into();
    if theme.has_shades() {
        lines.push(Line::from_iter([road_marker(theme), Span::raw(" a route between bases")]));
    }
    lines
}

fn score_line(name: &str, score: f64, theme: Theme) -> Line<'static> {
    let full = ((score * BAR_WIDTH as f64).round() as usize).min(BAR_WIDTH);
    Line::from_iter([
        Span::raw(format!("{name:NAME_WIDTH$} ")),
        Span::styled("━".repeat(full), theme.hue(Some(Hue::Green))),
        Span::styled("─".repeat(BAR_WIDTH - full), theme.faint()),
        Span::raw(format!(" {score:.2}")),
    ])
}
