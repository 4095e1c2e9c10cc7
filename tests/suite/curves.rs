//! Difficulty curves.

use std::collections::BTreeSet;
use std::f64::consts::PI;
use std::ops::ControlFlow;

use mossgate::{Format, Level, Recipe, Task};
use serde_json::Value;

use crate::dungeons::assert_sound;
use crate::{count_gated_links, dungeon, export, export_text, generate, generate_json, items, recipe};

/// The difficulty wanted at each point from 0 to 1.
type TargetCurve = fn(f64) -> f64;

/// Equations 1 and 2, worked out afresh from the difficulties: the RMS distance from the target at 100
/// points, as a share of the target's own RMS.
fn curve_error(result: &Value, target: TargetCurve) -> f64 {
    let difficulties: Vec<f64> =
        items(&result["difficulties"]).iter().map(|value| value.as_f64().unwrap()).collect();
    let mut squared_misses = 0.0;
    let mut squared_targets = 0.0;
    for index in 0..100 {
        let x = f64::from(index) / 99.0;
        let place = x * (difficulties.len() - 1) as f64;
        let before = difficulties[place.floor() as usize];
        let after = difficulties[place.ceil() as usize];
        let actual = before * (1.0 - place.fract()) + after * place.fract();
        squared_misses += (target(x) - actual).powi(2);
        squared_targets += target(x).powi(2);
    }
    (squared_misses / squared_targets).sqrt()
}

#[test]
fn every_method_fits_the_four_curves_and_reports_its_true_error() {
    let curves: [(&str, TargetCurve); 4] = [
        ("gaussian", |x| 10.0 + 80.0 * (-(x - 0.5).powi(2) / 0.045).exp()),
        ("sigmoid", |x| 10.0 + 80.0 / (1.0 + (-12.0 * (x - 0.5)).exp())),
        ("inverse-sine", |x| 25.0 + 60.0 / (1.0 + 8.0 * x) + 12.0 * (6.0 * PI * x).sin()),
        ("sine-sine", |x| 50.0 + 25.0 * (2.0 * PI * x).sin() + 15.0 * (6.0 * PI * x).sin()),
    ];
    for (curve, target) in curves {
        for (method, max_error) in [
            ("hill", 0.02),
            ("anneal", 0.02),
            ("tabu", 0.02),
            ("genetic", 0.02),
            ("best-first", 0.02),
            ("paper", 0.2),
        ] {
            let result = generate_json(
                &recipe("curve-study", &[("curve", curve), ("method", method), ("budget", "4000")]),
                1,
            );
            let reported = result["error"].as_f64().unwrap();
            assert!(reported <= max_error, "{curve}, {method}: {reported}");
            assert!((reported - curve_error(&result, target)).abs() < 1e-9, "{curve}, {method}: {reported}");
        }
    }
}

/// The monsters and traps in the rooms of `tasks`.
fn count_threats(level: &Level, tasks: &[&Task]) -> usize {
    let mut count = 0;
    for entity in level.entities() {
        if matches!(entity.kind.type_name(), "monster" | "trap") {
            count += tasks.iter().filter(|task| task.room == entity.room).count();
        }
    }
    count
}

#[test]
fn an_ascent_follows_its_curve_with_locks_and_monsters() {
    for (name, sizes) in [("ascent", [14, 24, 100]), ("pilgrimage", [14, 36, 100])] {
        for rooms in sizes {
            let ascent = recipe(name, &[("curve", "10 + 80 * x"), ("rooms", &rooms.to_string())]);
            let level = dungeon(&ascent, 2);
            assert_sound(&level);
            assert!(curve_error(&generate_json(&ascent, 2), |x| 10.0 + 80.0 * x) < 0.05);
            assert_eq!(count_gated_links(&level), 3);
            let made = level.rooms().len();
            assert!(made.abs_diff(rooms) * 10 <= rooms, "{name}: {made} rooms for {rooms}");

            let tasks = &level.mission().unwrap().nodes;
            let (hard, easy): (Vec<_>, Vec<_>) = tasks.iter().partition(|task| task.difficulty > 50.0);
            assert!(count_threats(&level, &hard) > count_threats(&level, &easy));
        }
    }
}

#[test]
fn on_the_papers_own_grammar_hill_climbing_beats_it_and_both_beat_chance() {
    let total_error = |method| {
        let study = recipe("curve-study", &[("literal", "true"), ("curve", "sine-sine"), ("method", method)]);
        (0..3).map(|seed| generate_json(&study, seed)["error"].as_f64().unwrap()).sum::<f64>()
    };
    let [hill, paper, random] = ["hill", "paper", "random"].map(total_error);
    assert!(hill < 0.6 * paper && paper < 0.6 * random, "{hill} {paper} {random}");
}

#[test]
fn seeds_give_different_missions() {
    let study = recipe("curve-study", &[("curve", "sigmoid"), ("budget", "1000")]);
    let results: Vec<Value> =
        (0..21).map(|seed| generate_json(&study, seed)["difficulties"].clone()).collect();
    assert_eq!(results.iter().map(Value::to_string).collect::<BTreeSet<_>>().len(), 21);
    assert!(results.iter().map(|result| items(result).len()).collect::<BTreeSet<_>>().len() >= 8);
}

fn paper_with(keys: &str) -> Recipe {
    let text = format!(
        "format = 1\n[[step]]\nuse = 'curve'\naxiom = 'entrance N N N N goal'\ncurve = 'ramp'\nmethod = 'paper'\n\
         rules.N = 'task:1..100 | task:1..100 N'\n{keys}"
    );
    Recipe::from_toml("own.toml", &text).unwrap()
}

fn count_evaluations(recipe: &Recipe) -> usize {
    let mut done = 0;
    let count = |progress: &mossgate::GenerationProgress| {
        done = progress.search.map_or(done, |search| search.done);
        ControlFlow::Continue(())
    };
    recipe.generate_with_progress(&1.into(), count).unwrap();
    done
}

#[test]
fn the_papers_algorithm_stops_by_each_of_its_rules_and_minds_the_size() {
    assert_eq!(count_evaluations(&paper_with("budget = 700")), 700);
    let patient = count_evaluations(&paper_with("population = 20\npatience = 30"));
    let hasty = count_evaluations(&paper_with("population = 20\npatience = 3"));
    assert!(60 < hasty && hasty < patient && patient < 20_000, "{hasty} {patient}");

    let good_enough = paper_with("enough = 0.1");
    assert!(count_evaluations(&good_enough) < 20_000);
    assert!(generate_json(&good_enough, 1)["error"].as_f64().unwrap() <= 0.1);
    assert_eq!(items(&generate_json(&paper_with("budget = 5000\nsize = 14"), 1)["difficulties"]).len(), 12);
}

#[test]
fn a_fit_is_plotted_with_its_target_and_the_first_fit() {
    let mission = generate(&paper_with("budget = 2000"), 1);
    let text = export_text(&mission, Format::Ascii);
    insta::assert_snapshot!(text.lines().take(14).collect::<Vec<_>>().join("\n"));
    assert!(
        ["first fit", "target", "last fit"]
            .iter()
            .all(|name| export_text(&mission, Format::Svg).contains(name))
    );
}

#[test]
fn combat_and_traps_each_follow_their_own_curve() {
    let crucible = recipe("crucible", &[("combat", "5, 90"), ("traps", "70, 1, 1")]);
    // By half of the level, the monsters and the traps.
    let mut counts = [[0; 2]; 2];
    for seed in 0..4 {
        let level = dungeon(&crucible, seed);
        assert_sound(&level);
        let json = export(&level, Format::Json);
        assert_eq!(export(&Level::parse("level", &json).unwrap(), Format::Json), json);
        let tasks = &level.mission().unwrap().nodes;
        let middle = tasks.iter().filter_map(|task| task.order).count() / 2;
        for entity in level.entities() {
            let order = tasks.iter().find(|task| task.room == entity.room).and_then(|task| task.order);
            let kind = ["monster", "trap"].iter().position(|&name| name == entity.kind.type_name());
            if let (Some(order), Some(kind)) = (order, kind) {
                counts[usize::from(order >= middle)][kind] += 1;
            }
        }
    }
    let [[early_monsters, early_traps], [late_monsters, late_traps]] = counts;
    assert!(late_monsters * 2 > early_monsters * 3 && early_traps > 4 * late_traps, "{counts:?}");
}
