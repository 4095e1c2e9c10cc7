//! The mission beside the map, ticked off as it is played.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Paragraph;

use super::ShownGame;
use super::chart;
use crate::base::text::printable;
use crate::grammar::graph::outline::Row;
use crate::level::mission::Task;
use crate::level::terrain::Hue;
use crate::tui::settings::Theme;
use crate::tui::widgets::panel;

pub fn draw(frame: &mut Frame<'_>, area: Rect, shown: &ShownGame, theme: Theme) {
    let Some(mission) = &shown.game.level.mission else { return };
    let height = if shown.game.level.curve_fit.is_none() { 0 } else { (area.height * 2 / 5).min(14) };
    let [area, below] = Layout::vertical([Constraint::Fill(1), Constraint::Length(height)]).areas(area);
    chart::draw(frame, below, shown, theme);
    let patterns = mission.patterns();
    let height =
        if patterns.is_empty() { 0 } else { (patterns.len().min(99) as u16 + 2).min(area.height / 2) };
    let [area, below] = Layout::vertical([Constraint::Fill(1), Constraint::Length(height)]).areas(area);
    let names: Vec<Line<'_>> = patterns.iter().map(|name| Line::raw(printable(name))).collect();
    frame.render_widget(Paragraph::new(names).block(panel("Loops", theme)), below);
    let done = shown.outline.iter().filter(|row| shown.is_done(&mission.nodes[row.node])).count();
    let block = panel(&format!("Mission {done}/{}", shown.outline.len()), theme);
    let height = usize::from(block.inner(area).height);
    let is_here =
        |row: &Row| mission.nodes[row.node].room.as_ref().is_some_and(|room| Some(room) == shown.game.room());
    let here = shown.outline.iter().position(is_here).unwrap_or(0);
    let first = here.saturating_sub(height / 2).min(shown.outline.len().saturating_sub(height));
    let lines = shown
        .outline
        .iter()
        .skip(first)
        .take(height)
        .map(|row| line(row, &mission.nodes[row.node], is_here(row), shown, theme));
    frame.render_widget(Paragraph::new(lines.collect::<Vec<_>>()).block(block), area);
}

fn line<'a>(row: &'a Row, task: &Task, is_here: bool, shown: &ShownGame, theme: Theme) -> Line<'a> {
    let done = shown.is_done(task);
    let tick = match (done, is_here) {
        (true, _) => Span::styled("✓ ", theme.hue(Some(Hue::Green))),
        (false, true) => Span::styled("▸ ", theme.accent()),
        (false, false) => Span::styled("○ ", theme.faint()),
    };
    let label = Span::styled(
        printable(task.label.as_str()),
        if is_here { theme.solid(None) } else { theme.hue(None) },
    );
    let mut spans = vec![Span::styled(&*row.stems, theme.faint()), tick, label];
    // The same letters as on the map: the locks on the way in, then what the room gives.
    let doorways = shown
        .game
        .level
        .links
        .iter()
        .filter(|link| link.gated && Some(&link.to) == task.room.as_ref())
        .filter_map(|link| link.at);
    let doors = doorways
        .filter_map(|at| shown.game.board.entity_at(at))
        .map(|door| &shown.game.level.entities[door.index()]);
    let mut needs: Vec<_> =
        doors.take(1).flat_map(|door| door.kind.needs()).map(|item| (item, true)).collect();
    needs.extend(
        task.room
            .iter()
            .flat_map(|room| shown.duties(room))
            .filter_map(|duty| Some((duty.kind.gives()?, false))),
    );
    for (item, is_lock) in needs {
        let look = if is_lock { shown.looks.lock(item) } else { shown.looks.key(item) };
        spans.extend([Span::raw(" "), look.span(theme)]);
    }
    Line::from(spans)
}
