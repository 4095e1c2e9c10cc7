//! Embeds one block of a graph by the method of Demoucron, Malgrange and Pertuiset.
//!
//! Start by drawing a cycle, which has two faces. Whatever is not yet drawn falls into *fragments*,
//! each attached to the drawing at some nodes. A fragment can go only in a face that has all of its
//! attachments. Take the fragment with the fewest such faces, draw one path of it across a face, which
//! splits the face in two, and repeat.
//!
//! ```text
//!   a ----- b                              a ----- b
//!   |       |     the fragment a-x-c       | \     |     the face a b c d becomes
//!   |       |     is attached at a, c      |   x   |     a b c x and c d a x
//!   |       |                              |     \ |
//!   d ----- c                              d ----- c
//! ```
//!
//! If a fragment fits no face the graph is not planar, and one of the fragment's edges is left out.

use std::collections::{BTreeMap, VecDeque};

use petgraph::unionfind::UnionFind;

use super::{FaceWalk, NodePair, node_pair};

/// What lasts from one block of a graph to the next.
pub struct BlockEmbedder {
    pub node_count: usize,
    /// Connected subgraphs that are still to be embedded.
    pub pending: Vec<Vec<NodePair>>,
    pub left_out: Vec<NodePair>,
}

/// Undrawn edges that are connected through undrawn nodes, or a single edge between two drawn nodes.
struct BlockFragment {
    edges: Vec<NodePair>,
    /// The drawn nodes among their ends, sorted.
    attachments: Vec<usize>,
}

impl BlockEmbedder {
    /// The faces of the block that holds `edges[closing_edge]`, which must be on a cycle. Whatever hangs
    /// from that block by a single node is added to `pending`.
    pub fn embed_block(&mut self, mut edges: Vec<NodePair>, closing_edge: usize) -> Vec<FaceWalk> {
        let (from, to) = edges.swap_remove(closing_edge);
        let cycle = shortest_path(self.node_count, &edges, from, |node| node == to);
        let mut drawn = DrawnFaces::from_cycle(self.node_count, &cycle);
        remove_path(&mut edges, &cycle);
        let mut fragments = self.find_fragments(edges, &drawn);

        while let Some(index) = drawn.most_constrained(&fragments) {
            let mut fragment = fragments.swap_remove(index);
            if let Some(face) = drawn.largest_face_for(&fragment) {
                let start = fragment.attachments[0];
                let path = shortest_path(self.node_count, &fragment.edges, start, |node| drawn.has(node));
                drawn.split_face(face, &path);
                remove_path(&mut fragment.edges, &path);
            } else {
                self.leave_out_an_attachment(&mut fragment);
            }
            fragments.extend(self.find_fragments(fragment.edges, &drawn));
        }
        drawn.faces
    }

    /// Drops one edge between a fragment and the drawing, after which the rest may fit a face.
    fn leave_out_an_attachment(&mut self, fragment: &mut BlockFragment) {
        let BlockFragment { edges, attachments } = fragment;
        let attached = edges.iter().position(|(a, b)| attachments.contains(a) || attachments.contains(b));
        if let Some(index) = attached {
            self.left_out.push(edges.swap_remove(index));
        }
    }

    /// The fragments of `edges` that are attached at two nodes or more. The others belong to other
    /// blocks, and are added to `pending`.
    fn find_fragments(&mut self, edges: Vec<NodePair>, drawn: &DrawnFaces) -> Vec<BlockFragment> {
        let mut components = UnionFind::new(self.node_count);
        for &(a, b) in &edges {
            if !drawn.has(a) && !drawn.has(b) {
                components.union(a, b);
            }
        }
        let mut groups: BTreeMap<usize, Vec<NodePair>> = BTreeMap::new();
        for (index, (a, b)) in edges.into_iter().enumerate() {
            let group = match [a, b].into_iter().find(|&node| !drawn.has(node)) {
                Some(undrawn) => components.find_mut(undrawn),
                // This edge is a fragment by itself, so it gets a key that no node has.
                None => self.node_count + index,
            };
            groups.entry(group).or_default().push((a, b));
        }

        let mut fragments = Vec::new();
        for edges in groups.into_values() {
            let mut attachments: Vec<usize> =
                edges.iter().flat_map(|&(a, b)| [a, b]).filter(|&node| drawn.has(node)).collect();
            attachments.sort_unstable();
            attachments.dedup();
            if attachments.len() > 1 {
                fragments.push(BlockFragment { edges, attachments });
            } else {
                self.pending.push(edges);
            }
        }
        fragments
    }
}

/// As much of a block as is drawn so far.
struct DrawnFaces {
    faces: Vec<FaceWalk>,
    /// By node: the indices of the faces that it is on.
    faces_at: Vec<Vec<usize>>,
}

impl DrawnFaces {
    /// The inside and the outside of a cycle.
    fn from_cycle(node_count: usize, cycle: &[usize]) -> Self {
        let mut faces_at = vec![Vec::new(); node_count];
        for &node in cycle {
            faces_at[node] = vec![0, 1];
        }
        Self { faces: vec![cycle.to_vec(), cycle.iter().rev().copied().collect()], faces_at }
    }

    fn has(&self, node: usize) -> bool {
        !self.faces_at[node].is_empty()
    }

    /// The faces that have all of a fragment's attachments.
    fn faces_for(&self, fragment: &BlockFragment) -> impl Iterator<Item = usize> {
        let candidates = self.faces_at[fragment.attachments[0]].iter().copied();
        candidates.filter(|face| fragment.attachments.iter().all(|&node| self.faces_at[node].contains(face)))
    }

    fn largest_face_for(&self, fragment: &BlockFragment) -> Option<usize> {
        self.faces_for(fragment).max_by_key(|&face| self.faces[face].len())
    }

    /// The index of the fragment that has the fewest faces to choose from.
    fn most_constrained(&self, fragments: &[BlockFragment]) -> Option<usize> {
        (0..fragments.len()).min_by_key(|&index| self.faces_for(&fragments[index]).count())
    }

    /// Draws `path` across a face that has both its ends. One half keeps the face's index.
    fn split_face(&mut self, face: usize, path: &[usize]) {
        let mut walk = std::mem::take(&mut self.faces[face]);
        for &node in &walk {
            self.faces_at[node].retain(|&other| other != face);
        }
        let start = walk.iter().position(|&node| node == path[0]).unwrap_or(0);
        walk.rotate_left(start);
        let end = walk.iter().position(|node| Some(node) == path.last()).unwrap_or(0);
        let new_nodes = &path[1..path.len() - 1];

        // Round the face from the path's start to its end, and back along the path.
        self.faces[face] = walk[..=end].iter().chain(new_nodes.iter().rev()).copied().collect();
        // On round the face from the path's end to its start, and forward along the path.
        self.faces.push(walk[end..].iter().chain(&walk[..1]).chain(new_nodes).copied().collect());

        for half in [face, self.faces.len() - 1] {
            for &node in &self.faces[half] {
                self.faces_at[node].push(half);
            }
        }
    }
}

fn remove_path(edges: &mut Vec<NodePair>, path: &[usize]) {
    let mut used: Vec<NodePair> = path.windows(2).map(|step| node_pair(step[0], step[1])).collect();
    used.sort_unstable();
    edges.retain(|edge| used.binary_search(edge).is_err());
}

/// The nodes of a shortest path from `start` to another node that `is_end`. Callers know that one exists.
fn shortest_path(
    node_count: usize,
    edges: &[NodePair],
    start: usize,
    is_end: impl Fn(usize) -> bool,
) -> Vec<usize> {
    // Sorted, so that the arcs out of a node lie together.
    let mut arcs: Vec<(usize, usize)> = edges.iter().flat_map(|&(a, b)| [(a, b), (b, a)]).collect();
    arcs.sort_unstable();

    let mut came_from = vec![None; node_count];
    let mut queue = VecDeque::from([start]);
    while let Some(node) = queue.pop_front() {
        if node != start && is_end(node) {
            let mut path: Vec<usize> = std::iter::successors(Some(node), |&node| came_from[node]).collect();
            path.reverse();
            return path;
        }
        let first_arc = arcs.partition_point(|&(from, _)| from < node);
        for &(_, next) in arcs[first_arc..].iter().take_while(|&&(from, _)| from == node) {
            if next != start && came_from[next].is_none() {
                came_from[next] = Some(node);
                queue.push_back(next);
            }
        }
    }
    vec![start, start]
}
