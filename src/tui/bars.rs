//! What frames every screen: the title above, and below it any standing error and the key hints.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::{LineGauge, Paragraph, Wrap};

use super::app::App;
use super::settings::{Action, BINDINGS, Scope, Theme};
use super::tools::Tool;
use super::widgets::{panel, wrapped_height};
use crate::base::error::Error;
use crate::base::observer::Progress;
use crate::base::text::{pluralise, printable};
use crate::level::terrain::Hue;

/// The window's rows, from the top.
pub struct Areas {
    pub title: Rect,
    pub body: Rect,
    /// Empty unless there is an error to show.
    pub error: Rect,
    pub status: Rect,
    pub foot: Rect,
}

impl Areas {
    pub fn new(window: Rect, error: Option<&Error>) -> Self {
        let line = Constraint::Length(1);
        let [title, middle, status, foot] =
            Layout::vertical([line, Constraint::Fill(1), line, line]).areas(window);
        let error_height = error.map_or(0, |error| error_height(error, middle));
        let [body, error] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(error_height)]).areas(middle);
        Self { title, body, error, status, foot }
    }
}

/// With its border. At least a third of `area` is left for the result.
fn error_height(error: &Error, area: Rect) -> u16 {
    let mut height: u16 = 2;
    for line in error.to_string().lines() {
        height = height.saturating_add(wrapped_height(line, area.width.saturating_sub(2)));
    }
    height.min(area.height * 2 / 3)
}

pub fn draw_error(frame: &mut Frame<'_>, area: Rect, error: &Error, theme: Theme) {
    let block =
        panel("The last good result stays on show", theme).border_style(theme.hue(Some(Hue::Red)).not_dim());
    let lines: Vec<Line<'_>> = error.to_string().lines().map(|line| printable(line).into()).collect();
    frame.render_widget(Paragraph::new(lines).wrap(Wrap { trim: false }).block(block), area);
}

pub fn draw_title(frame: &mut Frame<'_>, area: Rect, app: &App) {
    const NAME: &str = " mossgate ";
    let [name, rest] =
        Layout::horizontal([Constraint::Length(NAME.len() as u16), Constraint::Fill(1)]).areas(area);
    frame.render_widget(Span::styled(NAME, app.context.theme.accent()), name);
    frame.render_widget(Line::from(printable(&facts(app).join(" · ")) + " ").right_aligned(), rest);
}

/// What is on show, the most telling first.
fn facts(app: &App) -> Vec<String> {
    let dungeon = app.screen.dungeon();
    let level = dungeon.map(|dungeon| &dungeon.shown.game.level);
    let mut facts = Vec::new();
    if let Some(order) = app.context.order() {
        facts.extend([order.recipe.name().to_owned(), format!("seed {}", order.seed)]);
        // The gallery shows other seeds, which are not rerolled.
        if !matches!(app.tool, Some(Tool::Gallery(_))) {
            let rerolls = order.recipe.overrides().rerolls();
            facts.extend(rerolls.map(|(phase, variant)| format!("{} {variant}", phase.name())));
        }
    } else if let Some(level) = level {
        facts.extend(level.recipe.clone());
        facts.extend(level.seed.as_ref().map(|seed| format!("seed {seed}")));
    }
    if let Some(level) = level.filter(|level| !level.rooms.is_empty()) {
        facts.push(pluralise(level.rooms.len(), "room"));
    }
    if let Some(origin) = &app.context.origin {
        facts.push(format!("{:.1} ms", origin.took.as_secs_f64() * 1e3));
    }
    if let Some(run) = dungeon.and_then(|dungeon| dungeon.run.as_ref()) {
        let adapting = if run.record.adapts { ", adapting" } else { "" };
        facts.push(format!("depth {}/{}{adapting}", run.record.depth, run.rules.depths));
    }
    if app.worker.is_busy() {
        facts.push("generating…".to_owned());
    }
    facts
}

/// A search's progress, or else hints.
pub fn draw_foot(frame: &mut Frame<'_>, area: Rect, app: &App) {
    let Some(Progress { done, total, .. }) = app.worker.progress() else {
        frame.render_widget(hints(area.width, app), area);
        return;
    };
    let gauge = LineGauge::default()
        .label(format!(" Searching: {done} of {total}. Esc keeps the best so far."))
        .filled_symbol("━")
        .filled_style(app.context.theme.accent())
        .ratio((done as f64 / total.max(1) as f64).min(1.0));
    frame.render_widget(gauge, area);
}

/// As many as fit.
fn hints(width: u16, app: &App) -> Line<'static> {
    /// Help and quit, which come last, are never dropped.
    const ALWAYS_SHOWN: usize = 2;
    let scope = app.screen.scope();
    let is_game = scope == Scope::Dungeon && app.tool.is_none();
    let mut hints: Vec<(String, &str)> = Vec::new();
    for binding in BINDINGS.iter().filter(|binding| !binding.hint.is_empty()) {
        // Outside a game, the status line says what reveal and autoplay do.
        let is_general =
            binding.scope == Scope::Any && !matches!(binding.action, Action::Reveal | Action::Autoplay);
        if (is_game || is_general)
            && let Some(key) = app.context.keymap.keys(binding, scope).next()
        {
            hints.push((format!(" {key} "), binding.hint));
        }
    }
    let width_of = |hints: &[(String, &str)]| -> usize {
        hints.iter().map(|(key, hint)| key.chars().count() + hint.len() + 1).sum()
    };
    while hints.len() > ALWAYS_SHOWN && width_of(&hints) > width.into() {
        hints.remove(hints.len() - ALWAYS_SHOWN - 1);
    }
    let mut line = Line::default();
    for (key, hint) in hints {
        line.extend([Span::styled(key, app.context.theme.accent()), Span::raw(format!("{hint} "))]);
    }
    line
}
