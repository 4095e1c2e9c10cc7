//! Scenes that offer several results: a brood of dungeons, and a front of strategy maps.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Paragraph;

use super::map::MapView;
use super::{overview, panel};
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::level::terrain::Hue;
use crate::skirmish::{GAS, MINERALS, MOUNTAIN, OBJECTIVES, Skirmish};
use crate::tui::app::Switches;
use crate::tui::breeding::Candidate;
use crate::tui::theme::Theme;

pub fn brood(frame: &mut Frame<'_>, area: Rect, brood: &[Candidate], theme: Theme) {
    let rows: [Rect; 2] = Layout::vertical([Constraint::Fill(1); 2]).areas(area);
    let cells = rows.into_iter().flat_map(|row| Layout::horizontal([Constraint::Fill(1); 3]).areas::<3>(row));
    for ((number, Candidate { game, picked, .. }), cell) in (1..).zip(brood).zip(cells) {
        let steps = game.proof.solution.as_ref().map_or(0, Vec::len);
        let block = panel(&format!("{number}{} · {steps} steps", if *picked { " ✓" } else { "" }), theme);
        let (inner, switches) = (block.inner(cell), Switches { reveal: true, ..Switches::default() });
        frame.render_widget(if *picked { block.border_style(theme.accent()) } else { block }, cell);
        overview::draw(&MapView { game, switches, theme }, inner, frame.buffer_mut());
    }
}

pub fn front(frame: &mut Frame<'_>, area: Rect, maps: &Skirmish, shown: usize, theme: Theme) {
    let field = &maps.front[shown];
    let [left, right] = Layout::horizontal([Constraint::Fill(1), Constraint::Length(24)]).areas(area);
    let look = |glyph: char| match glyph {
        MOUNTAIN => Span::styled("▲", theme.hue(Some(Hue::Yellow))),
        MINERALS => Span::styled("*", theme.strong(Some(Hue::Cyan))),
        GAS => Span::styled("%", theme.strong(Some(Hue::Green))),
        '1'..='4' => Span::styled(
            glyph.to_string(),
            theme.solid(Some([Hue::Red, Hue::Blue, Hue::Magenta, Hue::Green][glyph as usize - '1' as usize])),
        ),
        _ => Span::styled("·", theme.faint()),
    };
    let block = panel(&format!("Map {} of {}", shown + 1, maps.front.len()), theme);
    let inner = block.inner(left).centered(
        Constraint::Length(field.map.width() as u16),
        Constraint::Length(field.map.height() as u16),
    );
    frame.render_widget(block, left);
    // A map too large for the window is shrunk, and a site outranks the ground that it shares a cell with.
    let mut cells = Grid::filled(inner.width.into(), inner.height.into(), '.');
    for (at, &glyph) in field.map.iter().filter(|(_, glyph)| **glyph != '.') {
        let at =
            Pos::new(at.x * cells.width() / field.map.width(), at.y * cells.height() / field.map.height());
        cells
            .get_mut(at)
            .into_iter()
            .filter(|cell| glyph.is_ascii_digit() || ['.', MOUNTAIN].contains(cell))
            .for_each(|cell| *cell = glyph);
    }
    frame.render_widget(
        Paragraph::new(
            cells.rows().map(|row| row.iter().copied().map(look).collect()).collect::<Vec<Line<'_>>>(),
        ),
        inner,
    );

    let mut lines = Vec::new();
    for (name, score) in OBJECTIVES.iter().zip(&field.scores) {
        let full = (score * 16.0).round() as usize;
        let bar = [
            Span::styled("█".repeat(full), theme.hue(Some(Hue::Green))),
            Span::styled("░".repeat(16usize.saturating_sub(full)), theme.faint()),
            Span::raw(format!(" {score:.2}")),
        ];
        lines.extend([Line::raw(*name), Line::from_iter(bar)]);
    }
    lines.push(Line::default());
    lines.extend(
        [('1', " base"), (MINERALS, " minerals"), (GAS, " gas"), (MOUNTAIN, " mountains")]
            .map(|(glyph, name)| Line::from_iter([look(glyph), Span::raw(name)])),
    );
    frame.render_widget(Paragraph::new(lines).block(panel("Objectives", theme)), right);
}
