//! Wavefront OBJ meshes, with y up.

use glam::DVec3;

use super::figure::rounded;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::nature::drawing::Drawing;
use crate::nature::mesh::Mesh;
use crate::recipe::Artifact;

pub fn write(artifact: &Artifact) -> Result<String> {
    let mesh = match artifact {
        Artifact::Drawing(drawing) => limbs(drawing)?,
        Artifact::Relief(relief) => relief.mesh(),
        Artifact::Rock(rock) => rock.skin.clone(),
        _ => return Err(Error::input("`obj` is for drawings, terrain and rocks")),
    };
    let vertices =
        mesh.vertices.iter().map(|at| format!("v {} {} {}\n", rounded(at.x), rounded(at.y), rounded(at.z)));
    Ok(vertices
        .chain(mesh.triangles.iter().map(|[a, b, c]| format!("f {} {} {}\n", a + 1, b + 1, c + 1)))
        .collect())
}

/// A square tube for each segment, since few engines draw bare lines, and a tetrahedron for each leaf.
fn limbs(drawing: &Drawing) -> Result<Mesh> {
    limits::TUBES.check(drawing.segments.len() + drawing.ornaments.len())?;
    let mut mesh = Mesh::default();
    let usual = drawing.segments.iter().map(|it| it.from.distance(it.to)).sum::<f64>()
        / drawing.segments.len().max(1) as f64;
    for segment in &drawing.segments {
        let (first, radius) = (mesh.vertices.len(), (f64::from(segment.width) / 2.0).max(0.04 * usual));
        let (across, up) = (segment.to - segment.from).normalize_or(DVec3::Y).any_orthonormal_pair();
        mesh.vertices.extend(
            [across, up, -across, -up]
                .into_iter()
                .flat_map(|side| [segment.from + side * radius, segment.to + side * radius]),
        );
        let sides = (0..4).map(|side| (first + 2 * side, first + 2 * ((side + 1) % 4)));
        mesh.triangles
            .extend(sides.flat_map(|(own, next)| [[own, next, next + 1], [own, next + 1, own + 1]]));
    }
    for ornament in &drawing.ornaments {
        let first = mesh.vertices.len();
        mesh.vertices.extend(
            [[1.0, 1.0, 1.0], [1.0, -1.0, -1.0], [-1.0, 1.0, -1.0], [-1.0, -1.0, 1.0]]
                .map(|corner| ornament.at + DVec3::from(corner) * 0.25 * usual),
        );
        mesh.triangles.extend(
            [[0, 1, 2], [0, 3, 1], [0, 2, 3], [1, 3, 2]].map(|face| face.map(|corner| first + corner)),
        );
    }
    Ok(mesh)
}
