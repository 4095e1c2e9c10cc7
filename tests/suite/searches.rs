//! Requirements, preferences and searches.

use mossgate::{Level, Recipe};
use serde_json::Value;

use crate::folder::Folder;
use crate::{dungeon, generate_json, items, recipe, sweep};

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

#[test]
fn tabu_search_makes_a_longer_keep_than_random_search() {
    let total_steps = |method: &str| {
        let search = format!("search = {{ method = '{method}', budget = 200, maximise = 'solution' }}");
        let text = format!("format = 1\nfrom = 'keep'\n{search}");
        let recipe = Recipe::from_toml("own.toml", &text).unwrap();
        (0..2).map(|seed| dungeon(&recipe, seed).solution().unwrap().len()).sum::<usize>()
    };
    let (tabu, random) = (total_steps("tabu"), total_steps("random"));
    assert!(tabu * 100 >= random * 115, "{tabu} against {random}");
}

#[test]
fn a_swarm_is_refused_where_genomes_are_not_numbers() {
    let text = "format = 1\nfrom = 'first'\nsearch = { method = 'swarm', maximise = 'solution' }";
    assert!(Recipe::from_toml("own.toml", text).unwrap_err().message().contains("genomes that are numbers"));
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
