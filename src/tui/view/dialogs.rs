//! Draws the dialogs, help among them.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Clear, Padding, Paragraph, Wrap};

use super::map::{ground, marked};
use super::panel;
use crate::base::text::printable;
use crate::dungeon::marks::{GOAL, PLAYER};
use crate::dungeon::terrain::Hue;
use crate::tui::app::{App, Scene};
use crate::tui::dialog::{Choice, Dialog, Purpose};
use crate::tui::game::Game;
use crate::tui::keys::BINDINGS;
use crate::tui::theme::Theme;

const WIDTH: u16 = 76;

pub fn draw(frame: &mut Frame<'_>, app: &mut App) {
    let theme = app.theme;
    match &mut app.dialog {
        None => {}
        Some(Dialog::Help { scroll }) => help(frame, &app.scene, scroll, theme),
        Some(Dialog::Prompt { purpose, text }) => {
            let title =
                if *purpose == Purpose::Seed { "Seed: a number or a word" } else { "Save in levels/ as" };
            let area = open(frame, title, "Enter accepts · Esc cancels", (48, 1), theme);
            let line = Line::from_iter([Span::raw(printable(text)), Span::styled(" ", theme.solid(None))]);
            let hidden = (line.width() as u16).saturating_sub(area.width);
            frame.render_widget(Paragraph::new(line).scroll((0, hidden)), area);
        }
        Some(Dialog::Picker { title, choices, selected }) => picker(frame, title, choices, *selected, theme),
        Some(Dialog::Overwrite(path)) => notice(
            frame,
            &format!("{} exists. Replace it?", path.display()),
            "y replaces · any other key keeps it",
            theme,
        ),
        Some(Dialog::Notice(text)) => notice(frame, text, "any key closes", theme),
    }
}

/// Draws an empty box in the middle of the screen, and returns its inside.
fn open(frame: &mut Frame<'_>, title: &str, keys: &str, (width, height): (u16, usize), theme: Theme) -> Rect {
    let area =
        frame.area().centered(Constraint::Length(width), Constraint::Length(height.min(999) as u16 + 2));
    let block = panel(title, theme).border_style(theme.hue(Some(Hue::Green))).padding(Padding::horizontal(1));
    let block = block.title_bottom(Line::from(format!(" {keys} ")).right_aligned());
    let inner = block.inner(area);
    frame.render_widget(Clear, area);
    frame.render_widget(block, area);
    inner
}

fn notice(frame: &mut Frame<'_>, text: &str, keys: &str, theme: Theme) {
    let lines: Vec<Line<'_>> = text.lines().map(|line| printable(line).into()).collect();
    let room = usize::from(WIDTH.min(frame.area().width).saturating_sub(12).max(1));
    let area = open(
        frame,
        "",
        keys,
        (WIDTH, lines.iter().map(|line| line.width().div_ceil(room).max(1)).sum()),
        theme,
    );
    frame.render_widget(Paragraph::new(lines).wrap(Wrap { trim: false }), area);
}

fn picker(frame: &mut Frame<'_>, title: &str, choices: &[Choice], selected: usize, theme: Theme) {
    let note = &choices[selected].note;
    let below = if note.is_empty() { 0 } else { 3 };
    let area =
        open(frame, title, "↑↓ choose · Enter opens · Esc cancels", (60, choices.len() + below), theme);
    let [list, about] = Layout::vertical([Constraint::Fill(1), Constraint::Length(below as u16)]).areas(area);
    let line = |(index, choice): (usize, &Choice)| match index == selected {
        true => Line::styled(format!("▸ {}", printable(&choice.name)), theme.accent()),
        false => Line::raw(format!("  {}", printable(&choice.name))),
    };
    let first = (selected + 1).saturating_sub(list.height.into());
    frame.render_widget(
        Paragraph::new(choices.iter().enumerate().skip(first).map(line).collect::<Vec<_>>()),
        list,
    );
    frame.render_widget(Paragraph::new(format!("\n{note}")).wrap(Wrap { trim: true }), about);
}

fn help(frame: &mut Frame<'_>, scene: &Scene, scroll: &mut u16, theme: Theme) {
    let entry = |key: String, meaning: &'static str| {
        Line::from_iter([Span::styled(key, theme.accent()), Span::raw(format!(" {meaning}"))])
    };
    let mut keys = vec![entry("←↓↑→ hjkl wasd".to_owned(), "move")];
    keys.extend(BINDINGS.iter().map(|binding| entry(binding.key.to_string(), binding.help)));
    let legend = match scene {
        Scene::Dungeon(game) => legend(game, theme),
        _ => Vec::new(),
    };
    let height = keys.len().max(legend.len());
    let area = open(frame, "Keys and legend", "↑↓ scroll · any other key closes", (WIDTH, height), theme);
    *scroll = (*scroll).min((height.min(9999) as u16).saturating_sub(area.height));
    let [left, right] = Layout::horizontal([Constraint::Length(30), Constraint::Fill(1)]).areas(area);
    frame.render_widget(Paragraph::new(keys).scroll((*scroll, 0)), left);
    frame.render_widget(Paragraph::new(legend).scroll((*scroll, 0)), right);
}

fn legend(game: &Game, theme: Theme) -> Vec<Line<'static>> {
    let you = [
        ((PLAYER, theme.solid(None)), "you".to_owned()),
        ((GOAL, theme.solid(Some(Hue::Green))), "the goal".to_owned()),
    ];
    let entities = game
        .marks
        .legend(&game.level)
        .into_iter()
        .rev()
        .map(|(mark, meaning)| (marked(mark, mark.is_lock(), theme), meaning));
    let terrain = game.level.legend.iter().map(|terrain| (ground(terrain, theme), terrain.name.clone()));
    let line = |((glyph, style), meaning): ((char, Style), String)| {
        Line::from_iter([
            Span::styled(glyph.to_string(), style),
            Span::raw(format!(" {}", printable(&meaning))),
        ])
    };
    you.into_iter().chain(entities).chain(terrain).map(line).collect()
}
