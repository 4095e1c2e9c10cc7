use super::*;

/// Stacks triangles inside triangles, then drops some edges while the graph stays connected.
fn random_planar(count: usize, rng: &mut Rng) -> Vec<Pair> {
    let (mut faces, mut edges) = (vec![[0, 1, 2]], vec![(0, 1), (0, 2), (1, 2)]);
    for node in 3..count {
        let [a, b, c] = faces.swap_remove(rng.below(faces.len()));
        faces.extend([[a, b, node], [b, c, node], [c, a, node]]);
        edges.push((a, node));
        edges.extend([(b, node), (c, node)].into_iter().filter(|_| rng.chance(0.6)));
    }
    edges
}

#[test]
fn a_planar_graph_keeps_every_edge_and_satisfies_eulers_formula() {
    for seed in 0..200 {
        let mut rng = Rng::new(seed);
        let count = 3 + rng.below(40);
        let edges = random_planar(count, &mut rng);
        let embedding = embed::embed(count, &edges, &mut rng);
        assert_eq!(
            (embedding.left_out.len(), count + embedding.faces.len()),
            (0, edges.len() + 2),
            "seed {seed}"
        );
    }
}

#[test]
fn the_two_smallest_graphs_that_are_not_planar_lose_one_edge() {
    let five = (0..5).flat_map(|a| (0..a).map(move |b| ((b, a), 1)));
    let three_by_three = (0..3).flat_map(|a| (3..6).map(move |b| ((a, b), 1)));
    assert_eq!(draw(&[1.0; 5], &Vec::from_iter(five), &mut Rng::new(0)).left_out.len(), 1);
    assert_eq!(draw(&[1.0; 6], &Vec::from_iter(three_by_three), &mut Rng::new(0)).left_out.len(), 1);
}

#[test]
fn no_edges_cross_in_the_drawing() {
    for seed in 0..20 {
        let mut rng = Rng::new(seed);
        let edges = random_planar(25, &mut rng);
        let points = draw(&[3.0; 25], &Vec::from_iter(edges.iter().map(|&pair| (pair, 1))), &mut rng).points;
        let lines: Vec<_> = edges.iter().map(|&(a, b)| [points[a], points[b]]).collect();
        assert!(lines.iter().all(|&one| lines.iter().all(|&other| !relax::cross(one, other))), "seed {seed}");
    }
}
