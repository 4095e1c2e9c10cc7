//! Draws any connected graph in the plane with no edges crossing, leaving out as few as it can.

mod embed;
mod relax;
#[cfg(test)]
mod tests;
mod tutte;

use petgraph::unionfind::UnionFind;

use crate::base::random::Rng;

/// Two different nodes, the lower first.
pub type Pair = (usize, usize);

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    fn minus(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }

    fn plus(self, other: Self, times: f64) -> Self {
        Self { x: self.x + other.x * times, y: self.y + other.y * times }
    }

    fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    fn length(self) -> f64 {
        // Unlike most float functions, the square root is exact on every platform.
        self.dot(self).sqrt()
    }
}

pub struct Drawing {
    pub points: Vec<Point>,
    /// The edges that had to go for the rest not to cross.
    pub left_out: Vec<Pair>,
}

/// Nodes are discs of the given radii. `edges` holds each pair once, with a cost for leaving it out.
pub fn draw(radii: &[f64], edges: &[(Pair, usize)], rng: &mut Rng) -> Drawing {
    let pairs: Vec<Pair> = edges.iter().map(|edge| edge.0).collect();
    let cost = |embedding: &embed::Embedding| {
        edges
            .iter()
            .filter(|(pair, _)| embedding.left_out.binary_search(pair).is_ok())
            .map(|edge| edge.1)
            .sum::<usize>()
    };
    // Which edges go depends on the order in which they are met, so a small graph gets several tries.
    let mut best = embed::embed(radii.len(), &pairs, rng);
    for _ in 0..(1500 / (edges.len() + 1)).min(15) * usize::from(!best.left_out.is_empty()) {
        best = std::cmp::min_by_key(best, embed::embed(radii.len(), &pairs, rng), cost);
    }
    if !best.left_out.is_empty() && edges.len() <= 300 {
        best = std::cmp::min_by_key(best, greedy(radii.len(), edges, rng), cost);
    }
    let kept: Vec<Pair> =
        pairs.into_iter().filter(|pair| best.left_out.binary_search(pair).is_err()).collect();
    let mut points = tutte::spread(radii, &best.faces);
    relax::relax(&mut points, radii, &kept);
    Drawing { points, left_out: best.left_out }
}

/// Adds the edges from the dearest down, and leaves out each that would cause a crossing.
fn greedy(count: usize, edges: &[(Pair, usize)], rng: &mut Rng) -> embed::Embedding {
    let (mut edges, mut joined) = (edges.to_vec(), UnionFind::new(count));
    edges.sort_by_key(|&(_, cost)| std::cmp::Reverse(cost));
    let (mut kept, mut left_out): (Vec<Pair>, Vec<Pair>) =
        edges.iter().map(|edge| edge.0).partition(|&(a, b)| joined.union(a, b));
    left_out.retain(|&pair| {
        kept.push(pair);
        let crosses = !embed::embed(count, &kept, rng).left_out.is_empty();
        kept.truncate(kept.len() - usize::from(crosses));
        crosses
    });
    left_out.sort_unstable();
    embed::Embedding { left_out, ..embed::embed(count, &kept, rng) }
}
