//! The commands for designers: lint, analysis, rerolls and plain maps.

use serde_json::Value;

use crate::commands::Folder;

const FIRST: &str = include_str!("../../config/recipes/first.toml");

fn json(folder: &Folder, line: &str) -> Value {
    serde_json::from_str(&folder.run(line).1).unwrap()
}

#[test]
fn check_finds_each_kind_of_slip_in_a_recipe() {
    let more = |step: &str| format!("{FIRST}{step}");
    for (text, status, complaint) in [
        (
            FIRST.replace("1:L ->> 2:C ->> 3:L", "1:goal ->> 2:C ->> 3:L"),
            0,
            "rule `choice` never fired in 40 seeds",
        ),
        (
            more("[[step]]\nuse = 'tiles'\nsequence = [{ all = '~~~~~~~~~~~~ => ............' }]"),
            0,
            "rule `~~~~~~~~~~~~ => ............` never fired",
        ),
        (FIRST.replace(", \"locate *\"", ""), 0, "the symbol `L` is left unexpanded"),
        (FIRST.replace("1:C => 1:monster", "1:C => 1:mosnter"), 0, "did you mean `monster`?"),
        (FIRST.replace(", \"rooms\"]", "]"), 2, "no shape rule for `entrance`"),
        (more("tasks.monster.holds = 'monstr'"), 0, "`monstr` does nothing; did you mean `monster`?"),
        (more("shapes.pit.map = ['###', '#,#', '###']"), 2, "no usable connector"),
        (FIRST.replace("lengthen x($challenges - 1)", "lengthen *"), 2, "rule `lengthen`: past the limit"),
    ] {
        let (actual, _, said) = Folder::new().run_with("check -", &text);
        assert!(actual == status && said.contains(complaint), "{complaint}: {actual}, {said}");
    }
}

#[test]
fn an_analysis_adds_up_and_names_the_seeds_at_its_extremes() {
    let folder = Folder::new();
    let report = json(&folder, "analyze keep --count 40 --axes solution,locks --json");
    let total =
        |counts: &Value| counts.as_array().unwrap().iter().map(|count| count.as_u64().unwrap()).sum::<u64>();
    let solution = &report["metrics"]["solution"];
    assert_eq!(total(&solution["histogram"]), 40);
    assert_eq!(report["range"]["counts"].as_array().unwrap().iter().map(total).sum::<u64>(), 40);
    let longest = json(
        &folder,
        &format!("generate keep --format json --seed {}", solution["highest"].as_str().unwrap()),
    );
    assert_eq!(longest["solution"].as_str().unwrap().len() as f64, solution["max"]);
    assert_eq!(
        report["steps"][2]["rules"]["entrance"], 40,
        "rules of attempts that fell short are not counted"
    );
    let table = folder.run("analyze keep --count 40 --csv --jobs 1").1;
    assert!(table.starts_with("result,rooms,solution,") && table.lines().count() == 41);
    assert_eq!(table, folder.run("analyze keep --count 40 --csv --jobs 3").1);
    folder.run("analyze first --count 9 -o range.png");
    assert!(std::fs::read(folder.0.path().join("range.png")).unwrap().starts_with(b"\x89PNG"));
}

#[test]
fn retries_are_counted_by_cause() {
    let (_, text, _) = Folder::new().run_with("analyze - --count 20", &format!("{FIRST}fill = 0.42"));
    assert!(text.contains("step 2 (`shape`): less than 42% of the map is walkable"), "{text}");
}

#[test]
fn a_folder_of_levels_is_analysed() {
    let folder = Folder::new();
    folder.run("generate cyclic --seed 1 --count 12 --format toml -o many");
    insta::assert_snapshot!(folder.run("analyze many").1);
}

#[test]
fn a_reroll_is_recorded_and_keeps_the_mission() {
    let folder = Folder::new();
    let [first, second] =
        ["", "--layout 2"].map(|more| json(&folder, &format!("generate keep --seed 1 --format json {more}")));
    assert!(first["mission"] == second["mission"] && first["map"] != second["map"] && second["layout"] == 2);
    assert!(folder.run("generate first --decoration 1").2.contains("`first` has no decoration to reroll"));
}

#[test]
fn a_plain_map_is_checked_and_a_picture_with_locks_is_refused() {
    let folder = Folder::new();
    for (map, status, words) in [
        ("#######\n#@.+.>#\n####\n", 0, "won in 4 steps"),
        ("  #####\n  #<$>#\n  #####", 0, "won in 2 steps"),
        ("#####\n#@#>#\n#####\n", 1, "unwinnable"),
        ("#####\n#@..#\n#####\n", 2, "the level has no goal"),
        (&folder.run("generate temple --seed 1").1, 2, "save the level as TOML"),
        ("XXXXX\nX@.>X\nXXXXX\n", 2, "cannot read `X` in a plain map: it is no terrain"),
        ("-----\n|@.>|\n-----\n", 2, "walls are `#`"),
        ("#######\n#a@.A>#\n#######\n", 2, "lost which key fits which lock"),
    ] {
        let (actual, output, said) = folder.run_with("check -", map);
        assert!(actual == status && (output.clone() + &said).contains(words), "{map}{output}{said}");
    }
}

#[test]
fn completions_and_examples_are_printed() {
    let folder = Folder::new();
    for shell in ["bash", "zsh", "fish"] {
        assert!(
            ["analyze", "mario-ai", "gauntlet"]
                .iter()
                .all(|word| folder.run(&format!("completions {shell}")).1.contains(word))
        );
    }
    assert!(folder.run("generate --help").1.contains("mossgate generate keep -o keep.tmx"));
    assert!(folder.run("config").1.contains("[colours]"));
}
