//! Death or victory.

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::Line;
use ratatui::widgets::Paragraph;

use super::{centred, draw_box};
use crate::base::error::Result;
use crate::base::text::{pluralise, printable};
use crate::game::Game;
use crate::game::campaign::Campaign;
use crate::level::terrain::Hue;
use crate::recipe::Recipe;
use crate::tui::component::{Component, KeyPress, Reply, Request};
use crate::tui::context::Context;
use crate::tui::settings::Action;

const WIDTH: u16 = 50;
const ROWS: usize = 7;

pub struct Ending {
    is_victory: bool,
    /// After a death with lives left, the game goes on behind it.
    goes_on: bool,
    facts: Vec<String>,
}

impl Ending {
    pub fn new(game: &Game, run: Option<&Campaign<Recipe>>) -> Self {
        let (is_victory, hero) = (game.state.won, game.hero);
        let cause = game.log.iter().rev().find(|(_, words)| is_victory || words.ends_with("You die."));
        let turns = pluralise(hero.turns as usize, "turn");
        let kills = pluralise(hero.kills as usize, "monster");
        let mut facts = vec![
            cause.map(|(_, words)| printable(words)).unwrap_or_default(),
            format!("{turns}, {kills} beaten, {} gold", hero.gold),
        ];
        if let Some(run) = run {
            facts.push(format!(
                "Depth {} of {}, lives left: {}",
                run.record.depth,
                run.rules.depths,
                run.lives()
            ));
        }
        Self { is_victory, goes_on: !game.is_over(), facts }
    }
}

impl Component for Ending {
    fn draw(&self, frame: &mut Frame<'_>, window: Rect, context: &Context) {
        let keys = if self.goes_on {
            "Enter goes on from the checkpoint"
        } else {
            "{new-seed} new · {restart} again · {new-run} run · Enter looks"
        };
        let area =
            draw_box(frame, centred(window, WIDTH, ROWS), "", &context.keymap.fill(keys), context.theme);
        let (title, hue) =
            if self.is_victory { ("V I C T O R Y", Hue::Green) } else { ("Y O U   D I E D", Hue::Red) };
        let mut lines =
            vec![Line::default(), Line::styled(title, context.theme.strong(Some(hue))), Line::default()];
        lines.extend(self.facts.iter().map(Line::raw));
        frame.render_widget(Paragraph::new(lines).centered(), area);
    }

    fn press(&mut self, key: KeyPress, _window: Rect, _context: &mut Context) -> Result<Reply> {
        Ok(match (key.action, key.code()) {
            (Some(Action::Quit), _) => Reply::CloseAnd(Request::Press(key)),
            (Some(Action::NewSeed | Action::PreviousSeed | Action::Restart | Action::NewRun), _)
                if !self.goes_on =>
            {
                Reply::CloseAnd(Request::Press(key))
            }
            (_, KeyCode::Esc | KeyCode::Enter | KeyCode::Char(' ')) => Reply::Close,
            // A move that was already on its way must not sweep it away unread.
            _ => Reply::Handled,
        })
    }
}
