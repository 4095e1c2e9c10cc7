//! Demands, searches and difficulty curves.

use mossgate::{Format, Recipe};
use serde_json::Value;

use crate::commands::Folder;
use crate::dungeons::assert_sound;
use crate::{dungeon, recipe};

fn json(recipe: &Recipe, seed: u64) -> Value {
    serde_json::from_slice(&recipe.generate(&seed.into()).unwrap().export(Format::Json).unwrap()).unwrap()
}

#[test]
fn demands_are_met_alike_on_any_threads() {
    let line = |jobs| {
        format!(
            "generate temple --seed 1 --count 4 --jobs {jobs} --format json --require loops>=3,solution=..300"
        )
    };
    let (status, levels, _) = Folder::new().run(&line(1));
    assert_eq!((status, &levels), (0, &Folder::new().run(&line(3)).1));
    for level in levels.lines().map(|line| mossgate::Level::parse("out", line).unwrap()) {
        assert!(level.links().len() >= level.rooms().len() + 2 && level.solution().unwrap().len() <= 300);
    }
}

#[test]
fn an_unmet_demand_is_named_with_the_nearest_miss() {
    let (status, _, said) =
        Folder::new().run("generate first --seed 1 --require rooms>=1 --require locks>50 --budget 20");
    assert!(
        status == 1
            && said.contains("none of 20 tries: `locks>50` failed, and the best had ")
            && !said.contains("rooms"),
        "{said}"
    );
    for (line, message) in [
        ("temple --require lops=2", "did you mean `loops`?"),
        ("maze --require loops=2", "no `loops` to measure"),
    ] {
        let (status, _, said) = Folder::new().run(&format!("generate {line}"));
        assert!(status == 2 && said.contains(message), "{said}");
    }
}

#[test]
fn a_search_round_a_recipe_beats_the_recipe() {
    let steps =
        |name| (0..3).map(|seed| dungeon(&recipe(name, &[]), seed).solution().unwrap().len()).sum::<usize>();
    assert!(steps("labyrinth") * 10 > steps("keep") * 13);
}

/// Equations 1 and 2, worked out afresh from the difficulties.
fn rms(result: &Value, target: fn(f64) -> f64) -> f64 {
    let values: Vec<f64> =
        result["difficulties"].as_array().unwrap().iter().map(|value| value.as_f64().unwrap()).collect();
    let (mut missed, mut total) = (0.0, 0.0);
    for x in (0..100).map(|index| f64::from(index) / 99.0) {
        let place = x * (values.len() - 1) as f64;
        let value = values[place.floor() as usize] * (1.0 - place.fract())
            + values[place.ceil() as usize] * place.fract();
        (missed, total) = (missed + (target(x) - value).powi(2), total + target(x).powi(2));
    }
    (missed / total).sqrt()
}

#[test]
fn every_method_fits_the_four_curves_and_reports_its_true_error() {
    use std::f64::consts::PI;
    let curves = [
        ("gaussian", (|x| 10.0 + 80.0 * (-(x - 0.5f64).powi(2) / 0.045).exp()) as fn(f64) -> f64),
        ("sigmoid", |x| 10.0 + 80.0 / (1.0 + (-12.0 * (x - 0.5)).exp())),
        ("inverse-sine", |x| 25.0 + 60.0 / (1.0 + 8.0 * x) + 12.0 * (6.0 * PI * x).sin()),
        ("sine-sine", |x| 50.0 + 25.0 * (2.0 * PI * x).sin() + 15.0 * (6.0 * PI * x).sin()),
    ];
    for (curve, target) in curves {
        for (method, most) in [
            ("hill", 0.015),
            ("anneal", 0.015),
            ("tabu", 0.015),
            ("genetic", 0.015),
            ("best-first", 0.015),
            ("paper", 0.1),
        ] {
            let result = json(&recipe("curve-study", &[("curve", curve), ("method", method)]), 1);
            let error = result["error"].as_f64().unwrap();
            assert!(
                error <= most && (error - rms(&result, target)).abs() < 1e-9,
                "{curve}, {method}: {error}"
            );
        }
    }
}

#[test]
fn an_ascent_follows_its_curve_with_locks_and_monsters() {
    for (name, rooms) in [
        ("ascent", 14),
        ("ascent", 24),
        ("ascent", 100),
        ("pilgrimage", 14),
        ("pilgrimage", 36),
        ("pilgrimage", 100),
    ] {
        let ascent = recipe(name, &[("curve", "10 + 80 * x"), ("rooms", &rooms.to_string())]);
        let level = dungeon(&ascent, 2);
        assert_sound(&level);
        assert!(
            rms(&json(&ascent, 2), |x| 10.0 + 80.0 * x) < 0.05
                && level.links().iter().filter(|link| link.gated).count() == 3
        );
        assert!(
            level.rooms().len().abs_diff(rooms) * 10 <= rooms,
            "{name}: {} rooms for {rooms}",
            level.rooms().len()
        );
        let things = |hard: bool| {
            let tasks = level.mission().unwrap().nodes.iter().filter(|task| (task.difficulty > 50.0) == hard);
            tasks
                .map(|task| {
                    level
                        .entities()
                        .iter()
                        .filter(|it| {
                            it.room == task.room && ["monster", "trap"].contains(&it.kind.type_name())
                        })
                        .count()
                })
                .sum::<usize>()
        };
        assert!(things(true) > things(false));
    }
}

#[test]
fn a_skirmish_front_is_fair_and_none_of_it_is_beaten() {
    for players in 2..=4 {
        let result = json(&recipe("skirmish", &[("players", &players.to_string())]), 1);
        let scores = |map: &Value| {
            map["objectives"]
                .as_object()
                .unwrap()
                .values()
                .map(|score| score.as_f64().unwrap())
                .collect::<Vec<_>>()
        };
        let front: Vec<Vec<f64>> = result["front"].as_array().unwrap().iter().map(scores).collect();
        assert!(front.len() >= 5 && result["bases"].as_array().unwrap().len() == players);
        assert!(front.iter().all(|own| own[..3].iter().all(|score| *score >= 0.6)), "{front:?}");
        assert!(
            front.iter().all(|own| front
                .iter()
                .filter(|other| other.iter().zip(own).all(|(a, b)| a >= b))
                .count()
                == 1)
        );
    }
}
