use std::time::Duration;

use crossterm::event::{KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::style::Color;
use tempfile::TempDir;

use super::app::{App, Scene};
use super::game::Game;
use super::theme::Theme;
use super::view;
use crate::base::random::Rng;
use crate::dungeon::sketch::sketch;
use crate::files::Opened;
use crate::recipe::Recipe;

struct Session {
    app: App,
    folder: TempDir,
}

impl Session {
    fn of(source: Opened) -> Self {
        let folder = tempfile::tempdir().unwrap();
        Self {
            app: App::new(source, 1.into(), folder.path().into(), Theme { coloured: true }).unwrap(),
            folder,
        }
    }

    fn temple() -> Self {
        Self::of(Opened::Recipe(Recipe::builtin("temple").unwrap()))
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        for key in keys.chars() {
            self.app.press(KeyEvent::from(match key {
                '\n' => KeyCode::Enter,
                '\x1b' => KeyCode::Esc,
                _ => KeyCode::Char(key),
            }));
        }
        self
    }

    fn ticks(&mut self, count: usize) -> &mut Self {
        (0..count).for_each(|_| self.app.tick());
        self
    }

    fn screen(&mut self, width: u16, height: u16) -> TestBackend {
        self.app.origin.iter_mut().for_each(|(_, took)| *took = Duration::from_millis(1));
        let mut terminal = Terminal::new(TestBackend::new(width, height)).unwrap();
        terminal.draw(|frame| view::draw(frame, &mut self.app)).unwrap();
        terminal.backend().clone()
    }

    fn game(&self) -> &Game {
        let Scene::Dungeon(game) = &self.app.scene else { panic!("no dungeon on show") };
        game
    }
}

#[test]
fn whole_screens() {
    insta::assert_snapshot!("opening", Session::temple().screen(80, 24));
    insta::assert_snapshot!("midway_large", Session::temple().press("p").ticks(120).screen(160, 48));
    insta::assert_snapshot!("overview", Session::temple().press("vz").screen(80, 24));
    insta::assert_snapshot!("help", Session::temple().press("?").screen(80, 24));
    insta::assert_snapshot!("recipes", Session::temple().press("cj").screen(80, 24));
    insta::assert_snapshot!(
        "cyclic",
        Session::of(Opened::Recipe(Recipe::builtin("cyclic").unwrap())).press("v").screen(120, 44)
    );
    let softlock = sketch("########### #..D.@kD.># ###########");
    insta::assert_snapshot!(
        "softlock",
        Session::of(Opened::Levels(vec![softlock])).press("P").ticks(9).screen(80, 12)
    );
}

#[test]
fn autoplay_wins_and_then_the_app_sleeps() {
    let mut session = Session::temple();
    assert_eq!(session.app.pace(), None);
    assert!(session.press("p").app.pace().is_some());
    assert!(session.ticks(2000).game().position.won);
    assert_eq!(session.app.pace(), None);
}

#[test]
fn seeds_can_be_typed_and_gone_back_to() {
    let mut session = Session::temple();
    let first = session.game().level.clone();
    assert_eq!(session.press("gmoss\n").game().level.seed.as_deref(), Some("moss"));
    assert_ne!(session.press("r").game().level.seed.as_deref(), Some("moss"));
    assert_eq!(session.press("RR").game().level, first);
    assert_eq!(session.press("Rcj\n").game().level.recipe.as_deref(), Some("keep"));
}

#[test]
fn a_level_is_overwritten_only_on_a_yes_and_opens_again() {
    let mut session = Session::temple();
    let (level, path) = (session.game().level.clone(), session.folder.path().join("temple-1.toml"));
    std::fs::write(&path, "mine").unwrap();
    session.press("S\n\n");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "mine");
    assert_eq!(session.press("S\nyro\n").game().level, level);
}

#[test]
fn a_tile_grammar_is_shown_growing() {
    let mut session = Session::of(Opened::Recipe(Recipe::builtin("maze").unwrap()));
    insta::assert_snapshot!(session.ticks(30).screen(80, 24));
    assert!(session.app.pace().is_some());
    assert_eq!(session.ticks(200).app.pace(), None);
}

#[test]
fn a_release_does_nothing() {
    let mut session = Session::temple();
    session.app.press(KeyEvent::new_with_kind(KeyCode::Char('l'), KeyModifiers::NONE, KeyEventKind::Release));
    assert_eq!(session.game().steps, 0);
    assert_eq!(session.press("l").game().steps, 1);
}

#[test]
fn the_colourless_theme_has_no_colour() {
    let mut session = Session::temple();
    session.app.theme.coloured = false;
    for keys in ["v", "z", "?"] {
        let screen = session.press(keys).screen(160, 48);
        assert!(
            screen.buffer().content.iter().all(|cell| (cell.fg, cell.bg) == (Color::Reset, Color::Reset))
        );
    }
}

#[test]
fn random_keys_at_any_size_leave_the_player_on_the_floor() {
    let (mut session, mut rng) = (Session::temple(), Rng::new(0));
    let keys: Vec<char> = "hjklhjklrRgcxvVzpPmSoy?é\n\n\x1b".chars().collect();
    for _ in 0..1500 {
        session.press(&rng.pick(&keys).unwrap().to_string()).ticks(1);
        let most = if rng.chance(0.5) { 8 } else { 120 };
        session.screen(rng.below(most) as u16, rng.below(most / 2) as u16);
        if let Scene::Dungeon(game) = &session.app.scene {
            assert!(game.level.walkable(game.position.at));
        }
    }
}
