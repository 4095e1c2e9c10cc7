//! The commands, run as a user runs them, in an empty folder.

use std::io::Read;
use std::process::{Command, Stdio};

use crate::folder::{Folder, PROGRAM};
use crate::{items, parse_json};

const SOFTLOCK: &str = include_str!("../cases/wasted-small-key.toml");

#[test]
fn a_batch_is_the_same_on_any_threads_and_can_be_piped_to_check() {
    let folder = Folder::new();
    let batch = "generate keep --seed 5 --count 70 --format json";
    let levels = folder.run(&format!("{batch} --jobs 1")).stdout;
    assert_eq!(levels, folder.run(&format!("{batch} --jobs 3")).stdout);

    let third_alone = folder.run("generate keep --seed 7 --format json").stdout;
    assert_eq!(levels.lines().nth(2), third_alone.lines().next());

    let check = folder.run_with("check - --json", &levels);
    check.assert_succeeded();
    assert_eq!(check.stdout.matches(r#""verdict":"playable""#).count(), 70);
}

#[test]
fn a_random_seed_is_shown_and_makes_the_same_level_again() {
    let folder = Folder::new();
    let first = folder.run("generate temple");
    // Standard error reads `seed 123`.
    let again = folder.run(&format!("generate temple --{}", first.stderr));
    assert_eq!(again.stdout, first.stdout);
}

#[test]
fn the_extension_picks_the_format_and_a_count_makes_a_folder() {
    let folder = Folder::new();
    folder.run("generate first --seed moss -o a.JSON");
    folder.run("generate a.JSON -o a.toml");
    assert_eq!(folder.run("generate a.toml --format json").stdout, folder.read("a.JSON"));
    folder.run("generate first --seed 1 --count 2 --set challenges=1 --format dot -o many");
    insta::assert_snapshot!(folder.read("many/first-2.dot"));
}

#[test]
fn a_softlock_fails_the_check_and_is_still_converted() {
    let folder = Folder::new();
    let check = folder.run_with("check - --json", SOFTLOCK);
    let report = parse_json(&check.stdout);
    assert_eq!(check.status, 1);
    assert_eq!(report["verdict"], "softlock");
    assert_eq!(report["trap"], "EWWW");

    let converted = folder.run_with("generate - --format toml", SOFTLOCK);
    assert_eq!(converted.status, 1);
    assert!(converted.stdout.contains("solution = \"EEEE\""));

    assert!(folder.run_with("check - --proof-budget 1", SOFTLOCK).stdout.contains("unknown"));
}

#[test]
fn bad_input_is_status_2_with_advice() {
    for (line, advice) in [
        ("generate temple --set roms=9", "unknown parameter `roms`; did you mean `rooms`?"),
        ("generate temple --set rooms=4", "from 5 to 1000"),
        ("generate tempel", "did you mean `temple`?"),
        ("generate temple --format jsno", "did you mean `json`?"),
        ("generate temple -o a.gif", "no format has the extension `gif`"),
        ("check nowhere.toml", "cannot read nowhere.toml"),
        ("check -", "stdin is empty"),
        ("", "mossgate generate temple"),
    ] {
        let output = Folder::new().run(line);
        output.assert_refused(advice);
        assert_eq!(output.stdout, "", "{line}");
    }
}

#[test]
fn new_copies_a_recipe_that_runs_and_never_overwrites() {
    let folder = Folder::new();
    folder.run("new mine --from keep").assert_succeeded();
    assert_eq!(folder.run("new mine").status, 2);
    let original = folder.run("generate keep --seed 1").stdout;
    assert_eq!(folder.run("generate mine.toml --seed 1").stdout, original.replace("keep,", "mine,"));
}

#[test]
fn list_groups_the_recipes_and_shows_one_with_its_parameters() {
    let folder = Folder::new();
    let all = folder.run("list").stdout;
    let headings: Vec<&str> = all.lines().filter(|line| line.starts_with(char::is_uppercase)).collect();
    assert_eq!(headings, ["Dungeons", "Strips", "Terrain", "Garden", "Grammars"]);
    let json = folder.run("list --json").stdout;
    assert_eq!(all.lines().filter(|line| line.starts_with(' ')).count(), json.lines().count());

    assert_eq!(folder.run("list temple --json").stdout.lines().next(), json.lines().nth(1));
    folder.run("new mine --from temple").assert_succeeded();
    assert!(folder.run("list mine.toml").stdout.contains("rooms=25"));
    folder.run("list tempel").assert_refused("did you mean `temple`?");
}

#[test]
fn every_listed_recipe_passes_its_own_check() {
    let folder = Folder::new();
    for line in folder.run("list --json").stdout.lines() {
        let recipe = parse_json(line);
        assert!(items(&recipe["params"]).iter().all(|param| param["help"] != ""), "{line}");
        let check = folder.run(&format!("check {}", recipe["name"].as_str().unwrap()));
        check.assert_succeeded();
        assert_eq!(check.stderr, "");
    }
}

#[test]
fn a_closed_pipe_is_quiet() {
    let mut child = Command::new(PROGRAM)
        .args("generate temple --seed 1 --count 1000000".split(' '))
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut pipe = child.stdout.take().unwrap();
    pipe.read_exact(&mut [0; 10]).unwrap();
    drop(pipe);

    let output = child.wait_with_output().unwrap();
    assert!(output.status.success());
    assert!(output.stderr.is_empty());
}

#[test]
fn a_result_is_never_written_over_a_recipe() {
    let folder = Folder::new();
    folder.run("new mine --from first");
    let recipe = folder.read("mine.toml");
    for source in ["mine", "./mine.toml", "keep"] {
        assert_eq!(folder.run(&format!("generate {source} -o mine.toml")).status, 2);
        assert_eq!(folder.read("mine.toml"), recipe);
    }
    // It may be written over another result.
    folder.run("generate mine -o level.toml").assert_succeeded();
    folder.run("generate mine -o level.toml").assert_succeeded();
}
