//! The lines under the map: the latest messages, and the hero's state.

use ratatui::Frame;
use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Paragraph, Wrap};

use super::ShownGame;
use crate::base::text::{pluralise, printable};
use crate::base::verdict::Verdict;
use crate::game::{Game, GameConfig};
use crate::level::terrain::Hue;
use crate::tui::context::Context;
use crate::tui::settings::Theme;

const BAR_WIDTH: u32 = 10;
/// A message stays on show for this many turns.
const FRESH_TURNS: u32 = 8;

/// What has just happened or, if nothing has, the verdict.
pub fn draw_messages(frame: &mut Frame<'_>, area: Rect, shown: &ShownGame, context: &Context) {
    let space = usize::from(area.width.saturating_sub(8)) * usize::from(area.height);
    let news = latest_messages(&shown.game, space, context.theme);
    let line = match &context.message {
        Some(message) => Line::raw(printable(message)),
        None if news.is_empty() => verdict(shown, context.theme),
        None => Line::from(news),
    };
    frame.render_widget(Paragraph::new(line).wrap(Wrap { trim: true }), area.inner(Margin::new(1, 0)));
}

/// As many as fit in `space` characters, oldest first.
fn latest_messages(game: &Game, mut space: usize, theme: Theme) -> Vec<Span<'static>> {
    let mut spans = Vec::new();
    for (turn, words) in game.log.iter().rev() {
        let is_stale = turn.saturating_add(FRESH_TURNS) < game.hero.turns;
        if is_stale || (words.len() > space && !spans.is_empty()) {
            break;
        }
        space = space.saturating_sub(words.len() + 1);
        let style = if *turn == game.hero.turns { theme.hue(None) } else { theme.faint() };
        spans.insert(0, Span::styled(printable(words) + " ", style));
    }
    spans
}

fn verdict(shown: &ShownGame, theme: Theme) -> Line<'static> {
    let steps = pluralise(shown.proof.solution.as_ref().map_or(0, Vec::len), "step");
    let (hue, text) = match shown.proof.verdict {
        Verdict::Playable => (Hue::Green, format!("Playable: {steps}, no softlock")),
        Verdict::Softlock => (Hue::Yellow, format!("Softlock: won in {steps}, but can be spoiled")),
        Verdict::Unwinnable => (Hue::Red, "Unwinnable".to_owned()),
        Verdict::Unknown => (Hue::Yellow, "Not proven".to_owned()),
    };
    Line::styled(text, theme.hue(Some(hue)))
}

pub fn status_line(shown: &ShownGame, lives: Option<u32>, width: u16, theme: Theme) -> Line<'static> {
    let hero = shown.game.hero;
    let mut line = health(&shown.game, theme);
    let counts = [
        ('!', Hue::Magenta, Some(hero.potions)),
        ('$', Hue::Yellow, Some(hero.gold)),
        ('♥', Hue::Red, lives),
    ];
    for (glyph, hue, count) in counts {
        if let Some(count) = count {
            line.extend([
                Span::styled(format!("  {glyph}"), theme.strong(Some(hue))),
                Span::raw(count.to_string()),
            ]);
        }
    }
    // Names where there is space for them, else the letters alone.
    let space = usize::from(width).saturating_sub(line.width());
    let mut items = inventory(shown, true, theme);
    if items.width() >= space {
        items = inventory(shown, false, theme);
    }
    line.push_span(" ".repeat(space.saturating_sub(items.width())));
    line.extend(items);
    line
}

fn health(game: &Game, theme: Theme) -> Line<'static> {
    let (hero, most) = (game.hero, GameConfig::get().health.max(1));
    if game.harmless {
        let steps = pluralise(hero.turns as usize, "step");
        return Line::from_iter([
            Span::styled(" Walk mode", theme.strong(Some(Hue::Cyan))),
            Span::raw(format!("  {steps}")),
        ]);
    }
    let full = (hero.health * BAR_WIDTH).div_ceil(most);
    let hue = match 3 * hero.health / most {
        0 => Hue::Red,
        1 => Hue::Yellow,
        _ => Hue::Green,
    };
    Line::from_iter([
        Span::raw(" HP "),
        Span::styled("█".repeat(full as usize), theme.hue(Some(hue))),
        Span::styled("░".repeat((BAR_WIDTH - full) as usize), theme.faint()),
        Span::raw(format!(" {}/{most}", hero.health)),
    ])
}

fn inventory(shown: &ShownGame, with_names: bool, theme: Theme) -> Line<'static> {
    let mut line = Line::default();
    for (item, count) in shown.held() {
        let mark = shown.marks.item(item);
        let name = if with_names { format!(" {}", printable(item.as_str())) } else { String::new() };
        let count = if count > 1 { format!("×{count}") } else { String::new() };
        line.push_span(Span::styled(format!(" {}", mark.glyph), theme.strong(mark.hue)));
        line.push_span(format!("{name}{count} "));
    }
    line
}
