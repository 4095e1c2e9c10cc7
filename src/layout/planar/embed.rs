//! Finds the faces of a planar drawing of a whole graph.
//!
//! A graph is made of blocks: parts that stay connected when any one node is removed. Two blocks share
//! one node at most, so each is embedded by itself (see [`block`](super::block)) and they are then
//! joined at the shared nodes.
//!
//! ```text
//!   a       d
//!   | \   / |        three blocks: the triangles a b c and c d e,
//!   |   c   |        and the single edge e f
//!   | /   \ |
//!   b       e --- f
//! ```

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;

use super::block::BlockEmbedder;
use super::{FaceWalk, NodePair, SpanningForest};
use crate::base::random::Rng;

/// A planar drawing without coordinates.
pub struct Embedding {
    /// All turn the same way.
    pub faces: Vec<FaceWalk>,
    /// The edges that would have crossed others, sorted.
    pub left_out: Vec<NodePair>,
}

impl Embedding {
    pub fn leaves_out(&self, edge: NodePair) -> bool {
        self.left_out.binary_search(&edge).is_ok()
    }
}

/// Embeds a connected graph, meeting its edges in a random order. A planar graph keeps them all.
pub fn embed(node_count: usize, edges: &[NodePair], rng: &mut Rng) -> Embedding {
    let mut edges = edges.to_vec();
    rng.shuffle(&mut edges);

    // A planar graph has fewer than three edges for each node. A spanning tree takes about one, so
    // whatever exceeds two more can be left out at once.
    let SpanningForest { tree_edges: mut kept, mut loop_edges } = SpanningForest::new(node_count, edges);
    let surplus = loop_edges.split_off(loop_edges.len().min(2 * node_count));
    kept.extend(loop_edges);

    let mut embedder = BlockEmbedder { node_count, pending: vec![kept], left_out: surplus };
    let mut rotations = RotationSystem::new(node_count);
    while let Some(subgraph) = embedder.pending.pop() {
        if let Some(closing_edge) = first_loop_edge(node_count, &subgraph) {
            rotations.add_block(embedder.embed_block(subgraph, closing_edge));
        } else {
            // In a tree each edge is a block, whose one face goes there and back.
            for (a, b) in subgraph {
                rotations.add_block(vec![vec![a, b]]);
            }
        }
    }
    let mut left_out = embedder.left_out;
    left_out.sort_unstable();
    Embedding { faces: rotations.into_faces(), left_out }
}

/// The index of the first edge that closes a loop with those before it.
fn first_loop_edge(node_count: usize, edges: &[NodePair]) -> Option<usize> {
    let mut components = UnionFind::new(node_count);
    for (index, &(a, b)) in edges.iter().enumerate() {
        if !components.union(a, b) {
            return Some(index);
        }
    }
    None
}

/// A walk round a face as it comes to `node` from a neighbour.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct FaceCorner {
    node: usize,
    from: usize,
}

/// The order of the edges round each node, which is enough to trace every face.
struct RotationSystem {
    /// The neighbour that a walk goes on to from each corner.
    next_node: BTreeMap<FaceCorner, usize>,
    /// By node: the corner at which the next block that shares the node is joined on.
    joining_corner: Vec<Option<FaceCorner>>,
}

impl RotationSystem {
    fn new(node_count: usize) -> Self {
        Self { next_node: BTreeMap::new(), joining_corner: vec![None; node_count] }
    }

    /// Blocks that share a node are joined through their largest faces there, which have the most space.
    fn add_block(&mut self, mut faces: Vec<FaceWalk>) {
        // The largest face comes last, so its corners are those that stay in `largest_corners`.
        faces.sort_by_key(Vec::len);
        let mut largest_corners = BTreeMap::new();
        for face in &faces {
            for (index, &node) in face.iter().enumerate() {
                let corner = FaceCorner { node, from: face[(index + face.len() - 1) % face.len()] };
                self.next_node.insert(corner, face[(index + 1) % face.len()]);
                largest_corners.insert(node, corner);
            }
        }
        for (node, corner) in largest_corners {
            if let Some(earlier) = self.joining_corner[node] {
                self.merge_faces(corner, earlier);
            }
            self.joining_corner[node] = Some(corner);
        }
    }

    /// Swaps the exits of two corners at one node, so that a walk round either face goes round both.
    fn merge_faces(&mut self, first: FaceCorner, second: FaceCorner) {
        let after_first = self.next_node[&first];
        let after_second = self.next_node[&second];
        self.next_node.insert(first, after_second);
        self.next_node.insert(second, after_first);
    }

    /// Every corner is on exactly one face, so walks are traced until no corner is left.
    fn into_faces(mut self) -> Vec<FaceWalk> {
        let mut faces = Vec::new();
        while let Some((&start, _)) = self.next_node.first_key_value() {
            let mut face = Vec::new();
            let mut corner = start;
            while let Some(next) = self.next_node.remove(&corner) {
                face.push(corner.node);
                corner = FaceCorner { node: next, from: corner.node };
            }
            faces.push(face);
        }
        faces
    }
}
