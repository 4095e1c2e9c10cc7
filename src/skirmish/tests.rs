use super::evolve::develop;
use super::genome::MapGenome;
use super::passes::Widths;
use super::spec::{MapSettings, MapSpec};
use super::walk::Walk;
use super::*;
use crate::base::observer::Observer;
use crate::base::random::Rng;
use crate::search::{Method, Search};

/// The recipe's settings.
fn spec(players: usize, size: Pos, rng: &mut Rng) -> MapSpec {
    MapSpec::new(MapSettings { size, players, minerals: 16, gas: 4, mountains: 16 }, rng)
}

#[test]
fn routes_go_through_passes_and_not_round_boulders() {
    let rows = [
        ".............^^^^^^^^^.............",
        "...................................",
        "...................................",
        ".............^^^^^^^^^.............",
        ".............^^^^^^^^^.............",
        ".............^^^^^^^^^.............",
        "...................................",
        "1................^................2",
        "...................................",
        ".............^^^^^^^^^.............",
    ];
    let map = Grid::from_rows(&rows.map(|row| row.chars().collect()), OPEN);
    let walks = [Pos::new(0, 7), Pos::new(34, 7)].map(|base| Walk::new(&map, base));
    let routes: Vec<_> = routes::between_neighbours(map.size(), &walks).flatten().collect();
    assert_eq!(routes.len(), 2);
    assert_eq!(routes[1].crossing.y, 2);
    assert_eq!(Widths::of(&routes[1], &map, |_| false).pass, 2.0);
}

/// Scoring takes this for granted, so here each player's walk is searched for afresh.
#[test]
fn two_or_four_players_walk_equally_far_to_everything() {
    let mut rng = Rng::new(1);
    for (players, width, height) in [(2, 56, 56), (2, 53, 19), (4, 41, 41), (4, 60, 37), (4, 24, 16)] {
        let spec = spec(players, Pos::new(width, height), &mut rng);
        let maps: Vec<_> =
            (0..20).filter_map(|_| develop(&MapGenome::random(&spec, &mut rng), &spec)).collect();
        assert!(maps.len() >= 5, "{players} players in {width}x{height}");
        for field in maps.iter().map(|map| &map.field) {
            assert!(field.map.bounds().border().all(|at| !field.is_walkable(at)));
            let distances_from = |base: Pos| {
                let walk = Walk::new(&field.map, base);
                let mut distances: Vec<f64> =
                    field.minerals().chain(field.gas()).map(|at| walk.distance(at)).collect();
                distances.sort_by(f64::total_cmp);
                distances
            };
            let first = distances_from(field.bases[0]);
            assert!(first.iter().all(|distance| distance.is_finite()));
            assert!(field.bases.iter().all(|&base| distances_from(base) == first), "{:#?}", field.rows());
        }
    }
}

/// The acceptable maps among what a search ends with; for random search, among all that it tries.
fn acceptable_maps(method: Method, players: usize, seed: u64) -> Skirmish {
    const BUDGET: usize = 1000;
    let mut rng = Rng::new(seed);
    let mut spec = spec(players, Pos::new(56, 56), &mut rng);
    let genomes: Vec<MapGenome> = if method == Method::Random {
        (0..BUDGET).map(|_| MapGenome::random(&spec, &mut rng)).collect()
    } else {
        let search = Search { method, budget: BUDGET, population: 24, enough: 0.0, patience: None };
        let found = search.run(&mut spec, &mut rng, &mut Observer::default()).unwrap();
        found.into_iter().map(|scored| scored.genome).collect()
    };
    let maps = genomes.iter().filter_map(|genome| develop(genome, &spec));
    Skirmish { front: maps.filter(|map| map.shortfall == 0.0).map(|map| map.field).collect() }
}

/// Prints the table of docs/performance.md. Without `MOSSGATE_SWEEP` it takes one seed, for two players.
#[test]
fn front_study() {
    let sweep: Option<u64> = std::env::var("MOSSGATE_SWEEP").ok().map(|seeds| seeds.parse().unwrap());
    let seeds = sweep.unwrap_or(1).min(20);
    for players in if sweep.is_some() { 2..=4 } else { 2..=2 } {
        let [evolved, random] = [Method::Pareto, Method::Random].map(|method| {
            let mut fronts: Vec<_> = (1..=seeds).map(|seed| acceptable_maps(method, players, seed)).collect();
            fronts.retain(|maps| !maps.front.is_empty());
            let mean_range = |objective| {
                let ranges = fronts.iter().map(|maps| maps.range(objective));
                let (worst, best): (Vec<f64>, Vec<f64>) = ranges.unzip();
                [worst, best].map(|scores| scores.iter().sum::<f64>() / fronts.len().max(1) as f64)
            };
            let ranges = Objective::ALL.map(mean_range);
            let maps: usize = fronts.iter().map(|maps| maps.front.len()).sum();
            println!("{players} players, {method:?}: {maps} maps from {} seeds, {ranges:.2?}", fronts.len());
            ranges.iter().map(|[_, best]| best).sum::<f64>()
        });
        assert!(evolved > random, "{evolved} against {random}");
    }
}
