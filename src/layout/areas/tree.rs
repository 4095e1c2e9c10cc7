//! Joins the walkable areas into a tree, by their widest borders.

use std::cmp::Reverse;

use petgraph::unionfind::UnionFind;

use crate::base::error::{Error, Result};
use crate::base::random::Rng;

/// Where two areas meet. `a` is the lower.
#[derive(Clone, Copy)]
pub struct AreaBorder {
    pub a: usize,
    pub b: usize,
    /// How many pairs of their tiles are side by side.
    pub width: usize,
}

/// The areas of the largest piece of land, as a tree rooted at one end of its longest path.
pub struct AreaTree {
    /// The areas in it, breadth first from the root.
    pub order: Vec<usize>,
    /// By area. The root has none, nor has an area outside the tree.
    pub parents: Vec<Option<usize>>,
    /// By area.
    pub depths: Vec<usize>,
}

impl AreaTree {
    /// A maximum spanning tree, by Kruskal's method. It takes the widest borders, so that those left out
    /// are cheap to wall up. `borders` are those between walkable areas, and `is_walkable` is by area.
    pub fn spanning(borders: &[AreaBorder], is_walkable: &[bool], rng: &mut Rng) -> Result<Self> {
        let area_count = is_walkable.len();
        let mut borders = borders.to_vec();
        rng.shuffle(&mut borders);
        borders.sort_by_key(|border| Reverse(border.width));
        let mut pieces = UnionFind::new(area_count);
        let mut neighbours = vec![Vec::new(); area_count];
        for AreaBorder { a, b, .. } in borders {
            if pieces.union(a, b) {
                neighbours[a].push(b);
                neighbours[b].push(a);
            }
        }

        let piece_of = pieces.into_labeling();
        let mut piece_sizes = vec![0; area_count];
        for &piece in &piece_of {
            piece_sizes[piece] += 1;
        }
        let in_largest_piece = (0..area_count)
            .filter(|&area| is_walkable[area])
            .max_by_key(|&area| piece_sizes[piece_of[area]])
            .ok_or_else(|| Error::unmet("no ground can be walked on"))?;

        // The area furthest from any other is one end of a longest path. Either end will do as the root.
        let one_end = Self::rooted_at(in_largest_piece, &neighbours).deepest();
        let tree = Self::rooted_at(one_end, &neighbours);
        Ok(if rng.chance(0.5) { Self::rooted_at(tree.deepest(), &neighbours) } else { tree })
    }

    /// `neighbours` is by area, and has no cycles.
    fn rooted_at(root: usize, neighbours: &[Vec<usize>]) -> Self {
        let area_count = neighbours.len();
        let mut tree =
            Self { order: vec![root], parents: vec![None; area_count], depths: vec![0; area_count] };
        let mut expanded = 0;
        while let Some(&area) = tree.order.get(expanded) {
            expanded += 1;
            for &neighbour in &neighbours[area] {
                if Some(neighbour) != tree.parents[area] {
                    tree.parents[neighbour] = Some(area);
                    tree.depths[neighbour] = tree.depths[area] + 1;
                    tree.order.push(neighbour);
                }
            }
        }
        tree
    }

    pub fn root(&self) -> usize {
        self.order[0]
    }

    pub fn deepest(&self) -> usize {
        self.order[self.order.len() - 1]
    }

    /// The areas from the root to the deepest.
    pub fn main_line(&self) -> Vec<usize> {
        let mut line: Vec<usize> =
            std::iter::successors(Some(self.deepest()), |&area| self.parents[area]).collect();
        line.reverse();
        line
    }

    /// By area: how many areas are in its subtree, with itself.
    pub fn subtree_sizes(&self) -> Vec<usize> {
        let mut sizes = vec![1; self.parents.len()];
        for &area in self.order.iter().rev() {
            if let Some(parent) = self.parents[area] {
                sizes[parent] += sizes[area];
            }
        }
        sizes
    }

    /// By area: the tiles of border that would have to close to shut off its subtree.
    pub fn cut_widths(&self, borders: &[AreaBorder]) -> Vec<usize> {
        let mut widths = vec![0; self.parents.len()];
        for &AreaBorder { mut a, mut b, width } in borders {
            // A border leads out of every subtree that has one of its areas and not the other. Those are
            // found by climbing from both areas until they meet.
            while a != b {
                if self.depths[a] < self.depths[b] {
                    std::mem::swap(&mut a, &mut b);
                }
                widths[a] += width;
                // On an island there is no tree to climb.
                let Some(parent) = self.parents[a] else { break };
                a = parent;
            }
        }
        widths
    }
}
