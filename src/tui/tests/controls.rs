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

#[test]
fn a_game_that_was_quit_comes_back_the_next_time() {
    let mut first = Session::temple();
    assert!(!first.app.save_game().unwrap(), "nothing has been played");
    let left = first.press("vf").ticks(25).game().snapshot();
    assert!(first.press("r").app.save_game().unwrap());

    let mut second = Session::recipe("keep");
    second.app.context.save_slot = SaveSlot::at(first.app.context.save_slot.path.clone());
    assert_eq!(second.press("R").game().snapshot(), left);
    assert!(second.app.context.switches.dark);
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
