//! Pulls neighbours together and pushes discs off each other and off edges, one node at a time,
//! never letting two edges cross.
//!
//! The `heat` falls from 1 to 0 over the rounds. While it is high, nodes take long steps and all repel
//! each other, which unfolds the drawing. As it falls they pack together.

use glam::DVec2;

use super::NodePair;

/// The space wanted between discs, and between a disc and an edge.
const GAP: f64 = 1.5;
const MIN_ROUNDS: usize = 4;
const MAX_ROUNDS: usize = 110;
/// Pairs of nodes and edges to look at in all, which bounds the time for a large graph.
const PAIR_BUDGET: usize = 120_000_000;
/// Keeps divisions by a length finite.
const MIN_LENGTH: f64 = 1e-9;

/// The longest step when cold, and how much longer it is at full heat.
const COLD_STEP: f64 = 0.3;
const EXTRA_HOT_STEP: f64 = 9.0;
/// A node with many edges feels many forces, so it follows them less, or it would overshoot.
const DAMPING_PER_EDGE: f64 = 0.3;
/// The shares of a step that are tried in turn, until one adds no crossing.
const STEP_SHARES: [f64; 3] = [1.0, 0.3, 0.1];

/// The pull toward the origin. It is stronger vertically, since screens are wide.
const GRAVITY: DVec2 = DVec2::new(-0.006, -0.016);
/// The push for each unit by which a disc is too near another disc, or an edge.
const DISC_OVERLAP_PUSH: f64 = 1.2;
const EDGE_OVERLAP_PUSH: f64 = 1.5;
/// The push between any two discs at full heat.
const HOT_REPULSION: f64 = 3.0;
/// An edge's pull for each unit of slack. A long edge is held to the gentler line that the other two
/// constants give, so that it does not overpower the pushes.
const SHORT_EDGE_PULL: f64 = 0.4;
const LONG_EDGE_BASE_PULL: f64 = 1.5;
const LONG_EDGE_PULL: f64 = 0.04;

/// Improves a drawing in place. `points` and `radii` are by node.
pub fn relax(points: &mut [DVec2], radii: &[f64], edges: &[NodePair]) {
    let mut neighbours = vec![Vec::new(); points.len()];
    for &(a, b) in edges {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    let pairs_per_round = 1 + (points.len() + 3 * edges.len()) * points.len();
    let rounds = (PAIR_BUDGET / pairs_per_round).clamp(MIN_ROUNDS, MAX_ROUNDS);

    for round in 0..rounds {
        let heat = 1.0 - round as f64 / rounds as f64;
        let max_step = COLD_STEP + EXTRA_HOT_STEP * heat * heat;
        let forces = forces(points, radii, edges, heat);
        let checker = CrossingChecker {
            edges,
            neighbours: &neighbours,
            boxes: edges.iter().map(|&(a, b)| SegmentBox::new(points[a], points[b], max_step)).collect(),
        };
        for (node, force) in forces.into_iter().enumerate() {
            let damping = 1.0 / (1.0 + DAMPING_PER_EDGE * neighbours[node].len() as f64);
            let scale = (max_step / force.length().max(MIN_LENGTH)).min(damping);
            points[node] = checker.safe_position(points, node, force, scale);
        }
    }
}

/// The bounding box of a line segment, with a margin.
struct SegmentBox {
    min: DVec2,
    max: DVec2,
}

// These tests run in the innermost loops, so they compare both axes at once to avoid branching.
impl SegmentBox {
    fn new(a: DVec2, b: DVec2, margin: f64) -> Self {
        Self {
            min: DVec2::new(a.x.min(b.x) - margin, a.y.min(b.y) - margin),
            max: DVec2::new(a.x.max(b.x) + margin, a.y.max(b.y) + margin),
        }
    }

    fn overlaps(&self, other: &Self) -> bool {
        (self.min.cmple(other.max) & other.min.cmple(self.max)).all()
    }

    /// Whether `point` lies more than `distance` beyond one of the sides.
    fn is_far_from(&self, point: DVec2, distance: f64) -> bool {
        (point.cmplt(self.min - distance) | point.cmpgt(self.max + distance)).any()
    }
}

/// Tests the moves of one round for crossings.
struct CrossingChecker<'a> {
    edges: &'a [NodePair],
    neighbours: &'a [Vec<usize>],
    /// By edge: a box that holds it wherever its ends move in this round.
    boxes: Vec<SegmentBox>,
}

impl CrossingChecker<'_> {
    /// Where `node` ends up if it moves by as much of `force * scale` as adds no crossing.
    fn safe_position(&self, points: &[DVec2], node: usize, force: DVec2, scale: f64) -> DVec2 {
        let current = points[node];
        // Counted only if needed, since most moves cross nothing.
        let mut current_crossings = None;
        for share in STEP_SHARES {
            let moved = current + force * (share * scale);
            let crossings = self.count_crossings(points, node, moved);
            if crossings == 0 {
                return moved;
            }
            let allowed =
                *current_crossings.get_or_insert_with(|| self.count_crossings(points, node, current));
            if crossings <= allowed {
                return moved;
            }
        }
        current
    }

    /// How often the edges of `node` would cross others if it stood `at`.
    fn count_crossings(&self, points: &[DVec2], node: usize, at: DVec2) -> usize {
        let mut crossings = 0;
        for &neighbour in &self.neighbours[node] {
            let own_box = SegmentBox::new(at, points[neighbour], 0.0);
            for (&(a, b), edge_box) in self.edges.iter().zip(&self.boxes) {
                if !edge_box.overlaps(&own_box) {
                    continue;
                }
                let shares_an_end = a == node || a == neighbour || b == node || b == neighbour;
                if !shares_an_end && segments_cross([at, points[neighbour]], [points[a], points[b]]) {
                    crossings += 1;
                }
            }
        }
        crossings
    }
}

/// Whether each segment has its ends on opposite sides of the other. Touching is not crossing.
pub fn segments_cross([a, b]: [DVec2; 2], [c, d]: [DVec2; 2]) -> bool {
    let side = |from: DVec2, to: DVec2, point: DVec2| (to - from).perp_dot(point - from);
    side(a, b, c) * side(a, b, d) < 0.0 && side(c, d, a) * side(c, d, b) < 0.0
}

/// The sum of the forces on each node.
fn forces(points: &[DVec2], radii: &[f64], edges: &[NodePair], heat: f64) -> Vec<DVec2> {
    let mut forces: Vec<DVec2> = points.iter().map(|&point| GRAVITY * point).collect();
    push_discs_apart(&mut forces, points, radii, heat);
    for &edge in edges {
        pull_ends_together(&mut forces, points, radii, edge);
        push_discs_off_edge(&mut forces, points, radii, edge);
    }
    forces
}

fn push_discs_apart(forces: &mut [DVec2], points: &[DVec2], radii: &[f64], heat: f64) {
    for a in 0..points.len() {
        for b in 0..a {
            let offset = points[a] - points[b];
            let distance = offset.length().max(MIN_LENGTH);
            let wanted = radii[a] + radii[b] + GAP;
            let overlap_push = DISC_OVERLAP_PUSH * (wanted - distance).max(0.0);
            let repulsion =
                heat * HOT_REPULSION * wanted * wanted / ((distance + wanted) * (distance + wanted));
            let strength = (overlap_push + repulsion) / distance;
            forces[a] += offset * strength;
            forces[b] += offset * -strength;
        }
    }
}

fn pull_ends_together(forces: &mut [DVec2], points: &[DVec2], radii: &[f64], (a, b): NodePair) {
    let along = points[b] - points[a];
    let length = along.length().max(MIN_LENGTH);
    let slack = (length - radii[a] - radii[b] - GAP).max(0.0);
    let pull = (SHORT_EDGE_PULL * slack).min(LONG_EDGE_BASE_PULL + LONG_EDGE_PULL * slack) / length;
    forces[a] += along * pull;
    forces[b] += along * -pull;
}

/// A disc that is too near an edge is pushed away from it, and the edge's ends share the push back.
fn push_discs_off_edge(forces: &mut [DVec2], points: &[DVec2], radii: &[f64], (a, b): NodePair) {
    let along = points[b] - points[a];
    let length = along.length().max(MIN_LENGTH);
    let edge_box = SegmentBox::new(points[a], points[b], 0.0);
    for (node, &point) in points.iter().enumerate() {
        let clearance = radii[node] + GAP;
        if edge_box.is_far_from(point, clearance) || node == a || node == b {
            continue;
        }
        // Where the edge is nearest to the disc, from 0 at `a` to 1 at `b`.
        let share = ((point - points[a]).dot(along) / (length * length)).clamp(0.0, 1.0);
        let offset = point - (points[a] + along * share);
        let distance = offset.length().max(MIN_LENGTH);
        let strength = EDGE_OVERLAP_PUSH * (clearance - distance).max(0.0) / distance;
        forces[node] += offset * strength;
        forces[a] += offset * (-strength * (1.0 - share));
        forces[b] += offset * (-strength * share);
    }
}
