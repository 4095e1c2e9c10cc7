//! The first line of the screen and the last.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::LineGauge;

use crate::base::observer::Progress;
use crate::base::text::{pluralise, printable};
use crate::tui::actions::{Action, BINDINGS, Binding, Scope};
use crate::tui::app::{App, Scene};
use crate::tui::tools::Tool;

pub fn title(frame: &mut Frame<'_>, area: Rect, app: &App) {
    let level = match &app.scene {
        Scene::Dungeon(game) => Some(&game.play.level),
        _ => None,
    };
    let order = app.origin.as_ref().map(|(order, _)| order);
    let facts = [
        order.map(|order| order.recipe.name().to_owned()).or(level.and_then(|level| level.recipe.clone())),
        order
            .map(|order| order.seed.to_string())
            .or(level.and_then(|level| level.seed.clone()))
            .map(|seed| format!("seed {seed}")),
        order.filter(|_| !matches!(app.tool, Some(Tool::Gallery(_)))).and_then(|order| {
            order
                .recipe
                .wishes()
                .rerolls()
                .map(|(phase, turn)| format!("{} {turn}", phase.name()))
                .reduce(|all, next| all + " · " + &next)
        }),
        level.filter(|level| !level.rooms.is_empty()).map(|level| pluralise(level.rooms.len(), "room")),
        app.origin.as_ref().map(|(_, took)| format!("{:.1} ms", took.as_secs_f64() * 1e3)),
        app.run.as_ref().map(|run| {
            format!(
                "depth {}/{}{}",
                run.record.depth,
                run.policy.depths,
                if run.record.adapts { ", adapting" } else { "" }
            )
        }),
        app.maker.is_busy().then(|| "generating…".to_owned()),
    ];
    let [name, rest] = Layout::horizontal([Constraint::Length(10), Constraint::Fill(1)]).areas(area);
    frame.render_widget(Span::styled(" mossgate", app.theme.accent()), name);
    frame.render_widget(
        Line::from(printable(&facts.into_iter().flatten().collect::<Vec<_>>().join(" · ")) + " ")
            .right_aligned(),
        rest,
    );
}

/// A search's progress, or else hints.
pub fn foot(frame: &mut Frame<'_>, area: Rect, is_game: bool, app: &App) {
    match app.maker.progress() {
        Some(Progress { done, total, .. }) => {
            let gauge = LineGauge::default()
                .label(format!(" Searching: {done} of {total}. Esc keeps the best so far."));
            frame.render_widget(
                gauge
                    .filled_symbol("━")
                    .filled_style(app.theme.accent())
                    .ratio((done as f64 / total as f64).min(1.0)),
                area,
            );
        }
        None => frame.render_widget(hints(area.width, is_game, app), area),
    }
}

/// As many as fit. The last two, help and quit, are dropped last.
fn hints(width: u16, is_game: bool, app: &App) -> Line<'static> {
    let (theme, scope) = (app.theme, if is_game { Scope::Dungeon } else { app.scope() });
    // Outside a game, the line above says what these do.
    let is_shown = |binding: &&Binding| {
        !binding.hint.is_empty()
            && (is_game
                || (binding.scope == Scope::Any
                    && !matches!(binding.action, Action::Reveal | Action::Autoplay)))
    };
    let hint = |binding: &Binding| Some((app.keymap.keys(binding, scope).next()?.to_string(), binding.hint));
    let mut hints: Vec<_> = BINDINGS.iter().filter(is_shown).filter_map(hint).collect();
    while hints.len() > 2
        && hints.iter().map(|(key, hint)| key.chars().count() + hint.len() + 3).sum::<usize>() > width.into()
    {
        hints.remove(hints.len() - 3);
    }
    Line::from_iter(hints.into_iter().flat_map(|(key, hint)| {
        [Span::styled(format!(" {key} "), theme.accent()), Span::raw(format!("{hint} "))]
    }))
}
