//! The parameters, and the command line that they add up to.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Paragraph, Wrap};

use super::{panel, wrapped_height};
use crate::base::random::Seed;
use crate::base::text::printable;
use crate::recipe::Param;
use crate::tui::theme::Theme;
use crate::tui::tools::tune::Tune;

pub const ADVICE: &str =
    "{north}{south} choose  {west}{east} PgUp PgDn change  Enter types  Del resets  Esc closes";

/// Takes the foot of `area`, and returns the rest.
pub fn draw(frame: &mut Frame<'_>, area: Rect, tune: &Tune, seed: &Seed, theme: Theme) -> Rect {
    let (params, command) = (tune.recipe.params(), printable(&tune.command_line(seed)));
    let (rows, below) = (
        (params.len().max(1) as u16).min(area.height / 4).max(1),
        wrapped_height(&command, area.width.saturating_sub(2)).min(4),
    );
    let [rest, foot] =
        Layout::vertical([Constraint::Fill(1), Constraint::Length(rows + below + 2)]).areas(area);
    let domain = tune.param().map(|param| format!(" {} ", printable(&param.domain()))).unwrap_or_default();
    let block = panel("Parameters", theme).title_top(Line::from(domain).right_aligned());
    let [list, last] =
        Layout::vertical([Constraint::Length(rows), Constraint::Fill(1)]).areas(block.inner(foot));
    frame.render_widget(block, foot);
    let width = params.iter().map(|param| param.name().len()).max().unwrap_or(0);
    let line = |(index, param): (usize, &Param)| {
        Line::from_iter([
            Span::raw(format!("{} {:width$} ", if index == tune.selected { '▸' } else { ' ' }, param.name())),
            Span::styled(
                format!(" {:6} ", printable(&param.value())),
                if index == tune.selected { theme.solid(None) } else { Style::new() },
            ),
            Span::styled(format!(" {}", printable(param.help())), theme.faint()),
        ])
    };
    let lines: Vec<_> =
        params.iter().enumerate().skip((tune.selected + 1).saturating_sub(rows.into())).map(line).collect();
    frame.render_widget(
        if params.is_empty() { Paragraph::new("This recipe has none.") } else { Paragraph::new(lines) },
        list,
    );
    frame.render_widget(Paragraph::new(command).style(theme.accent()).wrap(Wrap { trim: true }), last);
    rest
}
