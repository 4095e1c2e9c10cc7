//! A first drawing, by Tutte's theorem: if every face is a triangle and the outer one is pinned, then
//! putting each node at a weighted mean of its neighbours leaves no edges crossing.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use glam::DVec2;

use super::FaceWalk;

/// How often the nodes are settled. The weights are adjusted between rounds.
const ROUNDS: usize = 5;
/// A round has this many sweeps over the nodes, and more in a larger graph, where a move has further to
/// spread: so many for each unit of the square root of the node count.
const BASE_SWEEPS: usize = 30;
const SWEEPS_PER_NODE_ACROSS: usize = 5;
/// The outer circle's radius, against that of one disc with the area of all the nodes' discs.
const OUTER_RADIUS_FACTOR: f64 = 3.0;
/// Keeps a weight above zero when two nodes coincide.
const LENGTH_EPSILON: f64 = 1e-6;

/// One neighbour's share in a node's position.
#[derive(Clone, Copy)]
struct Spring {
    to: usize,
    weight: f64,
}

impl Spring {
    fn new(to: usize) -> Self {
        Self { to, weight: 1.0 }
    }
}

/// A point for each node, with the longest face on the outside.
pub fn initial_points(radii: &[f64], faces: &[FaceWalk]) -> Vec<DVec2> {
    // By node. The extra nodes that fill the faces come after the graph's own.
    let mut springs: Vec<Vec<Spring>> = vec![Vec::new(); radii.len()];
    let outer_face = (0..faces.len()).max_by_key(|&face| faces[face].len());
    let mut pinned = Vec::new();
    for (index, face) in faces.iter().enumerate() {
        let extra_nodes = triangulate(face, &mut springs);
        if Some(index) == outer_face {
            pinned = extra_nodes.collect();
        }
    }

    let mut points = vec![DVec2::ZERO; springs.len()];
    let radius = OUTER_RADIUS_FACTOR * radii.iter().map(|radius| radius * radius).sum::<f64>().sqrt();
    for (index, &node) in pinned.iter().enumerate() {
        // The last is the face's hub, which does not count as part of the ring.
        let angle = TAU * index as f64 / (pinned.len() - 1) as f64;
        points[node] = DVec2::new(radius * libm::cos(angle), radius * libm::sin(angle));
        springs[node].clear();
    }

    let sweeps = BASE_SWEEPS + SWEEPS_PER_NODE_ACROSS * springs.len().isqrt();
    for round in 0..ROUNDS {
        if round > 0 {
            strengthen_long_springs(&mut springs, &points);
        }
        normalise_weights(&mut springs);
        for _ in 0..sweeps {
            move_to_means(&mut points, &springs);
        }
    }
    points.truncate(radii.len());
    points
}

/// Fills a face with triangles, and returns the extra nodes that this takes.
///
/// A face's walk may pass a node twice, so one hub in the middle is not enough. The face is first lined
/// with a ring of extra nodes, one for each edge, and the hub is joined to those.
///
/// ```text
///   a ----- b ----- c      the face's walk
///    \     / \     /
///      r ------- r         the ring
///        \     /
///          hub
/// ```
fn triangulate(face: &[usize], springs: &mut Vec<Vec<Spring>>) -> RangeInclusive<usize> {
    let ring_start = springs.len();
    let hub = ring_start + face.len();
    springs.resize(hub + 1, Vec::new());
    for (index, &node) in face.iter().enumerate() {
        let next = (index + 1) % face.len();
        // The face on the edge's other side adds the spring back.
        springs[node].push(Spring::new(face[next]));
        let ring_node = ring_start + index;
        for other in [node, face[next], ring_start + next, hub] {
            springs[ring_node].push(Spring::new(other));
            springs[other].push(Spring::new(ring_node));
        }
    }
    ring_start..=hub
}

/// Equal weights crowd the middle. Pulling harder on long edges evens it out.
fn strengthen_long_springs(springs: &mut [Vec<Spring>], points: &[DVec2]) {
    for (node, node_springs) in springs.iter_mut().enumerate() {
        for spring in node_springs {
            let length = (points[node] - points[spring.to]).length();
            spring.weight *= (length + LENGTH_EPSILON).sqrt();
        }
    }
}

/// Makes each node's weights add up to 1.
fn normalise_weights(springs: &mut [Vec<Spring>]) {
    for node_springs in springs {
        let total: f64 = node_springs.iter().map(|spring| spring.weight).sum();
        for spring in node_springs {
            spring.weight /= total;
        }
    }
}

/// Moves each node in turn to the weighted mean of its neighbours. A node with no springs is pinned.
fn move_to_means(points: &mut [DVec2], springs: &[Vec<Spring>]) {
    for (node, node_springs) in springs.iter().enumerate() {
        if node_springs.is_empty() {
            continue;
        }
        let mut mean = DVec2::ZERO;
        for spring in node_springs {
            mean += points[spring.to] * spring.weight;
        }
        points[node] = mean;
    }
}
