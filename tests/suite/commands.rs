//! The commands, run as a user runs them, in an empty folder.

use std::fs;
use std::io::Read;
use std::process::Stdio;

use serde_json::Value;
use tempfile::TempDir;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_mossgate");
const SOFTLOCK: &str = include_str!("../cases/wasted-small-key.toml");

pub struct Folder(pub TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// The exit status, standard output and standard error.
    pub fn run_with(&self, line: &str, input: &str) -> (i32, String, String) {
        let mut command = assert_cmd::Command::new(PROGRAM);
        let output = command
            .current_dir(self.0.path())
            .env("MOSSGATE_CONFIG", "config.toml")
            .args(shlex::split(line).unwrap())
            .write_stdin(input)
            .output()
            .unwrap();
        (
            output.status.code().unwrap(),
            String::from_utf8(output.stdout).unwrap(),
            String::from_utf8(output.stderr).unwrap(),
        )
    }

    pub fn run(&self, line: &str) -> (i32, String, String) {
        self.run_with(line, "")
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }
}

#[test]
fn a_batch_is_the_same_on_any_threads_and_can_be_piped_to_check() {
    let folder = Folder::new();
    let batch =
        |jobs| folder.run(&format!("generate keep --seed 5 --count 70 --format json --jobs {jobs}")).1;
    let levels = batch(1);
    assert_eq!(levels, batch(3));
    assert_eq!(levels.lines().nth(2), folder.run("generate keep --seed 7 --format json").1.lines().next());
    let (status, verdicts, _) = folder.run_with("check - --json", &levels);
    assert_eq!((status, verdicts.matches(r#""verdict":"playable""#).count()), (0, 70));
}

#[test]
fn a_random_seed_is_shown_and_makes_the_same_level_again() {
    let folder = Folder::new();
    let (_, level, said) = folder.run("generate temple");
    assert_eq!(folder.run(&format!("generate temple --{said}")).1, level);
}

#[test]
fn the_extension_picks_the_format_and_a_count_makes_a_folder() {
    let folder = Folder::new();
    folder.run("generate first --seed moss -o a.JSON");
    folder.run("generate a.JSON -o a.toml");
    assert_eq!(folder.run("generate a.toml --format json").1, folder.read("a.JSON"));
    folder.run("generate first --seed 1 --count 2 --set challenges=1 --format dot -o many");
    insta::assert_snapshot!(folder.read("many/first-2.dot"));
}

#[test]
fn a_softlock_fails_the_check_and_is_still_converted() {
    let folder = Folder::new();
    let (status, line, _) = folder.run_with("check - --json", SOFTLOCK);
    let report: Value = serde_json::from_str(&line).unwrap();
    assert_eq!((status, &report["verdict"], &report["trap"]), (1, &"softlock".into(), &"EWWW".into()));
    let (status, level, _) = folder.run_with("generate - --format toml", SOFTLOCK);
    assert!(status == 1 && level.contains("solution = \"EEEE\""));
    assert!(folder.run_with("check - --proof-budget 1", SOFTLOCK).1.contains("unknown"));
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
        let (status, output, said) = Folder::new().run(line);
        assert!(status == 2 && output.is_empty() && said.contains(advice), "{line}: {said}");
    }
}

#[test]
fn new_copies_a_recipe_that_runs_and_never_overwrites() {
    let folder = Folder::new();
    assert_eq!(folder.run("new mine --from keep").0, 0);
    assert_eq!(folder.run("new mine").0, 2);
    assert_eq!(
        folder.run("generate mine.toml --seed 1").1,
        folder.run("generate keep --seed 1").1.replace("keep,", "mine,")
    );
}

#[test]
fn every_listed_recipe_passes_its_own_check() {
    let folder = Folder::new();
    for line in folder.run("list --json").1.lines() {
        let recipe: Value = serde_json::from_str(line).unwrap();
        assert!(recipe["params"].as_array().unwrap().iter().all(|param| param["help"] != ""), "{line}");
        let (status, _, warnings) = folder.run(&format!("check {}", recipe["name"].as_str().unwrap()));
        assert_eq!((status, warnings.as_str()), (0, ""));
    }
}

#[test]
fn a_closed_pipe_is_quiet() {
    let mut command = std::process::Command::new(PROGRAM);
    command
        .args("generate temple --seed 1 --count 1000000".split(' '))
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn a_result_is_never_written_over_a_recipe() {
    let folder = Folder::new();
    folder.run("new mine --from first");
    let text = folder.read("mine.toml");
    for source in ["mine", "./mine.toml", "keep"] {
        assert_eq!(
            (folder.run(&format!("generate {source} -o mine.toml")).0, folder.read("mine.toml")),
            (2, text.clone())
        );
    }
    assert_eq!([(); 2].map(|()| folder.run("generate mine -o level.toml").0), [0, 0]);
}
