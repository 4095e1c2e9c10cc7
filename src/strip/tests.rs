use super::compression::compression_distance;
use super::level::Strip;
use super::physics::{Course, Fate, StripInput, TILE, World};
use crate::base::verdict::Verdict;

/// `rows` stand on the bottom of a tall empty strip.
fn course(rows: &[&str]) -> Course {
    Course::new(Strip::from_rows(&[&["-"; 10][..], rows].concat()).unwrap())
}

/// The world after each tick.
fn play(course: &Course, inputs: &str) -> Vec<World> {
    let mut world = course.begin();
    let mut worlds = Vec::new();
    for input in StripInput::parse(inputs).unwrap() {
        course.step(&mut world, input);
        worlds.push(world.clone());
    }
    worlds
}

#[test]
fn speeds_and_jumps_are_those_of_the_measured_engine() {
    let flat = course(&[&"X".repeat(90)]);
    let tiles = |length: i32| (f64::from(length) / f64::from(TILE) * 100.0).round() / 100.0;
    let speed = |input: &str| {
        let worlds = play(&flat, &input.repeat(60));
        tiles(worlds[59].player.at.x - worlds[58].player.at.x)
    };
    assert_eq!((speed("2"), speed("a")), (0.34, 0.68));
    let rise = |worlds: &[World]| {
        tiles(flat.begin().player.at.y - worlds.iter().map(|world| world.player.at.y).min().unwrap())
    };
    let (full, tap) = (play(&flat, &"4".repeat(30)), play(&flat, "40000000000"));
    assert_eq!(
        (rise(&full), rise(&tap), full.iter().find(|world| world.player.grounded).map(|world| world.tick)),
        (4.15, 1.63, Some(16))
    );
}

/// Whether some take-off, at any tick of any run-up, wins.
fn clears(obstacle: impl Fn(&str, &str) -> Course, held: u8) -> bool {
    (20..36).any(|run_up| {
        let course = obstacle(&"X".repeat(run_up), &"-".repeat(run_up));
        (20..110).any(|take_off| {
            course
                .replay(
                    &[vec![StripInput(held); take_off], vec![StripInput(held | StripInput::JUMP); 60]]
                        .concat(),
                )
                .fate
                == Fate::Won
        })
    })
}

#[test]
fn it_clears_the_walls_and_gaps_that_the_engine_does_and_no_more() {
    let gap =
        |width: usize| move |ground: &str, _: &str| course(&[&format!("{ground}{}XXXX", "-".repeat(width))]);
    let wall = |height: usize| {
        move |ground: &str, air: &str| {
            course(&[vec![&*format!("{air}X"); height], vec![&format!("{ground}XXXX")]].concat())
        }
    };
    let (walk, run) = (StripInput::RIGHT, StripInput::RIGHT | StripInput::RUN);
    assert_eq!(
        [clears(gap(5), walk), clears(gap(6), walk), clears(gap(11), run), clears(gap(12), run)],
        [true, false, true, false]
    );
    assert_eq!([clears(wall(4), run), clears(wall(5), run)], [true, false]);
    let verdict = |course: Course| course.prove().verdict;
    let (ground, air) = ("X".repeat(20), "-".repeat(20));
    assert_eq!([verdict(gap(10)(&ground, "")), verdict(wall(4)(&ground, &air))], [Verdict::Playable; 2]);
    assert_eq!([verdict(gap(13)(&ground, "")), verdict(wall(5)(&ground, &air))], [Verdict::Unwinnable; 2]);
}

#[test]
fn an_enemy_is_a_way_over_a_wall_so_such_a_wall_is_never_called_impossible() {
    let wall = "-----------------X";
    let course = course(&[wall, wall, wall, wall, "M-----------g----X", "XXXXXXXXXXXXXXXXXXXX"]);
    let proof = course.prove();
    assert_ne!(proof.verdict, Verdict::Unwinnable);
    assert!(proof.solution.is_none_or(|inputs| course.replay(&inputs).fate == Fate::Won));
}

#[test]
fn ledges_boxes_and_power_ups() {
    let jump = "44444444".to_owned() + &"0".repeat(60);
    let end = |rows: &[&str]| play(&course(rows), &jump).pop().unwrap();
    assert_eq!(end(&["%-", "--", "M-", "XXX"]).player.at.y, 10 * TILE);
    assert_eq!((end(&["Q-", "o-", "M-", "XXX"]).coins, end(&["2-", "--", "M-", "XXX"]).coins), (2, 1));
    assert!(end(&["--X", "@-X", "--X", "M-X", "XXXX"]).is_big());
}

#[test]
fn enemies_kill_unless_stomped_and_a_shell_slides_when_kicked() {
    let fate = |rows: &[&str]| play(&course(rows), &"0".repeat(200)).pop().unwrap().fate;
    assert_eq!(
        [fate(&["M--g", "XXXXX"]), fate(&["M-----*", "XXXXXXXX"]), fate(&["M", "-", "y", "XX"])],
        [Fate::Dead; 3]
    );
    assert_eq!(fate(&["M", "-", "g", "XX"]), Fate::Playing);
    assert_eq!(fate(&["-M-", "TT-", "TTX"]), Fate::Dead);
    let worlds = play(&course(&["-M", "--", "-k---------g-g", &"X".repeat(60)]), &"0".repeat(50));
    assert!(worlds.iter().any(|world| world.actors.iter().any(|actor| actor.is_sliding_shell())));
}

#[test]
fn a_hazard_is_counted_in_its_own_column_and_a_ledge_closes_a_gap() {
    let strip = course(&["-g---%--*", "XX---|-XX"]).strip;
    assert_eq!(
        super::measure::hazards(&strip.map),
        [0.0, 250.0, 300.0, 100.0, 100.0, 0.0, 300.0, 0.0, 400.0]
    );
}

#[test]
fn measures_follow_their_definitions() {
    let (flat, bumpy) =
        (course(&[&"X".repeat(10)]).strip, course(&["-%%-g-@---", "----------", "XXXX--XXXX"]).strip);
    assert_eq!((flat.linearity(), flat.leniency(), flat.density()), (1.0, 0.0, 1.0));
    assert!(bumpy.linearity() < 0.6 && bumpy.leniency() == -15.0 && bumpy.density() == 1.1);
    assert!(compression_distance(&bumpy.map, &bumpy.map) < compression_distance(&bumpy.map, &flat.map));
}
