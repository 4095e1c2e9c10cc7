//! Draws the app: a title, the scene, a status line and hints, with any dialog on top.

mod dialogs;
mod growth;
mod map;
mod mission;
mod overview;

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Paragraph, Wrap};

use super::app::{App, Scene};
use super::game::Game;
use super::keys::BINDINGS;
use super::theme::Theme;
use crate::base::geometry::Pos;
use crate::base::text::{counted, printable};
use crate::dungeon::proof::Verdict;
use crate::dungeon::terrain::Hue;

const PANEL_WIDTH: u16 = 22;
/// In a narrower window the mission would leave too little for the map.
const PANEL_FROM: u16 = 60;

pub fn draw(frame: &mut Frame<'_>, app: &mut App) {
    let rows = [Constraint::Length(1), Constraint::Fill(1), Constraint::Length(1), Constraint::Length(1)];
    let [top, middle, status, bottom] = Layout::vertical(rows).areas(frame.area());
    title(frame, top, app);
    if let Scene::Sheet { lines, scroll } = &mut app.scene {
        sheet(frame, middle, lines, scroll, app.theme);
    }
    if let Scene::Growth { film, scroll } = &mut app.scene {
        film.frame()
            .into_iter()
            .for_each(|grid| growth::draw(frame, middle, grid, scroll, app.switches.reveal, app.theme));
        let words = match film.is_playing() {
            true => format!("Growing: {}%. p skips to the end.", film.percent()),
            false => app
                .message
                .clone()
                .unwrap_or_else(|| "Done. p shows it again, v as glyphs or colours.".to_owned()),
        };
        frame.render_widget(Span::raw(format!(" {words}")), status);
    }
    if let Scene::Dungeon(game) = &app.scene {
        dungeon(frame, middle, game, app);
        status_line(frame, status, game, app);
    }
    frame.render_widget(hints(bottom.width, app.theme), bottom);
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
        Scene::Dungeon(game) => Some(&game.level),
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

fn dungeon(frame: &mut Frame<'_>, area: Rect, game: &Game, app: &App) {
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
    let fits = game.level.width() <= inner.width.into() && game.level.height() <= inner.height.into();
    if app.switches.overview && !fits {
        overview::draw(&view, inner, frame.buffer_mut());
    } else {
        frame.render_widget(&view, inner);
    }
    if has_panel {
        mission::draw(frame, right, game, app.theme);
    }
}

fn status_line(frame: &mut Frame<'_>, area: Rect, game: &Game, app: &App) {
    let (theme, steps) = (app.theme, counted(game.proof.solution.as_ref().map_or(0, Vec::len), "step"));
    let (hue, words) = match (&app.message, game.proof.verdict) {
        (Some(message), _) if game.position.won => {
            (Some(Hue::Green), format!("{} r for another.", printable(message)))
        }
        (Some(message), _) => (None, printable(message)),
        (None, Verdict::Playable) => (Some(Hue::Green), format!("Playable: {steps}, no softlock")),
        (None, Verdict::Softlock) => {
            (Some(Hue::Yellow), format!("Softlock: won in {steps}, but can be spoiled"))
        }
        (None, Verdict::Unwinnable) => (Some(Hue::Red), "Unwinnable".to_owned()),
        (None, Verdict::Unknown) => (Some(Hue::Yellow), "Not proven".to_owned()),
    };
    let words = Span::styled(format!(" {words} "), theme.hue(hue));
    let [left, right] =
        Layout::horizontal([Constraint::Length(words.width().min(999) as u16), Constraint::Fill(1)])
            .areas(area);
    frame.render_widget(words, left);
    // Names where there is space for them, else the letters alone.
    let pack = |named: bool| {
        Line::from_iter(game.held().flat_map(|(item, count)| {
            let mark = game.marks.item(item);
            let name = if named { format!(" {}", printable(item.as_str())) } else { String::new() };
            let count = if count > 1 { format!("×{count}") } else { String::new() };
            [
                Span::styled(format!(" {}", mark.glyph), theme.strong(mark.hue)),
                Span::raw(format!("{name}{count} ")),
            ]
        }))
    };
    frame.render_widget(pack(pack(true).width() <= right.width.into()).right_aligned(), right);
}

/// As many as fit. The last two, help and quit, are dropped last.
fn hints(width: u16, theme: Theme) -> Line<'static> {
    let mut hints: Vec<_> =
        BINDINGS.iter().filter_map(|binding| Some((binding.key, binding.hint?))).collect();
    while hints.len() > 2 && hints.iter().map(|(_, hint)| hint.len() + 4).sum::<usize>() > width.into() {
        hints.remove(hints.len() - 3);
    }
    Line::from_iter(hints.into_iter().flat_map(|(key, hint)| {
        [Span::styled(format!(" {key} "), theme.accent()), Span::raw(format!("{hint} "))]
    }))
}
