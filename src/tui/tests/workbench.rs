//! The designer's tools, live editing and the settings.

use std::collections::BTreeSet;
use std::fs;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::style::Color;

use super::Session;
use crate::base::document::toml;
use crate::base::geometry::Pos;
use crate::game::Loot;
use crate::level::Level;
use crate::level::terrain::Hue;
use crate::tui::app::Flow;
use crate::tui::settings::{Action, Scope, Settings};
use crate::tui::tools::Tool;

impl Session {
    fn level(&self) -> Level {
        self.game().level.clone()
    }

    pub fn text(&mut self) -> String {
        self.screen(100, 30).to_string()
    }
}

#[test]
fn each_kind_of_grammar_is_explained_with_its_match() {
    let mut session = Session::temple();
    insta::assert_snapshot!("graph", session.press("ell").screen(100, 24));
    insta::assert_snapshot!("shape", session.press("jjlll").screen(80, 24));
    assert!(session.press("jj").text().contains("B5678/S345678, for every cell at once"));
    assert!(session.press("j").text().contains("Step 6 of 11, tiles"));
    assert!(session.press("⇥").text().contains("Step 11 of 11, prove"));
    insta::assert_snapshot!("string", Session::recipe("gauntlet").press("ellllh").screen(80, 16));
}

#[test]
fn an_explanation_plays_to_its_end_and_then_the_app_sleeps() {
    let mut session = Session::recipe("first");
    assert!(session.press("ep").app.is_moving());
    assert!(session.ticks(100).text().contains("Step 3 of 3"));
    assert!(!session.app.is_moving());
}

#[test]
fn every_tile_of_a_room_is_traced_to_the_rule_for_its_task() {
    let mut session = Session::temple();
    let level = session.level();
    session.press("i");
    let Some(Tool::Inspect(inspect)) = &mut session.app.tool else { panic!() };
    for room in &level.rooms {
        let (cause, task) =
            (inspect.origins.at(room.at).next().unwrap(), room.task.as_ref().unwrap().as_str());
        assert!(
            cause.kind == "shape" && [task, "any"].contains(&cause.rules[0].as_str()),
            "{cause:?} for {task}"
        );
    }
    let bridges: Vec<Pos> = level.map.bounds().tiles().filter(|&at| level.map[at] == '[').collect();
    let is_landmarks = |&at: &Pos| inspect.origins.at(at).last().unwrap().kind == "landmarks";
    assert!(bridges.iter().any(is_landmarks));
    inspect.point_at(level.goal + Pos::new(1, 0));
    insta::assert_snapshot!(session.press("h").screen(80, 24));
}

#[test]
fn a_reroll_keeps_what_came_before_it() {
    for seed in 0..12 {
        let mut session = Session::temple();
        let first = session.press(&format!("g{seed}\n")).level();
        let (laid, painted) = (session.press("U").level(), session.press("Y").level());
        assert!(first.mission == laid.mission && first.map != laid.map, "seed {seed}");
        let items = |level: &Level| {
            BTreeSet::from_iter(level.entities.iter().filter_map(|entity| entity.kind.gives().cloned()))
        };
        assert_eq!(items(&first), items(&laid));
        // Loot comes last, and is rerolled with the decoration.
        let before_loot = |level: &Level| {
            Vec::from_iter(level.entities.iter().take_while(|entity| Loot::of(entity).is_none()).cloned())
        };
        assert!(before_loot(&laid) == before_loot(&painted) && laid.map != painted.map, "seed {seed}");
        assert_eq!(session.press("RR").level(), first);
    }
}

#[test]
fn the_gallery_opens_the_seed_that_is_picked() {
    let mut session = Session::temple();
    insta::assert_snapshot!(session.press("G").screen(80, 24));
    assert_eq!(session.press("jl\n").level().seed.as_deref(), Some("4"));
    session.press("Gr").screen(80, 24);
    session.app.click((50, 5).into());
    assert_eq!(session.level().seed.as_deref(), Some("17"));
}

#[test]
fn tuning_keeps_the_seed_and_shows_the_command_line() {
    let mut session = Session::temple();
    assert_eq!(session.press("UTll").level().rooms.len(), 27);
    assert!(
        session
            .press("jh")
            .text()
            .contains("mossgate generate temple --seed 1 --set rooms=27 --set treasure=0.9 --layout 1")
    );
    insta::assert_snapshot!(session.press("⌫k\n000\n").screen(80, 24));
    assert_eq!(session.level().rooms.len(), 27);
    assert!(
        Session::recipe("first").press("ga b\nT").text().contains("mossgate generate first --seed 'a b'")
    );
}

#[test]
fn a_saved_recipe_is_made_again_and_a_fault_leaves_the_last_good_level() {
    let mut session = Session::recipe("first");
    let (path, before) = (session.folder.path().join("my-first.toml"), session.press("Tl\x1bE").level());
    assert_eq!(session.app.press(KeyCode::Enter.into()), Flow::Edit(path.clone()));
    assert_eq!(session.level().map, before.map);
    let text = fs::read_to_string(&path).unwrap();
    let mut save = |text: String| {
        fs::write(&path, text).unwrap();
        session.app.live_file.touch();
        (session.ticks(3).level(), session.press("g1\n").text())
    };
    let (level, screen) = save(text.replace("1:C => 1:monster", "1:C => => 1:monster"));
    assert!(level.map == before.map && screen.contains("1:C => => 1:monster"), "{screen}");
    let (level, screen) = save(text.replace("1:L => 1:location", "1:L => 1:rest"));
    assert!(level.rooms.iter().any(|room| room.task == Some("rest".into())) && !screen.contains("error"));
    assert_eq!((level.seed, &level.settings["params"]["challenges"]), (before.seed, &6.into()));
}

#[test]
fn every_action_has_a_key_by_default() {
    assert_eq!(Settings::read(None).unwrap().keymap.keyless(), [""; 0]);
}

#[test]
fn settings_move_keys_and_change_colours() {
    let own = toml("keys = { quit = ['ctrl-x', 'f'], reveal = [] }\ncolours.red = '#ff8800'");
    let Settings { keymap, theme, .. } = Settings::read(Some(&own)).unwrap();
    let action = |letter, held| keymap.action(KeyEvent::new(KeyCode::Char(letter), held), Scope::Dungeon);
    assert_eq!(
        [action('x', KeyModifiers::CONTROL), action('f', KeyModifiers::NONE)],
        [Some(Action::Quit); 2]
    );
    assert_eq!([action('q', KeyModifiers::NONE), action('v', KeyModifiers::NONE)], [None; 2]);
    assert_eq!(keymap.fill("{quit} {north} {reveal}"), "ctrl-x ↑ (no key)");
    assert_eq!(theme.hue(Some(Hue::Red)).fg, Some(Color::Rgb(255, 136, 0)));
}

#[test]
fn a_mistake_in_the_settings_is_explained() {
    for (text, message) in [
        ("keys.qiut = 'x'", "did you mean `quit`?"),
        ("keys.quit = 'pagedwn'", "did you mean `pagedown`?"),
        ("keys = { quit = 'x', save = 'x' }", "already the key for `quit`"),
        ("keys.quit = 'ctrl-z'", "usual meaning"),
        ("colours.red = 'rosy'", "expected a colour"),
        ("format = 2", "newer"),
    ] {
        let error = Settings::read(Some(&toml(text))).err().unwrap();
        assert!(error.message().contains(message), "{error}");
    }
}

#[test]
fn every_kind_of_search_is_explained_by_its_generations() {
    for name in ["evolved-plant", "rock", "skirmish", "curve-study"] {
        let mut session = Session::recipe(name);
        let first = session.press("e").text();
        assert!(first.contains("Best of") && first.contains("Fitness"), "{name}: {first}");
        assert!(session.press("l").text() != first, "{name}");
        for (width, height) in [(80, 24), (20, 6), (3, 3)] {
            session.screen(width, height);
        }
    }
    insta::assert_snapshot!("evolution", Session::recipe("curve-study").press("elllll").screen(100, 24));
}
