//! The lines under the map: the latest messages, and the hero's state.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Paragraph, Wrap};

use crate::base::text::{pluralise, printable};
use crate::base::verdict::Verdict;
use crate::game::GameConfig;
use crate::level::terrain::Hue;
use crate::tui::app::App;
use crate::tui::game::ShownGame;

const BAR: u32 = 10;
/// A message stays on show for this many turns.
const FRESH: u32 = 8;

/// What has just happened or, if nothing has, the verdict.
pub fn messages(frame: &mut Frame<'_>, area: Rect, game: &ShownGame, app: &App) {
    let (theme, play) = (app.theme, &game.play);
    let (mut spans, mut space) =
        (Vec::new(), usize::from(area.width.saturating_sub(8)) * usize::from(area.height));
    for (turn, words) in
        play.log.iter().rev().take_while(|(turn, _)| turn.saturating_add(FRESH) >= play.hero.turns)
    {
        if words.len() > space && !spans.is_empty() {
            break;
        }
        space = space.saturating_sub(words.len() + 1);
        spans.insert(
            0,
            Span::styled(
                printable(words) + " ",
                if *turn == play.hero.turns { theme.hue(None) } else { theme.faint() },
            ),
        );
    }
    let steps = pluralise(game.proof.solution.as_ref().map_or(0, Vec::len), "step");
    let (hue, verdict) = match game.proof.verdict {
        Verdict::Playable => (Hue::Green, format!("Playable: {steps}, no softlock")),
        Verdict::Softlock => (Hue::Yellow, format!("Softlock: won in {steps}, but can be spoiled")),
        Verdict::Unwinnable => (Hue::Red, "Unwinnable".to_owned()),
        Verdict::Unknown => (Hue::Yellow, "Not proven".to_owned()),
    };
    let line = match &app.message {
        Some(message) => Line::raw(printable(message)),
        None if spans.is_empty() => Line::styled(verdict, theme.hue(Some(hue))),
        None => Line::from(spans),
    };
    frame.render_widget(
        Paragraph::new(line).wrap(Wrap { trim: true }),
        area.inner(ratatui::layout::Margin::new(1, 0)),
    );
}

pub fn status(frame: &mut Frame<'_>, area: Rect, game: &ShownGame, app: &App) {
    let (theme, hero, most) = (app.theme, game.play.hero, GameConfig::get().health.max(1));
    let full = (hero.health * BAR).div_ceil(most) as usize;
    let hue = Some([Hue::Red, Hue::Yellow, Hue::Green][(3 * hero.health / most).min(2) as usize]);
    let mut spans = match game.play.harmless {
        true => vec![
            Span::styled(" Walk mode", theme.strong(Some(Hue::Cyan))),
            Span::raw(format!("  {}", pluralise(hero.turns as usize, "step"))),
        ],
        false => vec![
            Span::raw(" HP "),
            Span::styled("█".repeat(full), theme.hue(hue)),
            Span::styled("░".repeat(BAR as usize - full), theme.faint()),
            Span::raw(format!(" {}/{most}", hero.health)),
        ],
    };
    for (glyph, hue, count) in [
        ('!', Hue::Magenta, Some(hero.potions)),
        ('$', Hue::Yellow, Some(hero.gold)),
        ('♥', Hue::Red, app.run.as_ref().map(|run| run.lives())),
    ] {
        spans.extend(count.into_iter().flat_map(|count| {
            [Span::styled(format!("  {glyph}"), theme.strong(Some(hue))), Span::raw(count.to_string())]
        }));
    }
    let state = Line::from(spans);
    let [left, right] =
        Layout::horizontal([Constraint::Length(state.width() as u16 + 1), Constraint::Fill(1)]).areas(area);
    frame.render_widget(state, left);
    // Names where there is space for them, else the letters alone.
    let inventory = |named: bool| {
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
    frame.render_widget(inventory(inventory(true).width() <= right.width.into()).right_aligned(), right);
}
