//! Time for one result on one thread, proof included. Each sample uses the next seed.

use divan::Bencher;
use mossgate::Recipe;

fn main() {
    divan::main();
}

fn with(name: &str, settings: &[(&str, &str)]) -> Result<Recipe, mossgate::Error> {
    let mut recipe = Recipe::builtin(name)?;
    settings.iter().try_for_each(|(name, value)| recipe.set(name, value)).map(|()| recipe)
}

fn measure(bencher: Bencher<'_, '_>, recipe: Result<Recipe, mossgate::Error>) {
    let Ok(recipe) = recipe.inspect_err(|error| eprintln!("{error}")) else { return };
    let mut seeds = 0..;
    bencher.bench_local(|| recipe.generate(&seeds.next().unwrap_or(0).into()));
}

#[divan::bench(args = Recipe::builtin_names(), sample_count = 500, max_time = 3)]
fn recipe(bencher: Bencher<'_, '_>, name: &str) {
    measure(bencher, Recipe::builtin(name));
}

#[divan::bench(args = ["250", "1000"], sample_count = 40)]
fn temple_rooms(bencher: Bencher<'_, '_>, rooms: &str) {
    measure(bencher, with("temple", &[("rooms", rooms)]));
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

#[divan::bench(sample_count = 50)]
fn growth_maze_359(bencher: Bencher<'_, '_>) {
    measure(bencher, Recipe::from_toml("maze", MAZE));
}

#[divan::bench(sample_count = 10)]
fn life_1024_for_1000_steps(bencher: Bencher<'_, '_>) {
    measure(bencher, Recipe::from_toml("life", LIFE));
}

#[divan::bench(args = ["gaussian", "sigmoid", "inverse-sine", "sine-sine"], sample_count = 50)]
fn curve_study(bencher: Bencher<'_, '_>, curve: &str) {
    measure(bencher, with("curve-study", &[("curve", curve)]));
}

#[divan::bench(args = ["gaussian", "sigmoid", "inverse-sine", "sine-sine"], sample_count = 5)]
fn curve_study_as_published(bencher: Bencher<'_, '_>, curve: &str) {
    measure(bencher, with("curve-study", &[("curve", curve), ("method", "paper")]));
}

#[divan::bench(sample_count = 50)]
fn plant_string_depth_9(bencher: Bencher<'_, '_>) {
    let text =
        "format = 1\nstep = [{ use = 'lsystem', axiom = 'F', rules = 'F -> F[-F]F[+F][F]', depth = 9 }]";
    measure(bencher, Recipe::from_toml("plant", text));
}
