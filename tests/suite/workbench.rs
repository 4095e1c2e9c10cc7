//! The commands for designers: lint, analysis, rerolls and plain maps.

use std::fs;

use serde_json::Value;

use crate::folder::Folder;
use crate::{items, parse_json};

/// The built-in recipe `first`. Keys that are added to its text go into its last step.
const FIRST: &str = include_str!("../../config/recipes/first.toml");

fn run_for_json(folder: &Folder, line: &str) -> Value {
    parse_json(&folder.run(line).stdout)
}

fn first_followed_by(text: &str) -> String {
    format!("{FIRST}{text}")
}

#[test]
fn check_finds_each_kind_of_slip_in_a_recipe() {
    let warnings = [
        (
            FIRST.replace("1:L ->> 2:C ->> 3:L", "1:goal ->> 2:C ->> 3:L"),
            "rule `choice` never fired in 40 seeds",
        ),
        (
            first_followed_by(
                "[[step]]\nuse = 'tiles'\nsequence = [{ all = '~~~~~~~~~~~~ => ............' }]",
            ),
            "rule `~~~~~~~~~~~~ => ............` never fired",
        ),
        (FIRST.replace(", \"locate *\"", ""), "the symbol `L` is left unexpanded"),
        (FIRST.replace("1:C => 1:monster", "1:C => 1:mosnter"), "did you mean `monster`?"),
        (
            first_followed_by("tasks.monster.holds = 'monstr'"),
            "`monstr` does nothing; did you mean `monster`?",
        ),
    ];
    for (text, warning) in warnings {
        let check = Folder::new().run_with("check -", &text);
        check.assert_succeeded();
        assert!(check.stderr.contains(warning), "{warning}: {}", check.stderr);
    }

    let errors = [
        (FIRST.replace(", \"rooms\"]", "]"), "no shape rule for `entrance`"),
        (first_followed_by("shapes.pit.map = ['###', '#,#', '###']"), "no usable connector"),
        (FIRST.replace("lengthen x($challenges - 1)", "lengthen *"), "rule `lengthen`: past the limit"),
    ];
    for (text, error) in errors {
        Folder::new().run_with("check -", &text).assert_refused(error);
    }
}

fn sum_of_counts(list: &Value) -> u64 {
    items(list).iter().map(|count| count.as_u64().unwrap()).sum()
}

#[test]
fn an_analysis_adds_up_and_names_the_seeds_at_its_extremes() {
    let folder = Folder::new();
    let report = run_for_json(&folder, "analyze keep --count 40 --axes solution,locks --json");
    let solution = &report["metrics"]["solution"];
    assert_eq!(sum_of_counts(&solution["histogram"]), 40);
    assert_eq!(items(&report["range"]["counts"]).iter().map(sum_of_counts).sum::<u64>(), 40);
    let entrances = &report["steps"][2]["rules"]["entrance"];
    assert_eq!(*entrances, 40, "rules of attempts that fell short are not counted");

    let seed = solution["highest"].as_str().unwrap();
    let longest = run_for_json(&folder, &format!("generate keep --format json --seed {seed}"));
    assert_eq!(longest["solution"].as_str().unwrap().len() as f64, solution["max"]);

    let table = folder.run("analyze keep --count 40 --csv --jobs 1").stdout;
    assert!(table.starts_with("result,rooms,solution,"));
    assert_eq!(table.lines().count(), 41);
    assert_eq!(table, folder.run("analyze keep --count 40 --csv --jobs 3").stdout);

    folder.run("analyze first --count 9 -o range.png");
    assert!(fs::read(folder.path("range.png")).unwrap().starts_with(b"\x89PNG"));
}

#[test]
fn retries_are_counted_by_cause() {
    let report = Folder::new().run_with("analyze - --count 20", &first_followed_by("fill = 0.42")).stdout;
    assert!(report.contains("step 2 (`shape`): less than 42% of the map is walkable"), "{report}");
}

#[test]
fn a_folder_of_levels_is_analysed() {
    let folder = Folder::new();
    folder.run("generate cyclic --seed 1 --count 12 --format toml -o many");
    insta::assert_snapshot!(folder.run("analyze many").stdout);
}

#[test]
fn a_reroll_is_recorded_and_keeps_the_mission() {
    let folder = Folder::new();
    let original = run_for_json(&folder, "generate keep --seed 1 --format json");
    let rerolled = run_for_json(&folder, "generate keep --seed 1 --format json --layout 2");
    assert_eq!(rerolled["mission"], original["mission"]);
    assert_ne!(rerolled["map"], original["map"]);
    assert_eq!(rerolled["layout"], 2);

    let output = folder.run("generate first --decoration 1");
    assert!(output.stderr.contains("`first` has no decoration to reroll"));
}

#[test]
fn a_plain_map_is_checked_and_a_picture_with_locks_is_refused() {
    let folder = Folder::new();
    let temple = folder.run("generate temple --seed 1").stdout;
    for (map, status, words) in [
        ("#######\n#@.+.>#\n####\n", 0, "won in 4 steps"),
        ("  #####\n  #<$>#\n  #####", 0, "won in 2 steps"),
        ("#####\n#@#>#\n#####\n", 1, "unwinnable"),
        ("#####\n#@..#\n#####\n", 2, "the level has no goal"),
        (&temple, 2, "save the level as TOML"),
        ("XXXXX\nX@.>X\nXXXXX\n", 0, "read `X` as wall"),
        ("#####\n#@X>#\n#####\n", 2, "cannot read `X` in a plain map: it is no terrain"),
        ("-----\n|@.>|\n-----\n", 0, "read `-` `|` as wall"),
        ("#######\n#a@.A>#\n#######\n", 2, "lost which key fits which lock"),
    ] {
        let check = folder.run_with("check -", map);
        let printed = check.stdout + &check.stderr;
        assert_eq!(check.status, status, "{map}{printed}");
        assert!(printed.contains(words), "{map}{printed}");
    }
}

#[test]
fn completions_and_examples_are_printed() {
    let folder = Folder::new();
    for shell in ["bash", "zsh", "fish"] {
        let script = folder.run(&format!("completions {shell}")).stdout;
        for word in ["analyze", "mario-ai", "gauntlet"] {
            assert!(script.contains(word), "{shell} does not complete `{word}`");
        }
    }
    assert!(folder.run("generate --help").stdout.contains("mossgate generate keep -o keep.tmx"));
    assert!(folder.run("config").stdout.contains("[colours]"));
}
