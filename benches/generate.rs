//! Time for one result on one thread, proof included. Each sample uses the next seed.

use divan::Bencher;
use mossgate::{Error, Recipe, Seed};

fn main() {
    divan::main();
}

fn builtin_with(name: &str, settings: &[(&str, &str)]) -> Result<Recipe, Error> {
    let mut recipe = Recipe::builtin(name)?;
    for (name, value) in settings {
        recipe.set(name, value)?;
    }
    Ok(recipe)
}

fn measure(bencher: Bencher<'_, '_>, recipe: Result<Recipe, Error>) {
    let recipe = match recipe {
        Ok(recipe) => recipe,
        Err(error) => {
            eprintln!("{error}");
            return;
        }
    };
    let mut next_seed = 0;
    bencher.bench_local(|| {
        let seed = Seed::from(next_seed);
        next_seed += 1;
        recipe.generate(&seed)
    });
}

#[divan::bench(args = Recipe::builtin_names(), sample_count = 500, max_time = 3)]
fn recipe(bencher: Bencher<'_, '_>, name: &str) {
    measure(bencher, Recipe::builtin(name));
}

#[divan::bench(args = ["250", "1000"], sample_count = 40)]
fn temple_rooms(bencher: Bencher<'_, '_>, rooms: &str) {
    measure(bencher, builtin_with("temple", &[("rooms", rooms)]));
}

const MAZE: &str = "format = 1
step = [
  { use = 'canvas', width = 359, height = 359, fill = 'B', centre = 'W' },
  { use = 'tiles', sequence = [{ one = 'WBB => WAW' }] },
]";

const LIFE: &str = "format = 1
step = [
  { use = 'canvas', width = 1024, height = 1024, fill = { '#' = 1, '.' = 1 } },
  { use = 'automaton', rule = 'B3/S23', edge = 'wrap', steps = 1000 },
]";

const PLANT: &str = "format = 1
step = [{ use = 'lsystem', axiom = 'F', rules = 'F -> F[-F]F[+F][F]', depth = 9 }]";

const CURVES: [&str; 4] = ["gaussian", "sigmoid", "inverse-sine", "sine-sine"];

#[divan::bench(sample_count = 50)]
fn growth_maze_359(bencher: Bencher<'_, '_>) {
    measure(bencher, Recipe::from_toml("maze", MAZE));
}

#[divan::bench(sample_count = 10)]
fn life_1024_for_1000_steps(bencher: Bencher<'_, '_>) {
    measure(bencher, Recipe::from_toml("life", LIFE));
}

#[divan::bench(args = CURVES, sample_count = 50)]
fn curve_study(bencher: Bencher<'_, '_>, curve: &str) {
    measure(bencher, builtin_with("curve-study", &[("curve", curve)]));
}

#[divan::bench(args = CURVES, sample_count = 5)]
fn curve_study_as_published(bencher: Bencher<'_, '_>, curve: &str) {
    measure(bencher, builtin_with("curve-study", &[("curve", curve), ("method", "paper")]));
}

#[divan::bench(sample_count = 50)]
fn plant_string_depth_9(bencher: Bencher<'_, '_>) {
    measure(bencher, Recipe::from_toml("plant", PLANT));
}
