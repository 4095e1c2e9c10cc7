//! What the glyphs of a level mean.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::ShownGame;
use super::map::{ground, marked};
use crate::base::text::printable;
use crate::game::GameConfig;
use crate::game::appearance::{GOAL, PLAYER};
use crate::level::terrain::Hue;
use crate::tui::settings::Theme;

pub fn legend(shown: &ShownGame, theme: Theme) -> Vec<Line<'static>> {
    let game = &shown.game;
    let mut lines = vec![
        line((PLAYER, theme.solid(None)), "you"),
        line((GOAL, theme.solid(Some(Hue::Green))), "the goal"),
    ];
    let common = || GameConfig::get().monster.iter().filter(|species| species.threat.is_some());
    for species in common() {
        if game.monsters.iter().any(|monster| monster.species.name == species.name) {
            let meaning = format!("{}: {}", species.name, species.habit.words());
            lines.push(line((species.glyph, theme.strong(Some(Hue::Red))), &meaning));
        }
    }
    for (mark, meaning) in shown.marks.legend(&game.level).into_iter().rev() {
        if mark.glyph != 'm' && common().all(|species| species.glyph != mark.glyph) {
            lines.push(line(marked(mark, mark.is_lock(), theme), &meaning));
        }
    }
    lines.extend(game.level.legend.iter().map(|terrain| line(ground(terrain, theme), &terrain.name)));
    lines
}

fn line((glyph, style): (char, Style), meaning: &str) -> Line<'static> {
    Line::from_iter([Span::styled(glyph.to_string(), style), Span::raw(format!(" {}", printable(meaning)))])
}
