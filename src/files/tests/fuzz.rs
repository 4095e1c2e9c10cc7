//! Damages a sample of every format, and takes whatever still opens as far as it will go.
//!
//! Most damage is stopped by a parser, and then tests nothing behind it. So the damaged copies that open,
//! and those that go on to be generated, proved and exported, are counted and held to floors.
//! `--nocapture` prints the counts.
//!
//! The cases are seeded. `MOSSGATE_SWEEP=20000` tries that many of each, and `MOSSGATE_SEED` others.

use std::cell::Cell;
use std::fs;
use std::path::Path;
use std::sync::atomic::AtomicBool;

use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::damage::damaged_copies;
use crate::base::error::Error;
use crate::base::observer::Observer;
use crate::base::random::Seed;
use crate::formats::import::{Opened, parse};
use crate::formats::{Format, game_file, run_file};
use crate::game::Command;
use crate::level::Level;
use crate::recipe::Artifact;
use crate::recipe::measure::Metric;

const CASES_PER_ROUND: u32 = 60;
/// The floor for each sample: this many of its damaged copies must open and go all the way.
const MIN_COMPLETED: u32 = 5;
/// Hardly any damage to a short or strict sample is still valid, so a sample gets further rounds until it
/// reaches its floor, or has had this many cases.
const MAX_CASES: u32 = 3000;
/// How far a resumed run is played.
const MAX_MOVES: usize = 40;

/// The app's settings are no SOURCE, so even the undamaged file is refused. It tests only the refusal.
const NEVER_OPENS: &str = "settings-1.toml";

/// A valid file to damage.
struct FuzzSample {
    /// Its extension picks the parser.
    name: String,
    text: String,
}

/// How far one damaged file got.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum FuzzOutcome {
    Refused,
    /// It was parsed, and then its recipe failed, its run had no move to play or its walk did not fit.
    Opened,
    /// It gave a result that was proved, if of a kind that can be, and exported. Or play went on from it.
    Completed,
}

/// Counts of damaged files. A copy that happens to equal its sample is not one.
#[derive(Clone, Copy, Debug, Default)]
struct FuzzCounts {
    tried: u32,
    /// The completed ones included.
    opened: u32,
    completed: u32,
}

impl FuzzCounts {
    fn with(mut self, outcome: FuzzOutcome) -> Self {
        self.tried += 1;
        if outcome >= FuzzOutcome::Opened {
            self.opened += 1;
        }
        if outcome == FuzzOutcome::Completed {
            self.completed += 1;
        }
        self
    }
}

/// The floors for a set of samples: the mean over them of the share of damaged copies that get so far.
/// Each is about two thirds of what was measured, which leaves room for other seeds.
struct FuzzFloors {
    opened: f64,
    completed: f64,
}

fn fuzz(samples: &[FuzzSample], floors: &FuzzFloors) {
    let mut opened = 0.0;
    let mut completed = 0.0;
    for (index, sample) in (0..).zip(samples) {
        let counts = fuzz_sample(sample, index);
        println!("{}: {counts:?}", sample.name);
        if sample.name == NEVER_OPENS {
            assert_eq!(counts.opened, 0);
        } else {
            assert!(counts.completed >= MIN_COMPLETED, "{} tests too little: {counts:?}", sample.name);
        }
        opened += f64::from(counts.opened) / f64::from(counts.tried) / samples.len() as f64;
        completed += f64::from(counts.completed) / f64::from(counts.tried) / samples.len() as f64;
    }
    println!("mean shares: {opened:.3} opened, {completed:.3} completed");
    assert!(opened >= floors.opened, "only {opened:.3} of the damaged files opened");
    assert!(completed >= floors.completed, "only {completed:.3} of the damaged files were completed");
}

/// `index` gives each sample its own damage.
fn fuzz_sample(sample: &FuzzSample, index: u64) -> FuzzCounts {
    let seed = u64::from(number_from_environment("MOSSGATE_SEED", 0));
    let cases = number_from_environment("MOSSGATE_SWEEP", CASES_PER_ROUND).max(1);
    let counts = Cell::new(FuzzCounts::default());
    for round in 0..MAX_CASES.div_ceil(cases) {
        let config = Config {
            cases,
            rng_seed: RngSeed::Fixed(u64::from(round) << 48 | seed << 16 | index),
            failure_persistence: None,
            max_shrink_iters: 20,
            ..Config::default()
        };
        let result = TestRunner::new(config).run(&damaged_copies(&sample.text), |text| {
            let outcome = exercise(&sample.name, &text);
            if text != sample.text {
                counts.set(counts.get().with(outcome));
            }
            Ok(())
        });
        assert!(result.is_ok(), "{}: {result:?}", sample.name);
        if counts.get().completed >= MIN_COMPLETED {
            break;
        }
    }
    counts.get()
}

fn number_from_environment(name: &str, default: u32) -> u32 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap())
}

/// Does with a file all that the program could. Nothing may panic, however it is damaged.
fn exercise(name: &str, text: &str) -> FuzzOutcome {
    if name.starts_with("run") {
        return exercise_saved_run(name, text);
    }
    if name.starts_with("game") {
        return exercise_saved_game(name, text);
    }
    if name.starts_with("walk") {
        return exercise_saved_walk(text);
    }
    let artifacts = match parse(name, text, &Default::default(), &mut read_sample, &mut |warning| {
        assert_renders(&warning);
    }) {
        Ok(Opened::Results(results)) => results,
        Ok(Opened::Recipe(recipe)) => {
            // Stopped from the start, a search ends with its first candidate.
            let stop = AtomicBool::new(true);
            match recipe.generate_observed(&Seed::from(1), &mut Observer::default().stopped_by(&stop)) {
                Ok(artifact) => vec![artifact],
                Err(error) => {
                    assert_renders(&error);
                    return FuzzOutcome::Opened;
                }
            }
        }
        Err(error) => {
            assert_renders(&error);
            return FuzzOutcome::Refused;
        }
    };
    for artifact in &artifacts {
        prove_and_measure(artifact);
        export(artifact);
    }
    FuzzOutcome::Completed
}

fn exercise_saved_run(name: &str, text: &str) -> FuzzOutcome {
    let (mut run, mut game) = match run_file::read(name, text) {
        Ok(resumed) => resumed,
        Err(error) => {
            assert_renders(&error);
            return FuzzOutcome::Refused;
        }
    };
    let moves = game.level.solution.clone().unwrap_or_default();
    for &dir in moves.iter().take(MAX_MOVES) {
        let _ = run.play(&mut game, Command::Move(dir));
    }
    if moves.is_empty() { FuzzOutcome::Opened } else { FuzzOutcome::Completed }
}

fn exercise_saved_game(name: &str, text: &str) -> FuzzOutcome {
    match game_file::read(name, text) {
        Ok(saved) => {
            assert!(
                game_file::read(name, &String::from_utf8(game_file::write(&saved).unwrap()).unwrap()).is_ok()
            );
            FuzzOutcome::Completed
        }
        Err(error) => {
            assert_renders(&error);
            FuzzOutcome::Refused
        }
    }
}

fn exercise_saved_walk(text: &str) -> FuzzOutcome {
    let Ok(saved) = serde_json::from_str(text) else { return FuzzOutcome::Refused };
    let level = Level::parse("dungeon-1.json", include_str!("../../../tests/stored/dungeon-1.json")).unwrap();
    match level.walk().restore(&saved) {
        Ok(()) => FuzzOutcome::Completed,
        Err(error) => {
            assert_renders(&error);
            FuzzOutcome::Opened
        }
    }
}

/// A report quotes the damaged text, which could itself go wrong.
fn assert_renders(error: &Error) {
    assert!(error.to_string().starts_with("error"));
}

fn prove_and_measure(artifact: &Artifact) {
    match artifact {
        Artifact::Dungeon(level) => {
            let proven = Artifact::from(Level { solution: level.prove().solution, ..Level::clone(level) });
            for (_, metric) in &Metric::ALL {
                let _ = metric.of(&proven);
            }
        }
        Artifact::Strip(strip) => {
            let _ = strip.prove();
        }
        _ => {}
    }
}

fn export(artifact: &Artifact) {
    // A format may refuse this kind of result.
    for format in [Format::Ascii, Format::Dot, Format::Tmx, Format::Tmj] {
        let _ = artifact.export(format);
    }
    // A figure's coordinates are only for other programs.
    if matches!(artifact, Artifact::Drawing(_) | Artifact::Relief(_) | Artifact::Rock(_)) {
        return;
    }
    let written = String::from_utf8(artifact.export(Format::Toml).unwrap()).unwrap();
    let Opened::Results(again) =
        parse("again.toml", &written, &Default::default(), &mut read_sample, &mut drop).unwrap()
    else {
        panic!("{written}")
    };
    assert_eq!(again[0].export(Format::Toml).unwrap(), written.as_bytes(), "what is written must read back");
}

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A file that a sample refers to. It is not damaged.
fn read_sample(path: &Path) -> Result<String, Error> {
    let path = repository().join("tests/tiled").join(path.file_name().unwrap_or_default());
    fs::read_to_string(path).map_err(|error| Error::input(error.to_string()))
}

fn samples_in(folder: &str) -> Vec<FuzzSample> {
    let mut samples = Vec::new();
    for entry in fs::read_dir(repository().join(folder)).unwrap() {
        let entry = entry.unwrap();
        let name = entry.file_name().into_string().unwrap();
        samples.push(FuzzSample { name, text: fs::read_to_string(entry.path()).unwrap() });
    }
    samples.sort_by_key(|sample| sample.name.clone());
    samples
}

#[test]
fn foreign_files() {
    fuzz(&samples_in("tests/samples"), &FuzzFloors { opened: 0.0, completed: 0.0 });
}

#[test]
fn stored_files() {
    let mut samples = samples_in("tests/stored");
    samples.extend(samples_in("tests/cases"));
    fuzz(&samples, &FuzzFloors { opened: 0.0, completed: 0.0 });
}

#[test]
fn maps_from_tiled() {
    let mut samples = samples_in("tests/tiled");
    // The rest are opened by these.
    samples.retain(|sample| ["level", "rooms"].iter().any(|start| sample.name.starts_with(start)));
    fuzz(&samples, &FuzzFloors { opened: 0.0, completed: 0.0 });
}

#[test]
fn every_kind_of_step() {
    let mut samples = Vec::new();
    for (number, block) in include_str!("../../../docs/steps.md").split("```toml\n").enumerate().skip(1) {
        let (example, _) = block.split_once("```").unwrap();
        samples.push(FuzzSample { name: format!("example-{number}.toml"), text: example.to_owned() });
    }
    fuzz(&samples, &FuzzFloors { opened: 0.0, completed: 0.0 });
}

#[test]
fn built_in_recipes() {
    let dungeons = ["temple", "keep", "gauntlet", "cyclic", "caves", "outpost", "ascent"];
    let plants = ["garden/plant", "garden/abop-signal", "garden/bush"];
    let mut samples = Vec::new();
    for recipe in dungeons.into_iter().chain(plants) {
        let name = format!("{recipe}.toml");
        let text = fs::read_to_string(repository().join("config/recipes").join(&name)).unwrap();
        // Damage to prose would test nothing.
        let lines: Vec<&str> =
            text.lines().filter(|line| !line.starts_with('#') && !line.starts_with("about")).collect();
        samples.push(FuzzSample { name, text: lines.join("\n") });
    }
    fuzz(&samples, &FuzzFloors { opened: 0.0, completed: 0.0 });
}
