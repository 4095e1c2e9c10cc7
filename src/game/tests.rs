use super::config::{Habit, Movement};
use super::*;
use crate::base::geometry::{Dir, Pos};
use crate::level::entity::{Entity, EntityKind};
use crate::level::tests::sketch::sketch;

fn game_with_monster(map: &str, name: &str, at: Pos) -> Game {
    let mut level = sketch(map);
    level
        .entities
        .push(Entity { name: Some(name.to_owned()), ..Entity::new(at, EntityKind::Monster { gives: None }) });
    Game::new(level, 1)
}

fn repeat(game: &mut Game, command: Command, times: usize) {
    for _ in 0..times {
        game.play(command);
    }
}

#[test]
fn there_is_a_monster_for_every_habit_and_each_behaves_in_its_own_way() {
    let common: Vec<_> = GameConfig::get()
        .monster
        .iter()
        .filter(|species| !species.is_boss() && species.moves != Movement::Swim)
        .collect();
    let mut histories = std::collections::BTreeSet::new();
    for species in &common {
        let mut game = game_with_monster(
            &format!("@{}>", ".".repeat(20)),
            &species.name,
            Pos::new(if species.habit == Habit::Patrol { 14 } else { 6 }, 0),
        );
        if species.habit != Habit::Patrol && species.habit != Habit::Lurk {
            game.monsters[0].rouse();
        }
        let mut history = Vec::new();
        for _ in 0..12 {
            game.play(Command::Wait);
            history.push((game.monsters[0].at.x, game.monsters[0].just_attacked));
        }
        histories.insert(history);
    }
    assert_eq!((common.len(), histories.len()), (9, 9));
}

#[test]
fn a_blow_takes_a_turn_and_in_walk_mode_only_a_step() {
    let mut game = game_with_monster("@..>", "bear", Pos::new(1, 0));
    game.play(Command::Move(Dir::East));
    assert_eq!((game.state.at.x, game.monsters.len()), (0, 1));
    game.harmless = true;
    game.play(Command::Move(Dir::East));
    assert_eq!((game.state.at.x, game.monsters.len()), (1, 0));
}

#[test]
fn a_monster_follows_through_an_open_door_and_an_idle_hero_dies() {
    let mut game = game_with_monster("@+...>", "jackal", Pos::new(4, 0));
    game.monsters[0].rouse();
    repeat(&mut game, Command::Wait, 3);
    assert_eq!(game.monsters[0].at.x, 4);
    game.play(Command::Move(Dir::East));
    game.play(Command::Move(Dir::West));
    game.play(Command::Wait);
    assert_eq!(game.monsters[0].at.x, 1);
    repeat(&mut game, Command::Wait, 500);
    assert!(game.hero.health == 0 && game.log.last().unwrap().1.ends_with("You die."));
}

#[test]
fn exploring_takes_all_that_is_safe_and_spends_nothing() {
    let mut game = Game::new(sketch("$.+.@.a.A$k.D$>"), 1);
    while let Some(dir) = game.next_move(TravelGoal::Explore, false) {
        assert!(game.play(Command::Move(dir)) && game.hero.turns < 100);
    }
    assert_eq!(game.log.iter().filter(|(_, words)| words.contains("gold")).count(), 2);
    assert_eq!(game.state.inventory.held, [1, 1]);
    assert_eq!(game.next_move(TravelGoal::GoTo(Pos::new(12, 0)), false), Some(Dir::East));
}

#[test]
fn travel_finds_its_first_move_through_stairs() {
    let game = Game::new(sketch(".@1#1...>"), 1);
    assert_eq!(game.next_move(TravelGoal::GoTo(Pos::new(7, 0)), true), Some(Dir::East));
    assert_eq!(game.next_move(TravelGoal::GoTo(Pos::new(1, 0)), true), None);
}

#[test]
fn a_restored_game_goes_on_as_the_first_would() {
    let mut game = game_with_monster("@kD........>", "bear", Pos::new(8, 0));
    repeat(&mut game, Command::Move(Dir::East), 5);
    let mut again = Game::restore(game.level.clone(), &game.snapshot()).unwrap();
    for game in [&mut game, &mut again] {
        repeat(game, Command::Move(Dir::East), 30);
    }
    assert!(game.state.won && game.hero.damage > 0);
    assert_eq!((again.snapshot(), &again.state), (game.snapshot(), &game.state));
}
