//! Wraps a heap of voxels in triangles.

use std::collections::BTreeMap;

use glam::{DVec3, IVec3};

use super::voxels::{Voxels, cube_positions};
use crate::base::random::Rng;
use crate::nature::mesh::Mesh;

/// A ray is sampled this many times in each voxel's width.
const SAMPLES_PER_VOXEL: i32 = 4;
/// In a round of smoothing, the share of the way that a vertex moves out or in toward its neighbours.
/// Like cling film, the skin spans hollows much more than it flattens ridges.
const HOLLOW_PULL: f64 = 0.7;
const RIDGE_PULL: f64 = 0.12;
/// No vertex is nearer to the centre than this share of the mean, or the skin would pinch to a point there.
const MIN_RADIUS: f64 = 0.6;
/// A chip takes off this share of the skin's reach in its direction, or up to this much more.
const MIN_CHIP_DEPTH: f64 = 0.14;
const CHIP_DEPTH_SPREAD: f64 = 0.24;
/// Hollows are looked for between about this many vertices, each with each.
const HOLLOW_SAMPLES: usize = 50;

/// Shrinks a sphere of triangles onto the heap. Each vertex moves only along its own ray from the
/// centre, so the skin stays closed and never crosses itself.
pub fn shrink_wrap(voxels: &Voxels, sphere: &Mesh) -> Mesh {
    let centre = centre_of_mass(voxels);
    let mut radii: Vec<f64> =
        sphere.vertices.iter().map(|&ray| distance_to_surface(voxels, centre, ray)).collect();
    let least = MIN_RADIUS * radii.iter().sum::<f64>() / radii.len() as f64;
    for radius in &mut radii {
        *radius = radius.max(least);
    }
    // A finer mesh needs more rounds to smooth over the same distance.
    let rounds = sphere.vertices.len().isqrt() / 2;
    for _ in 0..rounds {
        smooth(&mut radii, &sphere.triangles);
    }
    let half_side = f64::from(voxels.side) / 2.0;
    let vertices = sphere.vertices.iter().zip(radii).map(|(ray, radius)| ray * radius / half_side).collect();
    Mesh { vertices, triangles: sphere.triangles.clone() }
}

/// Knocks flat faces into the skin, which is otherwise as round as a pebble. Vertices keep to their rays.
pub fn chip(skin: &mut Mesh, chips: usize, rng: &mut Rng) {
    let whole = skin.vertices.clone();
    let extent = skin.extent();
    for _ in 0..chips {
        let normal = (DVec3::new(rng.unit(), rng.unit(), rng.unit()) - 0.5) / extent;
        let reach = whole.iter().map(|vertex| vertex.dot(normal)).fold(0.0, f64::max);
        let face = reach * (1.0 - MIN_CHIP_DEPTH - CHIP_DEPTH_SPREAD * rng.unit());
        for vertex in skin.vertices.iter_mut().filter(|vertex| vertex.dot(normal) > face) {
            *vertex *= face / vertex.dot(normal);
        }
    }
}

/// How far a vertex is, at worst, below the skin's outermost point in its own direction from the centre,
/// as a share of that point's reach. It is 0 for a ball, and large at a waist or at the foot of a spike.
pub fn deepest_hollow(skin: &Mesh) -> f64 {
    let extent = skin.extent();
    let stride = skin.vertices.len().div_ceil(HOLLOW_SAMPLES);
    let points: Vec<DVec3> = skin.vertices.iter().step_by(stride).map(|vertex| vertex / extent).collect();
    let mut deepest = 0.0_f64;
    for point in &points {
        let reach = points.iter().map(|other| other.dot(*point)).fold(0.0, f64::max);
        deepest = deepest.max(1.0 - point.length_squared() / reach);
    }
    deepest
}

fn centre_of_mass(voxels: &Voxels) -> DVec3 {
    let sum: DVec3 = voxels.solid_positions().map(|corner| corner.as_dvec3() + 0.5).sum();
    sum / voxels.solid_count().max(1) as f64
}

/// Never zero, so that no triangle collapses.
fn distance_to_surface(voxels: &Voxels, centre: DVec3, ray: DVec3) -> f64 {
    let spacing = 1.0 / f64::from(SAMPLES_PER_VOXEL);
    let mut reached = spacing;
    for sample in 1..SAMPLES_PER_VOXEL * voxels.side {
        let distance = f64::from(sample) * spacing;
        if !voxels.is_solid((centre + ray * distance).floor().as_ivec3()) {
            break;
        }
        reached = distance;
    }
    reached
}

/// Moves each vertex's radius toward the mean of its neighbours'.
fn smooth(radii: &mut [f64], triangles: &[[usize; 3]]) {
    let mut sums = vec![0.0; radii.len()];
    let mut counts = vec![0.0; radii.len()];
    for &[a, b, c] in triangles {
        for (vertex, neighbour) in [(a, b), (b, c), (c, a)] {
            sums[vertex] += radii[neighbour];
            counts[vertex] += 1.0;
        }
    }
    for (vertex, radius) in radii.iter_mut().enumerate() {
        let mean = sums[vertex] / counts[vertex];
        let pull = if mean > *radius { HOLLOW_PULL } else { RIDGE_PULL };
        *radius += (mean - *radius) * pull;
    }
}

/// An octahedron with each edge cut into `cuts`, blown up to a unit sphere.
pub fn sphere(cuts: i32) -> Mesh {
    let mut builder = SphereBuilder { cuts, mesh: Mesh::default(), indices: BTreeMap::new() };
    for corner in cube_positions(2) {
        builder.add_face(2 * corner - 1);
    }
    builder.mesh
}

struct SphereBuilder {
    cuts: i32,
    mesh: Mesh,
    /// The vertex at each point of the octahedron, so that faces share those on their edges.
    indices: BTreeMap<[i32; 3], usize>,
}

impl SphereBuilder {
    /// Adds the face whose coordinates have these `signs`.
    fn add_face(&mut self, signs: IVec3) {
        for x in 0..self.cuts {
            for y in 0..self.cuts - x {
                self.add_triangle([(x, y), (x + 1, y), (x, y + 1)], signs);
                if x + y + 1 < self.cuts {
                    self.add_triangle([(x + 1, y), (x + 1, y + 1), (x, y + 1)], signs);
                }
            }
        }
    }

    fn add_triangle(&mut self, corners: [(i32, i32); 3], signs: IVec3) {
        let [a, b, c] = corners.map(|(x, y)| self.vertex_at(IVec3::new(x, y, self.cuts - x - y) * signs));
        // Each minus sign mirrors the face, which reverses its winding.
        let is_mirrored = signs.element_product() < 0;
        self.mesh.triangles.push(if is_mirrored { [a, c, b] } else { [a, b, c] });
    }

    fn vertex_at(&mut self, point: IVec3) -> usize {
        if let Some(&index) = self.indices.get(&point.to_array()) {
            return index;
        }
        let index = self.mesh.vertices.len();
        self.mesh.vertices.push(point.as_dvec3().normalize());
        self.indices.insert(point.to_array(), index);
        index
    }
}
