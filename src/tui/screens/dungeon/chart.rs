//! The target difficulty curve against the level's own, with the player's place on it.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::symbols::Marker;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Axis, Chart, Dataset, GraphType};

use super::ShownGame;
use crate::level::terrain::Hue;
use crate::tui::screens::curve_plot::series;
use crate::tui::settings::Theme;
use crate::tui::widgets::panel;

pub fn draw(frame: &mut Frame<'_>, area: Rect, shown: &ShownGame, is_dark: bool, theme: Theme) {
    let Some(fit) = &shown.game.level.curve_fit else { return };
    let (target, result) = (series(&fit.target), series(&fit.difficulties));
    // In a room with no difficulty of its own, the player is at the last task that has been reached.
    let tasks = shown.game.level.mission.iter().flat_map(|mission| &mission.nodes);
    let rated = tasks.filter_map(|task| Some((task.room.as_ref()?, task.order?)));
    let reached: Vec<_> = rated.filter(|(room, _)| shown.game.visited.contains(room)).collect();
    let place = reached.iter().copied().max_by_key(|&(room, order)| (Some(room) == shown.game.room(), order));
    let you = Vec::from_iter(result.get(place.map_or(0, |(_, order)| order)).copied());
    let result = if is_dark {
        reached.iter().filter_map(|&(_, order)| result.get(order)).copied().collect()
    } else {
        result
    };
    let (aimed, made) = (theme.hue(Some(Hue::Cyan)), theme.hue(Some(Hue::Yellow)));
    let datasets = vec![
        Dataset::default().data(&target).marker(Marker::Braille).graph_type(GraphType::Line).style(aimed),
        Dataset::default().data(&result).marker(Marker::Dot).style(made),
        Dataset::default().data(&you).marker(Marker::Custom('@')).style(theme.strong(None)),
    ];
    let key = Line::from_iter([
        Span::styled(" ⠔ target", aimed.not_dim()),
        Span::styled(" • level ", made.not_dim()),
    ]);
    let axis = |most| Axis::default().bounds([0.0, most]);
    let block = panel("Difficulty", theme).title_bottom(key);
    let inner = block.inner(area);
    frame.render_widget(block, area);
    if inner.width > 2 && inner.height > 1 {
        frame.render_widget(Chart::new(datasets).x_axis(axis(1.0)).y_axis(axis(100.0)), inner);
    }
}
