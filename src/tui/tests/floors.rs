//! Levels with several floors, wide gates and a designer's data.

use super::Session;
use crate::files::Opened;
use crate::level::Level;
use crate::recipe::Recipe;

/// The key is in the cellar, and the goal behind a wide lock in the hall.
const HOUSE: &str = r#"
    format = 2
    kind = "dungeon"
    map = ['########', '#......#', '#......#', '########', '########', '#......#', '#......#', '########']
    start = [1, 1]
    goal = [6, 1]
    floors = [{ name = "the hall", bounds = [0, 0, 8, 4] }, { name = "the cellar", bounds = [0, 4, 8, 4] }]
    entities = [
      { type = "stairs", at = [2, 1], to = [2, 5] },
      { type = "stairs", at = [2, 5], to = [2, 1] },
      { type = "key", at = [5, 6], gives = "red key" },
      { type = "door", at = [4, 1], size = [1, 2], needs = ["red key"], consumes = true },
      { type = "chest", at = [1, 2], loot = "rare", tier = 2 },
    ]
"#;

fn house() -> Session {
    Session::of(Opened::Results(vec![Level::parse("house.toml", HOUSE).unwrap().into()]))
}

fn keep(floors: &str, door_width: &str) -> Session {
    let mut recipe = Recipe::builtin("keep").unwrap();
    for (name, value) in [("rooms", "12"), ("floors", floors), ("door_width", door_width)] {
        recipe.set(name, value).unwrap();
    }
    Session::of(Opened::Recipe(recipe))
}

#[track_caller]
fn assert_shows(session: &mut Session, shown: &[&str], hidden: &[&str]) {
    let text = session.text();
    assert!(shown.iter().all(|part| text.contains(part)), "{text}");
    assert!(!hidden.iter().any(|part| text.contains(part)), "{text}");
}

#[test]
fn only_one_floor_is_shown_and_a_key_pages_through_them() {
    let mut session = house();
    assert_shows(&mut session, &["the hall · 1/2", "▼ stairs down to"], &["♀", "▲"]);
    assert_shows(session.press("<"), &["the cellar · 2/2 · you are on the hall", "♀", "▲"], &["@"]);
    assert_shows(session.press("z"), &["♀"], &["@"]);
    assert_shows(session.press("<"), &["@"], &["♀"]);
    assert_shows(session.press("<l"), &["You go down to the cellar.", "♀", "@"], &["you are on"]);
    assert_shows(session.press("hl"), &["You go up to the hall."], &["♀"]);
}

#[test]
fn the_dark_pages_only_through_floors_that_were_seen() {
    let mut session = house();
    assert_shows(session.press("v<"), &["You know of no other floor."], &["1/2", "♀"]);
    assert_shows(session.press("l<"), &["the hall · you are on the cellar", "▼"], &["@"]);
}

#[test]
fn exploring_crosses_floors_and_a_wide_lock_is_one_choice() {
    let mut session = house();
    assert_eq!(session.text().matches("·R·").count(), 2);
    assert_eq!(session.text().matches("lock, spends").count(), 1);
    session.press("vf").ticks(50);
    assert_shows(&mut session, &["the lock that spends red key, on the hall.", "►R◄"], &[]);
    assert_eq!(session.text().matches('►').count(), 1);
    assert_eq!(session.press("vp").ticks(50).press("\x1b").text().matches("·R·").count(), 0);
    assert!(session.game().state.won);
}

#[test]
fn inspect_shows_a_designers_data_and_keeps_to_a_floor() {
    let mut session = house();
    assert_shows(session.press("ij"), &["loot=\"rare\", tier=2"], &["♀"]);
    assert_shows(session.press("jjjj"), &["Tile [1, 3]"], &["♀"]);
    assert_shows(session.press("<"), &["Tile [1, 7]", "the cellar", "♀"], &[]);
}

#[test]
fn a_keep_of_floors_and_wide_doors_is_won_and_its_mission_shows_the_floors() {
    let mut session = keep("3", "2");
    assert_shows(session.press("M"), &["(1)", "≡", "its floor"], &[]);
    assert!(session.press("\x1bp").ticks(3000).game().state.won);
}
