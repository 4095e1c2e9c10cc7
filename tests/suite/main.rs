//! Tests from outside, through the library's API and the program. One binary, to link only once.
//!
//! The modules that run the program need the `app` feature. The rest also run without it.

#![allow(clippy::unwrap_used, clippy::panic)]

#[cfg(feature = "app")]
mod audits;
#[cfg(feature = "app")]
mod commands;
#[cfg(feature = "app")]
mod curves;
#[cfg(feature = "app")]
mod docs;
mod dungeons;
mod entity_data;
#[cfg(feature = "app")]
mod exports;
#[cfg(feature = "app")]
mod folder;
#[cfg(feature = "app")]
mod graphs;
mod graphviz;
mod grids;
#[cfg(feature = "app")]
mod input;
mod landmarks;
mod levels;
mod library;
mod library_imports;
mod library_nature;
mod library_strips;
#[cfg(feature = "app")]
mod nature;
#[cfg(feature = "app")]
mod notations;
#[cfg(feature = "app")]
mod other_programs;
mod places;
#[cfg(feature = "app")]
mod searches;
mod sites;
#[cfg(feature = "app")]
mod strips;
#[cfg(all(unix, feature = "app"))]
mod terminal;
#[cfg(feature = "app")]
mod tile_grammars;
#[cfg(feature = "app")]
mod tiled_maps;
mod tiled_reading;
#[cfg(feature = "app")]
mod tiled_shapes;
#[cfg(feature = "app")]
mod tilesets;
#[cfg(feature = "app")]
mod workbench;

use std::fs;
use std::path::{Path, PathBuf};

use mossgate::{Artifact, Entity, EntityKind, Format, Level, Mission, Pos, Recipe, RoomId, TaskId};
use serde_json::Value;

/// A built-in recipe, with some of its parameters set.
fn recipe(name: &str, settings: &[(&str, &str)]) -> Recipe {
    let mut recipe = Recipe::builtin(name).unwrap();
    for (name, value) in settings {
        recipe.set(name, value).unwrap();
    }
    recipe
}

fn generate(recipe: &Recipe, seed: u64) -> Artifact {
    recipe.generate(&seed.into()).unwrap_or_else(|error| panic!("{error}"))
}

fn dungeon(recipe: &Recipe, seed: u64) -> Level {
    generate(recipe, seed).into_dungeon().unwrap()
}

/// The fields of the result's JSON file.
fn generate_json(recipe: &Recipe, seed: u64) -> Value {
    parse_json(&export_text(&generate(recipe, seed), Format::Json))
}

fn export(level: &Level, format: Format) -> String {
    export_text(&Artifact::from(level.clone()), format)
}

fn export_text(artifact: &Artifact, format: Format) -> String {
    String::from_utf8(artifact.export(format).unwrap()).unwrap()
}

fn parse_json(text: &str) -> Value {
    serde_json::from_str(text).unwrap_or_else(|error| panic!("{error}: {text}"))
}

/// The items of a JSON list.
fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}

/// Every position on a level's map, row by row.
fn tiles(level: &Level) -> impl Iterator<Item = Pos> {
    (0..level.height()).flat_map(|y| (0..level.width()).map(move |x| Pos::new(x, y)))
}

fn count_gated_links(level: &Level) -> usize {
    level.links().iter().filter(|link| link.gated).count()
}

fn is_lock(entity: &Entity) -> bool {
    matches!(&entity.kind, EntityKind::Door { needs, .. } if !needs.is_empty())
}

/// The room that a task was built in.
fn room_of_task<'a>(mission: &'a Mission, id: &TaskId) -> &'a RoomId {
    let task = mission.nodes.iter().find(|task| task.id == *id).unwrap();
    task.room.as_ref().unwrap()
}

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The paths of the files in one of the repository's folders.
fn files_in(folder: &str) -> Vec<PathBuf> {
    fs::read_dir(repository().join(folder)).unwrap().map(|entry| entry.unwrap().path()).collect()
}

/// How many seeds a sweep tries. `MOSSGATE_SWEEP=10000` makes it the full one.
fn sweep() -> u64 {
    std::env::var("MOSSGATE_SWEEP").map_or(150, |count| count.parse().unwrap())
}
