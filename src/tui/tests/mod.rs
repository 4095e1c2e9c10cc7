mod controls;
mod floors;
mod garden;
mod map;
mod mission;
mod pictures;
mod workbench;

use std::time::Duration;

use crossterm::event::{KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::layout::Rect;
use ratatui::style::Color;
use tempfile::TempDir;

use super::PlayOptions;
use super::app::{App, Start};
use super::bars::Areas;
use super::screens::Screen;
use super::screens::dungeon::Zoom;
use super::settings::{ColourDepth, Settings};
use super::widgets::Viewport;
use crate::base::random::Rng;
use crate::files::{Opened, SaveSlot};
use crate::game::Game;
use crate::level::tests::sketch::sketch;
use crate::recipe::Recipe;

struct Session {
    app: App,
    folder: TempDir,
}

impl Session {
    fn of(source: Opened) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut app = App::new(
            folder.path().join("levels"),
            SaveSlot::at(folder.path().join("data/run.json")),
            Settings::read(None).unwrap(),
            PlayOptions { walk: false, adapt: true },
        );
        app.window = Rect::new(0, 0, 80, 24);
        app.start(Start::Source(source, "-".into(), 1.into())).unwrap();
        Self { app, folder }
    }

    fn recipe(name: &str) -> Self {
        Self::of(Opened::Recipe(Recipe::builtin(name).unwrap()))
    }

    fn temple() -> Self {
        Self::recipe("temple")
    }

    /// A level drawn as `sketch` reads it.
    fn sketched(map: &str) -> Self {
        Self::of(Opened::Results(vec![sketch(map).into()]))
    }

    fn with_depth(mut self, depth: ColourDepth) -> Self {
        self.app.context.theme.depth = depth;
        self
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        for key in keys.chars() {
            self.app.press(KeyEvent::from(match key {
                '\n' => KeyCode::Enter,
                '\x1b' => KeyCode::Esc,
                '\t' => KeyCode::Tab,
                '⌫' => KeyCode::Delete,
                '⇥' => KeyCode::End,
                '⇟' => KeyCode::PageDown,
                _ => KeyCode::Char(key),
            }));
        }
        self
    }

    fn ticks(&mut self, count: usize) -> &mut Self {
        for _ in 0..count {
            self.app.tick();
        }
        self
    }

    fn screen(&mut self, width: u16, height: u16) -> TestBackend {
        if let Some(origin) = &mut self.app.context.origin {
            origin.took = Duration::from_millis(1);
        }
        let mut terminal = Terminal::new(TestBackend::new(width, height)).unwrap();
        self.app.window = terminal.draw(|frame| self.app.draw(frame)).unwrap().area;
        terminal.backend().clone()
    }

    fn game(&self) -> &Game {
        &self.app.screen.dungeon().expect("no dungeon on show").shown.game
    }
}

#[test]
fn whole_screens() {
    insta::assert_snapshot!("opening", Session::temple().screen(80, 24));
    insta::assert_snapshot!("midway_large", Session::temple().press("p").ticks(120).screen(160, 48));
    insta::assert_snapshot!("overview", Session::temple().press("lz").screen(80, 24));
    insta::assert_snapshot!("help", Session::temple().press("?").screen(80, 24));
    insta::assert_snapshot!("cyclic", Session::recipe("cyclic").press("l").screen(130, 44));
    let softlock = sketch("########### #..D.@kD.># ###########");
    insta::assert_snapshot!(
        "softlock",
        Session::of(Opened::Results(vec![softlock.into()])).press("P").ticks(9).screen(80, 12)
    );
}

#[test]
fn autoplay_wins_and_then_the_app_sleeps() {
    let mut session = Session::temple();
    assert!(!session.app.is_moving());
    assert!(session.press("p").app.is_moving());
    assert!(session.ticks(2000).game().state.won);
    assert!(!session.app.is_moving());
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
    let (level, path) = (session.game().level.clone(), session.folder.path().join("levels/temple-1.toml"));
    std::fs::create_dir(path.parent().unwrap()).unwrap();
    std::fs::write(&path, "mine").unwrap();
    session.press("S\n\n");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "mine");
    assert_eq!(session.press("S\nyro\n").game().level, level);
}

#[test]
fn a_tile_grammar_is_shown_growing() {
    let mut session = Session::recipe("maze");
    insta::assert_snapshot!(session.ticks(30).screen(80, 24));
    assert!(session.app.is_moving());
    assert!(!session.ticks(200).app.is_moving());
}

#[test]
fn a_release_does_nothing() {
    let mut session = Session::temple();
    session.app.press(KeyEvent::new_with_kind(KeyCode::Char('l'), KeyModifiers::NONE, KeyEventKind::Release));
    assert_eq!(session.game().hero.turns, 0);
    assert_eq!(session.press("l").game().hero.turns, 1);
}

#[test]
fn the_colourless_theme_has_no_colour() {
    let mut session = Session::temple();
    session.app.context.theme.depth = ColourDepth::None;
    for keys in ["v", "z", "el", "i", "G", "T", "?"] {
        let screen = session.press(keys).screen(160, 48);
        assert!(
            screen.buffer().content.iter().all(|cell| (cell.fg, cell.bg) == (Color::Reset, Color::Reset))
        );
    }
}

#[test]
fn random_keys_clicks_and_sizes_break_nothing() {
    let keys: Vec<char> =
        "hjklhjklnU!>B5rRgxvVz<pPmMSoyY?éfu.WALb12eeiiTTGEt-[ ⌫⇥⇟\n\n\x1b\x1b\x1b".chars().collect();
    let starts = [
        ("temple", "QN", 1500),
        ("first", "", 600),
        ("maze", "", 200),
        ("koch-curve", "", 300),
        ("algae", "", 100),
        ("strip", "", 60),
        ("terrain", "", 60),
    ];
    for (seed, (name, more, presses)) in (0..).zip(starts) {
        let (mut session, mut rng) = (Session::recipe(name).with_depth(ColourDepth::Full), Rng::new(seed));
        let keys = [&keys[..], &more.chars().collect::<Vec<_>>()].concat();
        for _ in 0..presses {
            session.press(&rng.pick(&keys).unwrap().to_string()).ticks(1);
            session.app.hover((rng.below(120) as u16, rng.below(30) as u16).into());
            if rng.chance(0.3) {
                // Not on the tabs: making a strip is slow.
                session.app.click((rng.below(60) as u16, 1 + rng.below(30) as u16).into());
            }
            let most = if rng.chance(0.5) { 8 } else { 120 };
            session.screen(rng.below(most) as u16, rng.below(most / 2) as u16);
            if session.app.screen.dungeon().is_some() {
                assert!(session.game().level.is_walkable(session.game().state.at));
            }
        }
    }
}

#[test]
fn screens_of_the_game_and_of_searches() {
    insta::assert_snapshot!("ascent", Session::recipe("ascent").press("p").ticks(150).screen(100, 32));
    insta::assert_snapshot!("brood", Session::recipe("bespoke").press("2").screen(100, 30));
    insta::assert_snapshot!("front", Session::recipe("skirmish").press("l").screen(80, 24));
    insta::assert_snapshot!(
        "victory",
        Session::of(Opened::Results(vec![sketch("@$>").into()])).press("lll").screen(60, 14)
    );
}

#[test]
fn a_click_travels_and_exploring_stops_for_a_monster() {
    let mut session = Session::temple();
    let start = session.game().state.at;
    session.screen(80, 24);
    session.press("v");
    let body = Areas::new(session.app.window, None).body;
    let Zoom::FullSize(Viewport { area, corner }) =
        session.app.screen.dungeon().unwrap().framing(body, &session.app.context).zoom
    else {
        panic!()
    };
    session
        .app
        .click((area.x + (start.x - corner.x) as u16 + 2, area.y + (start.y - corner.y) as u16).into());
    assert_eq!(session.ticks(9).game().state.at.x, start.x + 2);
    assert!(session.press("f").ticks(2000).game().monsters_met() > 0);
    assert!(!session.app.is_moving());
}

#[test]
fn a_favourite_survives_breeding_and_can_be_played() {
    let mut session = Session::recipe("bespoke");
    let Screen::Breeding(breeding) = &session.app.screen else { panic!() };
    let favourite = breeding.candidates[2].shown.game.level.clone();
    assert_eq!(session.press("3b1\n").game().level, favourite);
}

#[test]
fn a_run_is_resumed_as_it_was_left_and_never_overwritten() {
    let mut session = Session::temple();
    let left = session.press("QA").press("f").ticks(60).game().snapshot();
    assert_eq!(session.press("r\x1bN").game().snapshot(), left);
    assert!(!session.app.screen.dungeon().unwrap().run.as_ref().unwrap().record.adapts);
    session.press("Qr");
    assert_eq!(std::fs::read_dir(session.folder.path().join("data")).unwrap().count(), 2);
}

#[test]
fn a_run_in_format_1_opens() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored/run-1.json");
    let (run, game) = SaveSlot::at(path.into()).load().unwrap();
    assert_eq!((run.record.depth, run.lives(), game.visited.len(), game.level.rooms.len()), (1, 3, 3, 24));
}

#[test]
fn a_game_in_format_1_opens() {
    let text = include_str!("../../../tests/stored/game-1.json");
    let saved = crate::formats::game_file::read("game-1.json", text).unwrap();
    assert_eq!((saved.is_dark, saved.game.hero.turns, saved.game.level.rooms.len()), (true, 3, 5));
}

#[test]
fn the_garden_grows_and_follows_each_key_of_an_edit() {
    let strokes = |session: &Session| match &session.app.screen {
        Screen::Garden(garden) => garden.chosen_drawing().unwrap().segments.len(),
        _ => panic!("no garden on show"),
    };
    let mut session = Session::recipe("koch-curve");
    insta::assert_snapshot!("garden_half_grown", session.ticks(30).screen(80, 24));
    assert_eq!((strokes(&session), strokes(session.press("-"))), (125, 25));
    assert_eq!(strokes(session.press("iF")), 36);
    assert_eq!(strokes(session.press("]")), 36, "a wrong rule leaves the last good figure");
    insta::assert_snapshot!("garden_editing", session.screen(80, 24));
    session.press("\n]S\n");
    let saved = std::fs::read_to_string(session.folder.path().join("levels/koch-curve-1.toml")).unwrap();
    assert!(saved.contains("F -> F+F-F-F+FF\"") && saved.contains("91.0"), "{saved}");
    insta::assert_snapshot!("garden_siblings", Session::recipe("plant").press("tvp").screen(120, 24));
}

#[test]
fn a_bred_plant_is_saved_as_a_recipe_that_grows_it_again() {
    let mut session = Session::recipe("evolved-plant");
    let segments = |session: &Session| match &session.app.screen {
        Screen::Garden(garden) => garden.chosen_drawing().unwrap().segments.clone(),
        _ => panic!("no garden on show"),
    };
    let favourite = segments(session.press("b4b1"));
    assert_eq!(segments(session.press("S\no\n")), favourite);
}

#[test]
fn a_strip_is_played_without_key_releases_and_autoplay_wins_it() {
    let world = |session: &Session| match &session.app.screen {
        Screen::Strip(runner) => runner.world.clone(),
        _ => panic!("no strip on show"),
    };
    let mut session = Session::recipe("strip");
    let start = world(&session).player;
    assert!(!session.app.is_moving());
    let aloft = world(session.press("l").ticks(3).press(" ").ticks(6)).player;
    assert!(aloft.speed.x > 0 && aloft.at.y < start.at.y, "the direction holds through a jump");
    assert_eq!(world(session.press("xl").ticks(3).press("j").ticks(25)).player.speed.x, 0);
    insta::assert_snapshot!("strip", session.press("vp").ticks(150).screen(80, 24));
    assert_eq!(world(session.ticks(3000)).fate, crate::strip::physics::Fate::Won);
    assert!(!session.app.is_moving());
    session.press("S\n");
    assert!(session.folder.path().join("levels/strip-1.toml").exists());
}

#[test]
fn the_level_made_ahead_is_of_the_recipe_as_it_now_is() {
    let mut session = Session::temple();
    session.app.worker.work_ahead();
    session.press("Tl\x1b").app.worker.work_ahead();
    session.press("r").app.worker.work_ahead();
    let first = session.game().level.clone();
    let second = &session.press("r").game().level;
    assert!(first.seed != second.seed && [first.rooms.len(), second.rooms.len()] == [26; 2]);
}
