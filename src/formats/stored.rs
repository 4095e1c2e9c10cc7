//! Reads back the results that are written as TOML or JSON, by their `kind`.

use super::json::objective_key;
use super::{level_file, mission_file, strip_file};
use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::grammar::canvas::Tiles;
use crate::recipe::Artifact;
use crate::skirmish::{Battlefield, Objective, Skirmish};

/// The values of `kind` that results are written with, to suggest in place of an unknown one.
const KINDS: [&str; 9] =
    ["dungeon", "strip", "skirmish", "mission", "tiles", "string", "drawing", "terrain", "rock"];

pub fn read(file: &Node) -> Result<Artifact> {
    // A level has formats of its own.
    if file.get("kind").is_some_and(|kind| matches!(kind.text(), Ok("dungeon"))) {
        return level_file::read(file).map(Artifact::from);
    }
    file.check_format()?;
    let kind = file.require("kind")?;
    match kind.text()? {
        "strip" => strip_file::read(file).map(Artifact::Strip),
        "skirmish" => read_skirmish(file).map(Artifact::Skirmish),
        "mission" => mission_file::read(file).map(Artifact::Mission),
        "tiles" => read_tiles(file).map(Artifact::Tiles),
        "string" => read_string(file).map(Artifact::Text),
        "drawing" | "terrain" | "rock" => Err(kind
            .error("a figure's coordinates are for other programs")
            .hint("open the recipe that it was made from")),
        "run" => Err(kind
            .error("this is a saved run")
            .hint("name it `run.json` in the data folder, and use `mossgate run --resume`")),
        "game" => Err(kind
            .error("this is a saved game")
            .hint("name it `game.json` in the data folder, and press R in the app")),
        unknown => Err(Error::unknown("kind of result", unknown, KINDS).at(&kind.span)),
    }
}

fn read_string(file: &Node) -> Result<String> {
    file.allow_keys(&["format", "kind", "string"])?;
    Ok(file.require("string")?.text()?.to_owned())
}

fn read_skirmish(file: &Node) -> Result<Skirmish> {
    // `ends` follows from the scores, so it is not read.
    file.allow_keys(&["format", "kind", "map", "bases", "objectives", "front", "ends"])?;
    let listed = file.list_of("front", read_battlefield)?;
    // The first map is written twice: at the top of the file, and in `front`. An edit is likelier to be
    // at the top, so that copy counts.
    let mut front = vec![read_battlefield(file)?];
    front.extend(listed.into_iter().skip(1));
    Ok(Skirmish { front })
}

fn read_battlefield(table: &Node) -> Result<Battlefield> {
    let map = table.require("map")?.grid()?;
    let bases = table.list_of("bases", Node::pos)?;
    let objectives = table.require("objectives")?;
    let mut scores = Vec::new();
    for objective in Objective::ALL {
        let key = objective_key(objective.name());
        if scores.len() >= Objective::ALWAYS_STORED && objectives.get(&key).is_none() {
            break;
        }
        scores.push(objectives.require(&key)?.number(0.0..=1.0)?);
    }
    Ok(Battlefield { map, bases, scores })
}

fn read_tiles(file: &Node) -> Result<Tiles> {
    // Where there are layers, `map` is only the view from above.
    let ground = match file.get("ground") {
        Some(ground) => ground.grid()?,
        None => file.require("map")?.grid()?,
    };
    let mut layers = Vec::new();
    for entry in file.table("layers")?.iter().filter(|entry| !entry.node.is_null()) {
        let layer = entry.node.grid()?;
        if layer.size() != ground.size() {
            return Err(entry.node.error("a layer has the size of the ground"));
        }
        layers.push((entry.key.as_str().into(), layer));
    }
    let notes = file.custom_fields(&["format", "kind", "map", "ground", "layers"], &[])?;
    Ok(Tiles { ground, layers, notes })
}
