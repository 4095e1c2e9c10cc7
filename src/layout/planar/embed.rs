//! Finds the faces of a planar drawing by the method of Demoucron, Malgrange and Pertuiset.
//!
//! Start from a cycle. Whatever is not yet drawn falls into fragments, each attached to the drawing at
//! some nodes. Draw a path of the fragment that has the fewest faces to choose from, and repeat.

use std::collections::{BTreeMap, VecDeque};

use petgraph::unionfind::UnionFind;

use super::Pair;
use crate::base::random::Rng;

pub struct Embedding {
    /// Each is the walk round a face, all turning the same way.
    pub faces: Vec<Vec<usize>>,
    /// Sorted.
    pub left_out: Vec<Pair>,
}

struct Fragment {
    edges: Vec<Pair>,
    attachments: Vec<usize>,
}

pub fn embed(count: usize, edges: &[Pair], rng: &mut Rng) -> Embedding {
    let mut edges = edges.to_vec();
    rng.shuffle(&mut edges);
    // No planar graph has three edges to a node, so the surplus beyond a spanning tree goes at once.
    let mut joined = UnionFind::new(count);
    let (mut pending, mut spare): (Vec<Pair>, Vec<Pair>) =
        edges.into_iter().partition(|&(a, b)| joined.union(a, b));
    let mut left_out = spare.split_off(spare.len().min(2 * count));
    pending.extend(spare);

    // For a walk that comes to a node from a neighbour, the neighbour that it goes on to.
    let mut onward: BTreeMap<(usize, usize), usize> = BTreeMap::new();
    let mut widest: Vec<Option<usize>> = vec![None; count];
    let mut parts = vec![pending];
    while let Some(part) = parts.pop() {
        for mut faces in blocks(count, part, &mut parts, &mut left_out) {
            faces.sort_by_key(Vec::len);
            let mut own = BTreeMap::new();
            for face in &faces {
                for (index, &node) in face.iter().enumerate() {
                    let from = face[(index + face.len() - 1) % face.len()];
                    onward.insert((node, from), face[(index + 1) % face.len()]);
                    own.insert(node, from);
                }
            }
            // Blocks that share a node are joined through their largest faces there.
            for (node, from) in own {
                if let Some(other) = widest[node].replace(from) {
                    let (first, second) = (onward[&(node, from)], onward[&(node, other)]);
                    onward.extend([((node, from), second), ((node, other), first)]);
                }
            }
        }
    }
    let mut faces = Vec::new();
    while let Some(((node, _), next)) = onward.pop_first() {
        let (mut face, mut step) = (vec![node], (next, node));
        while let Some(next) = onward.remove(&step) {
            face.push(step.0);
            step = (next, step.0);
        }
        faces.push(face);
    }
    left_out.sort_unstable();
    Embedding { faces, left_out }
}

/// The faces of one block of a connected `part`, or of each edge if it is a tree. What hangs from the
/// block by a single node goes to `parts`.
fn blocks(
    count: usize,
    mut part: Vec<Pair>,
    parts: &mut Vec<Vec<Pair>>,
    left_out: &mut Vec<Pair>,
) -> Vec<Vec<Vec<usize>>> {
    let mut joined = UnionFind::new(count);
    let Some(closing) = part.iter().position(|&(a, b)| !joined.union(a, b)) else {
        return part.into_iter().map(|(a, b)| vec![vec![a, b]]).collect();
    };
    let (from, to) = part.swap_remove(closing);
    let cycle = path(count, &part, from, |node| node == to);
    let mut faces = vec![cycle.clone(), cycle.iter().rev().copied().collect()];
    let mut faces_at = vec![Vec::new(); count];
    cycle.iter().for_each(|&node| faces_at[node] = vec![0, 1]);
    let mut fragments = split(without(part, &cycle), &faces_at, parts);
    loop {
        let homes = |fragment: &Fragment| {
            let holds_all =
                |face: &&usize| fragment.attachments.iter().all(|&node| faces_at[node].contains(face));
            faces_at[fragment.attachments[0]].iter().filter(holds_all).copied().collect::<Vec<_>>()
        };
        let Some((index, homes)) =
            fragments.iter().map(homes).enumerate().min_by_key(|(_, homes)| homes.len())
        else {
            return vec![faces];
        };
        let Fragment { mut edges, attachments } = fragments.swap_remove(index);
        let Some(&home) = homes.iter().max_by_key(|&&face| faces[face].len()) else {
            let cut = edges.iter().position(|&(a, b)| attachments.contains(&a) || attachments.contains(&b));
            left_out.extend(cut.map(|cut| edges.swap_remove(cut)));
            fragments.extend(split(edges, &faces_at, parts));
            continue;
        };
        let path = path(count, &edges, attachments[0], |node| !faces_at[node].is_empty());
        let mut face = std::mem::take(&mut faces[home]);
        face.iter().for_each(|&node| faces_at[node].retain(|&known| known != home));
        let start = face.iter().position(|&node| node == path[0]).unwrap_or(0);
        face.rotate_left(start);
        let end = face.iter().position(|node| Some(node) == path.last()).unwrap_or(0);
        let inner = &path[1..path.len() - 1];
        faces[home] = face[..=end].iter().chain(inner.iter().rev()).copied().collect();
        faces.push(face[end..].iter().chain(&face[..1]).chain(inner).copied().collect());
        for changed in [home, faces.len() - 1] {
            faces[changed].iter().for_each(|&node| faces_at[node].push(changed));
        }
        fragments.extend(split(without(edges, &path), &faces_at, parts));
    }
}

fn without(mut edges: Vec<Pair>, path: &[usize]) -> Vec<Pair> {
    let mut used: Vec<Pair> =
        path.windows(2).map(|step| (step[0].min(step[1]), step[0].max(step[1]))).collect();
    used.sort_unstable();
    edges.retain(|edge| used.binary_search(edge).is_err());
    edges
}

/// The fragments of `edges` that are attached at two nodes or more. The others go to `parts`.
fn split(edges: Vec<Pair>, faces_at: &[Vec<usize>], parts: &mut Vec<Vec<Pair>>) -> Vec<Fragment> {
    let is_drawn = |node: &usize| !faces_at[*node].is_empty();
    let mut joined = UnionFind::new(faces_at.len());
    edges.iter().filter(|(a, b)| !is_drawn(a) && !is_drawn(b)).for_each(|&(a, b)| _ = joined.union(a, b));
    let mut groups: BTreeMap<usize, Vec<Pair>> = BTreeMap::new();
    for (index, (a, b)) in edges.into_iter().enumerate() {
        let inside = [a, b].into_iter().find(|node| !is_drawn(node));
        groups
            .entry(inside.map_or(faces_at.len() + index, |node| joined.find_mut(node)))
            .or_default()
            .push((a, b));
    }
    let mut fragments = Vec::new();
    for edges in groups.into_values() {
        let mut attachments: Vec<usize> = edges.iter().flat_map(|&(a, b)| [a, b]).filter(is_drawn).collect();
        attachments.sort_unstable();
        attachments.dedup();
        if attachments.len() > 1 {
            fragments.push(Fragment { edges, attachments })
        } else {
            parts.push(edges)
        }
    }
    fragments
}

/// The shortest path from `from` to another node that `is_end`.
fn path(count: usize, edges: &[Pair], from: usize, is_end: impl Fn(usize) -> bool) -> Vec<usize> {
    let mut arcs: Vec<Pair> = edges.iter().flat_map(|&(a, b)| [(a, b), (b, a)]).collect();
    arcs.sort_unstable();
    let (mut origins, mut open) = (vec![None; count], VecDeque::from([from]));
    while let Some(node) = open.pop_front() {
        if node != from && is_end(node) {
            let mut path: Vec<usize> = std::iter::successors(Some(node), |&node| origins[node]).collect();
            path.reverse();
            return path;
        }
        for &(_, next) in
            arcs[arcs.partition_point(|arc| arc.0 < node)..].iter().take_while(|arc| arc.0 == node)
        {
            if next != from && origins[next].is_none() {
                origins[next] = Some(node);
                open.push_back(next);
            }
        }
    }
    vec![from, from]
}
