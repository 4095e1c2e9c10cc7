//! The rules that give a fight its decisions: sleep, terrain, gear and bosses.

use super::gear::{GEAR, WARE};
use super::*;
use crate::base::geometry::{Dir, Pos};
use crate::level::entity::{Entity, EntityKind};
use crate::level::terrain::Terrain;
use crate::level::tests::sketch::sketch;
use crate::level::{Level, Room};

const EAST: Command = Command::Move(Dir::East);
const WEST: Command = Command::Move(Dir::West);

/// A sketch with things added, each as its type, its name and its column in the top row.
fn level(map: &str, things: &[(&str, &str, i32)]) -> Level {
    let mut level = sketch(map);
    for &(kind, name, x) in things {
        let entity = Entity::new(Pos::new(x, 0), EntityKind::from_type_name(kind));
        level.entities.push(Entity { name: Some(name.to_owned()), ..entity });
    }
    level
}

/// Turns some columns of the top row into terrain that can be seen across.
fn paint(mut level: Level, name: &str, walkable: bool, columns: std::ops::Range<i32>) -> Level {
    level.legend.insert(Terrain { opaque: false, ..Terrain::new('?', name, walkable) });
    for x in columns {
        level.map[Pos::new(x, 0)] = '?';
    }
    level
}

fn start(level: Level, mind: Mind) -> Game {
    let mut game = Game::new(level, 1);
    for monster in &mut game.monsters {
        (monster.mind, monster.is_sleeper) = (mind, mind == Mind::Asleep);
    }
    game
}

fn play(game: &mut Game, command: Command, times: usize) {
    for _ in 0..times {
        game.play(command);
    }
}

fn has_said(game: &Game, words: &str) -> bool {
    game.log.iter().any(|(_, message)| message.contains(words))
}

#[test]
fn a_sleeper_hears_rubble_and_not_moss() {
    for (ground, mind) in [("moss", Mind::Asleep), ("rubble", Mind::Hunting)] {
        let mut game =
            start(paint(level("@....>", &[("monster", "zombie", 2)]), ground, true, 0..2), Mind::Asleep);
        for command in [EAST, WEST].repeat(10) {
            if game.monsters[0].mind == Mind::Asleep {
                game.play(command);
            }
        }
        assert_eq!(game.monsters[0].mind, mind, "{ground}");
    }
}

#[test]
fn undergrowth_hides_the_hero() {
    for (ground, is_seen) in [("undergrowth", false), ("grass", true)] {
        let mut game =
            start(paint(level("@.....>", &[("monster", "zombie", 5)]), ground, true, 0..1), Mind::Watching);
        game.play(Command::Wait);
        assert_eq!(game.is_threatened(), is_seen, "{ground}");
    }
}

#[test]
fn only_a_flier_crosses_a_chasm_and_the_rest_are_no_threat() {
    for (name, crosses) in [("zombie", false), ("harpy", true)] {
        let mut game =
            start(paint(level("@.....>", &[("monster", name, 5)]), "chasm", false, 1..4), Mind::Watching);
        play(&mut game, Command::Wait, 8);
        assert_eq!((game.is_threatened(), game.hero.damage > 0), (crosses, crosses), "{name}");
        assert!(Game::restore(game.level.clone(), &game.snapshot()).is_ok());
    }
}

#[test]
fn shallows_give_a_hunter_two_steps() {
    let mut game =
        start(paint(level("@......>", &[("monster", "zombie", 6)]), "shallows", true, 1..2), Mind::Hunting);
    game.play(EAST);
    assert_eq!(game.monsters[0].at.x, 4);
}

#[test]
fn a_maul_knocks_a_foe_into_lava_unless_it_carries_an_item() {
    for gives in [None, Some("a".into())] {
        let mut level =
            paint(level("@....>", &[(GEAR, "maul", 1), ("monster", "bear", 2)]), "lava", false, 3..4);
        let survives = gives.is_some();
        level.entities[1].kind = EntityKind::Monster { gives };
        let mut game = start(level, Mind::Hunting);
        play(&mut game, EAST, 2);
        assert_eq!(game.monsters.len(), usize::from(survives));
    }
}

#[test]
fn a_spear_reaches_and_a_hook_drags_a_foe_into_a_chasm() {
    let things = [(GEAR, "spear", 1), (GEAR, "whip", 2), ("monster", "bear", 4)];
    let mut game = start(paint(level("@....>", &things), "chasm", false, 3..4), Mind::Asleep);
    play(&mut game, EAST, 3);
    assert!(game.monsters[0].health < game.monsters[0].full_health);
    assert!(game.play(Command::Use(Power::Hook)) && has_said(&game, "falls into the chasm"));
    assert!(!game.play(Command::Use(Power::Hook)) && has_said(&game, "not ready"));
}

#[test]
fn a_flute_from_the_mission_lulls() {
    let mut level = level("@a....>", &[("monster", "zombie", 5)]);
    level.entities[0].kind = EntityKind::Key { gives: "flute".into() };
    let mut game = start(level, Mind::Hunting);
    game.play(EAST);
    assert!(game.play(Command::Use(Power::Lull)));
    assert_eq!(game.monsters[0].mind, Mind::Asleep);
}

#[test]
fn a_ware_waits_for_the_gold_and_survives_a_save() {
    let mut game = Game::new(level("@..>", &[(WARE, "axe", 1)]), 1);
    game.play(EAST);
    assert!(!game.play(Command::Buy) && game.weapon().is_none());
    game.hero.gold = 100;
    assert!(game.play(Command::Buy) && !game.play(Command::Buy));
    let mut game = Game::restore(game.level.clone(), &game.snapshot()).unwrap();
    assert_eq!(game.hero.gold + game.weapon().unwrap().price.unwrap(), 100);
    assert!(game.play(Command::SwapWeapon) && game.weapon().is_none());
}

#[test]
fn a_signalled_blow_hits_only_a_hero_who_stays() {
    for (command, is_hit) in [(Command::Wait, true), (WEST, false)] {
        let mut game = start(level(".@..>", &[("monster", "guardian", 2)]), Mind::Hunting);
        play(&mut game, Command::Wait, 2);
        assert!(game.is_marked(game.state.at));
        let mut game = Game::restore(game.level.clone(), &game.snapshot()).unwrap();
        game.play(command);
        assert_eq!(has_said(&game, "smashes"), is_hit);
    }
}

#[test]
fn a_boss_shuts_the_goal_only_if_it_can_be_reached() {
    for (map, wins) in [(">@....", false), (">@#...", true), (">@}...", true)] {
        let mut game = Game::new(level(map, &[("monster", "boss", 5)]), 1);
        game.play(WEST);
        assert_eq!(game.state.won, wins, "{map}");
    }
}

/// The hero has crossed a guardian's lair, and stands in the doorway that leads on.
fn in_a_guardians_doorway() -> Game {
    const DOORWAYS: [i32; 2] = [1, 5];
    let mut level = level("@+...+.> ##...###", &[]);
    let guardian = Entity::new(Pos::new(2, 1), EntityKind::Monster { gives: None });
    level.entities.push(Entity { name: Some("guardian".to_owned()), ..guardian });
    level.rooms =
        [("first", 0), ("lair", 3), ("next", 6)].map(|(id, x)| Room::new(id, Pos::new(x, 0))).into();
    level.set_room_extents(|at| {
        (!DOORWAYS.contains(&at.x)).then(|| DOORWAYS.iter().filter(|&&x| x < at.x).count())
    });
    let mut game = Game::new(level, 1);
    play(&mut game, EAST, 5);
    assert_eq!(game.state.at.x, DOORWAYS[1]);
    game
}

#[test]
fn a_guardian_bars_the_next_room_except_in_walk_mode() {
    let mut game = in_a_guardians_doorway();
    assert!(!game.play(EAST) && has_said(&game, "no way on"));
    game.harmless = true;
    play(&mut game, EAST, 2);
    assert!(game.state.won);
}

#[test]
fn a_guardian_still_bars_the_way_after_a_save_in_its_doorway() {
    let game = in_a_guardians_doorway();
    let mut from_earlier_release = serde_json::to_value(game.snapshot()).unwrap();
    from_earlier_release.as_object_mut().unwrap().shift_remove("last_room").unwrap();
    for snapshot in [game.snapshot(), serde_json::from_value(from_earlier_release).unwrap()] {
        let mut resumed = Game::restore(game.level.clone(), &snapshot).unwrap();
        assert!(!resumed.play(EAST) && has_said(&resumed, "no way on"));
    }
}

#[test]
fn a_boss_does_not_forbid_the_only_way_to_itself() {
    // Another room cuts the lair in two, as a lake can.
    let mut level = level("@......>", &[("monster", "guardian", 5)]);
    level.rooms = vec![Room::new("lair", Pos::new(0, 0)), Room::new("shore", Pos::new(1, 0))];
    level.set_room_extents(|at| Some(usize::from(at.x == 1)));
    assert!(Game::new(level, 1).play(EAST));
}

#[test]
fn a_careful_bot_gets_past_a_foe_that_covers_a_narrow_ford() {
    for (name, ford) in [("bear", 1..6), ("sentry", 3..6)] {
        let mut level = paint(level("@.......>", &[("monster", name, 6)]), "shallows", true, ford);
        level.solution = Some(vec![Dir::East; 8]);
        let (mut game, mut bot) = (start(level, Mind::Hunting), Bot::new(1.0, 0));
        while bot.play(&mut game) {}
        assert!(game.state.won, "{name}: {:?}", game.log);
    }
}

#[test]
fn terrain_says_what_it_needs_and_a_flip_what_it_did() {
    let mut game = Game::new(sketch("=i@~>"), 1);
    game.play(EAST);
    game.play(WEST);
    assert!(has_said(&game, "The water needs a.") && has_said(&game, "one barrier opens"));
}

#[test]
fn a_hero_can_be_saved_while_swimming() {
    let mut game = Game::new(sketch("@a~>"), 1);
    play(&mut game, EAST, 2);
    assert_eq!(Game::restore(game.level.clone(), &game.snapshot()).unwrap().state.at.x, 2);
}
