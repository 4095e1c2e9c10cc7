//! What makes a strategy map good. Distances are those of a unit that walks round the mountains.

use super::genome::{MapGenome, MapSpec};
use super::{Battlefield, is_walkable};
use crate::base::flood::Flood;
use crate::base::geometry::{Dir, Pos, Rect};
use crate::base::grid::Grid;

pub const OBJECTIVES: [&str; 5] =
    ["base space", "base distance", "resource balance", "chokepoints", "path overlap"];
/// So many of the objectives, from the first, are about fairness. The rest are about interest.
const FAIRNESS_OBJECTIVES: usize = 3;
/// The columns and rows around a base that it needs for building.
const BASE_AREA: Pos = Pos::new(9, 7);
/// A tile of that area is of no use if it takes more steps than this to reach.
const BASE_STEPS: u32 = 8;
/// Added to the steps to a resource, so that one next to a base does not outweigh all the others.
const ACCESS_STEPS: f64 = 4.0;
/// Ground this many columns wide is no chokepoint.
const OPEN_WIDTH: usize = 14;
/// A chokepoint is measured over this many tiles of a path, so that one stray gap does not make one.
const CHOKEPOINT_LENGTH: usize = 6;
/// One part in this many, at each end of a path, is too near a base to count as a chokepoint.
const PATH_END_PARTS: usize = 5;

/// Draws a map and scores it. `None` if two sites share a tile, or one is cut off.
pub fn score(genome: &MapGenome, spec: &MapSpec) -> Option<Battlefield> {
    let map = genome.draw(spec)?;
    let (bases, resources) = genome.sites.split_at(spec.players);
    let players: Vec<PlayerReach> = bases.iter().map(|&base| PlayerReach::new(&map, base)).collect();
    if genome.sites.iter().any(|&site| players[0].flood.is_unreached(site)) {
        return None;
    }
    let (minerals, gas) = resources.split_at(spec.minerals);
    let paths = paths_between_bases(&players);
    let scores = vec![
        players.iter().map(base_space).fold(1.0, f64::min),
        base_distance(&paths, spec),
        resource_balance(minerals, &players).min(resource_balance(gas, &players)),
        paths.iter().map(|path| narrowness(&map, path)).sum::<f64>() / paths.len() as f64,
        path_overlap(&paths, &raid_paths(resources, &players), spec.size),
    ];
    Some(Battlefield { map, bases: bases.to_vec(), scores })
}

pub fn fairness_scores(field: &Battlefield) -> &[f64] {
    &field.scores[..FAIRNESS_OBJECTIVES]
}

/// How far every tile is from one player's base.
struct PlayerReach {
    base: Pos,
    flood: Flood,
}

impl PlayerReach {
    fn new(map: &Grid<char>, base: Pos) -> Self {
        Self { base, flood: Flood::fill(map.size(), [base], |at| is_walkable(map, at)) }
    }

    /// `u32::MAX` where there is no way.
    fn steps(&self, to: Pos) -> u32 {
        self.flood.steps(to).unwrap_or(u32::MAX)
    }

    /// A shortest path to the base, with both ends. Ties go to the first side clockwise from north.
    /// `Flood::path_back` breaks them another way, which would change the scores.
    fn path_from(&self, start: Pos) -> Vec<Pos> {
        let nearer = |&at: &Pos| at.neighbours4().into_iter().find(|&next| self.steps(next) < self.steps(at));
        std::iter::successors(Some(start), nearer).collect()
    }
}

/// One path for each pair of players.
fn paths_between_bases(players: &[PlayerReach]) -> Vec<Vec<Pos>> {
    let mut paths = Vec::new();
    for (index, player) in players.iter().enumerate() {
        for other in &players[..index] {
            paths.push(player.path_from(other.base));
        }
    }
    paths
}

/// The share of the ground near a base that it can reach directly.
fn base_space(player: &PlayerReach) -> f64 {
    let corner = player.base - Pos::new(BASE_AREA.x / 2, BASE_AREA.y / 2);
    let area = Rect::new(corner, BASE_AREA.x, BASE_AREA.y);
    let usable = area.tiles().filter(|&at| player.steps(at) <= BASE_STEPS).count();
    usable as f64 / f64::from(BASE_AREA.x * BASE_AREA.y)
}

/// How far apart the nearest two bases are. It is 1 at each player's share of the map's perimeter.
fn base_distance(paths: &[Vec<Pos>], spec: &MapSpec) -> f64 {
    let far_enough = f64::from(spec.size.x + spec.size.y) * 2.0 / spec.players as f64;
    paths.iter().map(|path| (path.len() - 1) as f64 / far_enough).fold(1.0, f64::min)
}

/// The worst-off player against the best-off, both in how much they own and in how far they walk for it.
fn resource_balance(resources: &[Pos], players: &[PlayerReach]) -> f64 {
    let mut owned = vec![0.0; players.len()];
    let mut access = vec![0.0; players.len()];
    for &at in resources {
        for (index, player) in players.iter().enumerate() {
            if is_nearest(player, at, players) {
                owned[index] += 1.0;
            }
            access[index] += 1.0 / (f64::from(player.steps(at)) + ACCESS_STEPS);
        }
    }
    least_over_most(&owned) * least_over_most(&access)
}

fn is_nearest(player: &PlayerReach, to: Pos, players: &[PlayerReach]) -> bool {
    players.iter().all(|other| player.steps(to) <= other.steps(to))
}

fn least_over_most(values: &[f64]) -> f64 {
    let least = values.iter().copied().fold(f64::MAX, f64::min);
    let most = values.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    least / most
}

/// How narrow the middle of a path gets: 1 for a pass of a single tile, 0 for open ground.
fn narrowness(map: &Grid<char>, path: &[Pos]) -> f64 {
    let end_length = path.len() / PATH_END_PARTS;
    let middle = &path[end_length..path.len() - end_length];
    let mut widths: Vec<usize> = middle.iter().map(|&at| open_width(map, at)).collect();
    widths.sort_unstable();
    let narrowest: usize = widths.iter().take(CHOKEPOINT_LENGTH).sum();
    1.0 - narrowest as f64 / (CHOKEPOINT_LENGTH * OPEN_WIDTH) as f64
}

/// In columns, the open ground on both sides of a tile, across or down, whichever is less.
fn open_width(map: &Grid<char>, at: Pos) -> usize {
    let across = open_run(map, at, Dir::East) + open_run(map, at, Dir::West);
    let down = open_run(map, at, Dir::North) + open_run(map, at, Dir::South);
    // A row is twice as tall as a column is wide.
    across.min(2 * down).min(OPEN_WIDTH)
}

fn open_run(map: &Grid<char>, from: Pos, dir: Dir) -> usize {
    let mut length = 0;
    let mut at = from.step(dir);
    while length < OPEN_WIDTH && is_walkable(map, at) {
        length += 1;
        at = at.step(dir);
    }
    length
}

/// Two players have only one path between them, so its overlap is with their paths to each other's
/// resources. More players need none of these.
fn raid_paths(resources: &[Pos], players: &[PlayerReach]) -> Vec<Vec<Pos>> {
    let mut raids = Vec::new();
    if players.len() > 2 {
        return raids;
    }
    for player in players {
        for &at in resources {
            if !is_nearest(player, at, players) {
                raids.push(player.path_from(at));
            }
        }
    }
    raids
}

/// The share of the tiles of `paths` that another of them also uses or, if there are raids, most raids.
fn path_overlap(paths: &[Vec<Pos>], raids: &[Vec<Pos>], size: Pos) -> f64 {
    let mut uses = Grid::filled(size.x, size.y, 0u8);
    for &at in paths.iter().chain(raids).flatten() {
        uses[at] = uses[at].saturating_add(1);
    }
    // The path itself is one use.
    let most_unshared = 1 + raids.len() / 2;
    let shared = paths.iter().flatten().filter(|&&at| usize::from(uses[at]) > most_unshared).count();
    let total: usize = paths.iter().map(Vec::len).sum();
    shared as f64 / total as f64
}
