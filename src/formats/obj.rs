//! Wavefront OBJ meshes, with y up.

use glam::DVec3;

use super::figure::round_coordinate;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::nature::drawing::{Drawing, Segment};
use crate::nature::mesh::Mesh;
use crate::recipe::Artifact;

// A drawing has no unit, so these sizes are shares of its mean segment's length.
/// Gives a hairline some thickness.
const MIN_TUBE_RADIUS: f64 = 0.04;
const LEAF_SIZE: f64 = 0.25;

const TETRAHEDRON_CORNERS: [[f64; 3]; 4] =
    [[1.0, 1.0, 1.0], [1.0, -1.0, -1.0], [-1.0, 1.0, -1.0], [-1.0, -1.0, 1.0]];
const TETRAHEDRON_FACES: [[usize; 3]; 4] = [[0, 1, 2], [0, 3, 1], [0, 2, 3], [1, 3, 2]];

pub fn write(artifact: &Artifact) -> Result<String> {
    let mesh = match artifact {
        Artifact::Drawing(drawing) => drawing_mesh(drawing)?,
        Artifact::Relief(relief) => relief.mesh(),
        Artifact::Rock(rock) => rock.skin.clone(),
        _ => return Err(Error::input("`obj` is for drawings, height maps and rocks")),
    };
    let mut text = String::new();
    for vertex in &mesh.vertices {
        let [x, y, z] = vertex.to_array().map(round_coordinate);
        text += &format!("v {x} {y} {z}\n");
    }
    for triangle in &mesh.triangles {
        // OBJ counts vertices from 1.
        let [first, second, third] = triangle.map(|index| index + 1);
        text += &format!("f {first} {second} {third}\n");
    }
    Ok(text)
}

/// A square tube for each segment, since few engines draw bare lines, and a tetrahedron for each leaf.
fn drawing_mesh(drawing: &Drawing) -> Result<Mesh> {
    limits::TUBES.check(drawing.segments.len() + drawing.ornaments.len())?;
    let total_length: f64 = drawing.segments.iter().map(|segment| segment.from.distance(segment.to)).sum();
    let mean_length = total_length / drawing.segments.len().max(1) as f64;
    let mut mesh = Mesh::default();
    for segment in &drawing.segments {
        let radius = (f64::from(segment.width) / 2.0).max(MIN_TUBE_RADIUS * mean_length);
        add_tube(&mut mesh, segment, radius);
    }
    for ornament in &drawing.ornaments {
        add_leaf(&mut mesh, ornament.at, mean_length);
    }
    Ok(mesh)
}

/// Unrolled, a tube's eight vertices and eight triangles are:
///
/// ```text
/// to     1---3---5---7---1
///        | / | / | / | / |
/// from   0---2---4---6---0
/// ```
fn add_tube(mesh: &mut Mesh, segment: &Segment, radius: f64) {
    let first = mesh.vertices.len();
    let (across, up) = (segment.to - segment.from).normalize_or(DVec3::Y).any_orthonormal_pair();
    for outward in [across, up, -across, -up] {
        mesh.vertices.push(segment.from + outward * radius);
        mesh.vertices.push(segment.to + outward * radius);
    }
    for side in 0..4 {
        let left = first + 2 * side;
        let right = first + 2 * ((side + 1) % 4);
        mesh.triangles.push([left, right, right + 1]);
        mesh.triangles.push([left, right + 1, left + 1]);
    }
}

fn add_leaf(mesh: &mut Mesh, centre: DVec3, mean_length: f64) {
    let first = mesh.vertices.len();
    for corner in TETRAHEDRON_CORNERS {
        mesh.vertices.push(centre + DVec3::from(corner) * LEAF_SIZE * mean_length);
    }
    for face in TETRAHEDRON_FACES {
        mesh.triangles.push(face.map(|corner| first + corner));
    }
}
