//! A first drawing, by Tutte's theorem: if every face is a triangle and the outer one is pinned, then
//! putting each node at a weighted mean of its neighbours leaves no edges crossing.

use super::Point;

const ROUNDS: usize = 5;

pub fn spread(radii: &[f64], faces: &[Vec<usize>]) -> Vec<Point> {
    let mut neighbours: Vec<Vec<(usize, f64)>> = vec![Vec::new(); radii.len()];
    let mut pinned = Vec::new();
    let outer = (0..faces.len()).max_by_key(|&face| faces[face].len());
    // A face's walk may pass a node twice, so it is lined with a ring of extra nodes, then starred.
    for (number, face) in faces.iter().enumerate() {
        let (ring, size) = (neighbours.len(), face.len());
        neighbours.resize(ring + size + 1, Vec::new());
        for (index, &node) in face.iter().enumerate() {
            let (next, own) = ((index + 1) % size, ring + index);
            neighbours[node].push((face[next], 1.0));
            for other in [node, face[next], ring + next, ring + size] {
                neighbours[own].push((other, 1.0));
                neighbours[other].push((own, 1.0));
            }
        }
        if Some(number) == outer {
            pinned = (ring..=ring + size).collect();
        }
    }
    let radius = 3.0 * radii.iter().map(|radius| radius * radius).sum::<f64>().sqrt();
    let mut points = vec![Point::default(); neighbours.len()];
    for (index, &node) in pinned.iter().enumerate() {
        let angle = std::f64::consts::TAU * index as f64 / (pinned.len() - 1) as f64;
        points[node] = Point { x: radius * libm::cos(angle), y: radius * libm::sin(angle) };
        neighbours[node].clear();
    }
    // Even weights crowd the middle. Pulling harder on long edges evens it out.
    let sweeps = 30 + 5 * neighbours.len().isqrt();
    for round in 0..ROUNDS {
        for (node, near) in neighbours.iter_mut().enumerate() {
            for (other, weight) in near.iter_mut().filter(|_| round > 0) {
                *weight *= (points[node].minus(points[*other]).length() + 1e-6).sqrt();
            }
            let total: f64 = near.iter().map(|(_, weight)| weight).sum();
            near.iter_mut().for_each(|(_, weight)| *weight /= total);
        }
        for _ in 0..sweeps {
            for (node, near) in neighbours.iter().enumerate().filter(|(_, near)| !near.is_empty()) {
                points[node] = near
                    .iter()
                    .fold(Point::default(), |mean, &(other, weight)| mean.plus(points[other], weight));
            }
        }
    }
    points.truncate(radii.len());
    points
}
