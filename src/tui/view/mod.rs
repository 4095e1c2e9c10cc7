//! Draws the app: a title, the scene, a status line and hints, with any dialog on top.

mod chart;
mod choices;
mod dialogs;
mod garden;
mod growth;
mod hud;
mod map;
mod mission;
mod overview;
mod strip;

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, LineGauge, Paragraph, Wrap};

use super::app::{App, Scene};
use super::game::Game;
use super::keys::BINDINGS;
use super::theme::Theme;
use crate::base::geometry::Pos;
use crate::base::text::{counted, printable};
use crate::base::watch::Progress;

const PANEL_WIDTH: u16 = 22;
/// In a narrower window the mission would leave too little for the map.
const PANEL_FROM: u16 = 60;

pub fn draw(frame: &mut Frame<'_>, app: &mut App) {
    let (theme, is_dungeon) = (app.theme, u16::from(matches!(app.scene, Scene::Dungeon(_))));
    let talk = is_dungeon * (1 + u16::from(app.run.is_some() || frame.area().height >= 30));
    let rows = [
        Constraint::Length(1),
        Constraint::Fill(1),
        Constraint::Length(talk),
        Constraint::Length(1),
        Constraint::Length(1),
    ];
    let [top, middle, messages, status, bottom] = Layout::vertical(rows).areas(frame.area());
    title(frame, top, app);
    let advice = match &mut app.scene {
        Scene::Dungeon(_) => String::new(),
        Scene::Sheet { lines, scroll } => (sheet(frame, middle, lines, scroll, theme), String::new()).1,
        Scene::Brood(brood) => {
            choices::brood(frame, middle, brood, theme);
            "1-6 pick favourites, b breeds from them, Enter plays the first one picked.".to_owned()
        }
        Scene::Front { maps, shown } => {
            choices::front(frame, middle, maps, *shown, theme);
            "← → browse the front, S saves this map. None beats another on all five.".to_owned()
        }
        Scene::Garden(shown) => {
            garden::draw(frame, middle, shown, app.origin.as_ref().map(|(order, _)| &order.recipe), theme)
                .to_owned()
        }
        Scene::Strip(runner) => strip::draw(frame, middle, runner, theme).to_owned(),
        Scene::Growth { film, scroll } => {
            film.frame()
                .into_iter()
                .for_each(|grid| growth::draw(frame, middle, grid, scroll, app.switches.reveal, theme));
            if film.is_playing() {
                format!("Growing: {}%. p skips to the end.", film.percent())
            } else {
                "Done. p shows it again, v as glyphs or colours.".to_owned()
            }
        }
    };
    app.viewport = None;
    if let Scene::Dungeon(game) = &app.scene {
        let viewport = dungeon(frame, middle, game, app);
        hud::messages(frame, messages, game, app);
        hud::status(frame, status, game, app);
        app.viewport = viewport;
    } else {
        frame.render_widget(
            Span::raw(format!(" {}", printable(app.message.as_ref().unwrap_or(&advice)))),
            status,
        );
    }
    match app.maker.progress() {
        Some(Progress { done, total, .. }) => {
            let gauge = LineGauge::default()
                .label(format!(" Searching: {done} of {total}. Esc keeps the best so far."));
            frame.render_widget(
                gauge
                    .filled_symbol("━")
                    .filled_style(theme.accent())
                    .ratio((done as f64 / total as f64).min(1.0)),
                bottom,
            );
        }
        None => frame.render_widget(hints(bottom.width, is_dungeon == 1, theme), bottom),
    }
    dialogs::draw(frame, app);
}

fn panel(title: &str, theme: Theme) -> Block<'static> {
    let block = Block::bordered().border_type(BorderType::Rounded).border_style(theme.faint());
    if title.is_empty() {
        block
    } else {
        block.title(Span::styled(format!(" {title} "), theme.strong(None).not_dim()))
    }
}

fn title(frame: &mut Frame<'_>, area: Rect, app: &App) {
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
        level.filter(|level| !level.rooms.is_empty()).map(|level| counted(level.rooms.len(), "room")),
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

fn sheet(frame: &mut Frame<'_>, area: Rect, lines: &[String], scroll: &mut Pos, theme: Theme) {
    let inner = panel("", theme).inner(area);
    let width = lines.iter().map(|line| line.chars().count()).max().unwrap_or(0) as i32;
    scroll.x = scroll.x.min(width - i32::from(inner.width)).max(0);
    scroll.y = scroll.y.min(lines.len() as i32 - i32::from(inner.height)).max(0);
    let shown = lines.iter().skip(scroll.y as usize).take(inner.height.into());
    let text: Vec<Line<'_>> = shown
        .map(|line| {
            Line::from_iter([line
                .chars()
                .skip(scroll.x as usize)
                .take(inner.width.into())
                .collect::<String>()])
        })
        .collect();
    frame.render_widget(Paragraph::new(text).block(panel("", theme)), area);
}

/// Returns where the map is, and the tile in its corner, if it is drawn at full size.
fn dungeon(frame: &mut Frame<'_>, area: Rect, game: &Game, app: &App) -> Option<(Rect, Pos)> {
    let has_panel = app.switches.mission && !game.outline.is_empty() && area.width >= PANEL_FROM;
    let width = if has_panel { PANEL_WIDTH + (area.width - PANEL_FROM).min(80) / 10 } else { 0 };
    let [mut left, right] = Layout::horizontal([Constraint::Fill(1), Constraint::Length(width)]).areas(area);
    if let Some(reason) = &game.proof.reason {
        let text = format!(
            "{}{}.",
            printable(reason),
            if game.proof.trap.is_some() { "; P replays it" } else { "" }
        );
        let height = (text.len() as u16).div_ceil(left.width.saturating_sub(10).max(1)).min(4) + 2;
        let [above, below] = Layout::vertical([Constraint::Fill(1), Constraint::Length(height)]).areas(left);
        frame.render_widget(
            Paragraph::new(text).wrap(Wrap { trim: true }).block(panel("Why", app.theme)),
            below,
        );
        left = above;
    }
    let block = panel(if app.switches.overview { "Overview" } else { "" }, app.theme);
    let inner = block.inner(left);
    frame.render_widget(block, left);
    let view = map::MapView { game, switches: app.switches, theme: app.theme };
    let fits =
        game.play.level.width() <= inner.width.into() && game.play.level.height() <= inner.height.into();
    if app.switches.overview && !fits {
        overview::draw(&view, inner, frame.buffer_mut());
    } else {
        frame.render_widget(&view, inner);
    }
    if has_panel {
        mission::draw(frame, right, game, app.theme);
    }
    (fits || !app.switches.overview).then(|| (inner, view.corner(inner)))
}

/// As many as fit. The last two, help and quit, are dropped last.
fn hints(width: u16, in_dungeon: bool, theme: Theme) -> Line<'static> {
    let mut hints: Vec<_> = BINDINGS
        .iter()
        .filter(|binding| in_dungeon || "rcS?q".contains(binding.key))
        .filter_map(|binding| Some((binding.key, binding.hint?)))
        .collect();
    while hints.len() > 2 && hints.iter().map(|(_, hint)| hint.len() + 4).sum::<usize>() > width.into() {
        hints.remove(hints.len() - 3);
    }
    Line::from_iter(hints.into_iter().flat_map(|(key, hint)| {
        [Span::styled(format!(" {key} "), theme.accent()), Span::raw(format!("{hint} "))]
    }))
}
