//! Damages a sample of every format, and takes whatever still opens as far as it will go.
//!
//! The cases are seeded. `MOSSGATE_SWEEP=20000` tries that many of each, and `MOSSGATE_SEED` others.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::base::observer::Observer;
use crate::base::random::Seed;
use crate::files::open::{Opened, parse};
use crate::formats::{Format, run_file};
use crate::game::Command;
use crate::level::Level;
use crate::recipe::Artifact;
use crate::recipe::measure::Metric;
use crate::strip::physics::Course;

const AWKWARD: [&str; 44] = [
    "0",
    "1",
    "2",
    "-1",
    "7",
    "63",
    "64",
    "65",
    "4294967296",
    "99999999999999999999",
    "1e308",
    "0.0",
    "nan",
    "(0/0)",
    "(1/0)",
    "",
    " ",
    "\n",
    "\"",
    "'",
    "\\",
    "[",
    "]",
    "(",
    ")",
    "{",
    "}",
    "<",
    ">",
    "|",
    "*",
    "$",
    "@",
    "#",
    "/",
    "..",
    "->",
    "=>",
    ":",
    ",",
    "é",
    "🌿",
    "\u{202e}",
    "true",
];

#[derive(Clone, Debug)]
enum Harm {
    Awkward(Index),
    Insert(Index),
    Copy(Index, usize),
    Cut(usize),
    Truncate,
}

fn harms() -> impl Strategy<Value = Vec<(Index, Harm)>> {
    let harm = prop_oneof![
        8 => any::<Index>().prop_map(Harm::Awkward),
        4 => any::<Index>().prop_map(Harm::Insert),
        6 => (any::<Index>(), 1..2usize).prop_map(|(from, count)| Harm::Copy(from, count)),
        2 => (any::<Index>(), 2..30usize).prop_map(|(from, count)| Harm::Copy(from, count)),
        4 => (1..12usize).prop_map(Harm::Cut),
        1 => Just(Harm::Truncate),
    ];
    prop::collection::vec((any::<Index>(), harm), 1..4)
}

/// Whole words and numbers are changed, which gets further into a parser than single bytes do.
fn harmed(text: &str, harms: &[(Index, Harm)]) -> String {
    let letters: Vec<char> = text.chars().collect();
    let mut tokens: Vec<String> =
        letters.chunk_by(|a, b| a.is_alphanumeric() && b.is_alphanumeric()).map(String::from_iter).collect();
    for (at, harm) in harms {
        tokens.push(String::new());
        let at = at.index(tokens.len());
        match harm {
            Harm::Awkward(which) => tokens[at] = which.get(&AWKWARD).to_string(),
            Harm::Insert(which) => tokens.insert(at, which.get(&AWKWARD).to_string()),
            Harm::Copy(from, count) => {
                tokens[at] = tokens.iter().skip(from.index(tokens.len())).take(*count).cloned().collect()
            }
            Harm::Cut(count) => _ = tokens.drain(at..(at + count).min(tokens.len())),
            Harm::Truncate => tokens.truncate(at),
        }
    }
    tokens.concat()
}

fn exercise(name: &str, text: &str) {
    if name.starts_with("run") {
        let Ok((mut run, mut game)) = run_file::read(name, text).map_err(|error| error.to_string()) else {
            return;
        };
        let moves = game.level.solution.clone().unwrap_or_default();
        return moves.into_iter().take(40).for_each(|dir| _ = run.play(&mut game, Command::Move(dir)));
    }
    let artifacts =
        parse(name, text, &mut |warning| _ = warning.to_string()).and_then(|opened| match opened {
            // Stopped from the start, a search ends with its first candidate.
            Opened::Recipe(recipe) => Ok(vec![
                recipe
                    .generate_observed(&Seed::from(1), &mut Observer::default().stopped_by(&true.into()))?,
            ]),
            Opened::Results(results) => Ok(results),
        });
    for artifact in
        artifacts.inspect_err(|error| assert!(error.to_string().starts_with("error"))).into_iter().flatten()
    {
        match &artifact {
            Artifact::Dungeon(level) => {
                let proven =
                    Artifact::from(Level { solution: level.prove().solution, ..Level::clone(level) });
                Metric::ALL.iter().for_each(|(_, metric)| _ = metric.of(&proven));
            }
            Artifact::Strip(strip) => _ = Course::new(strip.clone()).prove(),
            _ => {}
        }
        [Format::Ascii, Format::Dot, Format::Tmx].into_iter().for_each(|format| _ = artifact.export(format));
        if let Artifact::Dungeon(_)
        | Artifact::Strip(_)
        | Artifact::Tiles(_)
        | Artifact::Mission(_)
        | Artifact::Text(_)
        | Artifact::Skirmish(_) = artifact
        {
            let written = String::from_utf8(artifact.export(Format::Toml).unwrap()).unwrap();
            let Opened::Results(again) = parse("again.toml", &written, &mut drop).unwrap() else {
                panic!("{written}")
            };
            assert_eq!(
                again[0].export(Format::Toml).unwrap(),
                written.as_bytes(),
                "what is written must read back"
            );
        }
    }
}

fn fuzz(samples: impl Iterator<Item = (String, String)>) {
    let number = |name, usual| std::env::var(name).map_or(usual, |text| text.parse().unwrap());
    for (index, (name, text)) in (0..).zip(samples) {
        let rng_seed = RngSeed::Fixed(u64::from(number("MOSSGATE_SEED", 0)) << 16 | index);
        let config = Config {
            cases: number("MOSSGATE_SWEEP", 60),
            rng_seed,
            failure_persistence: None,
            max_shrink_iters: 20,
            ..Config::default()
        };
        let texts = harms().prop_map(|harms| harmed(&text, &harms));
        let outcome = TestRunner::new(config).run(&texts, |text| {
            exercise(&name, &text);
            Ok(())
        });
        assert!(outcome.is_ok(), "{name}: {outcome:?}");
    }
}

fn files_in(folder: &str) -> impl Iterator<Item = (String, String)> {
    let mut paths: Vec<_> = std::fs::read_dir(format!("{}/{folder}", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.sort();
    paths.into_iter().map(|path| {
        (path.file_name().unwrap().to_string_lossy().into_owned(), std::fs::read_to_string(path).unwrap())
    })
}

#[test]
fn foreign_files() {
    fuzz(files_in("tests/samples"));
}

#[test]
fn stored_files() {
    fuzz(files_in("tests/stored").chain(files_in("tests/cases")));
}

#[test]
fn every_kind_of_step() {
    let examples = include_str!("../../../docs/steps.md").split("```toml\n").skip(1);
    fuzz(examples.map(|rest| ("step.toml".to_owned(), rest.split("```").next().unwrap().to_owned())));
}

#[test]
fn built_in_recipes() {
    let plain = |text: &str| {
        text.lines()
            .filter(|line| !line.starts_with(['#']) && !line.starts_with("about"))
            .collect::<Vec<_>>()
            .join("\n")
    };
    let names = [
        "temple",
        "keep",
        "gauntlet",
        "cyclic",
        "caves",
        "outpost",
        "ascent",
        "garden/plant",
        "garden/abop-signal",
        "garden/bush",
    ];
    let read = |name| {
        std::fs::read_to_string(format!("{}/config/recipes/{name}.toml", env!("CARGO_MANIFEST_DIR"))).unwrap()
    };
    fuzz(names.into_iter().map(|name| ("recipe.toml".to_owned(), plain(&read(name)))));
}
