//! What makes a strategy map good. Distances are those of a unit that walks round the mountains.

use super::Battlefield;
use super::genome::{Brief, MOUNTAIN, Plan};
use crate::base::geometry::{Dir, Pos, Rect};
use crate::base::grid::Grid;

pub const NAMES: [&str; 5] =
    ["base space", "base distance", "resource balance", "chokepoints", "path overlap"];
/// The least that a fair map scores on each of the first three.
pub const FAIR: f64 = 0.6;
const UNREACHED: u32 = u32::MAX;
/// Ground this wide is no chokepoint.
const WIDE: usize = 14;

/// `None` if a base or a resource is cut off.
pub fn judge(plan: &Plan, brief: &Brief) -> Option<Battlefield> {
    let map = plan.draw(brief)?;
    let (bases, resources) = plan.sites.split_at(brief.players);
    let walks: Vec<Grid<u32>> = bases.iter().map(|&base| distances(&map, base)).collect();
    plan.sites.iter().all(|&site| walks[0][site] != UNREACHED).then_some(())?;
    let pairs = || (0..bases.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
    let least = |values: &mut dyn Iterator<Item = f64>| values.fold(1.0, f64::min);

    // The share of the ground near the most cramped base that it can reach directly.
    let space = least(&mut bases.iter().zip(&walks).map(|(&base, walk)| {
        let near = Rect::new(base - Pos::new(4, 3), 9, 7).tiles();
        near.filter(|&at| walk.get(at).is_some_and(|&steps| steps <= 8)).count() as f64 / 63.0
    }));
    let far_enough = f64::from(brief.size.x + brief.size.y) * 2.0 / bases.len() as f64;
    let distance = least(&mut pairs().map(|(a, b)| f64::from(walks[a][bases[b]]) / far_enough));
    let (minerals, gas) = resources.split_at(brief.minerals);
    let balance = fairness(minerals, &walks).min(fairness(gas, &walks));

    let paths: Vec<Vec<Pos>> = pairs().map(|(a, b)| path(&walks[a], bases[b])).collect();
    let chokepoints = paths.iter().map(|path| narrowness(&map, path)).sum::<f64>() / paths.len() as f64;
    let scores = vec![space, distance, balance, chokepoints, overlap(&paths, bases, resources, &walks)];
    Some(Battlefield { map, bases: bases.to_vec(), scores })
}

fn distances(map: &Grid<char>, from: Pos) -> Grid<u32> {
    let (mut steps, mut open, mut next) = (map.map(|_| UNREACHED), vec![from], 0);
    steps[from] = 0;
    while let Some(&at) = open.get(next) {
        for side in at.neighbours4() {
            if steps.get(side) == Some(&UNREACHED) && map[side] != MOUNTAIN {
                steps[side] = steps[at] + 1;
                open.push(side);
            }
        }
        next += 1;
    }
    steps
}

fn path(walk: &Grid<u32>, from: Pos) -> Vec<Pos> {
    std::iter::successors(Some(from), |&at| {
        at.neighbours4().into_iter().find(|&side| walk.get(side).is_some_and(|&steps| steps < walk[at]))
    })
    .collect()
}

/// The worst-off player against the best-off, both in how much they own and in how far they walk for it.
fn fairness(resources: &[Pos], walks: &[Grid<u32>]) -> f64 {
    let (mut owned, mut access) = (vec![0.0; walks.len()], vec![0.0; walks.len()]);
    for &at in resources {
        let nearest = walks.iter().map(|walk| walk[at]).min().unwrap_or(0);
        for (player, walk) in walks.iter().enumerate() {
            owned[player] += f64::from(walk[at] == nearest);
            access[player] += 1.0 / (f64::from(walk[at]) + 4.0);
        }
    }
    let ratio = |values: &[f64]| {
        values.iter().copied().fold(f64::MAX, f64::min) / values.iter().copied().fold(1e-9, f64::max)
    };
    ratio(&owned) * ratio(&access)
}

/// The narrowest place along the middle of a path: 1 for a single tile, 0 for open ground.
fn narrowness(map: &Grid<char>, path: &[Pos]) -> f64 {
    let run = |at: Pos, dir| {
        std::iter::successors(Some(at.step(dir)), |at| Some(at.step(dir)))
            .take(WIDE)
            .take_while(|&at| map.get(at).is_some_and(|&glyph| glyph != MOUNTAIN))
            .count()
    };
    // A row is twice as tall as a column is wide.
    let width = |at: Pos| {
        (run(at, Dir::East) + run(at, Dir::West)).min(2 * (run(at, Dir::North) + run(at, Dir::South)))
    };
    let middle = &path[path.len() / 5..path.len() - path.len() / 5];
    let mut widths: Vec<usize> = middle.iter().map(|&at| width(at).min(WIDE)).collect();
    widths.sort_unstable();
    1.0 - widths.iter().take(6).sum::<usize>() as f64 / (6 * WIDE) as f64
}

/// The share of the ways between bases that another such way also uses. Two players have only one, so
/// for them it is the share that most raids on the other's resources also use.
fn overlap(paths: &[Vec<Pos>], bases: &[Pos], resources: &[Pos], walks: &[Grid<u32>]) -> f64 {
    let mut uses = walks[0].map(|_| 0u8);
    let raids = walks.iter().flat_map(|walk| {
        resources
            .iter()
            .filter(|&&at| walks.iter().any(|other| other[at] < walk[at]))
            .map(move |&at| path(walk, at))
    });
    let raids: Vec<Vec<Pos>> = if bases.len() == 2 { raids.collect() } else { Vec::new() };
    paths.iter().chain(&raids).flatten().for_each(|&at| uses[at] = uses[at].saturating_add(1));
    let shared = if raids.is_empty() { 1 } else { raids.len() / 2 + 1 };
    let tiles = paths.iter().flatten();
    tiles.clone().filter(|&&at| usize::from(uses[at]) > shared).count() as f64 / tiles.count() as f64
}
