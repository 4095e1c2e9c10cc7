//! Requirements, searches and difficulty curves.

use std::f64::consts::PI;

use mossgate::{Level, Recipe, Task};
use serde_json::Value;

use crate::dungeons::assert_sound;
use crate::folder::Folder;
use crate::{count_gated_links, dungeon, generate_json, items, recipe, sweep};

#[test]
fn requirements_are_met_alike_on_any_threads() {
    let folder = Folder::new();
    let line = "generate temple --seed 1 --count 4 --format json --require loops>=3,solution=..300";
    let output = folder.run(&format!("{line} --jobs 1"));
    output.assert_succeeded();
    assert_eq!(output.stdout, folder.run(&format!("{line} --jobs 3")).stdout);
    for json in output.stdout.lines() {
        let level = Level::parse("out", json).unwrap();
        let loops = level.links().len() + 1 - level.rooms().len();
        assert!(loops >= 3);
        assert!(level.solution().unwrap().len() <= 300);
    }
}

#[test]
fn an_unmet_demand_is_named_with_the_nearest_miss() {
    let folder = Folder::new();
    let output = folder.run("generate first --seed 1 --require rooms>=1 --require locks>50 --budget 20");
    assert_eq!(output.status, 1, "{output:?}");
    assert!(output.stderr.contains("none of 20 tries: `locks>50` failed, and the best had "), "{output:?}");
    assert!(!output.stderr.contains("rooms"), "{output:?}");

    folder.run("generate temple --require lops=2").assert_refused("did you mean `loops`?");
    folder.run("generate maze --require loops=2").assert_refused("no `loops` to measure");
}

/// `first` with more tables, as a recipe of a user's.
fn first_with(tables: &str) -> Recipe {
    let text = format!("format = 1\nfrom = 'first'\nparams.least = {{ default = 1 }}\n{tables}");
    Recipe::from_toml("own.toml", &text).unwrap()
}

fn solution_lengths(recipe: &Recipe) -> Vec<usize> {
    (0..20).map(|seed| dungeon(recipe, seed).solution().unwrap().len()).collect()
}

#[test]
fn a_preference_passes_over_only_the_results_that_lack_it() {
    let plain = solution_lengths(&first_with(""));
    let mut sorted = plain.clone();
    sorted.sort_unstable();
    let least = sorted[5];
    // The bound is a formula, with a parameter in it.
    let preferred = solution_lengths(&first_with(&format!("prefer.solution = '>= {least} * $least'")));
    assert_ne!(preferred, plain);
    for (plain, preferred) in plain.into_iter().zip(preferred) {
        assert!(if plain >= least { preferred == plain } else { preferred >= least }, "{plain} {preferred}");
    }
}

#[test]
fn a_preference_that_cannot_be_met_gives_the_nearest_result() {
    let plain = solution_lengths(&first_with(""));
    let nearest = solution_lengths(&first_with("prefer.solution = '>= 100000'"));
    assert!(nearest.iter().zip(&plain).all(|(nearest, plain)| nearest >= plain));
    assert!(nearest.iter().sum::<usize>() > plain.iter().sum());
}

#[test]
fn no_cyclic_level_is_won_in_under_a_hundred_moves() {
    let cyclic = recipe("cyclic", &[("rooms", "25")]);
    for seed in 0..sweep() / 4 {
        assert!(dungeon(&cyclic, seed).solution().unwrap().len() >= 100, "{seed}");
    }
}

/// The mean length of the solutions of a recipe's first few seeds.
fn mean_steps(name: &str, seeds: u64) -> usize {
    let recipe = recipe(name, &[]);
    (0..seeds).map(|seed| dungeon(&recipe, seed).solution().unwrap().len()).sum::<usize>() / seeds as usize
}

#[test]
fn a_search_round_a_recipe_beats_the_recipe() {
    // `labyrinth` searches `keep` for long solutions, and must find them 30% longer.
    assert!(mean_steps("labyrinth", 3) * 10 > mean_steps("keep", 30) * 13);
}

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
            ("hill", 0.015),
            ("anneal", 0.015),
            ("tabu", 0.015),
            ("genetic", 0.015),
            ("best-first", 0.015),
            ("paper", 0.1),
        ] {
            let result = generate_json(&recipe("curve-study", &[("curve", curve), ("method", method)]), 1);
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

fn objective_scores(map: &Value) -> Vec<f64> {
    map["objectives"].as_object().unwrap().values().map(|score| score.as_f64().unwrap()).collect()
}

fn is_at_least_as_good(scores: &[f64], rival_scores: &[f64]) -> bool {
    scores.iter().zip(rival_scores).all(|(score, rival_score)| score >= rival_score)
}

#[test]
fn a_skirmish_front_is_fair_and_none_of_it_is_beaten() {
    for players in 2..=4 {
        let result = generate_json(&recipe("skirmish", &[("players", &players.to_string())]), 1);
        assert_eq!(items(&result["bases"]).len(), players);
        let front: Vec<Vec<f64>> = items(&result["front"]).iter().map(objective_scores).collect();
        assert!(front.len() >= 5);
        let end =
            |name: &str| &result["front"][result["ends"][name].as_u64().unwrap() as usize]["objectives"];
        let gap =
            |name: &str, other: &str| end(name)[name].as_f64().unwrap() - end(other)[name].as_f64().unwrap();
        assert!(gap("chokepoints", "flanking") > 0.2 && gap("flanking", "chokepoints") > 0.2, "{front:?}");
        for scores in &front {
            assert!(scores[2] >= 0.9, "the resources are not balanced: {front:?}");
            // The only map that is as good in every way is itself.
            assert_eq!(front.iter().filter(|other| is_at_least_as_good(other, scores)).count(), 1);
        }
    }
}
