//! Draws any connected graph in the plane with no edges crossing, leaving out as few as it can.
//!
//! 1. [`embed`] decides which edges to keep and which faces they enclose. It has no coordinates.
//! 2. [`tutte`] turns the faces into a first drawing, which has no crossings but is crowded.
//! 3. [`relax`] moves the nodes until each has space, without letting edges cross.
//!
//! Of glam, only plain arithmetic and `length` are used. Unlike most float functions, the square root
//! is exact on every platform, so a seed gives the same drawing everywhere.

mod block;
mod embed;
mod relax;
#[cfg(test)]
mod tests;
mod tutte;

use std::cmp::{Reverse, min_by_key};

use glam::DVec2;
use petgraph::unionfind::UnionFind;

use self::embed::{Embedding, embed};
use crate::base::random::Rng;

/// The edges that all retries of an embedding may handle together, so a larger graph gets fewer.
const RETRY_EDGE_BUDGET: usize = 1500;
const MAX_RETRIES: usize = 15;
/// The greedy method embeds the graph once for each loop, which is too slow for a larger graph.
const MAX_GREEDY_EDGES: usize = 300;

/// The ends of an edge: two different nodes, the lower first.
pub type NodePair = (usize, usize);

/// The nodes met on a walk round one face of a drawing.
type FaceWalk = Vec<usize>;

/// An edge to draw.
#[derive(Clone, Copy, Debug)]
pub struct PlanarEdge {
    pub ends: NodePair,
    /// The cost of leaving it out.
    pub cost: usize,
}

/// A drawing with straight edges that do not cross.
pub struct PlanarDrawing {
    /// By node.
    pub points: Vec<DVec2>,
    /// The edges that had to go for the rest not to cross, sorted.
    pub left_out: Vec<NodePair>,
}

pub fn node_pair(a: usize, b: usize) -> NodePair {
    (a.min(b), a.max(b))
}

/// Draws a graph whose nodes are discs of the given radii. `edges` holds each pair of nodes once.
pub fn draw(radii: &[f64], edges: &[PlanarEdge], rng: &mut Rng) -> PlanarDrawing {
    let embedding = cheapest_embedding(radii.len(), edges, rng);
    let kept: Vec<NodePair> =
        edges.iter().map(|edge| edge.ends).filter(|&ends| !embedding.leaves_out(ends)).collect();
    let mut points = tutte::initial_points(radii, &embedding.faces);
    relax::relax(&mut points, radii, &kept);
    PlanarDrawing { points, left_out: embedding.left_out }
}

/// The edges that [`draw`] would leave out, sorted.
pub fn edges_to_leave_out(node_count: usize, edges: &[PlanarEdge], rng: &mut Rng) -> Vec<NodePair> {
    cheapest_embedding(node_count, edges, rng).left_out
}

/// Which edges are left out depends on the order in which they are met, so a small graph that is not
/// planar gets several tries.
fn cheapest_embedding(node_count: usize, edges: &[PlanarEdge], rng: &mut Rng) -> Embedding {
    let pairs: Vec<NodePair> = edges.iter().map(|edge| edge.ends).collect();
    let mut best = embed(node_count, &pairs, rng);
    if best.left_out.is_empty() {
        return best;
    }
    let cost = |embedding: &Embedding| -> usize {
        edges.iter().filter(|edge| embedding.leaves_out(edge.ends)).map(|edge| edge.cost).sum()
    };
    let retries = (RETRY_EDGE_BUDGET / (edges.len() + 1)).min(MAX_RETRIES);
    for _ in 0..retries {
        best = min_by_key(best, embed(node_count, &pairs, rng), cost);
    }
    if !best.left_out.is_empty() && edges.len() <= MAX_GREEDY_EDGES {
        best = min_by_key(best, embed_greedily(node_count, edges, rng), cost);
    }
    best
}

/// Adds the edges from the most costly down, and leaves out each that would cause a crossing.
fn embed_greedily(node_count: usize, edges: &[PlanarEdge], rng: &mut Rng) -> Embedding {
    let mut edges = edges.to_vec();
    edges.sort_by_key(|edge| Reverse(edge.cost));
    let forest = SpanningForest::new(node_count, edges.iter().map(|edge| edge.ends));

    let mut kept = forest.tree_edges;
    let mut left_out = Vec::new();
    for pair in forest.loop_edges {
        kept.push(pair);
        let embedding = embed(node_count, &kept, rng);
        if !embedding.left_out.is_empty() {
            kept.pop();
            left_out.push(pair);
        }
    }
    left_out.sort_unstable();
    Embedding { faces: embed(node_count, &kept, rng).faces, left_out }
}

/// Edges divided by whether they close a loop when they are added one by one. Both lists keep the order.
struct SpanningForest {
    tree_edges: Vec<NodePair>,
    loop_edges: Vec<NodePair>,
}

impl SpanningForest {
    fn new(node_count: usize, edges: impl IntoIterator<Item = NodePair>) -> Self {
        let mut forest = Self { tree_edges: Vec::new(), loop_edges: Vec::new() };
        let mut components = UnionFind::new(node_count);
        for (a, b) in edges {
            if components.union(a, b) {
                forest.tree_edges.push((a, b));
            } else {
                forest.loop_edges.push((a, b));
            }
        }
        forest
    }
}
