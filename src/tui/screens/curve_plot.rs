//! A target curve with a search's first fit and its latest.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::symbols::Marker;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Axis, Chart, Dataset, GraphType};

use crate::base::text::printable;
use crate::level::terrain::Hue;
use crate::search::curve::{CurveFit, MAX_DIFFICULTY, even_position};
use crate::tui::settings::Theme;
use crate::tui::widgets::grid_cells;

/// Difficulties as points spread from x = 0 to 1.
pub fn series(values: &[f64]) -> Vec<(f64, f64)> {
    let point = |(index, value): (usize, &f64)| {
        (even_position(index, values.len()), value.clamp(0.0, MAX_DIFFICULTY))
    };
    values.iter().enumerate().map(point).collect()
}

/// A plot for each kind of difficulty, one above another.
pub fn draw(frame: &mut Frame<'_>, area: Rect, fit: &CurveFit, theme: Theme) {
    let plots = fit.plots();
    for (&(name, fit), cell) in plots.iter().zip(grid_cells(area, 1, plots.len())) {
        if cell.width < 8 || cell.height < 3 {
            continue;
        }
        let lines = [
            ("first", series(&fit.first), theme.faint()),
            ("target", series(&fit.target), theme.hue(Some(Hue::Cyan))),
            ("best", series(&fit.difficulties), theme.hue(Some(Hue::Yellow))),
        ];
        let mut key = Line::from(printable(name));
        let mut datasets = Vec::new();
        for (name, points, style) in lines.iter().filter(|(_, points, _)| !points.is_empty()) {
            key.push_span(Span::styled(format!("  ⠤ {name}"), *style));
            datasets.push(
                Dataset::default()
                    .data(points)
                    .marker(Marker::Braille)
                    .graph_type(GraphType::Line)
                    .style(*style),
            );
        }
        let scale =
            Axis::default().bounds([0.0, MAX_DIFFICULTY]).labels(["0", "50", "100"]).style(theme.faint());
        let chart = Chart::new(datasets).x_axis(Axis::default().bounds([0.0, 1.0])).y_axis(scale);
        frame.render_widget(chart, Rect { height: cell.height - 1, ..cell });
        frame.render_widget(key.centered(), Rect { y: cell.bottom() - 1, height: 1, ..cell });
    }
}
