//! Shows voxels as they are: a square for each bare face.

use glam::IVec3;

use super::voxels::{FACES, Voxels};
use crate::nature::mesh::Mesh;

/// In units of half the cube's edge, with its middle at zero.
pub fn mesh(voxels: &Voxels) -> Mesh {
    let mut mesh = Mesh::default();
    for at in voxels.solid_positions() {
        for face in FACES.into_iter().filter(|&face| !voxels.is_solid(at + face)) {
            // In half voxels, so that centres and corners are both whole numbers.
            let centre = 2 * at + 1 - voxels.side + face;
            let across = IVec3::new(face.z, face.x, face.y);
            let up = face.cross(across);
            let first = mesh.vertices.len();
            for corner in [-across - up, across - up, across + up, up - across] {
                mesh.vertices.push((centre + corner).as_dvec3() / f64::from(voxels.side));
            }
            mesh.triangles.extend([[first, first + 1, first + 2], [first, first + 2, first + 3]]);
        }
    }
    mesh
}
