//! Draws the dialogs, help among them.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Clear, Padding, Paragraph, Wrap};

use super::map::{ground, marked};
use super::panel;
use crate::base::text::{pluralise, printable};
use crate::game::appearance::{GOAL, PLAYER};
use crate::game::campaign::Campaign;
use crate::game::{Command, GameConfig};
use crate::level::terrain::Hue;
use crate::recipe::Recipe;
use crate::tui::actions::{Action, BINDINGS, Scope};
use crate::tui::app::{App, Scene};
use crate::tui::dialog::{Choice, Dialog, Purpose};
use crate::tui::game::ShownGame;
use crate::tui::keys::Keymap;
use crate::tui::theme::Theme;

const WIDTH: u16 = 76;

pub fn draw(frame: &mut Frame<'_>, app: &mut App) {
    let (theme, scope, keymap) = (app.theme, app.scope(), &app.keymap);
    let game = if let Scene::Dungeon(game) = &app.scene { Some(&**game) } else { None };
    match &mut app.dialog {
        None => {}
        Some(Dialog::Help { scroll }) => help(frame, game, keymap, scope, scroll, theme),
        Some(Dialog::Prompt { purpose, text, rest }) => {
            let (screen, keys) = (frame.area(), "Enter accepts · Esc cancels");
            let area = match purpose {
                Purpose::Seed => open(frame, "Seed: a number or a word", keys, (48, 1), theme),
                Purpose::FileName => open(frame, "Save in levels/ as", keys, (48, 1), theme),
                Purpose::RecipeName => open(frame, "Copy the recipe out, to edit, as", keys, (48, 1), theme),
                Purpose::Value => open(frame, "Value", keys, (60, 1), theme),
                // At the foot, so that the figure stays in view.
                Purpose::Rules => {
                    let [_, foot] =
                        Layout::vertical([Constraint::Fill(1), Constraint::Length(3)]).areas(screen);
                    boxed(
                        frame,
                        foot,
                        &printable(app.message.as_deref().unwrap_or("Rules, parted by `; `")),
                        "Enter closes",
                        theme,
                    )
                }
            };
            let (before, mut after) = (Span::raw(printable(text)), rest.chars());
            let hidden = (before.width() as u16 + 8).saturating_sub(area.width);
            let cursor = Span::styled(printable(&after.next().unwrap_or(' ').to_string()), theme.solid(None));
            frame.render_widget(
                Paragraph::new(Line::from_iter([before, cursor, Span::raw(printable(after.as_str()))]))
                    .scroll((0, hidden)),
                area,
            );
        }
        Some(Dialog::Picker { title, choices, selected }) => picker(frame, title, choices, *selected, theme),
        Some(Dialog::Overwrite(path)) => notice(
            frame,
            &format!("{} exists. Replace it?", path.display()),
            "y replaces · any other key keeps it",
            theme,
        ),
        Some(Dialog::Log { scroll }) => log(frame, game, app.run.as_ref(), scroll, theme),
        Some(Dialog::Ending { won, lives }) => game
            .into_iter()
            .for_each(|game| ending(frame, game, app.run.as_ref(), *won, *lives, keymap, theme)),
        Some(Dialog::Notice(text)) => notice(frame, text, "any key closes", theme),
    }
}

/// Draws an empty box in the middle of the screen, and returns its inside.
fn open(frame: &mut Frame<'_>, title: &str, keys: &str, (width, height): (u16, usize), theme: Theme) -> Rect {
    let area =
        frame.area().centered(Constraint::Length(width), Constraint::Length(height.min(999) as u16 + 2));
    boxed(frame, area, title, keys, theme)
}

fn boxed(frame: &mut Frame<'_>, area: Rect, title: &str, keys: &str, theme: Theme) -> Rect {
    let block = panel(title, theme).border_style(theme.accent().not_bold()).padding(Padding::horizontal(1));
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

fn log(
    frame: &mut Frame<'_>,
    game: Option<&ShownGame>,
    run: Option<&Campaign<Recipe>>,
    scroll: &mut u16,
    theme: Theme,
) {
    let events = game.iter().flat_map(|game| &game.play.log);
    let mut lines: Vec<Line<'_>> = events
        .map(|(turn, words)| {
            Line::from_iter([Span::styled(format!("{turn:5} "), theme.faint()), Span::raw(printable(words))])
        })
        .collect();
    if let Some(Campaign { record, policy, .. }) = run {
        let (curve, state) =
            (printable(&policy.curves[record.director.curve].0), if record.adapts { "on" } else { "off" });
        lines.extend([
            Line::default(),
            Line::styled(
                format!(
                    "Adaptation is {state}. The curve is `{curve}`, shifted by {}.",
                    record.director.shift
                ),
                theme.accent(),
            ),
        ]);
        lines.extend(
            record
                .decisions
                .iter()
                .flat_map(|decision| decision.split_inclusive(':'))
                .map(|part| Line::raw(printable(part))),
        );
    }
    let area =
        open(frame, "Log", "↑↓ scroll · any other key closes", (WIDTH + 20, lines.len().max(1)), theme);
    *scroll = (*scroll).min((lines.len().min(9999) as u16).saturating_sub(area.height));
    frame.render_widget(Paragraph::new(lines).scroll((*scroll, 0)), area);
}

fn ending(
    frame: &mut Frame<'_>,
    game: &ShownGame,
    run: Option<&Campaign<Recipe>>,
    won: bool,
    lives: u32,
    keymap: &Keymap,
    theme: Theme,
) {
    let (hero, mut log) = (game.play.hero, game.play.log.iter().rev().map(|(_, words)| words));
    let (title, hue) = if won { ("V I C T O R Y", Hue::Green) } else { ("Y O U   D I E D", Hue::Red) };
    let cause = if won { log.next() } else { log.find(|words| words.ends_with("You die.")) };
    let lines = [
        cause.map(|words| printable(words)).unwrap_or_default(),
        format!(
            "{}, {} beaten, {} gold",
            pluralise(hero.turns as usize, "turn"),
            pluralise(hero.kills as usize, "monster"),
            hero.gold
        ),
        run.map(|run| {
            format!("Depth {} of {}, lives left: {}", run.record.depth, run.policy.depths, run.lives())
        })
        .unwrap_or_default(),
    ];
    let keys = if lives > 0 {
        "Enter goes on from the checkpoint"
    } else {
        "{new-seed} new · {restart} again · {new-run} run · Enter looks"
    };
    let area = open(frame, "", &keymap.fill(keys), (50, 7), theme);
    let head = [Line::default(), Line::styled(title, theme.strong(Some(hue))), Line::default()];
    frame.render_widget(
        Paragraph::new(head.into_iter().chain(lines.map(Line::raw)).collect::<Vec<_>>()).centered(),
        area,
    );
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

fn help(
    frame: &mut Frame<'_>,
    game: Option<&ShownGame>,
    keymap: &Keymap,
    scope: Scope,
    scroll: &mut u16,
    theme: Theme,
) {
    let entry = |key: String, meaning: &'static str| {
        Line::from_iter([Span::styled(key, theme.accent()), Span::raw(format!(" {meaning}"))])
    };
    let (moves, others): (Vec<_>, Vec<_>) =
        BINDINGS.iter().partition(|it| matches!(it.action, Action::Play(Command::Move(_))));
    let set = |nth| {
        moves
            .iter()
            .filter_map(|binding| keymap.keys(binding, scope).nth(nth))
            .map(|key| key.to_string())
            .collect::<String>()
    };
    let mut keys = vec![entry((0..3).map(set).collect::<Vec<_>>().join(" ").trim_end().to_owned(), "move")];
    keys.extend(
        others
            .iter()
            .filter_map(|binding| Some(entry(keymap.keys(binding, scope).next()?.to_string(), binding.help))),
    );
    let legend = game.map(|game| legend(game, theme)).unwrap_or_default();
    let height = keys.len().max(legend.len());
    let area = open(frame, "Keys and legend", "↑↓ scroll · any other key closes", (WIDTH, height), theme);
    *scroll = (*scroll).min((height.min(9999) as u16).saturating_sub(area.height));
    let [left, right] = Layout::horizontal([Constraint::Length(30), Constraint::Fill(1)]).areas(area);
    frame.render_widget(Paragraph::new(keys).scroll((*scroll, 0)), left);
    frame.render_widget(Paragraph::new(legend).scroll((*scroll, 0)), right);
}

fn legend(game: &ShownGame, theme: Theme) -> Vec<Line<'static>> {
    let you = [
        ((PLAYER, theme.solid(None)), "you".to_owned()),
        ((GOAL, theme.solid(Some(Hue::Green))), "the goal".to_owned()),
    ];
    let species = || GameConfig::get().monster.iter().filter(|species| species.threat.is_some());
    let is_monster = |glyph| glyph == 'm' || species().any(|species| species.glyph == glyph);
    let here = species()
        .filter(|species| game.play.monsters.iter().any(|monster| monster.species.name == species.name));
    let monsters = here
        .map(|it| ((it.glyph, theme.strong(Some(Hue::Red))), format!("{}: {}", it.name, it.habit.words())));
    let entities = game
        .marks
        .legend(&game.play.level)
        .into_iter()
        .rev()
        .filter(|(mark, _)| mark.glyph == 'M' || !is_monster(mark.glyph))
        .map(|(mark, meaning)| (marked(mark, mark.is_lock(), theme), meaning));
    let terrain = game.play.level.legend.iter().map(|terrain| (ground(terrain, theme), terrain.name.clone()));
    let line = |((glyph, style), meaning): ((char, Style), String)| {
        Line::from_iter([
            Span::styled(glyph.to_string(), style),
            Span::raw(format!(" {}", printable(&meaning))),
        ])
    };
    you.into_iter().chain(monsters).chain(entities).chain(terrain).map(line).collect()
}
