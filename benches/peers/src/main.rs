//! mossgate beside its peers, each on one thread. `benches/compare` builds and runs this.

mod keys;
mod peers;

use std::error::Error;
use std::hint::black_box;
use std::time::{Duration, Instant};

use mossgate::Recipe;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const DUNGEONS: [&str; 11] = [
    "temple",
    "keep",
    "gauntlet",
    "cyclic",
    "caves",
    "outpost",
    "ascent",
    "pilgrimage",
    "labyrinth",
    "ordeal",
    "first",
];

/// Quick work stops at the most seeds, and slow work at the time limit, once it has enough for a median.
const MIN_SEEDS: u64 = 5;
const MAX_SEEDS: u64 = 1000;
const TIME_LIMIT: Duration = Duration::from_secs(3);

/// `work` is given a seed.
fn median_time<T>(mut work: impl FnMut(u64) -> Result<T>) -> Result<Duration> {
    let deadline = Instant::now() + TIME_LIMIT;
    let mut times = Vec::new();
    for seed in 0..MAX_SEEDS {
        if seed >= MIN_SEEDS && Instant::now() >= deadline {
            break;
        }
        let began = Instant::now();
        black_box(work(seed)?);
        times.push(began.elapsed());
    }
    times.sort();
    Ok(times[times.len() / 2])
}

/// `steps` is a recipe without its `format` line.
fn time_recipe(steps: &str) -> Result<Duration> {
    let recipe = Recipe::from_toml("bench.toml", &format!("format = 1\n{steps}"))?;
    median_time(|seed| Ok(recipe.generate(&seed.into())?))
}

fn temple(rooms: usize) -> Result<Duration> {
    time_recipe(&format!("from = 'temple'\nparams.rooms = {rooms}"))
}

/// mapgen's rule, share of walls and number of steps, and its culling.
fn cave(width: usize, height: usize) -> Result<Duration> {
    time_recipe(&format!(
        "step = [
          {{ use = 'canvas', width = {width}, height = {height}, fill = {{ '#' = 1, '.' = 1 }}, border = '#' }},
          {{ use = 'automaton', rule = 'B05678/S05678', edge = 'alive', steps = 15 }},
          {{ use = 'regions', largest = true }},
        ]"
    ))
}

const LIFE: &str = "step = [
  { use = 'canvas', width = 1024, height = 1024, fill = { '#' = 1, '.' = 1 } },
  { use = 'automaton', rule = 'B3/S23', edge = 'wrap', steps = 1000 },
]";
const PLANT: &str = "step = [{ use = 'lsystem', axiom = 'F', rules = 'F -> F[-F]F[+F][F]', depth = 9 }]";

/// As Linux reports it.
fn peak_memory() -> String {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap_or("unknown").trim().to_owned()
}

/// One piece of work, done by mossgate and by a peer.
struct Comparison {
    name: &'static str,
    ours: fn() -> Result<Duration>,
    peer: &'static str,
    theirs: fn() -> Result<Duration>,
}

const COMPARISONS: [Comparison; 5] = [
    Comparison { name: "temple, 25 rooms", ours: || temple(25), peer: "rot.js", theirs: peers::digger },
    Comparison {
        name: "cave, 80×50", ours: || cave(80, 50), peer: "mapgen", theirs: || peers::cave(80, 50)
    },
    Comparison {
        name: "cave, 1000×1000",
        ours: || cave(1000, 1000),
        peer: "mapgen",
        theirs: || peers::cave(1000, 1000),
    },
    Comparison {
        name: "life, 1024², 1,000 steps",
        ours: || time_recipe(LIFE),
        peer: "bgolly",
        theirs: || peers::life(LIFE),
    },
    Comparison {
        name: "plant string, depth 9",
        ours: || time_recipe(PLANT),
        peer: "dcc-lsystem",
        theirs: peers::plant,
    },
];

fn main() -> Result<()> {
    let program = std::env::args().nth(1).ok_or("expected the path of mossgate")?;
    let filters: Vec<String> = std::env::args().skip(2).collect();
    let is_wanted = |name: &str| filters.is_empty() || filters.iter().any(|filter| name.starts_with(filter));
    // First, while the peak of memory is still its own.
    if is_wanted("temple") {
        report_scaling()?;
    }
    for comparison in &COMPARISONS {
        if is_wanted(comparison.name) {
            report_comparison(comparison)?;
        }
    }
    for recipe in DUNGEONS {
        if is_wanted(&format!("keys {recipe}")) {
            report_latencies(&program, recipe)?;
        }
    }
    Ok(())
}

/// How time and memory grow with the number of rooms.
fn report_scaling() -> Result<()> {
    let small = temple(25)?;
    for rooms in [250, 1000] {
        let time = temple(rooms)?;
        println!(
            "temple, {rooms} rooms: {:.1} ms, {:.1}× the time of 25; peak memory {}",
            millis(time),
            time.div_duration_f64(small),
            peak_memory()
        );
    }
    Ok(())
}

/// A peer that is not installed is skipped.
fn report_comparison(Comparison { name, ours, peer, theirs }: &Comparison) -> Result<()> {
    let our_time = ours()?;
    match theirs() {
        Ok(their_time) => println!(
            "{name}: {:.3} ms; {peer} {:.3} ms; {:.1}× faster",
            millis(our_time),
            millis(their_time),
            their_time.div_duration_f64(our_time)
        ),
        Err(why) => println!("{name}: {:.3} ms; skipped {peer}: {why}", millis(our_time)),
    }
    Ok(())
}

fn report_latencies(program: &str, recipe: &str) -> Result<()> {
    let latencies = keys::measure(program, recipe)?;
    let moves = median_and_99th_percentile(latencies.moves);
    let levels = median_and_99th_percentile(latencies.new_levels);
    println!(
        "keys, {recipe}: median and 99th percentile: a move {moves:.1?} ms; a new level {levels:.1?} ms"
    );
    Ok(())
}

/// In milliseconds.
fn median_and_99th_percentile(mut times: Vec<Duration>) -> [f64; 2] {
    times.sort();
    [50, 99].map(|percent| millis(times[times.len() * percent / 100 - 1]))
}

fn millis(time: Duration) -> f64 {
    1e3 * time.as_secs_f64()
}
