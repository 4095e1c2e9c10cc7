//! The fields of figures (drawings, height maps and rocks) in JSON and TOML.

use glam::DVec3;
use serde_json::{Value, json};

use super::json::present_fields;
use crate::base::document::{Fields, json_number};
use crate::nature::drawing::{Drawing, OrnamentKind, Segment};
use crate::nature::height_map::Relief;
use crate::nature::plant::{TRAITS, traits};
use crate::nature::rock::{Rock, Voxels};

/// Rounds to a millionth, which hides the last bits of a sine.
pub fn round_coordinate(value: f64) -> f64 {
    // Adding zero turns -0.0 into 0.0.
    libm::round(value * 1e6) / 1e6 + 0.0
}

/// `[x, y]` or `[x, y, z]`.
fn coordinates(point: DVec3, dimensions: usize) -> impl Iterator<Item = Value> {
    point.to_array().into_iter().take(dimensions).map(|part| json_number(round_coordinate(part)))
}

pub fn drawing_fields(drawing: &Drawing) -> Fields {
    let dimensions = if drawing.is_3d() { 3 } else { 2 };
    let mut fields = Fields::new();
    fields.insert("dimensions".to_owned(), dimensions.into());
    if let Some(genome) = &drawing.genome {
        fields.insert("rules".to_owned(), json!(genome.rules()));
        fields.insert("traits".to_owned(), TRAITS.into_iter().zip(traits(drawing)).collect());
    }

    let segments = drawing.segments.iter().map(|segment| segment_row(segment, dimensions)).collect();
    let mut leaves = Vec::new();
    let mut blossoms = Vec::new();
    for ornament in &drawing.ornaments {
        let list = match ornament.kind {
            OrnamentKind::Leaf => &mut leaves,
            OrnamentKind::Blossom => &mut blossoms,
        };
        list.push(coordinates(ornament.at, dimensions).collect());
    }
    // These can be huge, so they are moved in: `json!` would copy them.
    fields.insert("segments".to_owned(), segments);
    fields.insert("leaves".to_owned(), Value::Array(leaves));
    fields.insert("blossoms".to_owned(), Value::Array(blossoms));
    fields
}

/// One flat list: the coordinates of each end, the width and the colour.
fn segment_row(segment: &Segment, dimensions: usize) -> Value {
    let width = json_number(round_coordinate(segment.width.into()));
    let colour = segment.colour.to_string().into();
    let ends = coordinates(segment.from, dimensions).chain(coordinates(segment.to, dimensions));
    ends.chain([width, colour]).collect()
}

pub fn height_map_fields(relief: &Relief) -> Fields {
    let heights: Vec<Value> =
        relief.rows().map(|row| row.iter().copied().map(round_coordinate).collect()).collect();
    present_fields(json!({ "error": relief.error, "heights": heights, "letters": relief.letter_rows() }))
}

pub fn rock_fields(rock: &Rock) -> Fields {
    let mesh = &rock.skin;
    let vertices: Vec<Value> = mesh.vertices.iter().map(|&vertex| coordinates(vertex, 3).collect()).collect();
    present_fields(json!({
        "size": mesh.extent().to_array().map(round_coordinate),
        "rules": rock.rules(),
        "voxels": voxel_slices(&rock.voxels),
        "vertices": vertices,
        "triangles": mesh.triangles,
    }))
}

/// The cube as a list of slices, and each slice as a list of rows.
fn voxel_slices(voxels: &Voxels) -> Vec<Vec<String>> {
    let side = voxels.side as usize;
    voxels.solid.chunks(side * side).map(|slice| slice.chunks(side).map(voxel_row).collect()).collect()
}

fn voxel_row(row: &[bool]) -> String {
    row.iter().map(|&is_solid| if is_solid { '#' } else { '.' }).collect()
}
