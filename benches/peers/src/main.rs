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

/// Over up to 1,000 seeds or three seconds, but at least five seeds.
fn median<T>(mut work: impl FnMut(u64) -> Result<T>) -> Result<Duration> {
    let (began, mut times) = (Instant::now(), Vec::new());
    for seed in (0..1000).take_while(|&seed| seed < 5 || began.elapsed().as_secs() < 3) {
        let began = Instant::now();
        black_box(work(seed)?);
        times.push(began.elapsed());
    }
    times.sort();
    Ok(times[times.len() / 2])
}

fn ours(steps: &str) -> Result<Duration> {
    let recipe = Recipe::from_toml("bench.toml", &format!("format = 1\n{steps}"))?;
    median(|seed| Ok(recipe.generate(&seed.into())?))
}

fn temple(rooms: usize) -> Result<Duration> {
    ours(&format!("from = 'temple'\nparams.rooms = {rooms}"))
}

/// mapgen's rule, share of walls and number of steps, and its culling.
fn cave(width: usize, height: usize) -> Result<Duration> {
    ours(&format!(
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

type Timing = fn() -> Result<Duration>;

fn main() -> Result<()> {
    let program = std::env::args().nth(1).ok_or("expected the path of mossgate")?;
    let filters: Vec<String> = std::env::args().skip(2).collect();
    let is_wanted = |work: &str| filters.is_empty() || filters.iter().any(|filter| work.starts_with(filter));
    let millis = |time: Duration| 1e3 * time.as_secs_f64();
    // First, while the peak of memory is still its own.
    if is_wanted("temple") {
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
    }
    let rows: [(&str, Timing, &str, Timing); 5] = [
        ("temple, 25 rooms", || temple(25), "rot.js", peers::digger),
        ("cave, 80×50", || cave(80, 50), "mapgen", || peers::cave(80, 50)),
        ("cave, 1000×1000", || cave(1000, 1000), "mapgen", || peers::cave(1000, 1000)),
        ("life, 1024², 1,000 steps", || ours(LIFE), "bgolly", || peers::life(LIFE)),
        ("plant string, depth 9", || ours(PLANT), "dcc-lsystem", peers::plant),
    ];
    for (work, ours, peer, theirs) in rows.into_iter().filter(|row| is_wanted(row.0)) {
        let ours = ours()?;
        match theirs() {
            Ok(theirs) => println!(
                "{work}: {:.3} ms; {peer} {:.3} ms; {:.1}× faster",
                millis(ours),
                millis(theirs),
                theirs.div_duration_f64(ours)
            ),
            Err(why) => println!("{work}: {:.3} ms; skipped {peer}: {why}", millis(ours)),
        }
    }
    for name in DUNGEONS.into_iter().filter(|name| is_wanted(&format!("keys {name}"))) {
        let [moves, levels] = keys::latencies(&program, name)?.map(|times| times.map(millis));
        println!(
            "keys, {name}: median and 99th percentile: a move {moves:.1?} ms; a new level {levels:.1?} ms"
        );
    }
    Ok(())
}
