//! Reads back the results that are written as TOML or JSON, by their `kind`.

use super::{level_file, strip_file};
use crate::base::document::Node;
use crate::base::error::Result;
use crate::grammar::canvas::Tiles;
use crate::level::mission::Mission;
use crate::recipe::Artifact;
use crate::search::curve::CurveFit;
use crate::skirmish::{Battlefield, OBJECTIVES, Skirmish};

type Reader = fn(&Node) -> Result<Artifact>;

const KINDS: [(&str, Reader); 9] = [
    ("dungeon", |file| level_file::read(file).map(Artifact::from)),
    ("strip", |file| strip_file::read(file).map(Artifact::Strip)),
    ("skirmish", skirmish),
    ("mission", mission),
    ("tiles", tiles),
    ("string", |file| {
        Ok(Artifact::Text(
            file.allow_keys(&["format", "kind", "string"])?.require("string")?.text()?.to_owned(),
        ))
    }),
    ("drawing", figure),
    ("terrain", figure),
    ("rock", figure),
];

pub fn read(file: &Node) -> Result<Artifact> {
    file.check_format()?;
    let kind = file.require("kind")?;
    if kind.text()? == "run" {
        return Err(kind
            .error("this is a saved run")
            .hint("name it `run.json` in the data folder, and use `mossgate run --resume`"));
    }
    kind.choice("kind of result", &KINDS)?(file)
}

fn figure(file: &Node) -> Result<Artifact> {
    Err(file
        .require("kind")?
        .error("a figure's coordinates are for other programs")
        .hint("open the recipe that it was made from"))
}

fn skirmish(file: &Node) -> Result<Artifact> {
    let field = |node: &Node| {
        let score =
            |name: &&str| node.require("objectives")?.require(&name.replace(' ', "_"))?.number(0.0..=1.0);
        Ok(Battlefield {
            map: node.require("map")?.grid()?,
            bases: node.list_of("bases", Node::pos)?,
            scores: OBJECTIVES.iter().map(score).collect::<Result<_>>()?,
        })
    };
    // The first of the front is written twice, and an edit is likelier to be in the first place.
    let rest = file
        .allow_keys(&["format", "kind", "map", "bases", "objectives", "front"])?
        .list_of("front", field)?;
    Ok(Artifact::Skirmish(Skirmish {
        front: [field(file)?].into_iter().chain(rest.into_iter().skip(1)).collect(),
    }))
}

fn mission(file: &Node) -> Result<Artifact> {
    let mut extra = file.custom_fields(&["format", "kind", "nodes", "edges"], &["nodes", "edges"])?;
    let curve_fit = CurveFit::take_from(&mut extra);
    Ok(Artifact::Mission(Mission { curve_fit, extra, ..level_file::mission(file)? }))
}

fn tiles(file: &Node) -> Result<Artifact> {
    let ground = file.get("ground").map_or_else(|| file.require("map"), Ok)?.grid()?;
    let layers = file.table("layers")?.iter().map(|entry| match entry.node.grid()? {
        layer if layer.bounds() == ground.bounds() => Ok((entry.key.as_str().into(), layer)),
        _ => Err(entry.node.error("a layer has the size of the ground")),
    });
    let (layers, notes) = (
        layers.collect::<Result<_>>()?,
        file.custom_fields(&["format", "kind", "map", "ground", "layers"], &[])?,
    );
    Ok(Artifact::Tiles(Tiles { ground, layers, notes }))
}
