//! A search as it goes: the best of a generation, beside a plot of the fitness so far.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::symbols::Marker;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Axis, Chart, Dataset, GraphType};

use super::Thumbnail;
use crate::base::observer::Generation;
use crate::level::terrain::Hue;
use crate::recipe::Artifact;
use crate::tui::settings::Theme;
use crate::tui::widgets::{inside, panel};

/// The plot's share of the width, or under a long picture of the height.
const PLOT_PERCENT: u16 = 38;
/// The plot reaches this far above the best costs, as a share of their range, to show the medians.
const HEADROOM: f64 = 0.5;

/// The generations of a step's searches, in order.
#[derive(Default)]
pub struct Evolution {
    generations: Vec<Generation>,
    /// Each with the index of the generation whose best it is. It stands until the next.
    pictures: Vec<(usize, Thumbnail)>,
}

impl Evolution {
    pub fn push(&mut self, generation: Generation, best: Option<Artifact>) {
        if let Some(best) = best {
            self.pictures.push((self.generations.len(), Thumbnail::new(Ok(best))));
        }
        self.generations.push(generation);
    }

    pub fn len(&self) -> usize {
        self.generations.len()
    }

    pub fn has_picture(&self) -> bool {
        !self.pictures.is_empty()
    }

    /// Draws the generation at `index`.
    pub fn draw(&self, frame: &mut Frame<'_>, area: Rect, index: usize, theme: Theme) {
        let Some(shown) = self.generations.get(index) else { return };
        let picture =
            self.pictures.iter().rfind(|&&(made_at, _)| made_at <= index).map(|(_, picture)| picture);
        let split =
            if picture.is_some_and(Thumbnail::is_long) { Layout::vertical } else { Layout::horizontal };
        let plot_percent = if picture.is_some() { PLOT_PERCENT } else { 100 };
        let [picture_area, plot_area] =
            split([Constraint::Fill(1), Constraint::Percentage(plot_percent)]).areas(area);
        if let Some(picture) = picture {
            let title = format!("Best of {} tried", shown.evaluations);
            frame.render_widget(panel(&title, theme), picture_area);
            picture.draw(frame, inside(picture_area), theme);
        }

        // A step may search several times, and each has a plot of its own.
        let start = index.saturating_sub(shown.number);
        let later =
            self.generations[index + 1..].iter().take_while(|generation| generation.number > 0).count();
        draw_plot(frame, plot_area, &self.generations[start..=index + later], index - start, theme);
    }
}

/// The axes fit the whole `search`, so that they stand still as the lines grow up to `shown`.
fn draw_plot(frame: &mut Frame<'_>, area: Rect, search: &[Generation], shown: usize, theme: Theme) {
    let (first, last, now) = (search[0], search[search.len() - 1], search[shown]);
    let (best_style, median_style) = (theme.hue(Some(Hue::Yellow)), theme.hue(Some(Hue::Cyan)));
    let key = Line::from_iter([
        Span::styled(format!(" best {} ", figure(now.best)), best_style.not_dim()),
        Span::styled(format!(" median {} ", figure(now.median)), median_style.not_dim()),
    ]);
    frame.render_widget(panel("Fitness: lower is better", theme).title_bottom(key), area);
    let inner = inside(area);
    if inner.width < 12 || inner.height < 4 {
        return;
    }

    // Candidates that fail have huge costs, which would flatten the rest. So the plot is cut off.
    let lowest_median = search.iter().map(|generation| generation.median).fold(f64::INFINITY, f64::min);
    let top = first.best.max(lowest_median);
    let top = top + HEADROOM * (top - last.best).max(f64::EPSILON);
    let points = |cost: fn(&Generation) -> f64| -> Vec<(f64, f64)> {
        let point = |generation: &Generation| (generation.evaluations as f64, cost(generation).min(top));
        search[..=shown].iter().map(point).collect()
    };
    let (best, median) = (points(|generation| generation.best), points(|generation| generation.median));
    let line = |points, style| {
        Dataset::default().data(points).marker(Marker::Braille).graph_type(GraphType::Line).style(style)
    };
    let tried = Axis::default()
        .bounds([0.0, last.evaluations as f64])
        .labels(["0".to_owned(), format!("{} tried", last.evaluations)]);
    let cost = Axis::default().bounds([last.best, top]).labels([figure(last.best), figure(top)]);
    let chart = Chart::new(vec![line(&median, median_style), line(&best, best_style)]);
    frame.render_widget(chart.x_axis(tried.style(theme.faint())).y_axis(cost.style(theme.faint())), inner);
}

/// A cost in a few columns, whatever its size.
fn figure(cost: f64) -> String {
    match cost.abs() {
        ..10.0 => format!("{cost:.3}"),
        ..1e5 => format!("{cost:.0}"),
        _ => format!("{cost:.0e}"),
    }
}
