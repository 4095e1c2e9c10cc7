//! What frames every screen: the title above, and below it any standing error and the key hints.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Position, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::{LineGauge, Paragraph, Wrap};

use super::app::App;
use super::screens::Screen;
use super::settings::{Action, Theme};
use super::tabs::Tab;
use super::tools::{Tool, ToolKind};
use super::widgets::{panel, wrapped_height};
use crate::base::error::Error;
use crate::base::observer::Progress;
use crate::base::text::{pluralise, printable};
use crate::game::{Command, Game};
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

const NAME: &str = " mossgate ";
/// The recipe and the seed or, in a run, the depth and one more.
const FACTS_ALWAYS_SHOWN: usize = 2;

pub fn draw_title(frame: &mut Frame<'_>, area: Rect, app: &App) {
    let mut title = Line::from(Span::styled(NAME, app.context.theme.accent()));
    for (_, label) in tab_labels(area.width, app) {
        title.extend(label);
    }
    let space = usize::from(area.width).saturating_sub(title.width());
    let mut facts = facts(app);
    while facts.len() > FACTS_ALWAYS_SHOWN && facts_line(&facts).width() > space {
        facts.pop();
    }
    frame.render_widget(title, area);
    let [_, rest] = Layout::horizontal([Constraint::Fill(1), Constraint::Length(space as u16)]).areas(area);
    let line = facts_line(&facts);
    frame.render_widget(if line.width() <= space { line.right_aligned() } else { line }, rest);
}

fn facts_line(facts: &[String]) -> Line<'static> {
    Line::from(format!(" {} ", printable(&facts.join(" · "))))
}

/// Each tab, with its key unless it is the one on show. The seed matters more, so the last tabs make way
/// for it, and a narrow window has none.
fn tab_labels(width: u16, app: &App) -> Vec<(Tab, Line<'static>)> {
    const TABS_FROM_WIDTH: u16 = 72;
    let (theme, mut labels) = (app.context.theme, Vec::new());
    let current = Tab::of(&app.screen);
    for tab in Tab::ALL.into_iter().filter(|_| width >= TABS_FROM_WIDTH) {
        let key = app.context.keymap.key_for(Action::Tab(tab), app.screen.scope());
        let label = if current == Some(tab) {
            Line::from(Span::styled(format!(" {} ", tab.title()), theme.accent().reversed()))
        } else {
            let key = key.map(|key| format!(" {key}")).unwrap_or_default();
            Line::from_iter([Span::styled(key, theme.faint()), Span::raw(format!(" {} ", tab.title()))])
        };
        labels.push((tab, label));
    }
    let mut facts = facts(app);
    facts.truncate(FACTS_ALWAYS_SHOWN);
    let space = usize::from(width).saturating_sub(NAME.len() + facts_line(&facts).width());
    while labels.iter().map(|(_, label)| label.width()).sum::<usize>() > space {
        labels.remove(labels.iter().rposition(|(tab, _)| Some(*tab) != current).unwrap_or(0));
    }
    labels
}

pub fn tab_at(cell: Position, app: &App) -> Option<Tab> {
    let mut x = usize::from(cell.x).checked_sub(NAME.len()).filter(|_| cell.y == 0)?;
    for (tab, label) in tab_labels(app.window.width, app) {
        if x < label.width() {
            return Some(tab);
        }
        x -= label.width();
    }
    None
}

/// What is on show, the most telling first.
fn facts(app: &App) -> Vec<String> {
    let dungeon = app.screen.dungeon();
    let level = dungeon.map(|dungeon| &dungeon.shown.game.level);
    let mut facts = Vec::new();
    if let Some(run) = dungeon.and_then(|dungeon| dungeon.run.as_ref()) {
        facts.push(format!("depth {}/{}", run.record.depth, run.rules.depths));
        facts.extend(run.record.adapts.then(|| "adapting".to_owned()));
    }
    if app.worker.is_busy() {
        facts.push("generating…".to_owned());
    }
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
    let mut hints: Vec<(String, &str)> = Vec::new();
    for (action, hint) in hinted_actions(app) {
        if let Some(key) = app.context.keymap.key_for(action, app.screen.scope()) {
            hints.push((format!(" {key} "), hint));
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

/// The most useful first.
fn hinted_actions(app: &App) -> Vec<(Action, &'static str)> {
    let mut hints = vec![(Action::NewSeed, "new")];
    let dungeon = app.screen.dungeon().filter(|_| app.tool.is_none());
    if let Some(dungeon) = dungeon {
        hints.splice(0..0, gear_hints(&dungeon.shown.game));
        if dungeon.run.is_none() {
            hints.push((Action::Reveal, if app.context.switches.dark { "reveal" } else { "dark" }));
        }
        hints.extend([(Action::Explore, "explore"), (Action::Overview, "zoom")]);
        hints.push((Action::Tool(ToolKind::Mission), "mission"));
    }
    hints.extend([(Action::PickRecipe, "recipe"), (Action::Tool(ToolKind::Explain), "explain")]);
    if dungeon.is_some() {
        hints.extend([
            (Action::Autoplay, "autoplay"),
            (Action::Tool(ToolKind::Inspect), "inspect"),
            (Action::Play(Command::Drink), "potion"),
        ]);
    }
    hints.extend([
        (Action::Tool(ToolKind::Gallery), "gallery"),
        (Action::Tool(ToolKind::Tune), "tune"),
        (Action::Save, "save"),
    ]);
    hints.extend([(Action::Help, "help"), (Action::Quit, "quit")]);
    hints.retain(|&(action, _)| is_on_offer(action, app));
    hints
}

/// Whether an action would do what its hint says.
fn is_on_offer(action: Action, app: &App) -> bool {
    match action {
        // A strip has its own use for the key, and says so in the line above.
        Action::Tool(ToolKind::Explain) if matches!(app.screen, Screen::Strip(_)) => false,
        Action::Tool(kind) => kind.refusal(&app.screen, &app.context).is_none(),
        Action::Autoplay => !app.screen.is_run(),
        Action::Save => app.screen.can_be_saved(&app.context),
        _ => true,
    }
}

/// The keys for what the hero carries or stands on.
fn gear_hints(game: &Game) -> Vec<(Action, &'static str)> {
    let mut hints = Vec::new();
    if game.ware_at(game.state.at).is_some() {
        hints.push((Action::Play(Command::Buy), "buy"));
    }
    for gear in game.carried().filter(|_| game.is_threatened()) {
        if let Some(power) = gear.power.filter(|_| game.recharge_left(gear) == 0) {
            hints.push((Action::Play(Command::Use(power)), gear.name.as_str()));
        }
    }
    if game.is_threatened() && game.carried().any(|gear| gear.damage.is_some()) {
        hints.push((Action::Play(Command::SwapWeapon), "weapon"));
    }
    hints
}
