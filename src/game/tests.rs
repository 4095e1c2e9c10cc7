use super::config::Habit;
use super::*;
use crate::base::geometry::{Dir, Pos};
use crate::level::entity::{Entity, EntityKind};
use crate::level::tests::sketch::sketch;

fn against(map: &str, name: &str, at: Pos) -> Game {
    let mut level = sketch(map);
    level
        .entities
        .push(Entity { name: Some(name.to_owned()), ..Entity::new(at, EntityKind::Monster { gives: None }) });
    Game::new(level, 1)
}

#[test]
fn there_is_a_monster_for_every_habit_and_each_behaves_in_its_own_way() {
    let common: Vec<_> =
        GameConfig::get().monster.iter().filter(|species| species.threat.is_some()).collect();
    let mut stories = std::collections::BTreeSet::new();
    for species in &common {
        let mut game = against(
            &format!("@{}>", ".".repeat(20)),
            &species.name,
            Pos::new(if species.habit == Habit::Patrol { 14 } else { 6 }, 0),
        );
        let mut turn = || (game.play(Command::Wait), game.monsters[0].at.x, game.monsters[0].struck);
        stories.insert(Vec::from_iter((0..12).map(|_| turn())));
    }
    assert_eq!((common.len(), stories.len()), (8, 8));
}

#[test]
fn a_blow_takes_a_turn_and_in_walk_mode_only_a_step() {
    let mut game = against("@..>", "zombie", Pos::new(1, 0));
    game.play(Command::Move(Dir::East));
    assert_eq!((game.state.at.x, game.monsters.len()), (0, 1));
    game.harmless = true;
    game.play(Command::Move(Dir::East));
    assert_eq!((game.state.at.x, game.monsters.len()), (1, 0));
}

#[test]
fn a_monster_never_passes_a_door_and_an_idle_hero_dies() {
    let mut game = against("@+...>", "jackal", Pos::new(4, 0));
    [Dir::East, Dir::West].into_iter().for_each(|dir| _ = game.play(Command::Move(dir)));
    (0..20).for_each(|_| _ = game.play(Command::Wait));
    assert_eq!(game.monsters[0].at.x, 2);
    game.play(Command::Move(Dir::East));
    (0..500).for_each(|_| _ = game.play(Command::Wait));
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
fn a_restored_game_goes_on_as_the_first_would() {
    let mut game = against("@kD........>", "bear", Pos::new(8, 0));
    (0..5).for_each(|_| _ = game.play(Command::Move(Dir::East)));
    let mut again = Game::restore(game.level.clone(), &game.snapshot()).unwrap();
    for game in [&mut game, &mut again] {
        (0..30).for_each(|_| _ = game.play(Command::Move(Dir::East)));
    }
    assert!(game.state.won && game.hero.damage > 0);
    assert_eq!((again.snapshot(), &again.state), (game.snapshot(), &game.state));
}
