//! Draws the app: a title, the scene, a status line and hints, with any dialog on top.

mod bars;
mod chart;
mod choices;
mod dialogs;
mod dungeon;
mod explain;
mod gallery;
mod garden;
mod growth;
mod hud;
mod inspect;
mod map;
mod mission;
mod overview;
mod strip;
mod tune;

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Paragraph, Wrap};

use super::app::{App, Scene, Switches};

use super::theme::Theme;
use super::tools::Tool;
use crate::base::error::Error;
use crate::base::geometry::Pos;
use crate::base::text::printable;

use crate::level::terrain::Hue;

pub fn draw(frame: &mut Frame<'_>, app: &mut App) {
    let (theme, is_game) = (app.theme, matches!((&app.scene, &app.tool), (Scene::Dungeon(_), None)));
    let talk = u16::from(is_game) * (1 + u16::from(app.run.is_some() || frame.area().height >= 30));
    let rows = [
        Constraint::Length(1),
        Constraint::Fill(1),
        Constraint::Length(talk),
        Constraint::Length(1),
        Constraint::Length(1),
    ];
    let [top, middle, messages, status, bottom] = Layout::vertical(rows).areas(frame.area());
    bars::title(frame, top, app);
    let middle = app
        .live
        .fault
        .as_ref()
        .or(app.live.flaw.as_ref())
        .map_or(middle, |error| fault(frame, middle, error, theme));
    app.viewport = None;
    let advice = tool(frame, middle, app).map_or_else(|| scene(frame, middle, app), str::to_owned);
    match &app.scene {
        Scene::Dungeon(game) if is_game => {
            hud::messages(frame, messages, game, app);
            hud::status(frame, status, game, app);
        }
        _ => frame.render_widget(
            Span::raw(format!(
                " {}",
                printable(&app.message.clone().unwrap_or_else(|| app.keymap.fill(&advice)))
            )),
            status,
        ),
    }
    bars::foot(frame, bottom, is_game, app);
    dialogs::draw(frame, app);
}

/// Draws the open tool, if any, and returns a line on what the keys do in it.
fn tool(frame: &mut Frame<'_>, area: Rect, app: &mut App) -> Option<&'static str> {
    let (theme, seed) = (app.theme, app.seed());
    Some(match (app.tool.as_mut()?, &app.scene) {
        (Tool::Explain(it), _) => {
            explain::draw(frame, area, &it.story, theme);
            explain::ADVICE
        }
        (Tool::Gallery(it), _) => {
            gallery::draw(frame, area, it, theme);
            gallery::ADVICE
        }
        (Tool::Inspect(it), Scene::Dungeon(game)) => {
            app.viewport = Some(inspect::draw(frame, area, it, game, theme));
            inspect::ADVICE
        }
        (Tool::Inspect(_), _) => return None,
        (Tool::Tune(it), _) => {
            let rest = tune::draw(frame, area, it, &seed, theme);
            // The whole level, since it is the whole that changes.
            let own = app.switches;
            app.switches = Switches { reveal: true, overview: true, ..own };
            scene(frame, rest, app);
            app.switches = own;
            tune::ADVICE
        }
    })
}

/// Returns a line on what the keys do in it.
fn scene(frame: &mut Frame<'_>, area: Rect, app: &mut App) -> String {
    let theme = app.theme;
    if let Scene::Dungeon(game) = &app.scene {
        app.viewport = dungeon::draw(frame, area, game, app);
    }
    match &mut app.scene {
        Scene::Dungeon(_) => "",
        Scene::Sheet { lines, scroll } => {
            sheet(frame, area, lines, scroll, theme);
            ""
        }
        Scene::Brood(brood) => {
            choices::brood(frame, area, brood, theme);
            "1-6 pick favourites, {breed} breeds from them, Enter plays the first one picked."
        }
        Scene::Front { maps, shown } => {
            choices::front(frame, area, maps, *shown, theme);
            "{west} {east} browse the front, {save} saves this map. None beats another on all five."
        }
        Scene::Garden(shown) => {
            garden::draw(frame, area, shown, app.origin.as_ref().map(|(order, _)| &order.recipe), theme)
        }
        Scene::Strip(runner) => strip::draw(frame, area, runner, theme),
        Scene::Growth { film, scroll } => {
            film.frame()
                .into_iter()
                .for_each(|grid| growth::draw(frame, area, grid, scroll, app.switches.reveal, theme));
            if film.is_playing() {
                return format!("Growing: {}%. {{autoplay}} skips to the end.", film.percent());
            }
            "Done. {autoplay} shows it again, {reveal} as glyphs or colours."
        }
    }
    .to_owned()
}

/// Takes the foot of `area`, and returns the rest.
fn fault(frame: &mut Frame<'_>, area: Rect, error: &Error, theme: Theme) -> Rect {
    let report = error.to_string();
    let height = report
        .lines()
        .map(|line| wrapped_height(line, area.width.saturating_sub(2)))
        .fold(2, u16::saturating_add);
    let [rest, foot] =
        Layout::vertical([Constraint::Fill(1), Constraint::Length(height.min(area.height * 2 / 3))])
            .areas(area);
    let block =
        panel("The last good result stays on show", theme).border_style(theme.hue(Some(Hue::Red)).not_dim());
    let lines: Vec<Line<'_>> = report.lines().map(|line| printable(line).into()).collect();
    frame.render_widget(Paragraph::new(lines).wrap(Wrap { trim: false }).block(block), foot);
    rest
}

/// About how many rows `text` takes when it is wrapped between words.
fn wrapped_height(text: &str, width: u16) -> u16 {
    let (length, width) = (text.chars().count().min(9999) as u16, width.max(1));
    if length <= width { 1 } else { length.div_ceil(width.saturating_sub(8).max(1)) }
}

fn panel(title: &str, theme: Theme) -> Block<'static> {
    let block = Block::bordered().border_type(BorderType::Rounded).border_style(theme.faint());
    if title.is_empty() {
        block
    } else {
        block.title(Span::styled(format!(" {title} "), theme.strong(None).not_dim()))
    }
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
