//! Moving, and never losing a game to one key.

use crossterm::event::KeyCode;

use super::Session;
use crate::base::geometry::Pos;
use crate::files::SaveSlot;

#[test]
fn letters_and_the_number_pad_step_diagonally_in_two_turns() {
    let mut session = Session::sketched("@... .... .#.> ....");
    assert_eq!(session.press("n").game().state.at, Pos::new(1, 1));
    assert_eq!(session.game().hero.turns, 2);
    assert_eq!(session.press("3").game().state.at, Pos::new(1, 1), "no corner is cut");
    assert_eq!(session.press("96").game().state.at, Pos::new(3, 0));
}

#[test]
fn every_key_that_leaves_a_game_can_be_taken_back() {
    for keys in ["r", "x", "p", "U", "Y", "g7\n", "cj\n", "Tl\x1b", "B", "Q", "\t"] {
        let mut session = Session::temple();
        let left = session.press("f").ticks(25).press("\x1b").game().snapshot();
        assert!(left.hero.turns > 0);
        session.press(keys).ticks(3);
        assert!(
            session.app.screen.dungeon().is_none_or(|dungeon| dungeon.shown.game.snapshot() != left),
            "{keys}"
        );
        assert_eq!(session.press("R").game().snapshot(), left, "{keys}");
    }
}

#[test]
fn going_back_from_a_game_does_not_lose_it_either() {
    let mut session = Session::temple();
    let second = session.press("g2\n.").game().snapshot();
    assert_eq!(session.press("R").game().level.seed(), Some("1"));
    assert_eq!(session.press("R").game().snapshot(), second);
}

/// The app as it is opened again after `earlier`.
fn next_time(earlier: &Session) -> Session {
    let mut session = Session::recipe("keep");
    session.app.context.save_slot = SaveSlot::at(earlier.app.context.save_slot.path.clone());
    session
}

#[test]
fn the_games_that_were_quit_come_back_the_next_time() {
    let mut first = Session::temple();
    assert_eq!(first.app.save_games().unwrap(), 0, "nothing has been played");
    let in_the_dark = first.press("vf").ticks(25).game().snapshot();
    let revealed = first.press("g2\nv.").game().snapshot();
    assert_eq!(first.press("r").app.save_games().unwrap(), 2);

    let mut second = next_time(&first);
    let latest = second.press("..").game().snapshot();
    assert_eq!(second.app.save_games().unwrap(), 1);

    // Looking through them neither doubles them nor changes their order.
    for _ in 0..2 {
        let mut later = next_time(&first);
        for (left, was_dark) in [(&latest, false), (&revealed, false), (&in_the_dark, true), (&latest, false)]
        {
            assert_eq!(
                (&later.press("R").game().snapshot(), later.app.context.switches.dark),
                (left, was_dark)
            );
        }
        assert_eq!(later.press("R").app.save_games().unwrap(), 0);
    }
}

#[test]
fn only_the_latest_games_are_kept_and_a_damaged_one_spoils_no_other() {
    let mut first = Session::temple();
    assert_eq!(first.press(".g2\n.g3\n.g4\n.g5\n.g6\n.").app.save_games().unwrap(), 6);
    std::fs::write(first.folder.path().join("data/game.json"), "{").unwrap();
    let mut second = next_time(&first);
    assert!(second.press("R").text().contains("game.json"));
    assert_eq!(second.press("\x1b").game().level.seed(), Some("5"));
    assert_eq!(second.press("RRR").game().level.seed(), Some("2"));
    assert_eq!(second.press("R").game().level.seed(), Some("5"));
}

#[test]
fn a_run_that_is_left_for_another_comes_back_and_each_has_one_file() {
    let mut session = Session::temple();
    let first = session.press("Qf").ticks(20).game().snapshot();
    assert!(session.press("Q").text().contains("N goes back to it"));
    let second = session.press(".").game().snapshot();
    assert_eq!(session.press("R").game().snapshot(), first);
    assert_eq!(session.press("N").game().snapshot(), second);
    assert_eq!(session.press("N").game().snapshot(), first);
    session.app.save_run().unwrap();
    assert_eq!(session.app.context.save_slot.backups().count(), 1);
    assert_eq!(std::fs::read_dir(session.folder.path().join("data")).unwrap().count(), 2);
    assert_eq!(next_time(&session).press("N").game().snapshot(), first);
}

#[test]
fn nothing_offers_the_level_that_is_in_the_dark() {
    for keys in ["vc\n", "vG\n", "vB1\n"] {
        assert_ne!(
            Session::temple().press(keys).game().level.map,
            Session::temple().game().level.map,
            "{keys}"
        );
    }
    for keys in ["ve", "vT", "Qe", "QT", "v.g2\nveR", "v.g2\nvGR"] {
        let mut session = Session::temple();
        session.press(keys);
        assert!(session.app.tool.is_none() && session.app.screen.is_dark(&session.app.context), "{keys}");
    }
}

#[test]
fn hints_offer_only_what_works() {
    let wide = |session: &mut Session| session.screen(200, 24).to_string();
    assert!(wide(&mut Session::temple()).contains("e explain"));
    assert!(!wide(&mut Session::recipe("strip")).contains("e explain"));
    let mut run = Session::temple();
    let text = wide(run.press("Q"));
    assert!(["explain", "tune", "autoplay"].iter().all(|hint| !text.contains(hint)), "{text}");
    assert!(!wide(run.press("i")).contains("new layout"));
}

#[test]
fn the_title_never_runs_into_the_tabs() {
    let mut session = Session::temple();
    assert!(
        session.press("Q").screen(80, 24).to_string().contains("F5 Terrain        depth 1/3 · adapting ")
    );
    let text = session.press("ga-seed-of-several-words\n").screen(80, 24).to_string();
    assert!(
        text.contains("F3 Strip  ") && text.contains("  temple · seed a-seed-of-several-words"),
        "{text}"
    );
}

#[test]
fn a_paste_is_text_and_never_keys() {
    let mut session = Session::temple();
    session.app.paste("rrq\n");
    assert_eq!(session.game().level.seed(), Some("1"));
    session.press("g").app.paste("green\nmoss\n");
    assert_eq!(session.press("\n").game().level.seed(), Some("green moss"));
}

#[test]
fn nothing_plays_on_under_a_dialog() {
    let mut session = Session::temple();
    let turns = session.press("p").ticks(5).game().hero.turns;
    assert_eq!(session.press("?").ticks(20).game().hero.turns, turns);
    assert!(!session.app.is_moving());
}

#[test]
fn travel_to_the_goal_goes_there_or_says_what_is_in_the_way() {
    assert!(Session::sketched("@..a.A..>").press(">").ticks(20).press("lll>").ticks(20).game().state.won);
    let text = Session::sketched("k@..D..>").press(">").ticks(20).text();
    assert!(text.contains("In the way: the lock that"), "{text}");
    assert!(text.contains("to the east") && text.contains('►'), "{text}");
}

#[test]
fn exploring_ends_by_naming_the_choice() {
    let text = Session::sketched("..@....>").press("f").ticks(20).text();
    assert!(text.contains("Your choice: the goal (> goes there), to the east."), "{text}");
}

#[test]
fn a_tab_is_one_key_away_and_is_kept_as_it_was_left() {
    let mut session = Session::temple();
    let left = session.press(".").game().snapshot();
    session.app.press(KeyCode::F(4).into());
    assert_eq!(session.app.context.recipe().unwrap().name(), "plant");
    session.app.click((14, 0).into());
    assert_eq!(session.game().snapshot(), left);
}
