//! Pulls neighbours together and pushes discs off each other and off edges, one node at a time,
//! never letting two edges cross.

use super::{Pair, Point};

/// Between discs, and between a disc and an edge.
const GAP: f64 = 1.5;
const MOST_ROUNDS: usize = 110;
/// Pairs of nodes and edges to look at in all, which bounds the time for a large graph.
const WORK: usize = 120_000_000;

pub fn relax(points: &mut [Point], radii: &[f64], edges: &[Pair]) {
    let mut neighbours = vec![Vec::new(); points.len()];
    for &(a, b) in edges {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    let rounds = (WORK / (1 + (points.len() + 3 * edges.len()) * points.len())).clamp(4, MOST_ROUNDS);
    let mut boxes: Vec<[f64; 4]> = Vec::new();
    for round in 0..rounds {
        let heat = 1.0 - round as f64 / rounds as f64;
        let forces = forces(points, radii, edges, heat);
        boxes.clear();
        let reach = 0.3 + 9.0 * heat * heat;
        boxes.extend(edges.iter().map(|&(a, b)| bounds(points[a], points[b], reach)));
        for (node, force) in forces.into_iter().enumerate() {
            let longest =
                (reach / force.length().max(1e-9)).min(1.0 / (1.0 + 0.3 * neighbours[node].len() as f64));
            let crossings = |at: Point| {
                let spokes = neighbours[node].iter().map(|&other| {
                    let own = bounds(at, points[other], 0.0);
                    let near = edges.iter().zip(&boxes).filter(|(_, it)| {
                        (it[0] <= own[1]) & (own[0] <= it[1]) & (it[2] <= own[3]) & (own[2] <= it[3])
                    });
                    let apart =
                        near.filter(|((a, b), _)| ![*a, *b].iter().any(|end| *end == node || *end == other));
                    apart.filter(|((a, b), _)| cross([at, points[other]], [points[*a], points[*b]])).count()
                });
                spokes.sum::<usize>()
            };
            let mut before = None;
            let mut steps =
                [1.0, 0.3, 0.1].into_iter().map(|share| points[node].plus(force, share * longest));
            let is_sound = |at: &Point| {
                Some(crossings(*at)).is_some_and(|after| {
                    after == 0 || after <= *before.get_or_insert_with(|| crossings(points[node]))
                })
            };
            points[node] = steps.find(is_sound).unwrap_or(points[node]);
        }
    }
}

fn bounds(a: Point, b: Point, margin: f64) -> [f64; 4] {
    [a.x.min(b.x) - margin, a.x.max(b.x) + margin, a.y.min(b.y) - margin, a.y.max(b.y) + margin]
}

/// `heat` falls from 1 to 0. While it is high all nodes repel, which unfolds the drawing.
fn forces(points: &[Point], radii: &[f64], edges: &[Pair], heat: f64) -> Vec<Point> {
    let mut forces: Vec<Point> =
        points.iter().map(|point| Point { x: -0.006 * point.x, y: -0.016 * point.y }).collect();
    let mut push =
        |node: usize, along: Point, strength: f64| forces[node] = forces[node].plus(along, strength);
    for a in 0..points.len() {
        for b in 0..a {
            let (apart, wanted) = (points[a].minus(points[b]), radii[a] + radii[b] + GAP);
            let distance = apart.length().max(1e-9);
            let strength = (1.2 * (wanted - distance).max(0.0)
                + heat * 3.0 * wanted * wanted / ((distance + wanted) * (distance + wanted)))
                / distance;
            push(a, apart, strength);
            push(b, apart, -strength);
        }
    }
    for &(a, b) in edges {
        let along = points[b].minus(points[a]);
        let length = along.length().max(1e-9);
        let slack = (length - radii[a] - radii[b] - GAP).max(0.0);
        let pull = (0.4 * slack).min(1.5 + 0.04 * slack) / length;
        push(a, along, pull);
        push(b, along, -pull);
        let near = bounds(points[a], points[b], 0.0);
        for (node, point) in points.iter().enumerate() {
            let clear = radii[node] + GAP;
            if (point.x < near[0] - clear)
                | (point.x > near[1] + clear)
                | (point.y < near[2] - clear)
                | (point.y > near[3] + clear)
                || node == a
                || node == b
            {
                continue;
            }
            let share = (point.minus(points[a]).dot(along) / (length * length)).clamp(0.0, 1.0);
            let apart = point.minus(points[a].plus(along, share));
            let distance = apart.length().max(1e-9);
            let strength = 1.5 * (clear - distance).max(0.0) / distance;
            push(node, apart, strength);
            push(a, apart, -strength * (1.0 - share));
            push(b, apart, -strength * share);
        }
    }
    forces
}

pub fn cross([a, b]: [Point; 2], [c, d]: [Point; 2]) -> bool {
    let side = |from: Point, to: Point, at: Point| {
        (to.x - from.x) * (at.y - from.y) - (to.y - from.y) * (at.x - from.x)
    };
    side(a, b, c) * side(a, b, d) < 0.0 && side(c, d, a) * side(c, d, b) < 0.0
}
