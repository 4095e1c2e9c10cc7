//! Tests from outside, through the library's API and the program. One binary, to link only once.

#![allow(clippy::unwrap_used, clippy::panic)]

mod commands;
mod docs;
mod dungeons;
mod exports;
mod graphs;
mod input;
mod levels;
mod nature;
mod searches;
mod strips;
#[cfg(unix)]
mod terminal;
mod terrain;
mod workbench;

use mossgate::{Artifact, Format, Level, Recipe};

fn recipe(name: &str, settings: &[(&str, &str)]) -> Recipe {
    let mut recipe = Recipe::builtin(name).unwrap();
    settings.iter().for_each(|(name, value)| recipe.set(name, value).unwrap());
    recipe
}

fn dungeon(recipe: &Recipe, seed: u64) -> Level {
    recipe.generate(&seed.into()).unwrap_or_else(|error| panic!("{error}")).into_dungeon().unwrap()
}

fn export(level: &Level, format: Format) -> String {
    String::from_utf8(Artifact::from(level.clone()).export(format).unwrap()).unwrap()
}

/// How many seeds a sweep tries. `MOSSGATE_SWEEP=10000` makes it the full one.
fn sweep() -> u64 {
    std::env::var("MOSSGATE_SWEEP").map_or(150, |count| count.parse().unwrap())
}
