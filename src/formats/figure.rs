//! Drawings, height maps and rocks as text and as fields.

use glam::DVec3;
use serde_json::{Map, Value, json};

use super::json::{Fields, object};
use crate::base::document::json_number;
use crate::nature::drawing::Drawing;
use crate::nature::height_map::Relief;
use crate::nature::plant::{TRAITS, traits};
use crate::nature::rock::Rock;

/// To a millionth, which hides the last bits of a sine.
pub fn rounded(value: f64) -> f64 {
    libm::round(value * 1e6) / 1e6 + 0.0
}

fn coordinates(point: DVec3, dimensions: usize) -> impl Iterator<Item = Value> {
    point.to_array().into_iter().take(dimensions).map(|part| json_number(rounded(part)))
}

pub fn drawing(drawing: &Drawing) -> Fields {
    let dimensions = 2 + usize::from(drawing.is_solid());
    let segments = drawing.segments.iter().map(|it| {
        let look = [json_number(rounded(it.width.into())), it.colour.to_string().into()];
        coordinates(it.from, dimensions).chain(coordinates(it.to, dimensions)).chain(look).collect::<Value>()
    });
    let ornaments = |blossom| {
        drawing
            .ornaments
            .iter()
            .filter(|it| it.blossom == blossom)
            .map(|it| coordinates(it.at, dimensions).collect::<Value>())
            .collect::<Value>()
    };
    let measured = || {
        TRAITS
            .iter()
            .zip(traits(drawing))
            .map(|(name, value)| ((*name).to_owned(), value.into()))
            .collect::<Fields>()
    };
    let mut fields = object(
        json!({ "dimensions": dimensions, "rules": drawing.genome.as_ref().map(|it| it.rules()), "traits": drawing.genome.is_some().then(measured) }),
        &Map::new(),
    );
    fields.extend(
        [("segments", segments.collect()), ("leaves", ornaments(false)), ("blossoms", ornaments(true))]
            .map(|(name, value)| (name.to_owned(), value)),
    );
    fields
}

pub fn relief(relief: &Relief) -> Fields {
    let heights: Value =
        relief.rows().map(|row| row.iter().map(|&height| rounded(height)).collect::<Value>()).collect();
    object(json!({ "error": relief.error, "heights": heights }), &Map::new())
}

pub fn rock(rock: &Rock) -> Fields {
    let side = rock.voxels.side as usize;
    let row = |row: &[bool]| row.iter().map(|&solid| if solid { '#' } else { '.' }).collect::<String>();
    let voxels: Value = rock
        .voxels
        .solid
        .chunks(side * side)
        .map(|slice| slice.chunks(side).map(row).collect::<Value>())
        .collect();
    let vertices: Value =
        rock.skin.vertices.iter().map(|&vertex| coordinates(vertex, 3).collect::<Value>()).collect();
    object(
        json!({ "size": rock.skin.extent().to_array().map(rounded), "voxels": voxels, "vertices": vertices, "triangles": rock.skin.triangles }),
        &Map::new(),
    )
}
