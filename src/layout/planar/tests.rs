//! Tests of embedding and drawing, on random planar graphs and on the smallest that are not planar.

use super::*;

/// Stacks triangles inside triangles, dropping some edges while the graph stays connected.
fn random_planar_graph(node_count: usize, rng: &mut Rng) -> Vec<NodePair> {
    let mut faces = vec![[0, 1, 2]];
    let mut edges = vec![(0, 1), (0, 2), (1, 2)];
    for node in 3..node_count {
        let [a, b, c] = faces.swap_remove(rng.below(faces.len()));
        faces.extend([[a, b, node], [b, c, node], [c, a, node]]);
        edges.push((a, node));
        for corner in [b, c] {
            if rng.chance(0.6) {
                edges.push((corner, node));
            }
        }
    }
    edges
}

fn with_equal_costs(pairs: impl IntoIterator<Item = NodePair>) -> Vec<PlanarEdge> {
    pairs.into_iter().map(|ends| PlanarEdge { ends, cost: 1 }).collect()
}

#[test]
fn a_planar_graph_keeps_every_edge_and_satisfies_eulers_formula() {
    for seed in 0..200 {
        let mut rng = Rng::new(seed);
        let node_count = 3 + rng.below(40);
        let edges = random_planar_graph(node_count, &mut rng);
        let embedding = embed(node_count, &edges, &mut rng);
        assert_eq!(embedding.left_out.len(), 0, "seed {seed}");
        assert_eq!(node_count + embedding.faces.len(), edges.len() + 2, "seed {seed}");
    }
}

#[test]
fn the_two_smallest_graphs_that_are_not_planar_lose_one_edge() {
    let complete_five = with_equal_costs((0..5).flat_map(|a| (0..a).map(move |b| (b, a))));
    assert_eq!(draw(&[1.0; 5], &complete_five, &mut Rng::new(0)).left_out.len(), 1);

    let three_by_three = with_equal_costs((0..3).flat_map(|a| (3..6).map(move |b| (a, b))));
    assert_eq!(draw(&[1.0; 6], &three_by_three, &mut Rng::new(0)).left_out.len(), 1);
}

#[test]
fn no_edges_cross_in_the_drawing() {
    for seed in 0..20 {
        let mut rng = Rng::new(seed);
        let edges = random_planar_graph(25, &mut rng);
        let points = draw(&[3.0; 25], &with_equal_costs(edges.clone()), &mut rng).points;
        let segments: Vec<_> = edges.iter().map(|&(a, b)| [points[a], points[b]]).collect();
        for &first in &segments {
            for &second in &segments {
                assert!(!relax::segments_cross(first, second), "seed {seed}");
            }
        }
    }
}
